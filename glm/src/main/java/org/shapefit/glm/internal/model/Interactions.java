package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.parallel.Progress;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.design.PairTerms;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.fit.Fitter;
import org.shapefit.glm.internal.groups.GroupPrior;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.terms.TermSpec;
import org.shapefit.glm.internal.variance.RestrictedLikelihood;

/**
 * Adds pairwise interactions to a model, one at a time, while they lower its held-out deviance. The pair that
 * {@link PairScreen} ranks first is fitted as {@link PairTerms} says, and judged on {@link InnerFolds}.
 *
 * <p>The screen sees the held-out rows too, which flatters the best of many pairs. So a pair is tried only if chance
 * alone would rarely give its statistic, and kept only if its gain exceeds its standard error.
 */
public final class Interactions {
    private static final String FEATURE = "the search for interactions";

    private static final String WANT_OF_ROWS = ", for want of rows: a pair needs " + PairScreen.LEAST_COUNT
            + " in each corner, and two factors as many in each cell.";

    /** More pairs than this are no longer a model that anyone reads. */
    private static final int MOST_PAIRS = 12;

    /** The search ends after this many pairs in a row have failed. */
    private static final int MOST_FAILURES = 3;

    /** A pair must lower the held-out deviance by this share, however many rows make less than that certain. */
    private static final double LEAST_GAIN = 1e-3;

    /**
     * A pair is tried if its p-value, times the cuts of all pairs, is below this. It is lax, since the folds judge too.
     */
    private static final double BY_CHANCE = 0.2;

    /** Folds are fitted until they hold out this many observations, which measure a gain well enough. */
    private static final double ENOUGH_HELD = 10_000;

    /**
     * A pair that was added.
     *
     * @param gain the share by which it lowered the held-out deviance
     * @param error the standard error of that
     */
    public record Pair(Expression first, Expression second, TermSpec term, double gain, double error) {}

    /**
     * What a search found.
     *
     * @param pairs in the order that they were added
     * @param notes sentences on what it could not try
     */
    record Found(List<Pair> pairs, List<String> notes) {
        static final Found NOTHING = new Found(List.of(), List.of());
    }

    private final ModelSpec spec;
    private final LocalRows rows;
    private final InnerFolds folds;
    private final Law law;

    /** How many of the folds are fitted. */
    private final int fitted;

    private final List<Pair> pairs = new ArrayList<>();

    /** The model with those pairs, and each distinct row's held-out deviance under it. */
    private Estimate best;

    private double[] losses;

    private Interactions(ModelSpec spec, InnerFolds folds) {
        this.spec = spec;
        this.folds = folds;
        rows = folds.rows();
        best = Estimation.settled(spec, rows, new ArrayList<>(), Problem.Guess.NONE);
        law = best.law();
        double share = Math.min(1, ENOUGH_HELD / (double) best.likelihood().count());
        fitted = (int) Math.ceil(share * folds.size());
        losses = heldOut(best);
    }

    /** Searches for the pairs that help a complete model, and warns if it can try none. */
    static Found of(ModelSpec spec, Rows rows, List<String> warnings) {
        Checks.require(
                !spec.shrinkage().isOfSlopes(),
                FEATURE + " cannot go with " + spec.shrinkage().kind()
                        + ", since a surface would carry the slopes that it shrinks");
        SingleTrials single = SingleTrials.of(spec, rows);
        return new Interactions(single.spec(), new InnerFolds(single.spec(), single.rows(), FEATURE)).search(warnings);
    }

    private Found search(List<String> warnings) {
        List<PairTerms.Variable> variables = PairTerms.variables(spec, best.design(), rows);
        PairScreen screen =
                new PairScreen(rows.frame(), spec.outcome().read(rows.frame()).counts(), variables);
        Set<List<PairTerms.Variable>> tried = new HashSet<>();
        List<PairScreen.Ranked> ranked = screen.rank(best);
        List<String> untried = Lists.map(
                Lists.filter(ranked, pair -> pair.cuts() == 0),
                pair -> pair.first().expression().label() + " with "
                        + pair.second().expression().label());
        if (untried.size() == ranked.size()) {
            warnings.add("The search for interactions could try no pair"
                    + (ranked.isEmpty()
                            ? ", since fewer than two variables have a slope, a factor or a smooth curve to themselves."
                            : WANT_OF_ROWS)
                    + " That does not show that there is no interaction; to test one, write it in the formula.");
            return Found.NOTHING;
        }
        while (addsOne(ranked, tried) && pairs.size() < MOST_PAIRS) {
            ranked = screen.rank(best);
        }
        return new Found(
                pairs,
                untried.isEmpty()
                        ? List.of()
                        : List.of(
                                "The search for interactions could not try " + Spelling.list(untried) + WANT_OF_ROWS));
    }

    /** Tries the pairs in their order, but none twice, until one is kept. */
    private boolean addsOne(List<PairScreen.Ranked> ranked, Set<List<PairTerms.Variable>> tried) {
        int cuts = ranked.stream().mapToInt(PairScreen.Ranked::cuts).sum();
        int failures = 0;
        for (PairScreen.Ranked pair : ranked) {
            if (failures == MOST_FAILURES
                    || pair.cuts() == 0
                    || cuts * Tails.chiSquare(pair.statistic(), 1) > BY_CHANCE) {
                return false;
            }
            Optional<TermSpec> term = PairTerms.of(pair.first(), pair.second(), rows);
            if (term.isPresent() && tried.add(List.of(pair.first(), pair.second()))) {
                if (Progress.within("trying " + term.get().label(), () -> keeps(pair, term.get()))) {
                    return true;
                }
                failures++;
            }
        }
        return false;
    }

    /** Fits one more term, whose smoothing is chosen with that of the others held, and keeps it if it helps. */
    private boolean keeps(PairScreen.Ranked pair, TermSpec term) {
        Estimate larger;
        double[] own;
        try {
            List<TermSpec> terms = Lists.concat(best.predictor().terms(), List.of(term));
            larger = Estimation.like(best, Estimation.replaced(spec, terms), term::equals);
            own = heldOut(larger);
        } catch (IllegalArgumentException | SolverException unfit) {
            // A level may have too few values for a curve, or the model may have reached a limit on its size.
            Parallel.checkInterrupt();
            return false;
        }
        double[] gains = Vectors.minus(losses, own);
        double total = Math.abs(Vectors.sum(losses));
        double gain = Vectors.sum(gains) / total;
        double error = folds.standardError(gains, fitted) / total;
        // After an exact fit, all that is left to gain is rounding.
        if (!(gain > Math.max(LEAST_GAIN, error)) || total <= RestrictedLikelihood.leastLoss(best.likelihood())) {
            return false;
        }
        pairs.add(new Pair(pair.first().expression(), pair.second().expression(), term, gain, error));
        best = larger;
        losses = own;
        return true;
    }

    /** Returns each distinct row's held-out deviance, with a fit's terms and their smoothing as they are. */
    private double[] heldOut(Estimate whole) {
        List<Restriction> restrictions = whole.design().restrictions(term -> true, spec.constraints());
        List<double[]> parts = Parallel.map(fitted, fold -> {
            Problem problem = folds.without(fold, whole.problem());
            GroupPrior groups = problem.groups().like(whole.groups());
            return folds.deviances(
                    fold, Fitter.rough(problem, restrictions, whole.smoothness().lambdas(), groups, whole), law);
        });
        return parts.stream()
                .reduce((first, second) -> Vectors.step(first, 1, second))
                .orElseThrow();
    }
}
