package org.shapefit.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.shapefit.core.Shape;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.glm.Term;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Subsets;
import org.shapefit.inference.internal.search.ChoiceSearch;
import org.shapefit.inference.internal.simulation.Simulation;

/**
 * Chooses terms, and their shapes, by an information criterion or by cross-validation. Immutable.
 *
 * <pre>{@code
 * GlmFit best = ModelSearch.of(Glm.of("y ~ 1")).choosingShape("x").choosingAmong(Term.linear("z")).run(table).best();
 * }</pre>
 */
public final class ModelSearch {
    /** How to search. The last three may miss the best model. */
    public enum Strategy {
        /** Exhaustive for up to 256 models, and otherwise local. */
        AUTOMATIC,
        /** Fit every model. */
        EXHAUSTIVE,
        /** Steepest descent by changes of one choice, from the base model and from random starts. */
        LOCAL,
        /** Simulated annealing. */
        ANNEALING,
        /** A genetic search, with selection by rank, crossover and mutation. */
        GENETIC
    }

    private static final int KEPT = 10;

    /** Fitted values that differ by this share of the residuals are the same: λ is chosen no more exactly. */
    private static final double SAME = 1e-4;

    /** The same for fits that leave no residuals, relative to the fitted values. */
    private static final double ROUNDING = 1e-12;

    private final Glm base;
    private final List<List<Term>> choices;
    private final InformationCriterion criterion;
    /** The folds of cross-validation, or 0 for the criterion. */
    private final int folds;

    private final Strategy strategy;
    private final Simulation simulation;

    private ModelSearch(
            Glm base,
            List<List<Term>> choices,
            InformationCriterion criterion,
            int folds,
            Strategy strategy,
            Simulation simulation) {
        this.folds = folds;
        this.base = base;
        this.choices = choices;
        this.criterion = criterion;
        this.strategy = strategy;
        this.simulation = simulation;
    }

    /** Returns the search by BIC among models that all have the base model's terms, family and constraints. */
    public static ModelSearch of(Glm base) {
        return new ModelSearch(base, List.of(), InformationCriterion.BIC, 0, Strategy.AUTOMATIC, Simulation.DEFAULT);
    }

    /** Adds a choice: one of these terms, or none. */
    public ModelSearch choosingAmong(Term... alternatives) {
        return new ModelSearch(
                base, Lists.concat(choices, List.of(List.of(alternatives))), criterion, folds, strategy, simulation);
    }

    /** Adds a choice for a column of numbers: no term, a line, a spline with any of the eight shapes, or none. */
    public ModelSearch choosingShape(String column) {
        List<Term> terms = new ArrayList<>(List.of(Term.linear(column)));
        Arrays.stream(Shape.values()).forEach(shape -> terms.add(Term.shaped(shape, column)));
        terms.add(Term.smooth(column));
        return choosingAmong(terms.toArray(Term[]::new));
    }

    /** Sets the criterion. */
    public ModelSearch withCriterion(InformationCriterion chosen) {
        return new ModelSearch(base, choices, chosen, 0, strategy, simulation);
    }

    /**
     * Ranks the models by their {@link Evaluation#logLoss} in this many folds, at least 2, instead. The folds are those
     * of {@link CrossValidation}, and the same for every model.
     */
    public ModelSearch withLogLoss(int count) {
        return new ModelSearch(base, choices, criterion, Checks.atLeast("folds", count, 2), strategy, simulation);
    }

    /** Sets the strategy. */
    public ModelSearch withStrategy(Strategy chosen) {
        return new ModelSearch(base, choices, criterion, folds, chosen, simulation);
    }

    /** Sets the seed. */
    public ModelSearch withSeed(long seed) {
        return new ModelSearch(base, choices, criterion, folds, strategy, simulation.withSeed(seed));
    }

    /** Reports the progress of each batch of fits. */
    public ModelSearch withListener(ProgressListener listener) {
        return new ModelSearch(base, choices, criterion, folds, strategy, simulation.withListener(listener));
    }

    /**
     * Searches on the rows that are complete in every candidate's columns, and returns the ten best models seen, best
     * first. Formulas that give the same fit are listed once, by the first. Tests and intervals from the winner do not
     * allow for the search. What a constraint names of a term that a model leaves out counts as 0.
     *
     * @throws IllegalArgumentException if a model cannot be built or has no likelihood, or an exhaustive search has
     *     over a million models
     * @throws SolverException if a fit fails, naming its formula
     */
    public ModelComparison run(Table table) {
        int[] sizes = choices.stream()
                .mapToInt(alternatives -> alternatives.size() + 1)
                .toArray();
        Subsets rows = Access.get()
                .subsets(base, table, choices.stream().flatMap(List::stream).toList());
        Function<List<Integer>, List<Term>> terms = choice -> IntStream.range(0, sizes.length)
                .filter(k -> choice.get(k) > 0)
                .mapToObj(k -> choices.get(k).get(choice.get(k) - 1))
                .toList();
        // The search, and the weights, want scores on the scale of a deviance.
        Optional<Evaluation> plain = folds == 0 ? Optional.empty() : Optional.of(heldOut(rows.with(List.of()), table));
        double scale = plain.map(own -> 2 * own.observations()).orElse(1.0);
        ToDoubleFunction<List<Integer>> score = choice -> {
            Subsets model = rows.with(terms.apply(choice));
            try {
                if (plain.isEmpty()) {
                    return criterion.of(model.fit());
                }
                Evaluation held = heldOut(model, table);
                // A model must not win by leaving out the rows that it cannot score.
                return held.unscored() > plain.get().unscored()
                        ? Double.POSITIVE_INFINITY
                        : scale * held.logLoss().orElseThrow();
            } catch (SolverException fault) {
                throw new SolverException(Access.get().formula(Access.get().withTerms(base, terms.apply(choice))) + ": "
                        + fault.getMessage());
            }
        };
        List<GlmFit> fits = new ArrayList<>();
        DoubleStream.Builder scores = DoubleStream.builder();
        for (Map.Entry<List<Integer>, Double> ranked : new ChoiceSearch(sizes, score, simulation).run(strategy)) {
            GlmFit next = rows.with(terms.apply(ranked.getKey())).fit();
            if (fits.stream().noneMatch(earlier -> isSame(earlier, next))) {
                fits.add(next);
                scores.add(ranked.getValue());
            }
            if (fits.size() == KEPT) {
                break;
            }
        }
        return new ModelComparison(
                folds == 0 ? criterion.name() : ModelComparison.LOG_LOSS,
                fits,
                scores.build().toArray(),
                scale,
                0);
    }

    private Evaluation heldOut(Subsets model, Table table) {
        Evaluation held = CrossValidation.of(base)
                .withFolds(folds)
                .withSeed(simulation.seed())
                .run(model, table.rows());
        if (held.logLoss().isEmpty()) {
            throw new IllegalArgumentException("a search by log loss needs a likelihood, which the "
                    + model.fit().model().family() + " family lacks");
        }
        return held;
    }

    /** Shapes that do not bind, or that all leave a straight line, give one fit under several formulas. */
    private static boolean isSame(GlmFit first, GlmFit second) {
        double noise = Vectors.norm(withoutGaps(first.residuals()));
        double[] fitted = withoutGaps(first.fitted());
        return Vectors.norm(Vectors.minus(fitted, withoutGaps(second.fitted())))
                <= SAME * noise + ROUNDING * Vectors.norm(fitted);
    }

    private static double[] withoutGaps(double[] values) {
        return Vectors.map(values, value -> Double.isNaN(value) ? 0 : value);
    }
}
