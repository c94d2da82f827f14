package org.shapefit.inference.internal.resampling;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;

/** Fits a model again to other responses or weights, under given constraints. Knots, levels and λ stay as they are. */
public final class Resampler {
    private final FitView fit;
    private final List<Restriction> restrictions;
    private final Distribution law;
    private final double[] y;
    private final double[] prior;

    /** Takes a local fit. */
    public Resampler(FitView fit, List<Restriction> restrictions) {
        this.fit = fit;
        this.restrictions = restrictions;
        law = fit.model().law();
        y = fit.responses();
        prior = fit.weights();
    }

    /** Returns the scheme that suits the law best. */
    public Scheme usual() {
        return law.hasAdditiveErrors() ? Scheme.RESIDUAL : canDraw() ? Scheme.PARAMETRIC : Scheme.CASES;
    }

    private boolean canDraw() {
        return Arrays.stream(prior).allMatch(law::canDraw);
    }

    /** Returns a source of fits whose responses scatter about one estimate as they do about the fit. */
    public Function<RandomGenerator, Refit> about(Refit centre, Scheme scheme) {
        if (scheme == Scheme.CASES) {
            Checks.require(
                    fit.errorCovariance() == null,
                    "rows with correlated errors cannot be resampled as cases; use the residual or the parametric bootstrap");
            return random -> weighted(Scheme.counts(prior, random));
        }
        double[] means = centre.means(fit.rows());
        Checks.require(
                scheme == Scheme.PARAMETRIC || law.hasAdditiveErrors(),
                "residuals can be resampled only for a Gaussian response; use the parametric or the case bootstrap");
        Checks.require(
                scheme != Scheme.PARAMETRIC || (canDraw() && Double.isFinite(fit.dispersion())),
                "no responses can be drawn from this " + law.name()
                        + " model, which has no likelihood, fractional trials or no dispersion; resample cases");
        Function<RandomGenerator, double[]> responses = law.hasAdditiveErrors()
                ? scheme.responses(
                        new Residuals(
                                Vectors.minus(y, fit.best().means(fit.rows())),
                                prior,
                                fit.errorCovariance(),
                                law,
                                fit.dispersion()),
                        means)
                : random -> Vectors.of(y.length, i -> law.draw(random, means[i], prior[i], fit.dispersion()));
        return responses.andThen(drawn -> fit.best().on(drawn, prior, restrictions));
    }

    /** Returns the fit with each row counted this many times. */
    public Refit weighted(double[] counts) {
        return fit.best().on(y, Vectors.product(prior, counts), restrictions);
    }
}
