package org.shapefit.glm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.design.ColumnUse;
import org.shapefit.glm.internal.design.CompleteRows;
import org.shapefit.glm.internal.design.Completion;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.design.MissingLevels;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.design.Resolver;
import org.shapefit.glm.internal.formula.LinearForm;
import org.shapefit.glm.internal.formula.Quantity;
import org.shapefit.glm.internal.model.Fit;
import org.shapefit.glm.internal.model.FittedCentiles;
import org.shapefit.glm.internal.model.Folds;
import org.shapefit.glm.internal.response.PartialLaw;
import org.shapefit.glm.internal.spi.Scored;
import org.shapefit.glm.internal.spi.Subsets;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * Takes a model from a table to the rows that it is fitted to.
 *
 * @param used the table's columns, as the model and any candidate terms read them
 * @param excluded the rows that a search or a fold leaves out
 */
record Preparation(ModelSpec spec, Frame used, BitSet excluded, List<Term> candidates, List<String> notes)
        implements Subsets {
    /** The column of what a fold leaves of each row's count. No user's column can have this name. */
    private static final String COUNT = "\0\0count";

    /**
     * The rows to fit, with the model that has their fills.
     *
     * @param complete those and the rows of weight 0
     */
    private record Ready(ModelSpec spec, LocalRows rows, Frame complete, BitSet dropped, List<String> notes) {}

    static Preparation of(ModelSpec given, Table table, List<Term> candidates) {
        // A dot stands for the columns that no candidate has.
        Set<String> taken = candidates.stream()
                .flatMap(term -> term.spec.variables().stream())
                .flatMap(Expression::columns)
                .map(ColumnNames::loose)
                .collect(Collectors.toSet());
        ModelSpec named =
                given.withColumns(Lists.filter(table.names(), name -> !taken.contains(ColumnNames.loose(name))));
        ModelSpec largest = withTerms(named, candidates);
        List<String> notes = new ArrayList<>(table.warnings());
        Frame used = ColumnUse.read(largest, table.frame, notes);
        used.checkFittable();
        return new Preparation(
                MissingLevels.forBins(ColumnUse.withResponseOrder(named, used), used),
                used,
                candidates.isEmpty() ? new BitSet() : incomplete(MissingLevels.forBins(largest, used), used),
                candidates,
                notes);
    }

    static ModelSpec withTerms(ModelSpec spec, List<Term> terms) {
        List<TermSpec> all = Lists.union(spec.formula().terms(), Lists.map(terms, term -> term.spec));
        return spec.withFormula(spec.formula().withTerms(all));
    }

    private static BitSet incomplete(ModelSpec spec, Frame rows) {
        return CompleteRows.of(spec).incomplete(rows);
    }

    private Ready ready() {
        Frame own = used.only(spec.columns());
        BitSet dropped = incomplete(spec, own);
        dropped.or(excluded);
        Frame kept = own.without(dropped);
        Frame informative = spec.outcome().informative(kept);
        List<String> said = new ArrayList<>(notes);
        ModelSpec filling = MissingLevels.of(spec, informative, said);
        Inputs gaps = Inputs.NONE.with(filling.fills(), Weighting.NONE);
        Frame fitted = gaps.filled(informative);
        Completion.checkNoLevelLost(spec, own.without(excluded), fitted);
        // A constraint that names a factor's levels means the same in every fold only if they all stay.
        Function<Expression, Optional<Frame>> levels = variable -> Optional.of(own)
                .filter(all -> !excluded.isEmpty() && Resolver.namesLevels(spec.constraints(), variable))
                .map(all -> gaps.filled(spec.outcome().informative(all.without(incomplete(spec, all)))));
        return new Ready(
                filling.without(dropped, used.size()),
                new LocalRows(fitted, column -> {}, levels),
                informative.size() == kept.size() ? fitted : gaps.filled(kept),
                dropped,
                said);
    }

    @Override
    public GlmFit fit() {
        Ready ready = ready();
        return new GlmFit(Fit.of(spec, ready.spec, ready.rows, ready.notes), ready.complete, ready.dropped);
    }

    CentileFit fitCentiles() {
        Ready ready = ready();
        return new CentileFit(
                new FittedCentiles(spec, ready.spec, ready.rows, ready.notes), ready.complete, ready.dropped);
    }

    /** What a constraint names of a candidate that is left out counts as 0, and a constraint on that alone goes. */
    @Override
    public Subsets with(List<Term> terms) {
        Predicate<Quantity> known = knowing(terms);
        Predicate<Quantity> absent = quantity -> !known.test(quantity)
                && candidates.stream().anyMatch(other -> knowing(List.of(other)).test(quantity));
        List<LinearForm.Comparison> constraints = spec.constraints().stream()
                .flatMap(statement -> statement.without(absent).stream())
                .toList();
        ModelSpec chosen = withTerms(spec, terms).withOptions(spec.extrapolation(), constraints);
        return new Preparation(MissingLevels.forBins(chosen, used), used, excluded, List.of(), notes);
    }

    private Predicate<Quantity> knowing(List<Term> terms) {
        if (spec.constraints().isEmpty()) {
            return quantity -> true;
        }
        Ready ready = new Preparation(withTerms(spec, terms), used, excluded, List.of(), notes).ready();
        ModelSpec free =
                Completion.of(ready.spec.withOptions(spec.extrapolation(), List.of()), ready.rows, new ArrayList<>());
        return new Resolver(Design.of(free, ready.rows, new ArrayList<>()))::knows;
    }

    /** Returns the model with its weights taken for counts if they are. */
    private ModelSpec withCases(List<String> warnings) {
        return Completion.withCases(spec, new LocalRows(used.without(incomplete(spec, used))), warnings);
    }

    /** Returns how many observations each row stands for. */
    private double[] counts() {
        Weighting weighting = withCases(new ArrayList<>()).weighting();
        double[] weights = used.numbersOrOnes(weighting.weights());
        double[] counts = weighting.counts() == null ? used.numbersOrOnes(null) : used.counts(weighting.counts());
        return Vectors.of(
                used.size(),
                row -> excluded.get(row) || !(Math.abs(weights[row] * counts[row]) > 0)
                        ? 0
                        : counts[row] * (weighting.weightsCountCases() ? weights[row] : 1));
    }

    private Optional<int[][]> clusters(double[] counts) {
        if (spec.formula().bind(spec.law()) instanceof PartialLaw sets && sets.hasMatchedSets()) {
            BitSet gaps = used.only(sets.strata()).incomplete();
            int[] present = Vectors.which(counts.length, row -> counts[row] > 0 && !gaps.get(row));
            return Optional.of(among(present, sets.members(used.select(present))));
        }
        return Optional.ofNullable(spec.dependence().asked().clusters()).map(column -> {
            int[] present = Vectors.which(
                    counts.length,
                    row -> counts[row] > 0 && !used.column(column).isMissing(row));
            return among(present, spec.dependence().asked().groups(used.select(present)));
        });
    }

    /** Returns groups of some rows by their places among all. */
    private static int[][] among(int[] rows, int[][] groups) {
        return Arrays.stream(groups)
                .map(members -> Arrays.stream(members).map(k -> rows[k]).toArray())
                .toArray(int[][]::new);
    }

    @Override
    public double[] units() {
        double[] counts = counts();
        return clusters(counts).map(all -> Vectors.filled(all.length, 1)).orElse(counts);
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        withCases(warnings);
        return warnings;
    }

    @Override
    public Function<double[], Scored> folds() {
        Folds folds = new Folds();
        return units -> heldOut(units, folds::score);
    }

    @Override
    public Function<double[], List<Scored>> centileFolds() {
        return units -> heldOut(units, Folds::scoreCentiles);
    }

    /** Fits a model to the rows of a fold, and scores some rows of the whole table. */
    private interface Judge<T> {
        T score(ModelSpec spec, LocalRows rows, Frame table, int[] held);
    }

    private <T> T heldOut(double[] units, Judge<T> judge) {
        double[] counts = counts();
        double[] held = clusters(counts)
                .map(all -> {
                    double[] byRow = new double[counts.length];
                    IntStream.range(0, all.length)
                            .forEach(c -> Arrays.stream(all[c]).forEach(row -> byRow[row] = units[c] * counts[row]));
                    return byRow;
                })
                .orElse(units);
        BitSet out =
                Vectors.where(held.length, row -> excluded.get(row) || (held[row] > 0 && held[row] == counts[row]));
        Weighting given = withCases(new ArrayList<>()).weighting();
        Weighting weighting = given.weightsCountCases()
                ? given.withWeights(null).withCounts(COUNT)
                : given.counts() == null ? given : given.withCounts(COUNT);
        ModelSpec fold = spec.withResponse(spec.law(), weighting)
                .withDependence(spec.dependence().forPredictions());
        Ready ready = new Preparation(
                        fold, used.with(COUNT, new Column.Numbers(Vectors.minus(counts, held))), out, List.of(), notes)
                .ready();
        Frame counted = used.with(COUNT, new Column.Numbers(held));
        return judge.score(ready.spec, ready.rows, counted, Vectors.which(held.length, row -> held[row] > 0));
    }
}
