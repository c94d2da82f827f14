package org.shapefit.examples;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.shapefit.core.Constraints;
import org.shapefit.core.LeastSquares;
import org.shapefit.core.Solution;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;

/**
 * Meyer's warped plane (4.1): y = b0 + b1 x + b2 z + b3 xz, rising in both variables on the unit square. That is four
 * constraints on three coefficients.
 */
final class WarpedPlane {
    private WarpedPlane() {}

    static void run(PrintStream out) {
        Random random = new Random(3);
        double[] x = Algebra.vector(100, i -> i % 10 / 9.0);
        double[] z = Algebra.vector(100, i -> Math.floorDiv(i, 10) / 9.0);
        double[] y = Algebra.vector(100, i -> x[i] * z[i] + random.nextGaussian());
        LeastSquares plane = LeastSquares.of(Algebra.matrix(100, i -> new double[] {1, x[i], z[i], x[i] * z[i]}), y);
        Solution rising = plane.subjectTo(Constraints.parse(
                        "b1 >= 0; b1 + b3 >= 0; b2 >= 0; b2 + b3 >= 0", List.of("b0", "b1", "b2", "b3")))
                .solve();
        out.println("free   " + Algebra.format(plane.solve().parameters()));
        out.println("rising " + Algebra.format(rising.parameters()));
        GlmFit surface =
                Glm.of("y ~ increasing(x, z, knots=[], degree=1, lambda=0)").fit(Table.of("x", x, "z", z, "y", y));
        out.printf(Locale.ROOT, "sum of squares %.6f, and as a formula %.6f%n", rising.objective(), surface.deviance());
    }
}
