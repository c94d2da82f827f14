package org.shapefit.benchmarks;

import java.util.List;
import java.util.SplittableRandom;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.Vectors;
import org.shapefit.isotonic.Isotonic;

/** The speed rows of the unsmoothed fits. Each side returns all its fitted values. */
final class CurveRows {
    static final List<SpeedRow> ALL = List.of(
            new SpeedRow("monotone", "3g", "fdrtool C PAVA", 3.5, 1e-9, CurveRows::monotone),
            new SpeedRow("convex", "1g", "quadprog", 1000, 1e-6, CurveRows::convex));

    private CurveRows() {}

    /** Returns x, y = 3x + N(0, 1), and weights. */
    static double[][] line(int n, boolean sorted) {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = Vectors.of(n, i -> sorted ? (double) i / n : random.nextDouble());
        return new double[][] {
            x, Vectors.of(n, i -> 3 * x[i] + random.nextGaussian()), Vectors.of(n, i -> 0.5 + random.nextDouble())
        };
    }

    /** Returns x and y = 4(x − ½)² + N(0, 0.2²). */
    static double[][] bowl(int n) {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = Vectors.of(n, i -> (double) i / (n - 1));
        return new double[][] {x, Vectors.of(n, i -> 4 * (x[i] - 0.5) * (x[i] - 0.5) + 0.2 * random.nextGaussian())};
    }

    private static Timing rising(double[][] rows) {
        return Timing.of(() ->
                Isotonic.of(Shape.INCREASING).fit(rows[0], rows[1], rows[2]).fitted());
    }

    private static SpeedRow.Pair monotone() {
        double[][] rows = line(10_000_000, true);
        return new SpeedRow.Pair(rising(rows), Peer.inR("monotone", rows));
    }

    private static SpeedRow.Pair convex() {
        double[][] rows = bowl(500);
        return new SpeedRow.Pair(
                Timing.of(() -> Isotonic.of(Shape.CONVEX).fit(rows[0], rows[1]).fitted()), Peer.inR("convex", rows));
    }
}
