package org.shapefit.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.LeastSquares;
import org.shapefit.core.PreparedProblem;
import org.shapefit.core.Solution;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.access.LeastSquaresView;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Combination;
import org.shapefit.glm.Family;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Uncertainty;
import org.shapefit.inference.internal.resampling.Jackknife;
import org.shapefit.inference.internal.resampling.Quantities;
import org.shapefit.inference.internal.resampling.Resampler;
import org.shapefit.inference.internal.resampling.Residuals;
import org.shapefit.inference.internal.resampling.Scheme;
import org.shapefit.inference.internal.resampling.Widening;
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
 * <p>A replicate that loses a level is left out only for the values that rest on it. One whose fit fails is left out
 * and counted; if half fail, {@code run} throws a {@link SolverException}. It throws {@link IllegalArgumentException}
 * if the scheme does not suit the model. The bootstrap is inconsistent for an unsmoothed fit at a point and for a
 * parameter on its bound, and the result warns of both.
 */
public final class Bootstrap {
    private static final int DEFAULT_REPLICATES = 2000;
    private static final String BINDING =
            "Some constraints bind at the estimate. The bootstrap is inconsistent for a parameter on or near its bound; a profile interval is safer.";
    private static final String UNSMOOTHED =
            "The bootstrap is inconsistent for an unsmoothed fit at a point, unless each x has many rows; for a monotone fit, MonotoneIntervals is valid.";

    private static final String NO_LAW =
            "A loss has no law to draw responses from, so the wild bootstrap was used in place of the parametric.";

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
     * resamples cases, as it does for a loss and under robust or clustered errors. It allows for a regression's degrees
     * of freedom: the residuals are inflated, and the percentiles widened as Student's law widens the normal.
     */
    public static Bootstrap create() {
        return of(null);
    }

    /** Adds resampled residuals to the fit (Tan et al., section 5). It assumes errors of one distribution. */
    public static Bootstrap residual() {
        return of(Scheme.RESIDUAL);
    }

    /**
     * Gives each row's, or cluster's, own residual a random sign, which allows unequal variances. A loss gets the
     * weights that suit it.
     */
    public static Bootstrap wild() {
        return of(Scheme.WILD);
    }

    /** Resamples whole rows, or clusters, which assumes only that they are independent. */
    public static Bootstrap cases() {
        return of(Scheme.CASES);
    }

    /** Draws new responses from the fitted law. A loss has none, so it gets the wild bootstrap and a warning. */
    public static Bootstrap parametric() {
        return of(Scheme.PARAMETRIC);
    }

    /** Sets the number of replicates, at least 2 (default 2000). */
    public Bootstrap withReplicates(int count) {
        return new Bootstrap(scheme, Checks.simulations("count", count, 2, Simulation.MOST_FITS), simulation);
    }

    /** Sets the seed. */
    public Bootstrap withSeed(long seed) {
        return new Bootstrap(scheme, replicates, simulation.withSeed(seed));
    }

    /** Reports each finished replicate. */
    public Bootstrap withListener(ProgressListener listener) {
        return new Bootstrap(scheme, replicates, simulation.withListener(listener));
    }

    /**
     * Bootstraps a GLM's coefficients. Knots, levels and smoothing parameters stay as fitted; random effects are drawn
     * afresh, and their variances estimated again.
     */
    public BootstrapResult run(GlmFit fit) {
        List<String> names = List.copyOf(fit.coefficients().keySet());
        return linear(fit, Lists.map(names, Combination::coefficient), names);
    }

    /** Bootstraps linear combinations of a GLM's coefficients, each named by its text. */
    public BootstrapResult ofCombinations(GlmFit fit, List<Combination> combinations) {
        Checks.require(!combinations.isEmpty(), "there is no combination to bootstrap");
        return linear(fit, combinations, Lists.map(combinations, Combination::toString));
    }

    private BootstrapResult linear(GlmFit given, List<Combination> combinations, List<String> names) {
        FitView fit = Access.get().view(given);
        fit.checkInference();
        List<FitView.Linear> functions =
                Lists.map(combinations, combination -> Access.get().resolve(fit, combination));
        Function<Refit, double[]> statistic = Quantities.linear(fit.best(), functions);
        IntToDoubleFunction degrees =
                k -> fit.sampling().degrees(functions.get(k).row());
        return run(fit, statistic.apply(fit.best()), statistic, names, degrees);
    }

    /** Bootstraps any function of a GLM, such as its predictions. The function is called from several threads. */
    public BootstrapResult run(GlmFit fit, Function<GlmModel, double[]> statistic) {
        FitView view = Access.get().view(fit);
        view.checkInference();
        Uncertainty saved = view.model().uncertainty();
        IntToDoubleFunction degrees = k -> saved == null ? view.sampling().degrees() : saved.residualDegrees();
        return run(view, statistic.apply(fit.model()), Quantities.of(view.best(), statistic), List.of(), degrees);
    }

    /** Returns the scheme that was asked for, as far as the law allows. */
    private Scheme chosen(Scheme usual, Distribution law, List<String> warnings) {
        if (scheme == Scheme.PARAMETRIC && law.isLoss()) {
            warnings.add(NO_LAW);
            return Scheme.WILD;
        }
        return scheme == null ? usual : scheme;
    }

    private Widening widening(FitView fit, double units) {
        if (scheme != null
                || (fit.model().law().hasKnownDispersion() && !fit.robustness().sandwich())) {
            return Widening.NONE;
        }
        return fit.robustness().clusters() == null
                ? new Widening(1, units - fit.edf())
                : new Widening(Widening.inflation(units, 1), units - 1);
    }

    /** Takes each value's degrees of freedom, for a model with random effects or serial errors. */
    private BootstrapResult run(
            FitView fit,
            double[] estimate,
            Function<Refit, double[]> statistic,
            List<String> names,
            IntToDoubleFunction degrees) {
        Checks.require(
                !fit.model().law().hasMatchedSets(),
                "the conditional family has no bootstrap, which would break up its sets; use a profile interval");
        Refit best = fit.best();
        Resampler resampler = new Resampler(fit, fit.restrictions(any -> true));
        List<String> warnings = new ArrayList<>(fit.doubts());
        Function<RandomGenerator, Refit> source = resampler.about(
                best,
                chosen(resampler.usual(), best.law(), warnings),
                scheme == null ? Widening.inflation((double) fit.count(), fit.edf()) : 1);
        AtomicInteger separated = new AtomicInteger();
        Function<Refit, double[]> refit = replicate -> {
            separated.addAndGet(replicate.isSeparated() ? 1 : 0);
            return statistic.apply(replicate);
        };
        if (best.isOnBound()) {
            warnings.add(BINDING);
        }
        if (fit.model().linearPredictor().isUnsmoothed()) {
            warnings.add(UNSMOOTHED);
        }

        double[][] values = draw(estimate, random -> refit.apply(source.apply(random)), warnings);
        if (separated.get() > 0) {
            warnings.add(
                    separated
                            + " replicates were separated, so their coefficients are arbitrarily large; trust percentiles, not standard errors.");
        }
        UnaryOperator<double[]> ofCounts = counts -> statistic.apply(resampler.recounted(counts));
        Jackknife jackknife = resampler.hasCases() ? new Jackknife(resampler.units(), ofCounts) : null;
        Widening usual = widening(fit, Vectors.sum(resampler.units()));
        IntFunction<Widening> widening =
                k -> scheme == null && fit.hasVariances() ? new Widening(1, degrees.applyAsDouble(k)) : usual;
        return new BootstrapResult(names, estimate, values, replicates, warnings, jackknife, widening);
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
        List<String> warnings = new ArrayList<>(cautions);
        Scheme used = chosen(Scheme.RESIDUAL, law, warnings);
        double[] residuals = Vectors.minus(data.y(), fitted);
        double squares =
                Math.pow(Vectors.norm(new Residuals(residuals, weights, data.covariance(), law, 1).white()), 2);
        double[] present = Vectors.map(weights, Math::signum);
        double rows = Vectors.sum(present);
        double variance = squares / Math.max(1, rows - parameters);
        double[] pool = Vectors.scaled(scheme == null ? Widening.inflation(rows, parameters) : 1, residuals);
        Function<RandomGenerator, double[]> replicate = used == Scheme.CASES
                ? random -> ofCounts.apply(Scheme.cases(present, random))
                : used.responses(new Residuals(pool, weights, data.covariance(), law, variance), fitted)
                        .andThen(ofResponses);
        Jackknife jackknife = data.covariance() == null ? new Jackknife(present, ofCounts) : null;
        Widening widening = scheme == null ? new Widening(1, rows - parameters) : Widening.NONE;
        return result(estimate, replicate, warnings, jackknife, widening);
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
        UnaryOperator<double[]> ofCounts = counts -> statistic.apply(Vectors.repeated(counts));
        double[] ones = Vectors.filled(size, 1);
        Function<RandomGenerator, double[]> replicate = random -> ofCounts.apply(Scheme.cases(ones, random));
        return result(ofCounts.apply(ones), replicate, new ArrayList<>(), new Jackknife(ones, ofCounts), Widening.NONE);
    }

    /**
     * Runs the parametric bootstrap of a model of your own. The function draws a data set from the fitted model with
     * the generator that it is given, and returns its estimate; it is called from several threads.
     */
    public BootstrapResult simulate(double[] estimate, Function<RandomGenerator, double[]> replicate) {
        Checks.require(scheme == null || scheme == Scheme.PARAMETRIC, "simulate is the parametric bootstrap");
        return result(estimate, replicate, new ArrayList<>(), null, Widening.NONE);
    }

    private BootstrapResult result(
            double[] estimate,
            Function<RandomGenerator, double[]> replicate,
            List<String> warnings,
            @Nullable Jackknife jackknife,
            Widening widening) {
        double[][] values = draw(estimate, replicate, warnings);
        return new BootstrapResult(List.of(), estimate, values, replicates, warnings, jackknife, k -> widening);
    }

    private double[][] draw(double[] estimate, Function<RandomGenerator, double[]> replicate, List<String> warnings) {
        Heap.require(
                "keeping " + replicates + " replicates of " + Checks.finite("the estimate", estimate).length
                        + " values",
                2.0 * replicates * estimate.length,
                "use fewer replicates or a shorter statistic");
        UnaryOperator<double[]> checked = values ->
                Checks.length("the statistic", values, estimate.length).clone();
        return Replicates.run(simulation, replicates, random -> checked.apply(replicate.apply(random)), warnings);
    }
}
