package org.shapefit.glm.internal.scorecard;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.model.RatedRows;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.isotonic.internal.Sample;

/**
 * A column cut into cells so narrow that one value can stand for each. Bands are unions of cells.
 *
 * @param values each cell's label, or its mean, or NaN for the gaps
 * @param weights each cell's exposure
 */
record Grid(Bands cells, List<Serializable> values, double[] weights) {
    /** A number has about this many cells of equal exposure, so the narrowest band holds under 1% of it. */
    private static final int CELLS = 128;

    /** Returns a column's levels, or its cells between round numbers near its quantiles. */
    static Grid of(RatedRows rows, String column) {
        Predictor predictor = rows.fit().model().predictor();
        Expression name = new Expression.Name(column);
        Column values = rows.frame().column(column);
        Levels levels = Stream.concat(
                        predictor.bases().stream().flatMap(basis -> basis.factors().stream()),
                        predictor.randomEffects().values().stream()
                                .flatMap(random -> random.groups().factors().stream()))
                .filter(factor -> factor.variable().equals(name))
                .findFirst()
                .orElse(null);
        if (levels == null && values instanceof Column.Labels) {
            levels = new Levels(
                    name,
                    IntStream.range(0, values.size())
                            .mapToObj(row -> String.valueOf(values.label(row)))
                            .distinct()
                            .sorted()
                            .toList());
        }
        boolean gaps = predictor.inputs().fills().containsKey(column)
                && predictor.bases().stream()
                        .flatMap(basis -> basis.variables().stream())
                        .flatMap(Expression::parts)
                        .anyMatch(new Missing(column)::equals);
        double[] edges =
                levels != null ? new double[0] : quantileEdges(sample(rows, column), new RoundNumbers(values.dates()));
        return of(rows, new Bands(column, levels, edges, values.dates(), gaps));
    }

    /** Returns a number's distinct values, each with its exposure. */
    static Sample sample(RatedRows rows, String column) {
        double[] missing = new Missing(column).compute(rows.frame());
        int[] present = Vectors.which(missing.length, row -> missing[row] == 0);
        double[] x = Vectors.select(rows.frame().numbers(column), present);
        return Sample.of(x, x, Vectors.select(rows.exposure(), present)).withoutTies();
    }

    /** Returns the first value of each of some equal parts of the exposure, and the last; all, if they are no more. */
    static double[] quantiles(Sample sample, int parts) {
        double[] x = sample.x();
        double total = Vectors.sum(sample.weights());
        DoubleStream.Builder chosen = DoubleStream.builder();
        double below = 0;
        for (int k = 0; k < x.length; k++) {
            double through = below + sample.weights()[k];
            if (x.length <= parts
                    || k == 0
                    || k == x.length - 1
                    || (int) (parts * through / total) > (int) (parts * below / total)) {
                chosen.add(x[k]);
            }
            below = through;
        }
        return chosen.build().toArray();
    }

    private static double[] quantileEdges(Sample sample, RoundNumbers round) {
        double[] x = quantiles(sample, CELLS);
        return Vectors.of(x.length - 1, k -> round.between(x[k], x[k + 1]));
    }

    /** Returns the same number with more edges. */
    Grid refined(RatedRows rows, double[] more) {
        return of(rows, cells.withEdges(Sample.distinct(Vectors.concat(cells.edges(), more))));
    }

    private static Grid of(RatedRows rows, Bands cells) {
        int[] found = cells.find(rows.frame());
        Column column = rows.frame().column(cells.column());
        double[] weights = new double[cells.size()];
        double[] means = new double[cells.size()];
        for (int row = 0; row < found.length; row++) {
            int cell = found[row];
            weights[cell] += rows.exposure()[row];
            if (column instanceof Column.Numbers numbers && weights[cell] > 0) {
                // A running mean is exact for tied values, and so stays inside its cell.
                means[cell] += rows.exposure()[row] / weights[cell] * (numbers.values()[row] - means[cell]);
            }
        }
        Levels levels = cells.levels();
        List<Serializable> values = new ArrayList<>();
        for (int cell = 0; cell < cells.present(); cell++) {
            if (levels != null) {
                String label = levels.labels().get(cell);
                values.add(column instanceof Column.Labels ? label : (Serializable) Levels.number(label));
            } else {
                values.add(
                        weights[cell] > 0
                                ? means[cell]
                                : cell > 0 ? cells.edges()[cell - 1] : Math.nextDown(cells.edges()[0]));
            }
        }
        if (cells.gaps()) {
            values.add(Double.NaN);
        }
        return new Grid(cells, values, weights);
    }

    String column() {
        return cells.column();
    }
}
