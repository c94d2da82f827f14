package org.shapefit.inference.internal.resampling;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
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

    /** The rows of each independent unit: a cluster, or a row alone. */
    private final int[][] units;

    /** Takes a local fit. */
    public Resampler(FitView fit, List<Restriction> restrictions) {
        this.fit = fit;
        this.restrictions = restrictions;
        law = fit.model().law();
        y = fit.responses();
        prior = fit.weights();
        units = fit.robustness().groups(fit.rows());
    }

    /**
     * Returns the scheme that suits the model best. A loss is often chosen because the errors differ from row to row.
     */
    public Scheme usual() {
        if (fit.robustness().sandwich() || law.isLoss()) {
            return Scheme.CASES;
        }
        return law.hasAdditiveErrors() ? Scheme.RESIDUAL : canDraw() ? Scheme.PARAMETRIC : Scheme.CASES;
    }

    /** Returns the number of independent units. */
    public int units() {
        return units.length;
    }

    private boolean canDraw() {
        return Arrays.stream(prior).allMatch(law::canDraw);
    }

    /**
     * Returns a source of fits whose responses scatter about one estimate as they do about the fit.
     *
     * @param inflation the factor on resampled residuals
     */
    public Function<RandomGenerator, Refit> about(Refit centre, Scheme scheme, double inflation) {
        if (scheme == Scheme.CASES) {
            Checks.require(
                    fit.errorCovariance() == null && !fit.hasVariances(),
                    "rows with correlated errors or random effects cannot be resampled as cases; use the residual or the parametric bootstrap");
            if (law.countsCases()
                    && !fit.robustness().sandwich()
                    && Arrays.stream(prior).allMatch(weight -> weight == Math.rint(weight))) {
                return random -> fit.best().on(y, Scheme.cases(prior, random), restrictions);
            }
            double[] ones = Vectors.filled(units.length, 1);
            return random -> weighted(Scheme.counts(ones, random));
        }
        Checks.require(
                scheme == Scheme.WILD || !fit.robustness().sandwich(),
                "robust or clustered errors need the case or the wild bootstrap, since the others draw independent errors of one law");
        boolean grouped = fit.model().linearPredictor().isRandom();
        double[] fitted = centre.etas(fit.rows(), null);
        Checks.require(
                scheme == Scheme.PARAMETRIC || law.hasAdditiveErrors(),
                "residuals can be resampled only for a Gaussian response; use the parametric or the case bootstrap");
        Checks.require(
                scheme != Scheme.PARAMETRIC || (canDraw() && Double.isFinite(fit.dispersion())),
                "no responses can be drawn from this " + law.name()
                        + " model, which has no likelihood, fractional trials, no dispersion, or weighted levels or times; resample cases");
        // Predicted effects take much from the residuals, which must have it back.
        double[] residuals = Vectors.scaled(
                grouped ? Widening.inflation(y.length, fit.edf()) : inflation,
                Vectors.minus(y, fit.best().means(fit.rows())));
        Censoring censoring = law.isCensored() ? new Censoring(y) : null;
        double[] zeros = new double[y.length];
        Function<RandomGenerator, double[]> errors = units.length < y.length
                ? random -> wildByCluster(residuals, random)
                : scheme.responses(
                        new Residuals(residuals, prior, fit.errorCovariance(), law, fit.dispersion()), zeros);
        return random -> {
            double[] etas = grouped ? centre.etas(fit.rows(), random) : fitted;
            double[] drawn = law.hasAdditiveErrors()
                    ? Vectors.step(Arrays.stream(etas).map(law::mean).toArray(), 1, errors.apply(random))
                    : Vectors.of(y.length, i -> centre.law().drawAt(random, etas[i], prior[i], fit.dispersion()));
            return fit.best()
                    .on(
                            censoring == null ? drawn : Vectors.of(y.length, i -> censoring.seen(i, drawn[i], random)),
                            prior,
                            restrictions);
        };
    }

    /** The rows of a cluster share one random number, and so keep their correlation. */
    private double[] wildByCluster(double[] residuals, RandomGenerator random) {
        double[] drawn = new double[residuals.length];
        for (int[] unit : units) {
            long shared = random.nextLong();
            for (int row : unit) {
                drawn[row] += law.wildError(new SplittableRandom(shared), residuals[row]);
            }
        }
        return drawn;
    }

    /** Returns the fit with each unit counted this many times. */
    public Refit weighted(double[] counts) {
        double[] weights = new double[prior.length];
        for (int unit = 0; unit < units.length; unit++) {
            for (int row : units[unit]) {
                weights[row] = prior[row] * counts[unit];
            }
        }
        return fit.best().on(y, weights, restrictions);
    }
}
