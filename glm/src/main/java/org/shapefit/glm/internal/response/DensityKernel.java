package org.shapefit.glm.internal.response;

import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.core.internal.text.Spelling;

/**
 * The check loss as its standard errors need it: the exact score, and for a curvature a normal kernel that estimates
 * the errors' density at the quantile (Powell, 1991).
 */
final class DensityKernel extends Loss {
    /** The normal quantile of the 95% intervals for which Hall and Sheather's (1988) bandwidth is best. */
    private static final double CRITICAL = 1.96;

    /** The points of the midpoint rule for a mean over the normal law. */
    private static final int POINTS = 100;

    /** A residual below this share of the bandwidth is that of a row which the fit passes through. */
    private static final double ON_THE_FIT = 1e-6;

    private final double level;
    private final double bandwidth;

    /** Takes the square of the mean root of the absolute residuals, which one wild residual hardly moves. */
    DensityKernel(double level, double scale, double typicalResidual, long rows) {
        super("quantile(" + Spelling.exact(level) + ")", scale);
        this.level = level;
        double z = Normal.quantile(level);
        double typicalIfNormal = Math.pow(
                Vectors.sum(Vectors.of(POINTS, k -> Math.sqrt(Math.abs(Normal.quantile((k + 0.5) / POINTS) - z))))
                        / POINTS,
                2);
        double density = Normal.density(z);
        double share = Math.cbrt(CRITICAL * CRITICAL * 1.5 * density * density / (2 * z * z + 1) / rows);
        // Their bandwidth is a share of the rows; over the density, it is a distance.
        bandwidth = typicalResidual / typicalIfNormal * share / density;
    }

    @Override
    double value(double residual) {
        return residual * (residual < 0 ? level - 1 : level);
    }

    /** A row on the fit would take its side from rounding, so it has no score, but the variance of one. */
    @Override
    double score(double residual) {
        return Math.abs(residual) < ON_THE_FIT * bandwidth ? 0 : 2 * scale * (residual < 0 ? level - 1 : level);
    }

    @Override
    public double cornerVariance() {
        return 4 * scale * scale * level * (1 - level);
    }

    @Override
    double curvature(double residual) {
        return 2 * scale * Normal.density(residual / bandwidth) / bandwidth;
    }

    @Override
    double majoriser(double residual) {
        return scale / bandwidth;
    }
}
