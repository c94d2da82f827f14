package org.shapefit.glm.internal.scorecard;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.model.FittedModel;
import org.shapefit.glm.internal.model.RatedRows;
import org.shapefit.isotonic.internal.Sample;

/** Chooses the bands of every column. Where a term steps, they step; a curve gets few bands with round edges. */
final class Banding {
    /** Bands are added until all curves together lose no more than this share of the variance of η. */
    private static final double LOST_IN_ALL = 0.01;

    /** A weak curve still gets enough bands to show its shape: it may lose this share of its own variance. */
    private static final double LOST_IN_ONE = 0.15;

    /** Values that differ by less than this share of the size of η differ by rounding. */
    static final double ROUNDING = 1e-10;

    /** Steps are sought between this many of a column's values, which for most tables are all. */
    private static final int PROBES = 4096;

    /** A term with more steps than this is banded as a curve is. With its bands, the rest still fit in one cut. */
    private static final int MOST_STEPS = 500;

    /** The same for a term in two columns, where more steps are those of a slanting edge, as in x > z. */
    private static final int MOST_STEPS_IN_TWO = 50;

    /** Two columns' grids may have this many pairs of cells, at each of which their terms are evaluated. */
    private static final int MOST_PAIRS = 250_000;

    /** In choosing bands an infinite η counts as this far out, about where a fit stops, so it is kept from the rest. */
    private static final double FAR = 25;

    private final RatedRows rows;
    private final List<TermSum> sums;
    private final Map<String, Grid> grids = new LinkedHashMap<>();
    private final Map<String, Bands> bands = new HashMap<>();
    private final double variance;
    private final double rounding;

    /** Takes the most bands of a curve, and the edges that the user gives for some columns. */
    Banding(RatedRows rows, List<TermSum> sums, int most, Map<String, double[]> given) {
        this.rows = rows;
        this.sums = sums;
        FittedModel model = rows.fit().model();
        double[] eta = Vectors.minus(rows.etas(model), model.predictor().offset(rows.frame()));
        double mean = rows.mean(eta);
        variance = rows.mean(Vectors.map(eta, value -> (value - mean) * (value - mean)));
        rounding = ROUNDING * (Math.abs(mean) + Math.sqrt(variance));
        sums.forEach(sum ->
                sum.columns().forEach(column -> grids.computeIfAbsent(column, name -> Grid.of(rows, name))));
        for (TermSum sum : sums) {
            Checks.require(
                    sum.columns().size() == 1
                            || grid(sum.columns().get(0)).cells().size()
                                            * (double) grid(sum.columns().get(1))
                                                    .cells()
                                                    .size()
                                    <= MOST_PAIRS,
                    sum.label() + " cannot be tabled: its columns have too many levels for a two-way table");
        }
        List<String> numbers =
                Lists.filter(grids.keySet(), column -> grid(column).cells().levels() == null);
        for (String column : given.keySet()) {
            Checks.require(grids.containsKey(column), Spelling.unknown("column", column, grids.keySet()));
            Checks.require(numbers.contains(column), Spelling.quote(column) + " is a factor, so it takes no edges");
        }
        grids.forEach((column, grid) -> bands.put(column, grid.cells()));
        List<double[]> steps =
                Lists.map(numbers, column -> given.containsKey(column) ? given.get(column) : steps(column));
        for (int k = 0; k < numbers.size(); k++) {
            grids.put(numbers.get(k), grid(numbers.get(k)).refined(rows, steps.get(k)));
        }
        for (int k = 0; k < numbers.size(); k++) {
            Grid grid = grid(numbers.get(k));
            double[] edges = given.containsKey(grid.column())
                    ? steps.get(k)
                    : edges(grid, steps.get(k), most, LOST_IN_ALL * variance / numbers.size());
            bands.put(grid.column(), grid.cells().withEdges(edges));
        }
    }

    /** Returns an effect, or 0 if it is only rounding. */
    double cleared(double effect) {
        return Math.abs(effect) > rounding ? effect : 0;
    }

    Grid grid(String column) {
        return Objects.requireNonNull(grids.get(column));
    }

    Bands bands(String column) {
        return Objects.requireNonNull(bands.get(column));
    }

    private List<TermSum> sumsIn(String column) {
        return Lists.filter(sums, sum -> sum.columns().contains(column));
    }

    /** Returns the values of the other column in a sum, or one that is not read if it has no other. */
    List<Serializable> others(TermSum sum, String column) {
        return sum.partner(column).map(other -> grid(other).values()).orElse(List.of(Double.NaN));
    }

    /** Returns their exposures. */
    double[] otherWeights(TermSum sum, String column) {
        return sum.partner(column).map(other -> grid(other).weights()).orElse(new double[] {1});
    }

    /** Returns where the step terms in a column step, and where a stretch begins or ends whose η is infinite. */
    private double[] steps(String column) {
        Sample sample = Grid.sample(rows, column);
        double[] probes = Grid.quantiles(sample, PROBES);
        double[] edges = new double[0];
        for (TermSum sum : sumsIn(column)) {
            int most = sum.columns().size() == 1 ? MOST_STEPS : MOST_STEPS_IN_TWO;
            for (TermSum term : sum.each()) {
                Optional<double[]> own =
                        StepEdges.of(term.along(column, others(sum, column), true), probes, rounding, most);
                edges = Vectors.concat(
                        edges,
                        own.orElseGet(
                                () -> sum.columns().size() == 1 && sum.model().hasUnbounded()
                                        ? endsOfUnbounded(term, sample.x())
                                        : new double[0]));
            }
        }
        return Sample.distinct(edges);
    }

    private double[] endsOfUnbounded(TermSum term, double[] x) {
        String column = term.columns().get(0);
        Function<Serializable, double[]> sides = term.unboundedSides(column, others(term, column));
        double[] side = Vectors.map(x, value -> sides.apply(value)[0]);
        RoundNumbers round = new RoundNumbers(grid(column).cells().dates());
        return IntStream.range(1, x.length)
                .filter(k -> side[k] != side[k - 1])
                .mapToDouble(k -> round.between(x[k - 1], x[k]))
                .toArray();
    }

    private double[] edges(Grid grid, double[] steps, int most, double allowed) {
        double[] edges = grid.cells().edges();
        double[] weights =
                Vectors.scaled(1 / Vectors.sum(grid.weights()), Arrays.copyOf(grid.weights(), edges.length + 1));
        BitSet fixed = Vectors.where(edges.length, k -> Arrays.binarySearch(steps, edges[k]) >= 0);
        // A number with few values is tabled at each.
        boolean few = Grid.sample(rows, grid.column()).x().length <= most;
        return new Segmentation(profile(grid), weights, edges, fixed)
                .edges(
                        most,
                        few ? 0 : allowed,
                        LOST_IN_ONE,
                        rounding * rounding,
                        new RoundNumbers(grid.cells().dates()));
    }

    /**
     * Returns for each cell a vector whose squared distance from another's is the mean square of the change in η. First
     * comes the mean of all the terms in the column, and then each two-way sum's departures from its own mean.
     */
    private double[][] profile(Grid grid) {
        double[][] profile = Matrices.of(grid.cells().present(), cell -> new double[1]);
        for (TermSum sum : sumsIn(grid.column())) {
            Function<Serializable, double[]> along = sum.along(grid.column(), others(sum, grid.column()), false);
            Function<Serializable, double[]> sides = sum.unboundedSides(grid.column(), others(sum, grid.column()));
            double[] weights = otherWeights(sum, grid.column());
            double[] shares = Vectors.scaled(1 / Vectors.sum(weights), weights);
            for (int cell = 0; cell < profile.length; cell++) {
                Serializable value = grid.values().get(cell);
                double[] values = Vectors.step(along.apply(value), FAR, sides.apply(value));
                double[] known = Vectors.of(values.length, j -> Double.isNaN(values[j]) ? 0 : shares[j]);
                double total = Vectors.sum(known);
                double mean =
                        Vectors.sum(Vectors.of(values.length, j -> known[j] > 0 ? known[j] * values[j] / total : 0));
                profile[cell][0] += mean;
                profile[cell] = Vectors.concat(
                        profile[cell],
                        Vectors.of(values.length, j -> known[j] > 0 ? Math.sqrt(known[j]) * (values[j] - mean) : 0));
            }
        }
        return profile;
    }
}
