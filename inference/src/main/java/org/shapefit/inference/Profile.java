package org.shapefit.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.SolverException;
import org.shapefit.core.em.Maximiser;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.AccurateVector;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.syntax.Names;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Combination;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.RandomEffect;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.inference.internal.profile.Equation;
import org.shapefit.inference.internal.profile.Limit;
import org.shapefit.inference.internal.profile.ProfiledGlm;
import org.shapefit.inference.internal.profile.ProfiledLikelihood;
import org.shapefit.inference.internal.profile.ProfiledModel;

/**
 * The profile likelihood of one quantity: the model is fitted again with the quantity held at each value, and all its
 * other constraints in force. A curve whose λ was estimated is smoothed less than in the fit, so that the interval
 * allows for its bias. An interval costs some tens of fits. Immutable.
 *
 * <pre>{@code
 * Interval interval = Profile.ofCoefficient(fit, "smoke").interval(0.95);
 * }</pre>
 *
 * <p>The factories throw {@link IllegalArgumentException} for an unknown name, a fit that has no likelihood, or a
 * maximum that is not the method's own, such as one found under other constraints.
 */
public final class Profile {
    private final ProfiledModel model;
    private final String name;
    private final Quantity quantity;
    private final @Nullable Distribution link;

    /** The quantity in the user's own fit, which may be smoother than the one that is profiled. */
    private final double estimate;

    /** The ratio (a'θ + a₀)/(b'θ + b₀). Holding it at v is the linear equality (a − vb)'θ = vb₀ − a₀. */
    private record Quantity(double[] a, double a0, double[] b, double b0) {
        static Quantity linear(double[] row, double constant) {
            return new Quantity(row, constant, new double[row.length], 1);
        }

        double denominator(double[] theta) {
            return Vectors.dot(b, theta) + b0;
        }

        double at(double[] theta) {
            return AccurateVector.dot(a0, a, theta) / denominator(theta);
        }

        Optional<Equation> held(double value) {
            return Optional.of(new Equation(row(value), value * b0 - a0));
        }

        double[] row(double value) {
            return Vectors.step(a, -value, b);
        }
    }

    private Profile(ProfiledModel model, String name, Quantity quantity) {
        this(model, name, quantity, null, quantity.at(model.parameters()));
    }

    private Profile(ProfiledModel model, String name, Quantity quantity, @Nullable Distribution link, double estimate) {
        Checks.require(
                Vectors.largest(quantity.a) + Vectors.largest(quantity.b) > 0,
                name + " does not depend on the parameters");
        Checks.require(
                Double.isFinite(estimate + quantity.at(model.parameters())), name + " is not finite at the estimate");
        this.model = model;
        this.name = name;
        this.quantity = quantity;
        this.link = link;
        this.estimate = estimate;
    }

    private static ProfiledModel profiled(FitView fit) {
        Checks.require(
                !fit.model().law().isLoss(),
                "a " + fit.model().law().name() + " fit has no likelihood to profile; use the bootstrap");
        return new ProfiledGlm(fit.undersmoothed());
    }

    /** Returns the profile of a GLM's coefficient. */
    public static Profile ofCoefficient(GlmFit fit, String name) {
        return of(fit, Combination.coefficient(name));
    }

    /** Returns the profile of a linear combination of a GLM's coefficients. */
    public static Profile of(GlmFit fit, Combination combination) {
        FitView view = Access.get().view(fit);
        FitView.Linear linear = Access.get().resolve(view, combination);
        Quantity quantity = Quantity.linear(dense(view, linear), linear.constant());
        return new Profile(
                profiled(view),
                combination.toString(),
                quantity,
                null,
                quantity.at(view.best().beta()));
    }

    /** Returns the profile of a ratio in a GLM, such as the median dose −(Intercept)/dose. */
    public static Profile ofRatio(GlmFit fit, Combination numerator, Combination denominator) {
        FitView view = Access.get().view(fit);
        FitView.Linear above = Access.get().resolve(view, numerator);
        FitView.Linear below = Access.get().resolve(view, denominator);
        Quantity ratio = new Quantity(dense(view, above), above.constant(), dense(view, below), below.constant());
        return new Profile(
                profiled(view),
                "(" + numerator + ")/(" + denominator + ")",
                ratio,
                null,
                ratio.at(view.best().beta()));
    }

    /** Returns the profile of a GLM's mean, on the scale of the response, at the predictors in one row of a table. */
    public static Profile ofMean(GlmFit fit, Table table, int row) {
        FitView view = Access.get().view(fit);
        Checks.require(
                view.model().law().levels().isEmpty(),
                "the mean of an ordinal response is no function of η alone, so it has no profile; use Bands, or profile a threshold less a curve");
        Frame one = view.model()
                .linearPredictor()
                .select(Access.get().frame(table))
                .select(new int[] {Objects.checkIndex(row, table.rows())});
        // Predicting names any value that the model cannot take.
        if (Double.isNaN(view.model().predict(one)[0]) && !one.incomplete().isEmpty()) {
            throw one.error(0, "a predictor is missing");
        }
        FitView.Linear predicted = view.predictorAt(one, "", true)
                .orElseThrow(
                        () -> one.error(
                                0,
                                "the model predicts nothing here, so the mean has no profile; a value may lie beyond the range of the fitted data, where this model is not extrapolated"));
        FitView.Linear eta = view.predictorAt(one, "", false).orElseThrow();
        return new Profile(
                profiled(view),
                "the mean",
                Quantity.linear(dense(view, eta), eta.constant()),
                view.model().law(),
                predicted.row().dot(view.best().beta()) + predicted.constant());
    }

    /**
     * Returns the profile of a random effect's standard deviation, by its name in
     * {@link org.shapefit.glm.GlmModel#randomEffects}. For least squares it is that of the restricted likelihood.
     *
     * @throws IllegalArgumentException if there is no such effect, or it was fitted by penalised quasi-likelihood
     */
    public static Profile ofStandardDeviation(GlmFit fit, String name) {
        FitView view = Access.get().view(fit);
        Map<String, RandomEffect> effects = fit.model().randomEffects();
        String key = effects.keySet().stream()
                .filter(own -> own.replace(" ", "").equals(name.replace(" ", "")))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        Spelling.unknown("random effect", name, List.copyOf(effects.keySet()))));
        RandomEffect effect = Objects.requireNonNull(effects.get(key));
        int term = view.model().find(effect.label());
        int position = view.model().terms().get(term).effectKeys().indexOf(key);
        return new Profile(
                ProfiledModel.ofDeviation(
                        view,
                        term,
                        position,
                        effect.standardDeviation(),
                        view.best().deviationUnit(term, position)),
                "sd(" + key + ")",
                Quantity.linear(new double[] {1}, 0));
    }

    private static double[] dense(FitView fit, FitView.Linear linear) {
        return linear.row().dense(fit.best().beta().length);
    }

    /**
     * Returns the profile of one parameter of a log-likelihood, given the method, with its constraints, and the maximum
     * it found.
     */
    public static Profile ofParameter(Maximiser<?> method, Maximum maximum, int index) {
        int size = maximum.parameters().length;
        return new Profile(
                ProfiledLikelihood.of(method, maximum),
                maximum.names().get(Objects.checkIndex(index, size)),
                Quantity.linear(Vectors.unit(size, index), 0));
    }

    /** Does the same for a parameter by its name. */
    public static Profile ofParameter(Maximiser<?> method, Maximum maximum, String name) {
        return ofParameter(method, maximum, Names.index(maximum.names(), name));
    }

    /** Returns the profile of a linear combination of a log-likelihood's parameters. */
    public static Profile of(Maximiser<?> method, Maximum maximum, double[] combination) {
        return new Profile(
                ProfiledLikelihood.of(method, maximum),
                "the combination",
                Quantity.linear(Checks.vector("combination", combination, maximum.parameters().length), 0));
    }

    /** Returns the profile of the ratio of two linear combinations of a log-likelihood's parameters. */
    public static Profile ofRatio(Maximiser<?> method, Maximum maximum, double[] numerator, double[] denominator) {
        ProfiledModel model = ProfiledLikelihood.of(method, maximum);
        double[] above = Checks.vector("numerator", numerator, model.parameters().length);
        double[] below = Checks.vector("denominator", denominator, above.length);
        return new Profile(model, "the ratio", new Quantity(above, 0, below, 0));
    }

    /** Returns the quantity's name. */
    public String name() {
        return name;
    }

    /** Returns the quantity at the maximum. */
    public double estimate() {
        return shown(estimate);
    }

    private double shown(double value) {
        return link == null ? value : link.mean(value);
    }

    /**
     * Returns the profile curve: at each value, twice the fall in the log-likelihood, or the rise in deviance over an
     * estimated dispersion. It is infinite where the constraints forbid the value.
     */
    public double[] statistics(double... values) {
        DoubleUnaryOperator statistic = model.along(quantity::held);
        return Arrays.stream(Checks.finite("values", values))
                .map(value -> link == null ? value : link.link().apply(value))
                .map(value -> Double.isFinite(value) ? statistic.applyAsDouble(value) : Double.POSITIVE_INFINITY)
                .toArray();
    }

    /**
     * Returns the statistic at an interval's ends: the χ² quantile, or that of F where the dispersion is estimated. It
     * is higher at an end where more inequalities bind than at the estimate.
     */
    public double cutoff(double level) {
        return model.cutoff(quantity.row(quantity.at(model.parameters())), level);
    }

    /**
     * Returns the values about the estimate that the likelihood ratio does not reject.
     *
     * @throws IllegalArgumentException unless the level is strictly between 0 and 1
     * @throws SolverException if a fit near an end fails
     */
    public Interval interval(double level) {
        Checks.fraction("level", level);
        double centre = quantity.at(model.parameters());
        double stride = model.stride(quantity.row(centre)) / Math.abs(quantity.denominator(model.parameters()));
        // Under separation the statistic is flat until the parameters have come back from wherever the fit left them.
        double reach = 2
                * SparseRow.of(quantity.row(centre)).absoluteDot(model.parameters())
                / Math.abs(quantity.denominator(model.parameters()));
        IntFunction<Limit> end =
                side -> shown(model.end(quantity::held, centre, side == 0 ? -stride : stride, reach, level));
        List<Limit> ends = new ArrayList<>(Parallel.map(2, end));
        ends.sort(Comparator.comparingDouble(Limit::value));
        // An estimate that lies on a bound may differ from it in the last digits.
        double within = estimate();
        within = ends.get(0).end() == Interval.End.BOUND
                ? Math.max(within, ends.get(0).value())
                : within;
        within = ends.get(1).end() == Interval.End.BOUND
                ? Math.min(within, ends.get(1).value())
                : within;
        return Interval.holding(within, ends.get(0), ends.get(1), level);
    }

    private Limit shown(Limit limit) {
        double value = shown(limit.value());
        boolean clipped = link != null && link.clip(limit.value()) != limit.value();
        boolean bound = clipped || limit.end() == Interval.End.INFINITE;
        return Double.isInfinite(value) ? Limit.of(value) : new Limit(value, bound ? Interval.End.BOUND : limit.end());
    }
}
