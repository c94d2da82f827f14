package org.shapefit.inference.internal.resampling;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.glm.internal.data.Times;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.FittedData;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;

/** Fits a model again to other responses or counts, under given constraints. Knots, levels and λ stay as they are. */
public final class Resampler {
    /** Beyond this many counted observations, a new response for each costs far more than a new count for each row. */
    private static final int MOST_DRAWN = 100_000;

    private final FitView fit;
    private final List<Restriction> restrictions;
    private final Distribution law;
    private final FittedData data;
    private final @Nullable Whitener covariance;

    /** The rows of each cluster, or each row alone. */
    private final int[][] units;

    /** Takes a local fit. */
    public Resampler(FitView fit, List<Restriction> restrictions) {
        this.fit = fit;
        this.restrictions = restrictions;
        law = fit.model().law();
        data = fit.local().orElseThrow().data();
        covariance = fit.local().orElseThrow().errorCovariance().orElse(null);
        units = fit.robustness().groups(data.rows());
    }

    /** Returns the scheme that suits the model. A loss is often chosen because the errors differ between rows. */
    public Scheme usual() {
        if (fit.robustness().sandwich()
                || law.isLoss()
                || (hasCases() && fit.count() > Math.max(MOST_DRAWN, units.length))) {
            return Scheme.CASES;
        }
        return law.hasAdditiveErrors() ? Scheme.RESIDUAL : canDraw() ? Scheme.PARAMETRIC : Scheme.CASES;
    }

    /** Says whether its units are independent, so that they can be drawn or left out. */
    public boolean hasCases() {
        return covariance == null && !fit.hasVariances();
    }

    /** Says whether responses can be drawn from the fitted law. */
    public boolean canDraw() {
        return canCensor() && Arrays.stream(data.weights()).allMatch(law::canDraw);
    }

    private boolean canCensor() {
        Times times = data.times();
        return times == null || Censoring.isKnown(times);
    }

    /** Returns how many times each unit occurs. */
    public double[] units() {
        return fit.robustness().clusters() == null ? data.counts() : Vectors.filled(units.length, 1);
    }

    /**
     * Returns a source of fits whose responses scatter about one estimate as they do about the fit.
     *
     * @param inflation the factor on resampled residuals
     */
    public Function<RandomGenerator, Refit> about(Refit centre, Scheme scheme, double inflation) {
        if (scheme == Scheme.CASES) {
            Checks.require(
                    hasCases(),
                    "rows with correlated errors or random effects cannot be resampled as cases; use the residual or the parametric bootstrap");
            double[] counts = units();
            return random -> recounted(Scheme.cases(counts, random));
        }
        Checks.require(
                scheme == Scheme.WILD || !fit.robustness().sandwich(),
                "robust or clustered errors need the case or the wild bootstrap, since the others draw independent errors of one law");
        Checks.require(
                scheme == Scheme.PARAMETRIC || law.hasAdditiveErrors(),
                "residuals can be resampled only for a Gaussian response, and not under the " + law.name()
                        + " family; use the parametric or the case bootstrap");
        Checks.require(
                canCensor(),
                "no times can be drawn under interval censoring, or under censoring on both sides of exact times, since the rows do not show how another time would have been censored"
                        + (hasCases() ? "; resample cases" : ""));
        Checks.require(
                scheme != Scheme.PARAMETRIC || (canDraw() && Double.isFinite(fit.dispersion())),
                "no responses can be drawn from this " + law.name()
                        + " model, which has no likelihood, no dispersion, or fractional trials or weights; resample cases");
        FittedData each = data.expanded();
        double[] y = each.responses();
        boolean grouped = fit.model().linearPredictor().isRandom();
        double[] fitted = centre.etas(each.rows(), null);
        // Predicted effects take much from the residuals, which must have it back.
        double[] residuals = Vectors.scaled(
                grouped ? Widening.inflation(y.length, fit.edf()) : inflation,
                Vectors.minus(y, means(fit.best().etas(each.rows(), null))));
        Times times = each.times();
        Censoring censoring = times == null ? null : new Censoring(times);
        Function<RandomGenerator, double[]> errors = fit.robustness().clusters() != null
                ? wildByCluster(residuals, fit.robustness().groups(each.rows()))
                : scheme.responses(
                        new Residuals(residuals, each.weights(), covariance, law, fit.dispersion()),
                        new double[y.length]);
        return random -> {
            double[] etas = grouped ? centre.etas(each.rows(), random) : fitted;
            Supplier<double[]> draw = () -> law.hasAdditiveErrors()
                    ? Vectors.step(means(etas), 1, errors.apply(random))
                    : Vectors.of(
                            y.length,
                            i -> times != null && times.entry(i) > 0
                                    ? centre.law().drawAfter(random, etas[i], times.entry(i))
                                    : centre.law().drawAt(random, etas[i], each.weights()[i], fit.dispersion()));
            double[] drawn = law.levels().isEmpty()
                    ? draw.get()
                    : EveryLevel.of(draw, law.levels().size(), random);
            return fit.best()
                    .on(
                            censoring == null
                                    ? each.withResponses(drawn)
                                    : each.withTimes(censoring.seen(drawn, random)),
                            restrictions);
        };
    }

    private double[] means(double[] etas) {
        return Vectors.map(etas, law::mean);
    }

    /** The rows of a cluster share one random number, and so keep their correlation. */
    private Function<RandomGenerator, double[]> wildByCluster(double[] residuals, int[][] clusters) {
        return random -> {
            double[] drawn = new double[residuals.length];
            for (int[] cluster : clusters) {
                long shared = random.nextLong();
                Arrays.stream(cluster)
                        .forEach(row -> drawn[row] = law.wildError(new SplittableRandom(shared), residuals[row]));
            }
            return drawn;
        };
    }

    /** Returns the fit in which each unit occurs this many times. */
    public Refit recounted(double[] times) {
        double[] counts = times.clone();
        if (fit.robustness().clusters() != null) {
            counts = data.counts().clone();
            for (int unit = 0; unit < units.length; unit++) {
                for (int row : units[unit]) {
                    counts[row] *= times[unit];
                }
            }
        }
        return fit.best().on(data.withCounts(counts), restrictions);
    }
}
