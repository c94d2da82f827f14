package org.shapefit.inference.internal.bands;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Average;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.ErrorQuantiles;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.glm.internal.spi.Uncertainty;
import org.shapefit.inference.internal.simulation.Simulation;

/**
 * The limits of an effect (row − centre)'β, on the scale of the link, at a multiple of its standard error.
 *
 * <p>Each limit is the tightest that the order along one monotone term gives ({@link MonotoneLimit}), with the row's
 * other terms as they are. That costs a simultaneous band no coverage, and in the studies of docs/accuracy.md a
 * pointwise one very little.
 */
public final class Limits {
    /** The words that mark the warning of extrapolation. */
    public static final String BEYOND = " beyond the range of the fitted data";

    /** Student's quantile is dear, so it is found at degrees of freedom of this many bits, and interpolated to 10⁻⁹. */
    private static final int BITS = 16;

    private static final int DRAWS = 10_000;
    private static final int BATCH = 250;

    private final Effect effect;
    private final Uncertainty uncertainty;
    private final SparseRow centre;

    private final EffectErrors errors;
    private final ImpliedBounds bounds;

    /** What a limit is for in a row whose group the fit did not see. */
    public enum Scope {
        /** The mean of a group whose effects are 0. */
        TYPICAL,
        /** That group's own mean. */
        NEW_GROUP
    }

    /** Takes a model that has bands, its linear predictor or one of its terms, and whether they are simultaneous. */
    public Limits(ModelView model, Effect effect, boolean simultaneous) {
        this(model, effect, SparseRow.of(effect.centre()), simultaneous);
    }

    /** Returns the limits of differences in a model's linear predictor, from which any centre cancels. */
    public static Limits ofDifferences(ModelView model, boolean simultaneous) {
        return new Limits(model, model.linearPredictor(), SparseRow.ZERO, simultaneous);
    }

    private Limits(ModelView model, Effect effect, SparseRow centre, boolean simultaneous) {
        this.effect = effect;
        uncertainty = Objects.requireNonNull(model.uncertainty());
        this.centre = centre;
        errors = new EffectErrors(effect, uncertainty, centre, simultaneous);
        bounds = new ImpliedBounds(
                uncertainty.constraints(), model.linearPredictor().beta());
    }

    /** Returns Student's multiplier at a level, as a function of the degrees of freedom. */
    public static DoubleUnaryOperator student(double level) {
        Checks.fraction("level", level);
        Map<Double, Double> known = new ConcurrentHashMap<>();
        DoubleUnaryOperator exact =
                degrees -> known.computeIfAbsent(degrees, unused -> Tails.multiplier(level, degrees));
        return degrees -> {
            double spacing = Math.scalb(1.0, Math.getExponent(degrees) - BITS);
            double below = spacing * Math.floor(degrees / spacing);
            if (below == degrees) {
                return exact.applyAsDouble(degrees);
            }
            double share = (degrees - below) / spacing;
            return (1 - share) * exact.applyAsDouble(below) + share * exact.applyAsDouble(below + spacing);
        };
    }

    /** Returns one pointwise limit of a model's mean, as a function of a single row that is cheap to call again. */
    public static ToDoubleFunction<Frame> ofMean(ModelView model, double level, boolean upper) {
        Effect effect = model.linearPredictor();
        int side = upper == model.law().isFalling() ? -1 : 1;
        Function<Frame, double[]> distances = new Limits(model, effect, false)
                .distances(side, student(level), effect.readsGroups() ? Scope.NEW_GROUP : Scope.TYPICAL);
        DoubleUnaryOperator mean = model.law().meanTarget().value();
        return row ->
                mean.applyAsDouble(effect.values(row)[0] + side * distances.apply(row)[0]);
    }

    /** Returns the quantile of some rows' largest standardised error, on their fewest degrees of freedom. */
    public double multiplier(SparseRow[] design, Simulation simulation, double level) {
        double[] scales = Vectors.of(design.length, i -> error(design[i]));
        Function<RandomGenerator, double[]> sampler = errors.covariance().sampler(design, centre);
        double degrees =
                Arrays.stream(design).mapToDouble(errors::degrees).min().orElse(Double.POSITIVE_INFINITY);
        ToDoubleFunction<RandomGenerator> largest = random -> {
            double[] draw = sampler.apply(random);
            double most = Vectors.largest(Vectors.of(draw.length, i -> scales[i] > 0 ? draw[i] / scales[i] : 0));
            return Double.isInfinite(degrees) ? most : most / Math.sqrt(Samplers.gamma(random, degrees / 2, 1));
        };
        return Tails.quantile(simulation.draws(DRAWS / BATCH, BATCH, largest), level);
    }

    /**
     * Returns how far the limits of some differences in the linear predictor lie from their estimates, towards a side.
     *
     * @param onward what each would gain if curves held constant beyond the data went on
     */
    double[] ofContrasts(SparseRow[] rows, SparseRow[] onward, int side, DoubleUnaryOperator multiplier) {
        double[] plain = Vectors.of(rows.length, i -> {
            double variance = errors.variance(rows[i], onward[i]);
            return variance == 0 || Double.isInfinite(variance)
                    ? variance
                    : multiplier.applyAsDouble(errors.degrees(rows[i])) * Math.sqrt(variance)
                            + errors.drift(onward[i])
                            + errors.allowance(errors.bias(rows[i]), side);
        });
        return bounds.shortened(plain, i -> rows[i].times(side));
    }

    /** Returns what limits trust in the limits at some rows. */
    public List<String> warnings(Frame frame) {
        List<String> warnings = new ArrayList<>();
        long beyond = effect.beyondData(frame);
        if (beyond > 0) {
            warnings.add(Spelling.count(beyond, "row") + (beyond == 1 ? " lies" : " lie") + BEYOND
                    + ", where the curve is extrapolated and its band is only a guide.");
        }
        if (uncertainty.departures().aliased() != null
                && Arrays.stream(effect.map(frame, this::undetermined)).anyMatch(flag -> flag == 1)) {
            warnings.add(
                    "The data do not determine the value in some rows, such as those of a cell that no fitted row is in."
                            + " Their estimates are arbitrary, and their limits are infinite unless a shape or a bound holds them.");
        }
        effect.jumps(uncertainty.departures().jumps())
                .forEach(place -> warnings.add("The data suggest a jump in " + place
                        + ". A smooth curve cannot follow one, so the band covers too little there."
                        + " Fit that term with smooth=false, or add a term for the step."));
        if (bounds.isTooLarge()) {
            warnings.add("The constraints involve over " + ImpliedBounds.MOST_COLUMNS
                    + " coefficients, so the band may pass a bound that they imply.");
        }
        return warnings;
    }

    /** Returns 1 for each row of a complete block that has a value which is not estimable, and 0 for the others. */
    public double[] undetermined(Frame block) {
        SparseRow[] rows = effect.rows(block);
        double[] beta = effect.beta();
        return Vectors.of(rows.length, i -> errors.isEstimable(rows[i]) || Double.isNaN(rows[i].dot(beta)) ? 0 : 1);
    }

    /** Returns the standard error at a row, which is infinite if its value is not estimable. */
    public double error(SparseRow row) {
        return errors.error(row);
    }

    /**
     * Returns how far each row's limit lies from its estimate, as a function of any rows; NaN where a value is missing.
     *
     * @param side 1 for the upper limit, −1 for the lower
     * @param multiplier of a standard error, given its degrees of freedom
     */
    public Function<Frame, double[]> distances(int side, DoubleUnaryOperator multiplier, Scope scope) {
        List<MonotoneLimit> curves =
                Lists.map(effect.monotoneGrids(), grid -> new MonotoneLimit(effect, errors, grid, side, multiplier));
        return frame -> effect.map(frame, block -> {
            SparseRow[] rows = effect.rows(block);
            SparseRow[] onward = effect.continuations(block);
            double[] unseen = scope == Scope.NEW_GROUP ? effect.unseenVariances(block) : new double[rows.length];
            double[] plain = Vectors.of(rows.length, i -> {
                double estimated = errors.variance(rows[i], onward[i]);
                double degrees = errors.degrees(estimated, errors.sensitivity(rows[i]), unseen[i], 0);
                return multiplier.applyAsDouble(degrees) * Math.sqrt(estimated + unseen[i])
                        + errors.drift(onward[i])
                        + errors.allowance(errors.bias(rows[i]), side);
            });
            double[] tightest = curves.stream()
                    .map(curve -> curve.tightened(block, rows, plain))
                    .reduce((a, b) -> Vectors.of(
                            a.length, i -> a[i] == plain[i] ? b[i] : b[i] == plain[i] ? a[i] : Math.min(a[i], b[i])))
                    .orElse(plain);
            double[] shortest =
                    bounds.shortened(tightest, i -> errors.onModel(rows[i]).times(side));
            // A new group's own effects obey no shape and no bound.
            return Vectors.of(rows.length, i -> unseen[i] > 0 ? plain[i] : shortest[i]);
        });
    }

    /**
     * Returns how far each row's limit for a new response lies from its estimate, towards a side. If the errors are not
     * normal, their quantile's distance from their median is added to the mean's limit in squares (Zou and Donner,
     * 2008), which gives each exactly when the other is slight.
     */
    public double[] ofNewResponse(Frame frame, int side, double level, double[] weights) {
        DoubleUnaryOperator multiplier = student(level);
        ErrorQuantiles quantiles = uncertainty.departures().errors();
        double median = quantiles == null ? 0 : quantiles.at(0.5);
        double tail = quantiles == null ? 0 : quantiles.at((1 + side * level) / 2) - median;
        // A block has only the effect's own columns, so each part of the spread is gathered for the whole frame.
        double[] estimated = effect.map(frame, block -> {
            SparseRow[] rows = effect.rows(block);
            SparseRow[] onward = effect.continuations(block);
            return Vectors.of(rows.length, i -> errors.variance(rows[i], onward[i]));
        });
        double[] sensitivities = effect.map(
                frame,
                block -> Arrays.stream(effect.rows(block))
                        .mapToDouble(errors::sensitivity)
                        .toArray());
        double[] drifts = effect.map(
                frame,
                block -> Arrays.stream(effect.continuations(block))
                        .mapToDouble(errors::drift)
                        .toArray());
        double[] unseen = effect.map(frame, effect::unseenVariances);
        return Vectors.of(frame.size(), i -> {
            double noise = weights[i] == 0 ? Double.POSITIVE_INFINITY : uncertainty.dispersion() / weights[i];
            double total = estimated[i] + unseen[i] + noise;
            if (!Double.isFinite(total)) {
                return total;
            }
            double student = multiplier.applyAsDouble(errors.degrees(estimated[i], sensitivities[i], unseen[i], noise));
            double deviation = Math.sqrt(noise);
            return drifts[i]
                    + (quantiles == null
                            ? student * Math.sqrt(total)
                            : side * median * deviation
                                    + Math.hypot(tail * deviation, student * Math.sqrt(estimated[i] + unseen[i])));
        });
    }

    /** Returns the same distances for an average over groups, given the multiplier of a standard error. */
    public double[] distances(Frame frame, DoubleUnaryOperator multiplier, Average average) {
        return effect.map(frame, block -> {
            SparseRow[] rows = effect.rows(block);
            SparseRow[] onward = effect.continuations(block);
            Average.Errors added = average.errors(block);
            return Vectors.of(rows.length, i -> {
                if (!errors.isEstimable(rows[i])) {
                    return Double.POSITIVE_INFINITY;
                }
                double variance = errors.variance(rows[i].plus(1, added.rows()[i], 0))
                        + errors.covariance().variance(onward[i])
                        + added.variances()[i];
                return multiplier.applyAsDouble(errors.degrees(rows[i])) * Math.sqrt(Math.max(0, variance))
                        + errors.drift(onward[i]);
            });
        });
    }
}
