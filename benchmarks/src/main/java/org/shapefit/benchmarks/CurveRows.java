package org.shapefit.benchmarks;

import java.util.List;
import java.util.SplittableRandom;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.isotonic.Isotonic;
import org.shapefit.isotonic.OrderedIsotonic;
import org.shapefit.isotonic.PartialOrder;

/** The speed rows of the unsmoothed fits. Each side returns all its fitted values. */
final class CurveRows {
    static final List<SpeedRow> ALL = List.of(
            new SpeedRow("monotone", "3g", "fdrtool C PAVA", 3.5, 1e-9, CurveRows::monotone),
            new SpeedRow("unsorted", "3g", "scikit-learn", 10, 1e-6, CurveRows::unsorted),
            new SpeedRow("convex", "1g", "quadprog", 1000, 1e-6, CurveRows::convex),
            new SpeedRow(
                    "convex-large",
                    "256m",
                    "our monotone fit of the same rows",
                    1 / 30.0,
                    1e-9,
                    CurveRows::largeConvex),
            new SpeedRow("grid", "1g", "Iso biviso", 30, 1e-5, CurveRows::grid));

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

    private static SpeedRow.Pair unsorted() {
        double[][] rows = line(10_000_000, false);
        return new SpeedRow.Pair(rising(rows), Peer.inPython("unsorted", rows));
    }

    /** No peer can solve this, so the answer is compared with the fit to the mirrored rows, which takes other steps. */
    private static SpeedRow.Pair largeConvex() {
        double[][] rows = bowl(1_000_000);
        Timing monotone = Timing.of(
                () -> Isotonic.of(Shape.INCREASING).fit(rows[0], rows[1]).fitted());
        Isotonic convex = Isotonic.of(Shape.CONVEX);
        return new SpeedRow.Pair(
                Timing.of(() -> convex.fit(rows[0], rows[1]).fitted()),
                new Timing(
                        monotone.seconds(),
                        convex.fit(Vectors.scaled(-1, rows[0]), rows[1]).fitted()));
    }

    private static SpeedRow.Pair grid() {
        SplittableRandom random = new SplittableRandom(1);
        double[] y =
                Vectors.of(100 * 100, cell -> (Math.floorDiv(cell, 100) + cell % 100) / 100.0 + random.nextGaussian());
        return new SpeedRow.Pair(
                Timing.of(() ->
                        OrderedIsotonic.of(PartialOrder.grid(100, 100)).fit(y).fitted()),
                Peer.inR("grid", y));
    }
}
