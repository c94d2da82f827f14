package org.shapefit.glm.internal.model;

import java.util.List;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.basis.GroupBasis;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Average;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.Target;
import org.shapefit.glm.internal.spi.Uncertainty;
import org.shapefit.glm.internal.spi.VarianceError;

/** Averages a target over the normal law of a row's random effects, for a model in which every group is unseen. */
record GroupAverage(FittedModel model, Target target) implements Average {
    /** The normal density beyond this many standard deviations is below rounding. */
    private static final double REACH = 9;

    /** The normal density is 0 in doubles beyond this many standard deviations, so no peak is followed further. */
    private static final double FARTHEST_PEAK = 40;

    /**
     * The trapezoid rule is exact to about 10⁻¹⁰ on a smooth mean with steps this long, in η and in standard
     * deviations.
     */
    private static final double STEP = 0.3;

    /** Below this standard deviation the average's slope in the variance is lost in rounding, and is taken as 0. */
    private static final double SLIGHT = 1e-4;

    GroupAverage {
        Checks.require(
                target.averages(),
                "a quantile cannot go with an average over groups; ask for a survival probability, or for a typical group");
        Checks.require(
                model.law().link() != Link.INVERSE && model.law().link() != Link.INVERSE_SQUARE,
                "under the " + model.law().link()
                        + " link some groups' means are infinite, so there is no average over groups; use the log link");
    }

    /** Returns the means over z of the target, of z times it, and of z² − 1 times it. */
    private double[] moments(double eta, double deviation) {
        double here = target.value().applyAsDouble(eta);
        double[] sums = {here, 0, 0};
        if (deviation > 0 && Double.isFinite(eta) && !model.law().isLeastSquares()) {
            // A narrow survival curve turns within its scale, and under the log link the integrand peaks at z = σ.
            double step = STEP
                    / Math.max(1, deviation / Math.min(1, model.law().scale().orElse(1)));
            int count = (int) Math.ceil((REACH + Math.min(deviation, FARTHEST_PEAK)) / step);
            for (int k = -count; k <= count; k++) {
                double z = k * step;
                double density = Math.exp(-z * z / 2 - Normal.LOG_ROOT_TWO_PI);
                double part =
                        density == 0 ? 0 : step * density * (target.value().applyAsDouble(eta + deviation * z) - here);
                Vectors.addScaled(sums, part, new double[] {1, z, z * z - 1});
            }
        }
        return sums;
    }

    @Override
    public double[] values(Frame frame, double[] shifts) {
        double[] eta = model.etas(frame);
        double[] variances = model.unseenVariances(frame);
        return Vectors.of(
                eta.length,
                i -> Double.isNaN(eta[i] + variances[i])
                        ? Double.NaN
                        : moments(eta[i] + shifts[i], Math.sqrt(variances[i]))[0]);
    }

    private List<VarianceError> varianceErrors() {
        Uncertainty uncertainty = model.uncertainty();
        return uncertainty == null ? List.of() : uncertainty.ofGroups();
    }

    @Override
    public boolean knowsErrors() {
        return model.law().link() == Link.IDENTITY
                || !varianceErrors().isEmpty()
                || model.predictor().randomEffects().isEmpty();
    }

    /** By Stein's identity, a unit of variance moves the average as far as E (z² − 1)f / (2σ E zf) units of η do. */
    @Override
    public Errors errors(Frame block) {
        Effect whole = model.linearPredictor(target);
        double[] eta = model.predictor().eta(block, model.beta());
        double[] variances = whole.unseenVariances(block);
        double[] worth = Vectors.of(eta.length, i -> {
            double deviation = Math.sqrt(variances[i]);
            double[] moments = moments(eta[i], deviation);
            return deviation < SLIGHT || moments[1] == 0 ? 0 : moments[2] / (2 * deviation * moments[1]);
        });
        // The law's own coefficients act most where the target is steepest.
        SparseRow[] rows = SparseRow.rows(
                eta.length,
                i -> whole.ownPart(eta[i] + 2 * worth[i] * variances[i]).plus(-1, whole.ownPart(eta[i]), 0));
        double[] added = new double[eta.length];
        List<GroupBasis> bases = List.copyOf(model.predictor().randomEffects().values());
        for (VarianceError error : varianceErrors()) {
            double[] change = new double[eta.length];
            IntStream.range(0, bases.size())
                    .forEach(t -> Vectors.addScaled(
                            change,
                            1,
                            bases.get(t).variances(block, error.changes().get(t))));
            for (int i = 0; i < eta.length; i++) {
                rows[i] = rows[i].plus(worth[i] * change[i], error.onCoefficients(), 0);
                added[i] += Math.pow(worth[i] * change[i], 2);
            }
        }
        return new Errors(rows, added);
    }
}
