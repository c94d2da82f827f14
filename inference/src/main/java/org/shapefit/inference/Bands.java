package org.shapefit.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Average;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.ErrorQuantiles;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.glm.internal.spi.Target;
import org.shapefit.inference.internal.access.TermBands;
import org.shapefit.inference.internal.bands.Limits;
import org.shapefit.inference.internal.simulation.Simulation;

/**
 * Confidence bands for a fitted or saved model, or for one of its terms. Immutable.
 *
 * <pre>{@code
 * Band band = Bands.of(fit.model()).pointwise(table, 0.95);
 * }</pre>
 *
 * <p>A band is centred on the constrained fit. Its width is that of the unconstrained smoother's posterior, which
 * allows for smoothing bias on average, widened for the estimation of λ, and on one side by the bias estimated at each
 * point. A pointwise band covers at its level on average along the curve, and somewhat less at a sharp bend. Both
 * limits of a monotone term are monotone, neither passes a bound that the constraints imply, and beyond the data they
 * widen. A value that the data do not determine has infinite limits. The methods throw {@link IllegalArgumentException}
 * for a level not strictly between 0 and 1, and as {@link GlmModel#predict} does.
 */
public final class Bands {

    /** A simultaneous band over more rows than this takes its multiplier from a random choice of them. */
    private static final int MOST_ROWS = 4000;

    private final ModelView model;

    /** The term, or −1 for the mean. */
    private final int term;

    /** What is predicted, unless the bands are a term's. */
    private final Target target;

    private final Simulation simulation;
    private final Subject subject;

    /** Whose mean the bands are for. */
    private enum Subject {
        GROUP_OF_THE_ROW,
        NEW_GROUP,
        AVERAGE
    }

    static {
        TermBands.BRIDGE.give((model, term) -> of(model).forTerm(term));
    }

    private Bands(ModelView model, int term, Target target, Simulation simulation, Subject subject) {
        this.subject = subject;
        this.target = target;
        this.model = model;

        this.term = term;
        this.simulation = simulation;
    }

    /**
     * Returns the bands for a model's mean, on the scale of the response.
     *
     * @throws IllegalArgumentException if the model was kept for scoring only, left no residual degrees of freedom, or
     *     has an unsmoothed term with few rows to each of many values
     */
    public static Bands of(GlmModel model) {
        ModelView inner = Access.get().view(model);
        Checks.require(
                inner.uncertainty() != null,
                "this model has no bands: it was kept for scoring only, has a lasso or ridge penalty, left no residual degrees of freedom, or has a large unsmoothed term with few rows to a value");
        return new Bands(inner, -1, inner.law().meanTarget(), Simulation.DEFAULT, Subject.GROUP_OF_THE_ROW);
    }

    /** Returns the bands for one term, centred and on the scale of the link, as {@link GlmModel#term} gives it. */
    public Bands forTerm(String name) {
        return forTerm(model.find(name));
    }

    private Bands forTerm(int position) {
        Checks.require(
                subject == Subject.GROUP_OF_THE_ROW,
                "the bands of a new group, or of an average over groups, are for the response and not for a term");
        return new Bands(model, position, target, simulation, subject);
    }

    /**
     * Returns the bands for the mean of a group that has yet to be seen. They lie about that of a typical group, and
     * allow for the variance between groups. They need no grouping column, and are pointwise only.
     */
    public Bands forNewGroup() {
        return new Bands(model.population(), -1, target, simulation, Subject.NEW_GROUP);
    }

    /**
     * Returns the bands for the average over all groups, as {@link GlmModel#predictAverage} gives it. They allow for
     * the error in the groups' variances. They need no grouping column, are pointwise only, and have no quantile.
     */
    public Bands forAverage() {
        return new Bands(model.population(), -1, target, simulation, Subject.AVERAGE);
    }

    /**
     * Returns the bands for a quantile of the time.
     *
     * @throws IllegalArgumentException as {@link GlmModel#predictQuantile} does
     */
    public Bands forQuantile(double share) {
        return forTarget(model.law().timeQuantile(share));
    }

    /**
     * Returns the bands for the probability of lasting beyond a time.
     *
     * @throws IllegalArgumentException as {@link GlmModel#predictSurvival} does
     */
    public Bands forSurvival(double time) {
        return forTarget(model.law().survival(time));
    }

    /**
     * Returns the bands for the probability that an ordinal response lies above a level.
     *
     * @throws IllegalArgumentException unless the family is ordinal and has that level, and one above it
     */
    public Bands forLevelsAbove(String level) {
        return forTarget(model.law().above(level));
    }

    private Bands forTarget(Target other) {
        return new Bands(model, -1, other, simulation, subject);
    }

    /** Sets the seed of the simultaneous bands. */
    public Bands withSeed(long seed) {
        return new Bands(model, term, target, simulation.withSeed(seed), subject);
    }

    /** Returns limits that each cover their own row's value. */
    public Band pointwise(Table table, double level) {
        View view = new View(table, false);
        boolean own = subject == Subject.NEW_GROUP || (term < 0 && view.effect.readsGroups());
        return subject == Subject.AVERAGE
                ? view.average(Limits.student(level))
                : view.band(Limits.student(level), own ? Limits.Scope.NEW_GROUP : Limits.Scope.TYPICAL);
    }

    /**
     * Returns limits that cover all the rows' values at once: on a fine grid, the whole curve. Since one missed bend
     * would spoil that, the width comes from lighter smoothing than the fit's. It simulates 10⁴ curves.
     */
    public Band simultaneous(Table table, double level) {
        Checks.require(
                subject == Subject.GROUP_OF_THE_ROW,
                "a simultaneous band cannot go with a new group or an average over groups; use a pointwise one");
        View view = new View(table, true);
        DoubleUnaryOperator pointwise = Limits.student(level);
        double multiplier = view.multiplier(level);
        return view.band(degrees -> Math.max(multiplier, pointwise.applyAsDouble(degrees)), Limits.Scope.TYPICAL);
    }

    /**
     * Returns limits for a new response in each row. After a weighted fit it has the weight in the table's column of
     * the same name; without that column its weight is 1, with a warning. If the fit's residuals were plainly not
     * normal, the limits come from their quantiles. Under correlated errors the response is independent of the fitted
     * rows, and under a given covariance has their mean variance. For an unseen group it allows for that group's random
     * effects.
     *
     * @throws IllegalArgumentException unless the model is Gaussian with the identity link, or if a weight is negative
     */
    public Band prediction(Table table, double level) {
        Checks.require(
                model.law().isLeastSquares(),
                "prediction intervals need the Gaussian family with the identity link, but this is "
                        + model.law().name() + " with the " + model.law().link() + " link");
        Checks.require(term < 0, "prediction intervals are for the response, not for a term");
        Checks.fraction("level", level);
        List<String> warnings = new ArrayList<>();
        double[] weights = weights(Access.get().frame(table), warnings);
        ErrorQuantiles errors =
                Objects.requireNonNull(model.uncertainty()).departures().errors();
        if (errors != null && !errors.reaches((1 + level) / 2)) {
            warnings.add(
                    "The errors are plainly not normal, and the fit has too few residuals to show their tails at this level, so the prediction band is rough."
                            + " Ask for a lower level, or transform the response.");
        }
        return new View(table, false).prediction(level, weights, warnings);
    }

    /** Returns the weights of new rows, and adds a warning if the fit had some and the table has none. */
    private double[] weights(Frame frame, List<String> warnings) {
        String column = model.inputs().weighting().weights();
        if (column != null
                && ColumnNames.isAmong(
                        column, frame.columns().keySet(), model.inputs().kinds().keySet())) {
            return model.inputs()
                    .matched(frame.only(List.of(column)), name -> List.of())
                    .weights(column);
        }
        if (column != null) {
            warnings.add(
                    "The fit was weighted by " + Spelling.quote(column)
                            + ", which the new rows lack, so the prediction band is for a response of weight 1. Add that column for each row's own band.");
        }
        return Vectors.filled(frame.size(), 1);
    }

    /** The quantity (row − centre)'β at the rows of a table. */
    private final class View {
        private final Frame frame;
        private final Effect effect =
                term < 0 ? model.linearPredictor(target) : model.terms().get(term);

        private final Limits limits;

        View(Table table, boolean simultaneous) {
            limits = new Limits(model, effect, simultaneous);
            frame = effect.select(Access.get().frame(table));
        }

        Band average(DoubleUnaryOperator multiplier) {
            Average average = model.average(target);
            double[] distances = limits.distances(frame, multiplier, average);
            double[] one = average.values(frame, Vectors.scaled(-1, distances));
            double[] other = average.values(frame, distances);
            List<String> unknown = average.knowsErrors()
                    ? List.of()
                    : List.of(
                            "The band of the average takes the groups' variances as known, since this model does not have their errors, and so may be narrow.");
            return new Band(
                    average.values(frame, new double[one.length]),
                    one,
                    other,
                    Lists.concat(limits.warnings(frame), unknown));
        }

        Band prediction(double level, double[] weights, List<String> warnings) {
            double[] eta = effect.values(frame);
            IntFunction<double[]> limit =
                    side -> Vectors.step(eta, side, limits.ofNewResponse(frame, side, level, weights));
            return new Band(eta, limit.apply(-1), limit.apply(1), Lists.concat(limits.warnings(frame), warnings));
        }

        Band band(DoubleUnaryOperator multiplier, Limits.Scope scope) {
            double[] eta = effect.values(frame);
            UnaryOperator<double[]> shown = linked -> term < 0 ? Vectors.map(linked, target.value()) : linked;
            IntFunction<double[]> limit = side -> shown.apply(Vectors.step(
                    eta, side, limits.distances(side, multiplier, scope).apply(frame)));
            int up = term < 0 && model.law().isFalling() ? -1 : 1;
            boolean unseen = scope == Limits.Scope.TYPICAL
                    && term < 0
                    && effect.readsGroups()
                    && Arrays.stream(effect.map(frame, effect::unseenVariances)).anyMatch(variance -> variance > 0);
            List<String> typical = unseen
                    ? List.of("For a group that the fit did not see, a simultaneous band is that of a typical group.")
                    : List.of();
            return new Band(
                    shown.apply(eta), limit.apply(-up), limit.apply(up), Lists.concat(limits.warnings(frame), typical));
        }

        /** Returns the quantile of the rows' largest standardised error, on their fewest degrees of freedom. */
        double multiplier(double level) {
            double[] open = effect.map(frame, limits::undetermined);
            double[] values = effect.values(frame);
            Frame complete =
                    frame.select(Vectors.which(values.length, row -> open[row] == 0 && !Double.isNaN(values[row])));
            Frame rows = complete.size() <= MOST_ROWS
                    ? complete
                    : complete.select(new SplittableRandom(simulation.seed())
                            .ints(MOST_ROWS, 0, complete.size())
                            .toArray());
            return limits.multiplier(effect.rows(rows), simulation, level);
        }
    }

    /**
     * Returns the pointwise band of each row's chance of lasting beyond a time, by a Cox fit. It is symmetric in the
     * log of the cumulative hazard, and needs the fit because its baseline's error rests on the fitted rows.
     *
     * @throws IllegalArgumentException for another family, robust errors or random effects
     */
    public static Band ofSurvival(GlmFit fit, Table table, double time, double level) {
        FitView view = Access.get().view(fit);
        Frame rows = Access.get().frame(table);
        double[] errors = view.local().orElseThrow().survivalErrors(rows, time);
        double[] chances = view.model().survival(rows, time);
        double multiplier = Limits.student(level).applyAsDouble(Double.POSITIVE_INFINITY);
        IntFunction<double[]> limits = side -> Vectors.of(
                chances.length,
                row -> chances[row] == 1 ? 1 : Math.pow(chances[row], Math.exp(-side * multiplier * errors[row])));
        return new Band(chances, limits.apply(-1), limits.apply(1), view.doubts());
    }
}
