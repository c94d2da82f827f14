package org.shapefit.charts;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.chart.axis.NumberAxis;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.isotonic.internal.Sample;

/**
 * The values through which a chart moves one column: an even grid over its range, or its levels.
 *
 * @param at where each value goes on the axis
 * @param positions where each of the model's rows goes on it; NaN for one that misses the column
 */
record Sweep(String name, Column values, double[] at, List<String> levels, double[] positions) {
    /** Sweeps a column of a model's rows, in the model's order if it is a factor. */
    static Sweep of(Effect effect, Frame rows, String name, int points) {
        Column.Labels factor = effect.levels(name, rows).orElse(null);
        if (factor == null && rows.column(name) instanceof Column.Labels text) {
            // Yes and no are read as numbers, and a comparison reads any text.
            factor = text;
        }
        if (factor == null) {
            DoubleSummaryStatistics range =
                    Arrays.stream(rows.numbers(name)).filter(Double::isFinite).summaryStatistics();
            double[] grid = Vectors.of(
                    points,
                    k -> k == points - 1
                            ? range.getMax()
                            : range.getMin() + (range.getMax() - range.getMin()) * k / (points - 1));
            return new Sweep(
                    name, new Column.Numbers(grid, rows.column(name).dates()), grid, List.of(), rows.numbers(name));
        }
        int[] codes = factor.codes();
        int[] example = new int[factor.labels().size()];
        Arrays.fill(example, -1);
        IntStream.range(0, codes.length).filter(row -> codes[row] >= 0).forEach(row -> example[codes[row]] = row);
        int[] seen = IntStream.range(0, example.length)
                .filter(level -> example[level] >= 0)
                .toArray();
        return new Sweep(
                name,
                rows.column(name)
                        .select(Arrays.stream(seen).map(level -> example[level]).toArray()),
                Vectors.of(seen.length, k -> k),
                Arrays.stream(seen).mapToObj(factor.labels()::get).toList(),
                Vectors.of(codes.length, row -> codes[row] < 0 ? Double.NaN : Arrays.binarySearch(seen, codes[row])));
    }

    /** Returns the sweep with the rows' own values too, at which an unsmoothed curve has its corners. */
    Sweep withCorners(Effect effect) {
        double[] corners =
                effect.isUnsmoothed() && !isFactor() ? Sample.distinct(Vectors.concat(at, placed(positions))) : at;
        return isFactor() || corners.length > Panel.MOST_POINTS
                ? this
                : new Sweep(name, new Column.Numbers(corners, values.dates()), corners, levels, positions);
    }

    /** Returns the entries of those rows that have a place on the axis. */
    double[] placed(double[] byRow) {
        return Vectors.select(byRow, Vectors.which(positions.length, row -> !Double.isNaN(positions[row])));
    }

    boolean isFactor() {
        return !levels.isEmpty();
    }

    NumberAxis axis() {
        return isFactor() ? Theme.axis(name, levels) : Theme.axis(name, values);
    }

    /** Returns cells centred on the values. */
    Bins cells() {
        double half = at.length < 2 || at[1] == at[0] ? 0.5 : (at[1] - at[0]) / 2;
        return new Bins(at[0] - half, at[at.length - 1] + half, at.length);
    }

    /** Returns the sweep as rows, with every other column as in the first row. */
    Frame over(Frame rows) {
        return first(rows, at.length).with(name, values);
    }

    /** Returns copies of the first row that has a value in every column, or else of the very first. */
    private Frame first(Frame rows, int copies) {
        int[] same = new int[copies];
        Arrays.fill(same, rows.incomplete().nextClearBit(0) % rows.size());
        Frame first = rows.select(same);
        // The sweep's values are no filled gaps, even if that row's was one.
        return first.columns().containsKey(Frame.MARK + name)
                ? first.with(Frame.MARK + name, new Column.Numbers(new double[copies]))
                : first;
    }

    /** Returns every pair of this sweep's values and another's, which runs fastest. */
    Frame across(Sweep other, Frame rows) {
        int m = other.at.length;
        int n = at.length * m;
        return other.first(first(rows, 1), n)
                .with(name, values.select(IntStream.range(0, n).map(k -> k / m).toArray()))
                .with(
                        other.name,
                        other.values.select(
                                IntStream.range(0, n).map(k -> k % m).toArray()));
    }
}
