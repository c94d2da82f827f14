package org.shapefit.glm.internal.covariance;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.SamplingLaw;

/**
 * The covariance of the coefficients with only the equalities held. With information A, penalty S and B = (A + S)⁻¹, it
 * is φB by the model, and B(M + φS)B by the sandwich, whose meat M takes the place of φA.
 */
public final class Sampling implements SamplingLaw {
    /** A pivot below this share of its diagonal entry is rounding. */
    private static final double SINGULAR = 1e-13;

    private final Posterior posterior;
    private final double dispersion;
    private final double degrees;
    private final ToDoubleFunction<SparseRow> byRow;

    /** In the working model's coordinates. */
    private final double @Nullable [][] meat;

    private double @Nullable [][] covariance;
    private double @Nullable [][] root;

    /** Takes the meat on the basis coefficients, or null for the model's own covariance. */
    public Sampling(
            Posterior posterior,
            double dispersion,
            double degrees,
            ToDoubleFunction<SparseRow> byRow,
            double @Nullable [][] meat) {
        this.byRow = byRow;
        this.posterior = posterior;
        this.dispersion = dispersion;
        this.degrees = degrees;
        this.meat = meat == null
                ? null
                : SparseRow.sandwich(posterior.system().coordinates().directions(), meat);
    }

    /** Returns the covariance of the coordinates under the smoothing of some posterior. */
    double[][] under(Posterior smoothed) {
        double[][] inverse = smoothed.inCoordinates();
        return meat == null
                ? Matrices.scaled(dispersion, inverse)
                : Matrices.mirror(Matrices.sandwich(
                        inverse, smoothed.system().addedTo(meat, Vectors.scaled(dispersion, smoothed.strengths()))));
    }

    /** Returns the inverse of the penalised information. */
    public Posterior posterior() {
        return posterior;
    }

    double dispersion() {
        return dispersion;
    }

    synchronized double[][] covariance() {
        if (covariance == null) {
            covariance = under(posterior);
        }
        return covariance;
    }

    private SparseRow inCoordinates(SparseRow row) {
        return posterior.system().coordinates().of(row).effects();
    }

    @Override
    public synchronized double[] whiten(SparseRow row) {
        if (posterior.system().reduction() != null) {
            return Vectors.scaled(Math.sqrt(dispersion), posterior.whiten(row));
        }
        if (root == null) {
            root = Cholesky.skipping(covariance(), SINGULAR).upper();
        }
        return Arrays.stream(root).mapToDouble(inCoordinates(row)::dot).toArray();
    }

    @Override
    public double standardError(SparseRow row) {
        return posterior.system().reduction() != null
                ? Math.sqrt(dispersion) * posterior.standardError(row)
                : Math.sqrt(Math.max(0, inCoordinates(row).square(covariance())));
    }

    @Override
    public double degrees() {
        return degrees;
    }

    @Override
    public double degrees(SparseRow row) {
        return byRow.applyAsDouble(row);
    }

    @Override
    public double inflation(SparseRow row) {
        double ratio = meat == null ? 1 : Math.pow(standardError(row) / posterior.standardError(row), 2) / dispersion;
        return ratio > 0 && Double.isFinite(ratio) ? ratio : 1;
    }
}
