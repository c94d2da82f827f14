package org.shapefit.charts;

import java.awt.geom.Line2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.FittedData;
import org.shapefit.isotonic.internal.Sample;

/** Draws responses against a predictor. */
final class Observations {
    private Observations() {}

    /** Draws a fit's responses: ordinal levels as their means in groups of neighbours, and censored times as ticks. */
    static void draw(Panel panel, double[] positions, FitView fit) {
        FittedData data = fit.local().orElseThrow().data();
        int[] placed = Vectors.which(positions.length, row -> !Double.isNaN(positions[row]));
        double[] x = Vectors.select(positions, placed);
        double[] y = Vectors.select(data.responses(), placed);
        double[] weights = Vectors.select(data.totalWeights(), placed);
        if (fit.model().law().isCensored()) {
            int[] events = IntStream.range(0, y.length).filter(i -> y[i] > 0).toArray();
            int[] censored = IntStream.range(0, y.length)
                    .filter(i -> y[i] < 0)
                    .limit(Panel.MOST_POINTS)
                    .toArray();
            panel.points(Vectors.select(x, events), Vectors.select(y, events))
                    .marks(
                            Vectors.select(x, censored),
                            Vectors.scaled(-1, Vectors.select(y, censored)),
                            Theme.ORANGE,
                            new Line2D.Double(0, 0, 0, -7));
        } else if (fit.model().law().levels().isEmpty()) {
            draw(panel, x, y, weights);
        } else {
            double[][] means = grouped(x, y, weights);
            panel.dots(means[0], means[1], Theme.GUIDE);
        }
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
