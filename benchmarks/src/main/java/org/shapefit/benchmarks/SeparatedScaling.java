package org.shapefit.benchmarks;

import java.util.Random;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.em.Score;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Lange's Example 9: scaling in the plane by the surrogate that separates the points. The parameters are x₀, y₀, x₁, y₁
 * and so on, and the objective is minus the stress.
 */
record SeparatedScaling(double[][] distances) implements MonotoneMap, Score {
    /** Simulates the distances between cities, each measured with an error of 5%. */
    static SeparatedScaling cities(int count) {
        Random random = new Random(1);
        double[] places = random.doubles(2L * count).toArray();
        return new SeparatedScaling(Matrices.mirror(Matrices.of(
                count, i -> Vectors.of(count, j -> distance(places, i, j) * (1 + 0.05 * random.nextGaussian())))));
    }

    /** Returns a rough map: each city placed by its distances from the first three. */
    double[] start() {
        return Vectors.of(2 * distances.length, k -> distances[k / 2][0] - distances[k / 2][1 + k % 2] + 1e-3 * k);
    }

    private static double distance(double[] theta, int i, int j) {
        double across = theta[2 * i] - theta[2 * j];
        double up = theta[2 * i + 1] - theta[2 * j + 1];
        return Math.sqrt(across * across + up * up);
    }

    @Override
    public double value(double[] theta) {
        return -Vectors.sum(Vectors.of(
                distances.length,
                i -> Vectors.sum(Vectors.of(i, j -> Math.pow(distances[i][j] - distance(theta, i, j), 2)))));
    }

    @Override
    public double[] score(double[] theta) {
        return Vectors.of(
                theta.length,
                k -> 2
                        * Vectors.sum(Vectors.of(
                                distances.length,
                                j -> j == k / 2
                                        ? 0
                                        : (distances[k / 2][j] / distance(theta, k / 2, j) - 1)
                                                * (theta[k] - theta[2 * j + k % 2]))));
    }

    /** With equal weights the surrogate is a round quadratic, of curvature 4(n − 1). */
    @Override
    public double[] update(double[] theta) {
        return Vectors.step(theta, 0.25 / (distances.length - 1), score(theta));
    }
}
