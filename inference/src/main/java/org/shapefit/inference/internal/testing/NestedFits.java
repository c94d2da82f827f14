package org.shapefit.inference.internal.testing;

import java.util.List;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.SamplingLaw;

/** The three unpenalised fits of a test: with every inequality tight, under the hypothesis, and free. */
record NestedFits(Refit tight, Refit held, Refit free) {
    /** The rounding in a residual of least squares, relative to the responses. */
    private static final double DIRECT = 1e-13;

    /** The error that an iterated fit leaves in a residual, on the same scale. */
    private static final double ITERATED = 1e-9;

    /** A deviance of known dispersion is free of units, and this much of it is rounding; so is this share of a loss. */
    private static final double NEGLIGIBLE = 1e-9;

    /** Fits the other two from the free one, keeping some other constraints in all. */
    static NestedFits of(Refit free, Hypothesis hypothesis, List<Restriction> others) {
        Refit held = free.under(hypothesis.with(others, false));
        Refit tight = hypothesis.hasInequalities()
                ? Hypothesis.atApex(() -> held.under(hypothesis.with(others, true)))
                : held;
        return new NestedFits(tight, held, free);
    }

    /** No roughness penalty is left, so these are the deviances of the rows' joint law. */
    MixtureLaws.Deviances deviances() {
        return new MixtureLaws.Deviances(tight.objective(), held.objective(), free.objective());
    }

    /** Returns the laws of the deviances, given the number of independent equalities that hold in every fit. */
    MixtureLaws laws(Hypothesis hypothesis, int background) {
        Distribution law = free.law();
        if (law.hasKnownDispersion()) {
            return new MixtureLaws(hypothesis, 1, Double.POSITIVE_INFINITY, MixtureLaws.Form.SCALED, NEGLIGIBLE);
        }
        Moments moments = free.moments();
        double degrees = moments.count() - (free.rank() - background);
        if (free.integratedScale().isPresent()) {
            double scale = free.integratedScale().getAsDouble();
            return new MixtureLaws(hypothesis, scale, degrees, MixtureLaws.Form.SCALED, NEGLIGIBLE * scale);
        }
        double scatter = law.isLoss() ? free.deviance() : free.scatter() + (free.objective() - free.deviance());
        double size = Math.max(Math.abs(moments.least()), Math.abs(moments.greatest()));
        double rounding = law.isLoss()
                ? NEGLIGIBLE * scatter
                : law.isLeastSquares()
                        ? moments.weight() * Math.pow(DIRECT * (free.unit() + Math.abs(moments.mean())), 2)
                        : moments.weight()
                                * Math.pow(ITERATED * size, 2)
                                / Math.max(
                                        Double.MIN_NORMAL,
                                        law.variance(law.link().apply(law.takesTrials() ? 0.5 : size)));
        MixtureLaws.Form form =
                law.isLeastSquares() || law.isLoss() ? MixtureLaws.Form.NORMAL : MixtureLaws.Form.SCALED;
        return new MixtureLaws(hypothesis, scatter / degrees, degrees, form, rounding);
    }

    /** Returns such laws for rows whose covariance is estimated, given the function whose error is least well known. */
    MixtureLaws withVariances(MixtureLaws laws, SparseRow weakest) {
        SamplingLaw sampling = free.sampling();
        double degrees = Math.min(laws.degrees(), sampling.degrees(weakest));
        return laws.on(
                degrees,
                free.integratedScale().isPresent()
                        ? degrees * sampling.understatement(weakest)
                        : Double.POSITIVE_INFINITY);
    }
}
