package org.shapefit.examples;

import static org.shapefit.examples.Algebra.sum;
import static org.shapefit.examples.Algebra.vector;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.SparseMatrix;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.MonotoneMap;

/**
 * Reconstructs a slice from Poisson counts along rays. In emission the counts are photons that the pixels send, and the
 * update is Shepp and Vardi's EM. In transmission (Lange's Example 6) they are the photons that get through, and the
 * update maximises a separable quadratic under the likelihood.
 */
final class Tomography implements MonotoneMap {
    private static final double SOURCE = 1e5;

    private final boolean emission;
    private final SparseMatrix rays;
    private final SparseMatrix pixels;
    private final double[] counts;
    private final double[] divisors;

    /** Scans a square picture from 2 × side angles; without a random source the counts are their means. */
    Tomography(double[] picture, int side, boolean emission, @Nullable Random noise) {
        this.emission = emission;
        int bins = 2 * side;
        SparseMatrix.Builder forward = SparseMatrix.builder(bins * bins, picture.length);
        SparseMatrix.Builder backward = SparseMatrix.builder(picture.length, bins * bins);
        for (int angle = 0; angle < bins; angle++) {
            for (int p = 0; p < picture.length; p++) {
                double place = side
                        + (p % side - side / 2.0) * Math.cos(Math.PI * angle / bins)
                        + (Math.floorDiv(p, side) - side / 2.0) * Math.sin(Math.PI * angle / bins);
                for (int bin = (int) place; bin <= (int) place + 1; bin++) {
                    double length = (1 - Math.abs(place - bin)) * (emission ? SOURCE / 1e3 : 2.0 / side);
                    forward.add(angle * bins + bin, p, length);
                    backward.add(p, angle * bins + bin, length);
                }
            }
        }
        rays = forward.build();
        pixels = backward.build();
        counts = Arrays.stream(means(picture))
                .map(mean ->
                        noise == null ? mean : Math.max(0, Math.rint(mean + Math.sqrt(mean) * noise.nextGaussian())))
                .toArray();
        double[] lengths = rays.times(vector(picture.length, p -> 1));
        divisors = pixels.times(vector(counts.length, i -> emission ? 1 : SOURCE * lengths[i]));
    }

    private double[] means(double[] theta) {
        return Arrays.stream(rays.times(theta))
                .map(total -> emission ? total : SOURCE * Math.exp(-total))
                .toArray();
    }

    @Override
    public boolean isInDomain(double[] theta) {
        return Arrays.stream(theta).allMatch(value -> value >= 0);
    }

    @Override
    public double value(double[] theta) {
        double[] means = means(theta);
        return sum(
                counts.length,
                i -> (counts[i] == 0 ? 0 : counts[i] * Math.log(means[i] / counts[i])) + counts[i] - means[i]);
    }

    @Override
    public double[] update(double[] theta) {
        double[] means = means(theta);
        double[] back = pixels.times(vector(
                counts.length, i -> !emission ? means[i] - counts[i] : counts[i] == 0 ? 0 : counts[i] / means[i]));
        return vector(
                theta.length,
                p -> emission ? theta[p] * back[p] / divisors[p] : Math.max(0, theta[p] + back[p] / divisors[p]));
    }

    /** Returns a ring round a softer disc with one dense spot. */
    static double[] phantom(int side) {
        return vector(side * side, p -> {
            double x = (p % side + 0.5) / side - 0.5;
            double y = (Math.floorDiv(p, side) + 0.5) / side - 0.5;
            return Math.hypot(x, y) > 0.45
                    ? 0.05
                    : Math.hypot(x, y) > 0.36 || Math.hypot(x - 0.12, y + 0.08) < 0.11 ? 1 : 0.35;
        });
    }

    /** The maximum itself would fit the noise, so as is usual the iteration stops early. */
    static void run(PrintStream out) {
        int side = 24;
        List<double[]> pictures = new ArrayList<>(List.of(phantom(side)));
        for (boolean emission : new boolean[] {false, true}) {
            pictures.add(Em.of(new Tomography(phantom(side), side, emission, new Random(1)))
                    .withMaxIterations(40)
                    .fit(vector(side * side, p -> 0.5))
                    .lastPoint());
        }
        out.printf("%-50s%-50s%s%n", "truth", "transmission", "emission");
        for (int row = 0; row < side; row++) {
            for (double[] picture : pictures) {
                Arrays.stream(picture, row * side, (row + 1) * side)
                        .forEach(value ->
                                out.print(String.valueOf(" .:+*#".charAt((int) Math.min(5, Math.round(5 * value))))
                                        .repeat(2)));
                out.print("  ");
            }
            out.println();
        }
    }
}
