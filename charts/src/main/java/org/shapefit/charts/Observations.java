package org.shapefit.charts;

import java.awt.Polygon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Times;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.FittedData;
import org.shapefit.isotonic.internal.Sample;

/** Draws responses against a predictor. */
final class Observations {
    private Observations() {}

    /** Draws a fit's responses: ordinal levels as their means in groups of neighbours, and times by their censoring. */
    static void draw(Panel panel, double[] positions, FitView fit) {
        FittedData data = fit.local().orElseThrow().data();
        int[] placed = Vectors.which(positions.length, row -> !Double.isNaN(positions[row]));
        double[] x = Vectors.select(positions, placed);
        double[] y = Vectors.select(data.responses(), placed);
        double[] weights = Vectors.select(data.totalWeights(), placed);
        Times times = data.times();
        if (times != null) {
            draw(panel, x, times.select(placed));
        } else if (fit.model().law().levels().isEmpty()) {
            draw(panel, x, y, weights);
        } else {
            double[][] means = grouped(x, y, weights);
            panel.dots(means[0], means[1], Theme.GUIDE);
        }
    }

    /**
     * Draws events as points, a time censored on one side as a triangle that points to where it lies, and an interval
     * as a bar.
     */
    private static void draw(Panel panel, double[] x, Times times) {
        double[] y = times.typical();
        int[] between = shown(times, Times.Kind.INTERVAL);
        if (between.length > 0) {
            panel.bars(
                    "interval-censored",
                    Vectors.select(x, between),
                    Vectors.select(times.lower(), between),
                    Vectors.select(times.upper(), between),
                    Theme.DATA);
        }
        int[] events = Vectors.which(y.length, row -> times.kind(row) == Times.Kind.EVENT);
        panel.points(Vectors.select(x, events), Vectors.select(y, events));
        for (boolean right : new boolean[] {true, false}) {
            int[] rows = shown(times, right ? Times.Kind.RIGHT : Times.Kind.LEFT);
            int tip = right ? -4 : 4;
            if (rows.length > 0) {
                panel.marks(
                        right ? "right-censored" : "left-censored",
                        Vectors.select(x, rows),
                        Vectors.select(y, rows),
                        right ? Theme.ORANGE : Theme.SERIES.get(2),
                        new Polygon(new int[] {-3, 3, 0}, new int[] {-tip / 2, -tip / 2, tip}, 3));
            }
        }
    }

    /** Returns the rows of a kind; of many, an even choice. */
    private static int[] shown(Times times, Times.Kind kind) {
        int[] rows = Vectors.which(times.size(), row -> times.kind(row) == kind);
        int stride = 1 + rows.length / Panel.MOST_POINTS;
        return IntStream.range(0, rows.length)
                .filter(k -> k % stride == 0)
                .map(k -> rows[k])
                .toArray();
    }

    /** Draws points; or for a response of 0 and 1, a rug for each and the rate in groups of neighbours. */
    static Panel draw(Panel panel, double[] x, double[] y, double[] weights) {
        if (Arrays.stream(y).anyMatch(value -> value != 0 && value != 1)) {
            return panel.points(x, y);
        }
        IntStream.of(0, 1)
                .forEach(outcome -> panel.rug(
                        IntStream.range(0, x.length)
                                .filter(i -> y[i] == outcome)
                                .mapToDouble(i -> x[i])
                                .toArray(),
                        outcome));
        double[][] rates = grouped(x, y, weights);
        return panel.dots(rates[0], rates[1], Theme.GUIDE);
    }

    /** Returns the weighted means of x and of y in up to 20 groups of about equal size, which split no tie. */
    static double[][] grouped(double[] x, double[] y, double[] weights) {
        Sample sorted = Sample.of(x, y, weights);
        int n = sorted.size();
        double size = n / Math.min(20, Math.ceil(Math.sqrt(n) / 2));
        List<double[]> means = new ArrayList<>();
        for (int from = 0; from < n; ) {
            int to = Vectors.floorIndex(
                            sorted.x(), sorted.x()[n - from < 1.5 * size ? n - 1 : from + (int) Math.ceil(size) - 1])
                    + 1;
            Sample group = sorted.slice(from, to);
            double total = Vectors.sum(group.weights());
            means.add(new double[] {
                Vectors.dot(group.weights(), group.x()) / total, Vectors.dot(group.weights(), group.y()) / total
            });
            from = to;
        }
        return Matrices.transpose(means.toArray(double[][]::new));
    }
}
