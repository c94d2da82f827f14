package org.shapefit.examples;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.shapefit.core.Constraints;
import org.shapefit.core.LeastSquares;
import org.shapefit.core.Solution;
import org.shapefit.core.SparseMatrix;

/** Restores a blurred picture of 10⁵ pixels by non-negative least squares, without forming or factoring a matrix. */
final class Deblurring {
    private Deblurring() {}

    /** Returns the root mean square errors of the blurred and the restored picture, and the steps taken. */
    static double[] restore(int side) {
        int pixels = side * side;
        double[] sharp = IntStream.range(0, pixels)
                .mapToDouble(p -> (p / side / 5 + p % side / 7) % 3 == 0 ? 1 : 0)
                .toArray();
        double[] kernel = {0.22, 0.56, 0.22};
        SparseMatrix.Builder builder = SparseMatrix.builder(pixels, pixels);
        for (int p = 0; p < pixels; p++) {
            for (int k = 0; k < 9; k++) {
                builder.add(
                        p,
                        Math.floorMod(p / side + k / 3 - 1, side) * side + Math.floorMod(p + k % 3 - 1, side),
                        kernel[k / 3] * kernel[k % 3]);
            }
        }
        SparseMatrix blur = builder.build();
        Random random = new Random(1);
        double[] seen = Arrays.stream(blur.times(sharp))
                .map(value -> value + 0.001 * random.nextGaussian())
                .toArray();
        Solution restored = LeastSquares.of(blur, seen)
                .subjectTo(Constraints.nonNegative(pixels))
                .solve();
        return new double[] {distance(seen, sharp), distance(restored.parameters(), sharp), restored.iterations()};
    }

    private static double distance(double[] a, double[] b) {
        return Math.sqrt(IntStream.range(0, a.length)
                .mapToDouble(i -> (a[i] - b[i]) * (a[i] - b[i]))
                .average()
                .orElseThrow());
    }

    static void run(PrintStream out) {
        double[] result = restore(320);
        out.printf(
                Locale.ROOT,
                "320 x 320 pixels: error %.4f blurred, %.4f restored, in %.0f steps%n",
                result[0],
                result[1],
                result[2]);
    }
}
