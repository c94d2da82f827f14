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
import org.shapefit.glm.internal.spi.Covariance;
import org.shapefit.glm.internal.spi.Degrees;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.ErrorQuantiles;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.glm.internal.spi.MonotoneGrid;
import org.shapefit.glm.internal.spi.Uncertainty;
import org.shapefit.inference.internal.simulation.Simulation;

/**
 * The limits of an effect (row − centre)'β, on the scale of the link, at a multiple of its standard error.
 *
 * <p>Where a term rises, a point's value is at most that of any point further on, so an upper limit there is one here
 * too. Each limit is the tightest that such a comparison along one term gives, with the row's other terms as they are.
 * That costs a simultaneous band no coverage, and in the studies of docs/accuracy.md a pointwise one very little.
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
    private final double[] bias;
    private final double biasOfCentre;
    private final Centred own;
    private final List<Centred> nearby;
    private final ImpliedBounds bounds;

    /** What a limit is for in a row whose group the fit did not see. */
    public enum Scope {
        /** The mean of a group whose effects are 0. */
        TYPICAL,
        /** That group's own mean. */
        NEW_GROUP
    }

    /** The covariance of the effect's own coefficients, with their covariances with its centre. */
    private record Centred(Covariance covariance, Function<SparseRow, double[]> withCentre, double ofCentre) {
        static Centred of(Effect effect, SparseRow centre, Covariance whole) {
            Covariance covariance = whole.part(effect.first(), effect.beta().length);
            Function<SparseRow, double[]> withCentre = covariance.with(new SparseRow[] {centre});
            return new Centred(covariance, withCentre, withCentre.apply(centre)[0]);
        }

        double variance(SparseRow row) {
            return ofCentre - (ofCentre == 0 ? 0 : 2 * withCentre.apply(row)[0]) + covariance.variance(row);
        }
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
        bias = Arrays.copyOfRange(uncertainty.bias(), effect.first(), effect.first() + effect.beta().length);
        biasOfCentre = centre.dot(bias);
        own = Centred.of(effect, centre, simultaneous ? uncertainty.cautious() : uncertainty.covariance());
        nearby = Lists.map(uncertainty.degrees().nearby(), whole -> Centred.of(effect, centre, whole));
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
        double[] errors = Vectors.of(design.length, i -> error(design[i]));
        Function<RandomGenerator, double[]> sampler = own.covariance.sampler(design, centre);
        double degrees = Arrays.stream(design).mapToDouble(this::degrees).min().orElse(Double.POSITIVE_INFINITY);
        ToDoubleFunction<RandomGenerator> largest = random -> {
            double[] draw = sampler.apply(random);
            double most = Vectors.largest(Vectors.of(draw.length, i -> errors[i] > 0 ? draw[i] / errors[i] : 0));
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
            double variance = variance(rows[i], onward[i]);
            return variance == 0 || Double.isInfinite(variance)
                    ? variance
                    : multiplier.applyAsDouble(degrees(rows[i])) * Math.sqrt(variance)
                            + drift(onward[i])
                            + allowance(rows[i].dot(bias), side);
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

    /** Returns 1 for each row of a complete block whose value is not estimable, and 0 for the others. */
    public double[] undetermined(Frame block) {
        SparseRow[] rows = effect.rows(block);
        return Vectors.of(rows.length, i -> isEstimable(rows[i]) ? 0 : 1);
    }

    private boolean isEstimable(SparseRow row) {
        return uncertainty.departures().aliased() == null
                || uncertainty.departures().isEstimable(onModel(row));
    }

    /** Returns the effect at a row as a function of all the model's coefficients. */
    private SparseRow onModel(SparseRow row) {
        return row.plus(-1, centre, 0).shifted(effect.first());
    }

    /** Returns the degrees of freedom behind the standard error at a row. */
    public double degrees(SparseRow row) {
        return uncertainty.degrees().at(sensitivity(row));
    }

    private double sensitivity(SparseRow row) {
        return Degrees.sensitivity(Vectors.of(nearby.size(), k -> nearby.get(k).variance(row)));
    }

    /** Returns the standard error at a row, which is infinite if its value is not estimable. */
    public double error(SparseRow row) {
        return isEstimable(row) ? Math.sqrt(Math.max(0, own.variance(row))) : Double.POSITIVE_INFINITY;
    }

    /**
     * Returns how far each row's limit lies from its estimate, as a function of any rows; NaN where a value is missing.
     *
     * @param side 1 for the upper limit, −1 for the lower
     * @param multiplier of a standard error, given its degrees of freedom
     */
    public Function<Frame, double[]> distances(int side, DoubleUnaryOperator multiplier, Scope scope) {
        List<Along> curves = Lists.map(effect.monotoneGrids(), grid -> new Along(grid, side, multiplier));
        return frame -> effect.map(frame, block -> {
            SparseRow[] rows = effect.rows(block);
            SparseRow[] onward = effect.continuations(block);
            double[] unseen = scope == Scope.NEW_GROUP ? effect.unseenVariances(block) : new double[rows.length];
            double[] plain = Vectors.of(rows.length, i -> {
                double estimated = variance(rows[i], onward[i]);
                double degrees = degrees(estimated, sensitivity(rows[i]), unseen[i], 0);
                return multiplier.applyAsDouble(degrees) * Math.sqrt(estimated + unseen[i])
                        + drift(onward[i])
                        + allowance(rows[i].dot(bias), side);
            });
            double[] tightest = curves.stream()
                    .map(curve -> curve.tightened(block, rows, plain))
                    .reduce((a, b) -> Vectors.of(
                            a.length, i -> a[i] == plain[i] ? b[i] : b[i] == plain[i] ? a[i] : Math.min(a[i], b[i])))
                    .orElse(plain);
            double[] shortest = bounds.shortened(tightest, i -> onModel(rows[i]).times(side));
            // A new group's own effects obey no shape and no bound.
            return Vectors.of(rows.length, i -> unseen[i] > 0 ? plain[i] : shortest[i]);
        });
    }

    /** Beyond the data a curve that is held constant might as well go on at its last, uncertain, slope. */
    private double variance(SparseRow row, SparseRow onward) {
        return isEstimable(row)
                ? Math.max(0, own.variance(row) + own.covariance.variance(onward))
                : Double.POSITIVE_INFINITY;
    }

    /** Returns what a limit adds for smoothing bias, given x'bias: nothing on the side towards which the fit errs. */
    private double allowance(double ofRow, int side) {
        return Math.max(0, -side * (ofRow - biasOfCentre));
    }

    private double drift(SparseRow onward) {
        return Math.abs(onward.dot(effect.beta()));
    }

    /**
     * Returns the degrees of freedom behind the sum of the variances of an estimate, an unseen group and a new error.
     * It is no more sensitive than the mean of its parts, weighted by their sizes.
     */
    private double degrees(double estimated, double sensitivity, double unseen, double noise) {
        Degrees degrees = uncertainty.degrees();
        double ofGroups = Math.sqrt(Math.max(0, 1 / uncertainty.residualDegrees() - 1 / degrees.pooled()));
        double total = estimated + noise + unseen;
        return degrees.at(
                total > 0 && Double.isFinite(total)
                        ? (estimated * sensitivity + noise * degrees.ofDispersion() + unseen * ofGroups) / total
                        : 0);
    }

    /**
     * Returns how far each row's limit for a new response lies from its estimate, towards a side. If the errors are not
     * normal, their quantile's distance from their median is added to the mean's limit in squares (Zou and Donner,
     * 2008), which gives each exactly when the other is slight.
     */
    public double[] ofNewResponse(Frame frame, int side, double level, double[] weights) {
        DoubleUnaryOperator multiplier = student(level);
        ErrorQuantiles errors = uncertainty.departures().errors();
        double median = errors == null ? 0 : errors.at(0.5);
        double tail = errors == null ? 0 : errors.at((1 + side * level) / 2) - median;
        // A block has only the effect's own columns, so each part of the spread is gathered for the whole frame.
        double[] estimated = effect.map(frame, block -> {
            SparseRow[] rows = effect.rows(block);
            SparseRow[] onward = effect.continuations(block);
            return Vectors.of(rows.length, i -> variance(rows[i], onward[i]));
        });
        double[] sensitivities = effect.map(
                frame,
                block -> Arrays.stream(effect.rows(block))
                        .mapToDouble(this::sensitivity)
                        .toArray());
        double[] drifts = effect.map(
                frame,
                block -> Arrays.stream(effect.continuations(block))
                        .mapToDouble(this::drift)
                        .toArray());
        double[] unseen = effect.map(frame, effect::unseenVariances);
        return Vectors.of(frame.size(), i -> {
            double noise = weights[i] == 0 ? Double.POSITIVE_INFINITY : uncertainty.dispersion() / weights[i];
            double total = estimated[i] + unseen[i] + noise;
            if (!Double.isFinite(total)) {
                return total;
            }
            double student = multiplier.applyAsDouble(degrees(estimated[i], sensitivities[i], unseen[i], noise));
            double deviation = Math.sqrt(noise);
            return drifts[i]
                    + (errors == null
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
            Average.Errors errors = average.errors(block);
            return Vectors.of(rows.length, i -> {
                if (!isEstimable(rows[i])) {
                    return Double.POSITIVE_INFINITY;
                }
                double variance = own.variance(rows[i].plus(1, errors.rows()[i], 0))
                        + own.covariance.variance(onward[i])
                        + errors.variances()[i];
                return multiplier.applyAsDouble(degrees(rows[i])) * Math.sqrt(Math.max(0, variance)) + drift(onward[i]);
            });
        });
    }

    /** One limit along one monotone term. Values are times the side, so that the limit is always an upper one. */
    private final class Along {
        private final MonotoneGrid grid;
        private final int side;
        private final DoubleUnaryOperator multiplier;

        private final double[] beta = effect.beta();
        private final boolean hasOwnPart = effect.ownPart(0).size() > 0;

        /** Each point's own variance, less its part with the centre, and the points' covariances with a row. */
        private final double[] variances;

        private final Function<SparseRow, double[]> covariances;

        Along(MonotoneGrid grid, int side, DoubleUnaryOperator multiplier) {
            this.grid = grid;
            this.side = side;
            this.multiplier = multiplier;
            SparseRow[] points = grid.points();
            variances = Vectors.of(points.length, g -> own.variance(points[g]) - own.ofCentre);
            covariances = own.covariance.with(points);
        }

        /** Returns the running minimum of the points' own limits, given the rest of x and of η. */
        private double[] envelope(SparseRow rest, double restOfEta) {
            int count = variances.length;
            double restVariance = own.variance(rest);
            double restBias = rest.dot(bias);
            double[] withRest = covariances.apply(rest);
            double[] limits = new double[count];
            double least = Double.POSITIVE_INFINITY;
            for (int k = 0; k < count; k++) {
                int g = side == grid.direction() ? count - 1 - k : k;
                double height = grid.points()[g].dot(beta);
                double error = Math.sqrt(Math.max(0, restVariance + variances[g] + 2 * withRest[g]));
                double degrees = uncertainty.degrees().pooled();
                if (hasOwnPart || !nearby.isEmpty() || uncertainty.departures().aliased() != null) {
                    SparseRow row = rest.plus(1, grid.points()[g], 0).plus(1, effect.ownPart(restOfEta + height), 0);
                    error = error(row);
                    degrees = degrees(row);
                }
                double allowance = allowance(restBias + grid.points()[g].dot(bias), side);
                least = Math.min(least, side * height + multiplier.applyAsDouble(degrees) * error + allowance);
                limits[g] = least;
            }
            return limits;
        }

        /** A row's own limit is held between those of the points on either side of it. */
        double[] tightened(Frame block, SparseRow[] rows, double[] plain) {
            int[] cells = grid.cells().apply(block);
            double[] distances = new double[rows.length];
            double open = side * grid.direction() * Double.POSITIVE_INFINITY;
            double[] limits = new double[0];
            SparseRow last = null;
            double[] etas = hasOwnPart ? effect.values(block) : new double[rows.length];
            for (int i = 0; i < rows.length; i++) {
                SparseRow row = hasOwnPart ? rows[i].plus(-1, effect.ownPart(etas[i]), 0) : rows[i];
                SparseRow rest = without(row);
                if (rest.size() == row.size() && effect.by().isPresent()) {
                    // The row is on the curve of another level.
                    distances[i] = plain[i];
                    continue;
                }
                double value = side * row.plus(-1, rest, 0).dot(beta);
                if (last == null
                        || hasOwnPart
                        || !Arrays.equals(rest.index(), last.index())
                        || !Arrays.equals(rest.value(), last.value())) {
                    limits = envelope(rest, etas[i] - side * value);
                    last = rest;
                }
                double before = cells[i] < 0 ? -open : limits[cells[i]];
                double after = cells[i] + 1 < limits.length ? limits[cells[i] + 1] : open;
                double capped = Math.min(Math.max(before, after) - value, plain[i]);
                // The point on the tighter side may have no limit of its own, which is no reason to widen this row's.
                int tighter = side == grid.direction() ? cells[i] : cells[i] + 1;
                boolean held =
                        tighter < 0 || tighter >= limits.length || isEstimable(rest.plus(1, grid.points()[tighter], 0));
                distances[i] = Math.max(0, held ? Math.max(Math.min(before, after) - value, capped) : capped);
            }
            return distances;
        }

        private SparseRow without(SparseRow row) {
            int[] kept = Vectors.which(row.size(), k -> row.index()[k] < grid.first() || row.index()[k] >= grid.end());
            return new SparseRow(
                    Arrays.stream(kept).map(k -> row.index()[k]).toArray(), Vectors.select(row.value(), kept));
        }
    }
}
