package org.shapefit.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.LeastSquares;
import org.shapefit.core.PreparedProblem;
import org.shapefit.core.Solution;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.access.LeastSquaresView;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.inference.internal.resampling.Jackknife;
import org.shapefit.inference.internal.resampling.Resampler;
import org.shapefit.inference.internal.resampling.Residuals;
import org.shapefit.inference.internal.resampling.Scheme;
import org.shapefit.inference.internal.simulation.Replicates;
import org.shapefit.inference.internal.simulation.Simulation;
import org.shapefit.isotonic.Isotonic;
import org.shapefit.isotonic.IsotonicFit;
import org.shapefit.isotonic.internal.IsotonicAccess;

/**
 * The bootstrap, on all cores. Immutable.
 *
 * <pre>{@code
 * BootstrapResult result = Bootstrap.residual().withReplicates(5000).run(fit);
 * Interval slope = result.percentile("dose", 0.95);
 * }</pre>
 *
 * <p>A replicate whose fit fails is left out and counted; if half fail, {@code run} throws a {@link SolverException}.
 * It throws {@link IllegalArgumentException} if the scheme does not suit the model. The bootstrap is inconsistent for
 * an unsmoothed fit at a point and for a parameter on its bound, and the result warns of both.
 */
public final class Bootstrap {
    private static final int DEFAULT_REPLICATES = 2000;
    private static final String BINDING =
            "Some constraints bind at the estimate. The bootstrap is inconsistent for a parameter on or near its bound; a profile interval is safer.";
    private static final String UNSMOOTHED =
            "The bootstrap is inconsistent for an unsmoothed fit at a point, unless each x has many rows; for a monotone fit, MonotoneIntervals is valid.";

    /** Null for the one that suits the model. */
    private final @Nullable Scheme scheme;

    private final int replicates;
    private final Simulation simulation;

    private Bootstrap(@Nullable Scheme scheme, int replicates, Simulation simulation) {
        this.scheme = scheme;
        this.replicates = replicates;
        this.simulation = simulation;
    }

    private static Bootstrap of(@Nullable Scheme scheme) {
        return new Bootstrap(scheme, DEFAULT_REPLICATES, Simulation.DEFAULT);
    }

    /**
     * Resamples residuals for a Gaussian response, draws from any other family that has a likelihood, and otherwise
     * resamples cases.
     */
    public static Bootstrap create() {
        return of(null);
    }

    /** Adds resampled residuals to the fit (Tan et al., section 5). It assumes errors of one distribution. */
    public static Bootstrap residual() {
        return of(Scheme.RESIDUAL);
    }

    /** Gives each row's own residual a random sign, which allows unequal variances. */
    public static Bootstrap wild() {
        return of(Scheme.WILD);
    }

    /** Resamples whole rows, which assumes only that they are independent. */
    public static Bootstrap cases() {
        return of(Scheme.CASES);
    }

    /** Draws new responses from the fitted model. */
    public static Bootstrap parametric() {
        return of(Scheme.PARAMETRIC);
    }

    /** Sets the number of replicates, at least 2 (default 2000). */
    public Bootstrap withReplicates(int count) {
        return new Bootstrap(scheme, Checks.atLeast("count", count, 2), simulation);
    }

    /** Sets the seed. */
    public Bootstrap withSeed(long seed) {
        return new Bootstrap(scheme, replicates, simulation.withSeed(seed));
    }

    /** Reports each finished replicate. */
    public Bootstrap withListener(ProgressListener listener) {
        return new Bootstrap(scheme, replicates, simulation.withListener(listener));
    }

    /** Bootstraps a GLM's coefficients. Knots, levels and smoothing parameters stay as fitted. */
    public BootstrapResult run(GlmFit fit) {
        return run(
                fit,
                model -> model.coefficients().values().stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray(),
                List.copyOf(fit.coefficients().keySet()));
    }

    /** Bootstraps any function of a GLM, such as its predictions. The function is called from several threads. */
    public BootstrapResult run(GlmFit fit, Function<GlmModel, double[]> statistic) {
        return run(fit, statistic, List.of());
    }

    private BootstrapResult run(GlmFit given, Function<GlmModel, double[]> statistic, List<String> names) {
        FitView fit = Access.get().view(given);
        Refit best = fit.best();
        Resampler resampler = new Resampler(fit, fit.restrictions());
        Function<RandomGenerator, Refit> source = resampler.about(best, scheme == null ? resampler.usual() : scheme);
        AtomicInteger separated = new AtomicInteger();
        Function<Refit, double[]> refit = replicate -> {
            Checks.require(replicate.rank() >= best.rank(), "a level, or a stretch of a curve, had no rows");
            separated.addAndGet(replicate.isSeparated() ? 1 : 0);
            return statistic.apply(Access.get().model(replicate.model()));
        };
        List<String> warnings = new ArrayList<>(fit.warnings());
        if (best.isOnBound()) {
            warnings.add(BINDING);
        }
        if (fit.model().linearPredictor().isUnsmoothed()) {
            warnings.add(UNSMOOTHED);
        }
        double[] estimate = statistic.apply(given.model());
        double[][] values = draw(estimate, random -> refit.apply(source.apply(random)), warnings);
        if (separated.get() > 0) {
            warnings.add(
                    separated
                            + " replicates were separated, so their coefficients are arbitrarily large; trust percentiles, not standard errors.");
        }
        return new BootstrapResult(
                names,
                estimate,
                values,
                replicates,
                warnings,
                fit.errorCovariance() != null
                        ? null
                        : new Jackknife(fit.rows().size(), counts -> refit.apply(resampler.weighted(counts))));
    }

    /** Bootstraps the parameters of a least-squares problem. Unless cases are resampled, it is factored only once. */
    public BootstrapResult run(LeastSquares problem) {
        LeastSquaresView view = LeastSquaresView.of(problem);
        PreparedProblem prepared = problem.prepare();
        Solution best = prepared.solve(view.y());
        double[] weights = view.weights();
        Checks.require(
                scheme != Scheme.CASES || view.covariance() == null,
                "rows with correlated errors cannot be resampled as cases");
        UnaryOperator<double[]> weighted = counts -> problem.withWeights(Vectors.product(weights, counts))
                .withStart(best)
                .solve()
                .parameters();
        double parameters = Math.max(0, best.parameters().length - best.activeRows().length);
        return regression(
                best.parameters(),
                view,
                view.fitted().apply(best.parameters()),
                Family.gaussian(),
                parameters,
                y -> prepared.solve(y, best).parameters(),
                weighted,
                best.activeRows().length > 0 ? List.of(BINDING) : List.of());
    }

    /** Bootstraps an unsmoothed fit's value at each row, with equal weights. */
    public BootstrapResult run(Isotonic estimator, double[] x, double[] y) {
        return run(estimator, x, y, Vectors.filled(x.length, 1));
    }

    /** Bootstraps an unsmoothed fit's value at each row. */
    public BootstrapResult run(Isotonic estimator, double[] x, double[] y, double[] weights) {
        double[] at = x.clone();
        double[] responses = y.clone();
        double[] own = weights.clone();
        IsotonicFit fit = estimator.fit(at, responses, own);
        double[] fitted = fit.fitted();
        OptionalDouble quantile = IsotonicAccess.get().quantile(estimator);
        double levels = (double) Arrays.stream(fit.model().values()).distinct().count();
        return regression(
                fitted,
                new LeastSquaresView(responses, own, null, UnaryOperator.identity()),
                fitted,
                quantile.isPresent() ? Family.quantile(quantile.getAsDouble()) : Family.gaussian(),
                levels,
                drawn -> estimator.fit(at, drawn, own).fitted(),
                counts -> estimator
                        .fit(at, responses, Vectors.product(own, counts))
                        .fitted(),
                List.of(UNSMOOTHED));
    }

    private BootstrapResult regression(
            double[] estimate,
            LeastSquaresView data,
            double[] fitted,
            Family family,
            double parameters,
            UnaryOperator<double[]> ofResponses,
            UnaryOperator<double[]> ofCounts,
            List<String> cautions) {
        double[] weights = data.weights();
        Distribution law = Access.get().law(family);
        Checks.require(
                scheme != Scheme.PARAMETRIC || !law.isLoss(),
                "no responses can be drawn from a quantile fit, which has no likelihood; resample cases");
        double[] residuals = Vectors.minus(data.y(), fitted);
        double squares =
                Math.pow(Vectors.norm(new Residuals(residuals, weights, data.covariance(), law, 1).white()), 2);
        double variance = squares
                / Math.max(
                        1,
                        (double) Arrays.stream(weights)
                                        .filter(weight -> weight > 0)
                                        .count()
                                - parameters);

        Function<RandomGenerator, double[]> replicate = scheme == Scheme.CASES
                ? random -> ofCounts.apply(Scheme.counts(weights, random))
                : (scheme == null ? Scheme.RESIDUAL : scheme)
                        .responses(new Residuals(residuals, weights, data.covariance(), law, variance), fitted)
                        .andThen(ofResponses);
        List<String> warnings = new ArrayList<>(cautions);
        return new BootstrapResult(
                List.of(),
                estimate,
                draw(estimate, replicate, warnings),
                replicates,
                warnings,
                data.covariance() == null ? new Jackknife(weights.length, ofCounts) : null);
    }

    /**
     * Bootstraps any statistic of independent cases, such as the fit of an EM model to rows or to groups. The function
     * is called from several threads.
     */
    public <T> BootstrapResult run(List<T> cases, Function<List<T>, double[]> statistic) {
        List<T> all = List.copyOf(cases);
        return ofRows(
                all.size(),
                rows -> statistic.apply(Arrays.stream(rows).mapToObj(all::get).toList()));
    }

    /** Bootstraps any statistic of a table's rows. The function is called from several threads. */
    public BootstrapResult run(Table table, Function<Table, double[]> statistic) {
        return ofRows(
                table.rows(),
                rows -> statistic.apply(
                        Access.get().table(Access.get().frame(table).select(rows))));
    }

    private BootstrapResult ofRows(int size, Function<int[], double[]> statistic) {
        Checks.require(
                scheme == null || scheme == Scheme.CASES,
                "a statistic of your own can be bootstrapped only by cases, or through simulate");
        Checks.atLeast("the number of cases", size, 2);
        UnaryOperator<double[]> ofCounts = counts -> statistic.apply(IntStream.range(0, size)
                .flatMap(i -> IntStream.generate(() -> i).limit((long) counts[i]))
                .toArray());
        double[] ones = Vectors.filled(size, 1);
        double[] estimate = ofCounts.apply(ones);
        List<String> warnings = new ArrayList<>();
        return new BootstrapResult(
                List.of(),
                estimate,
                draw(estimate, random -> ofCounts.apply(Scheme.counts(ones, random)), warnings),
                replicates,
                warnings,
                new Jackknife(size, ofCounts));
    }

    /**
     * Runs the parametric bootstrap of a model of your own. The function draws a data set from the fitted model with
     * the generator that it is given, and returns its estimate; it is called from several threads.
     */
    public BootstrapResult simulate(double[] estimate, Function<RandomGenerator, double[]> replicate) {
        Checks.require(scheme == null || scheme == Scheme.PARAMETRIC, "simulate is the parametric bootstrap");
        List<String> warnings = new ArrayList<>();
        return new BootstrapResult(
                List.of(), estimate, draw(estimate, replicate, warnings), replicates, warnings, null);
    }

    private double[][] draw(double[] estimate, Function<RandomGenerator, double[]> replicate, List<String> warnings) {
        Checks.memory(
                "keeping " + replicates + " replicates of " + Checks.finite("the estimate", estimate).length
                        + " values",
                2.0 * replicates * estimate.length,
                "use fewer replicates or a shorter statistic");
        return Replicates.run(
                simulation,
                replicates,
                random -> Checks.length("the statistic", replicate.apply(random), estimate.length)
                        .clone(),
                warnings);
    }
}
