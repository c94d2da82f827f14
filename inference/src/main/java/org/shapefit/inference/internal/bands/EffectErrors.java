package org.shapefit.inference.internal.bands;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.Covariance;
import org.shapefit.glm.internal.spi.Degrees;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.Uncertainty;

/** The standard error of an effect (row − centre)'β at any row, with its degrees of freedom and its smoothing bias. */
final class EffectErrors {
    private final Effect effect;
    private final Uncertainty uncertainty;
    private final SparseRow centre;
    private final double[] bias;
    private final double biasOfCentre;
    private final Centred own;

    /** The same under the nearby variance parameters from which degrees of freedom are found. */
    private final List<Centred> nearby;

    EffectErrors(Effect effect, Uncertainty uncertainty, SparseRow centre, boolean simultaneous) {
        this.effect = effect;
        this.uncertainty = uncertainty;
        this.centre = centre;
        bias = Arrays.copyOfRange(uncertainty.bias(), effect.first(), effect.first() + effect.beta().length);
        biasOfCentre = centre.dot(bias);
        own = Centred.of(effect, centre, simultaneous ? uncertainty.cautious() : uncertainty.covariance());
        nearby = Lists.map(uncertainty.degrees().nearby(), whole -> Centred.of(effect, centre, whole));
    }

    Covariance covariance() {
        return own.covariance;
    }

    double variance(SparseRow row) {
        return own.variance(row);
    }

    double varianceOfCentre() {
        return own.ofCentre;
    }

    /** Returns the standard error at a row, which is infinite if its value is not estimable. */
    double error(SparseRow row) {
        return isEstimable(row) ? Math.sqrt(Math.max(0, own.variance(row))) : Double.POSITIVE_INFINITY;
    }

    /** Returns x'bias. */
    double bias(SparseRow row) {
        return row.dot(bias);
    }

    /** Says whether every row is estimable, on the {@linkplain #pooledDegrees pooled} degrees of freedom. */
    boolean isPlain() {
        return nearby.isEmpty() && uncertainty.departures().aliased() == null;
    }

    double pooledDegrees() {
        return uncertainty.degrees().pooled();
    }

    /** The covariance of the effect's own coefficients, with their covariances with its centre. */
    private record Centred(Covariance covariance, Function<SparseRow, double[]> withCentre, double ofCentre) {
        static Centred of(Effect effect, SparseRow centre, Covariance whole) {
            Covariance covariance = whole.part(effect.first(), effect.beta().length);
            Function<SparseRow, double[]> withCentre = covariance.with(new SparseRow[] {centre});
            return new Centred(covariance, withCentre, withCentre.apply(centre)[0]);
        }

        double variance(SparseRow row) {
            return ofCentre - (ofCentre == 0 ? 0 : 2 * withCentre.apply(row)[0]) + covariance.variance(row);
        }
    }

    boolean isEstimable(SparseRow row) {
        return uncertainty.departures().aliased() == null
                || uncertainty.departures().isEstimable(onModel(row));
    }

    /** Returns the effect at a row as a function of all the model's coefficients. */
    SparseRow onModel(SparseRow row) {
        return row.plus(-1, centre, 0).shifted(effect.first());
    }

    /** Returns the degrees of freedom behind the standard error at a row. */
    double degrees(SparseRow row) {
        return uncertainty.degrees().at(sensitivity(row));
    }

    double sensitivity(SparseRow row) {
        return Degrees.sensitivity(Vectors.of(nearby.size(), k -> nearby.get(k).variance(row)));
    }

    /** Beyond the data a curve that is held constant might as well go on at its last, uncertain, slope. */
    double variance(SparseRow row, SparseRow onward) {
        return isEstimable(row)
                ? Math.max(0, own.variance(row) + own.covariance.variance(onward))
                : Double.POSITIVE_INFINITY;
    }

    /** Returns what a limit adds for smoothing bias, given x'bias: nothing on the side towards which the fit errs. */
    double allowance(double ofRow, int side) {
        return Math.max(0, -side * (ofRow - biasOfCentre));
    }

    /** Returns how far a curve that is held constant beyond the data would have gone on. */
    double drift(SparseRow onward) {
        return Math.abs(onward.dot(effect.beta()));
    }

    /**
     * Returns the degrees of freedom behind the sum of the variances of an estimate, an unseen group and a new error.
     * It is no more sensitive than the mean of its parts, weighted by their sizes.
     */
    double degrees(double estimated, double sensitivity, double unseen, double noise) {
        Degrees degrees = uncertainty.degrees();
        double ofGroups = Math.sqrt(Math.max(0, 1 / uncertainty.residualDegrees() - 1 / degrees.pooled()));
        double total = estimated + noise + unseen;
        return degrees.at(
                total > 0 && Double.isFinite(total)
                        ? (estimated * sensitivity + noise * degrees.ofDispersion() + unseen * ofGroups) / total
                        : 0);
    }
}
