package org.shapefit.models;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.probability.Normal;

/**
 * The Gehan rank loss with induced smoothing (Brown and Wang, 2007). With residuals e = log time − x'β, it is the mean
 * over all n² pairs of δᵢ rᵢⱼ H((eⱼ − eᵢ)/rᵢⱼ), where δᵢ marks an event, rᵢⱼ = ‖xᵢ − xⱼ‖/√n and H(u) = uΦ(u) + φ(u). It
 * is convex.
 *
 * @param x the standardised predictors, by rows
 */
record GehanLoss(double[][] x, double[] logTimes, boolean[] events) {
    /** Beyond this many widths, H(u) is max(u, 0) to rounding. */
    private static final double FAR = 8.3;

    /**
     * The pairs are summed in fixed parts: about this many, of at least this many rows, so the thread count changes
     * nothing.
     */
    private static final int PART = 64;

    /** The loss, its gradient, and its curvature in some of the coefficients. */
    record Expansion(double value, double[] gradient, double[][] curvature) {}

    private record Part(double value, double[] pulls, double[] degrees, double[][] cross) {}

    int size() {
        return logTimes.length;
    }

    private double[] residuals(double[] beta) {
        SparseRow used = SparseRow.of(beta);
        return Vectors.of(size(), i -> logTimes[i] - used.dot(x[i]));
    }

    Expansion at(double[] beta, int[] chosen) {
        int n = size();
        double[] e = residuals(beta);
        double[] radii = Vectors.of(n, i -> Vectors.norm(x[i]) / Math.sqrt(n));
        double[][] z = Matrices.of(n, i -> Vectors.select(x[i], chosen));
        double value = 0;
        double[] pulls = new double[n];
        double[] degrees = new double[n];
        double[][] cross = new double[chosen.length][chosen.length];
        for (Part part : Parallel.mapRanges(n, Math.max(PART, n / PART), (from, to) -> part(e, radii, z, from, to))) {
            value += part.value;
            Vectors.addScaled(pulls, 1, part.pulls);
            Vectors.addScaled(degrees, 1, part.degrees);
            cross = Matrices.step(cross, 1, part.cross);
        }
        double[][] curvature = chosen.length == 0
                ? cross
                : Matrices.step(
                        Matrices.gram(Matrices.of(n, i -> Vectors.scaled(Math.sqrt(degrees[i]), z[i]))),
                        -1,
                        Matrices.step(cross, 1, Matrices.transpose(cross)));
        double share = 1.0 / n / n;
        return new Expansion(
                share * value,
                Vectors.scaled(share, Matrices.combine(pulls, x, beta.length)),
                Matrices.scaled(share, curvature));
    }

    /**
     * With w a pair's curvature, Σw(zᵢ − zⱼ)(zᵢ − zⱼ)' is Σ dᵢzᵢzᵢ' less the symmetric part of 2Σ zᵢ(Σⱼ w zⱼ)', where
     * dᵢ sums a row's w. So a row needs one outer product, and a pair none.
     */
    private Part part(double[] e, double[] radii, double[][] z, int from, int to) {
        int n = size();
        double value = 0;
        double[] pulls = new double[n];
        double[] degrees = new double[n];
        double[][] cross = new double[z[0].length][z[0].length];
        for (int i = from; i < to; i++) {
            double[] partners = new double[z[i].length];
            for (int j = 0; j < i; j++) {
                int count = (events[i] ? 1 : 0) + (events[j] ? 1 : 0);
                double gap = e[j] - e[i];
                double width = count == 0 || Math.abs(gap) > FAR * (radii[i] + radii[j]) ? 0 : width(i, j);
                boolean near = Math.abs(gap) < FAR * width;
                double below = near ? Normal.below(gap / width) : gap > 0 ? 1 : 0;
                double density = near ? Normal.density(gap / width) : 0;
                double pull = (events[i] ? below : 0) - (events[j] ? 1 - below : 0);
                value += gap * pull + count * width * density;
                pulls[i] += pull;
                pulls[j] -= pull;
                if (near) {
                    double bend = count * density / width;
                    degrees[i] += bend;
                    degrees[j] += bend;
                    Vectors.addScaled(partners, bend, z[j]);
                }
            }
            for (int k = 0; k < partners.length; k++) {
                Vectors.addScaled(cross[k], z[i][k], partners);
            }
        }
        return new Part(value, pulls, degrees, cross);
    }

    private double width(int i, int j) {
        double squares = 0;
        for (int k = 0; k < x[i].length; k++) {
            squares += (x[i][k] - x[j][k]) * (x[i][k] - x[j][k]);
        }
        return Math.sqrt(squares / size());
    }

    /** Returns the unsmoothed loss, for rows that a fit did not see. */
    double plain(double[] beta) {
        double[] e = residuals(beta);
        double[] sorted = Arrays.stream(e).sorted().toArray();
        double[] above = new double[size() + 1];
        for (int k = size() - 1; k >= 0; k--) {
            above[k] = above[k + 1] + sorted[k];
        }
        return IntStream.range(0, size())
                        .filter(i -> events[i])
                        .mapToDouble(i -> {
                            int next = Vectors.floorIndex(sorted, e[i]) + 1;
                            return above[next] - (size() - next) * e[i];
                        })
                        .sum()
                / size()
                / size();
    }

    GehanLoss select(int[] rows) {
        boolean[] own = new boolean[rows.length];
        IntStream.range(0, rows.length).forEach(k -> own[k] = events[rows[k]]);
        return new GehanLoss(Matrices.of(rows.length, k -> x[rows[k]]), Vectors.select(logTimes, rows), own);
    }
}
