package org.shapefit.examples;

import static org.shapefit.examples.Algebra.matrix;
import static org.shapefit.examples.Algebra.sum;
import static org.shapefit.examples.Algebra.vector;

import java.io.PrintStream;
import java.util.Locale;
import java.util.Random;
import org.shapefit.core.em.Acceleration;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.em.Score;

/**
 * Lange's Examples 4 and 9: multidimensional scaling in the plane, by de Leeuw and Heiser's surrogate or by the one
 * that separates the points. The parameters are x₀, y₀, x₁, y₁ and so on, and the objective is minus the stress.
 */
public final class Scaling implements MonotoneMap, Score {
    final double[][] distances;
    private final boolean separated;
    private final int n;

    /** Simulates the distances between cities, each measured with a relative error of the given size. */
    public Scaling(int cities, double error, boolean separated) {
        Random random = new Random(1);
        double[] places = random.doubles(2L * cities).toArray();
        double[][] errors = matrix(cities, i -> vector(cities, j -> 1 + error * random.nextGaussian()));
        distances = matrix(
                cities, i -> vector(cities, j -> distance(places, i, j) * errors[Math.min(i, j)][Math.max(i, j)]));
        this.separated = separated;
        n = cities;
    }

    /** Returns a rough map: each city placed by its distances from the first three. */
    public double[] start() {
        return vector(2 * n, k -> distances[k / 2][0] - distances[k / 2][1 + k % 2] + 1e-3 * k);
    }

    static double distance(double[] theta, int i, int j) {
        double across = theta[2 * i] - theta[2 * j];
        double up = theta[2 * i + 1] - theta[2 * j + 1];
        return Math.sqrt(across * across + up * up);
    }

    @Override
    public double value(double[] theta) {
        return -sum(n, i -> sum(i, j -> Math.pow(distances[i][j] - distance(theta, i, j), 2)));
    }

    @Override
    public double[] score(double[] theta) {
        return vector(
                2 * n,
                k -> 2
                        * sum(
                                n,
                                j -> j == k / 2
                                        ? 0
                                        : (distances[k / 2][j] / distance(theta, k / 2, j) - 1)
                                                * (theta[k] - theta[2 * j + k % 2])));
    }

    /** With equal weights each surrogate is a round quadratic about the centre of mass, of curvature 2n or 4(n − 1). */
    @Override
    public double[] update(double[] theta) {
        double[] score = score(theta);
        return vector(2 * n, k -> theta[k] + score[k] / (separated ? 4 * (n - 1) : 2 * n));
    }

    static void run(PrintStream out) {
        for (boolean separated : new boolean[] {false, true}) {
            Scaling map = new Scaling(25, 0.05, separated);
            Maximum best = Em.of(map).withAcceleration(Acceleration.none()).fit(map.start());
            out.printf(
                    Locale.ROOT,
                    "%-20s stress %.6f in %d iterations%n",
                    separated ? "separated points" : "de Leeuw and Heiser",
                    -best.objective(),
                    best.iterations());
        }
    }
}
