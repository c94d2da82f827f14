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
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Average;
import org.shapefit.glm.internal.spi.Covariance;
import org.shapefit.glm.internal.spi.Degrees;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.glm.internal.spi.MonotoneGrid;
import org.shapefit.glm.internal.spi.Uncertainty;

/**
 * The limits of an effect (row − centre)'β, on the scale of the link, at a multiple of its standard error.
 *
 * <p>Where a term rises, a point's value is at most that of any point further on, so an upper limit there is one here
 * too. Each limit is the tightest that such a comparison along one term gives, with the row's other terms as they are.
 * That costs a simultaneous band no coverage, and in the studies of docs/accuracy.md a pointwise one very little.
 */
public final class Limits {
    /** Degrees of freedom that vary by row keep this many bits, so that few of Student's quantiles are computed. */
    private static final int BITS = 16;

    private final Effect effect;
    private final Uncertainty uncertainty;
    private final Centred own;
    private final List<Centred> nearby;
    private final ImpliedBounds bounds;

    /** What a limit is for in a row whose group the fit did not see. */
    public enum Scope {
        /** The mean of a group whose effects are 0. */
        TYPICAL,
        /** That group's own mean. */
        NEW_GROUP,
        /** A new response, in any row. */
        NEW_RESPONSE
    }

    /** The covariance of the effect's own coefficients, with their covariances with its centre. */
    private record Centred(Covariance covariance, Function<SparseRow, double[]> withCentre, double ofCentre) {
        static Centred of(Effect effect, Covariance whole) {
            SparseRow centre = SparseRow.of(effect.centre());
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
        this.effect = effect;
        uncertainty = Objects.requireNonNull(model.uncertainty());
        own = Centred.of(effect, simultaneous ? uncertainty.cautious() : uncertainty.covariance());
        nearby = Lists.map(uncertainty.degrees().nearby(), whole -> Centred.of(effect, whole));
        bounds = new ImpliedBounds(
                uncertainty.constraints(), model.linearPredictor().beta());
    }

    /** Returns Student's multiplier at a level, as a function of the degrees of freedom. */
    public static DoubleUnaryOperator student(double level) {
        Checks.fraction("level", level);
        Map<Double, Double> known = new ConcurrentHashMap<>();
        return degrees -> known.computeIfAbsent(degrees, unused -> Tails.multiplier(level, degrees));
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

    /** Returns the covariance of the effect's own coefficients. */
    public Covariance covariance() {
        return own.covariance;
    }

    /** Returns what limits trust in the limits at some rows. */
    public List<String> warnings(Frame frame) {
        List<String> warnings = new ArrayList<>();
        long beyond = effect.beyondData(frame);
        if (beyond > 0) {
            warnings.add(
                    Spelling.count(beyond, "row") + (beyond == 1 ? " lies" : " lie")
                            + " beyond the range of the fitted data, where the curve is extrapolated and its band is only a guide.");
        }
        effect.jumps(uncertainty.covariance().part(effect.first(), effect.beta().length))
                .forEach(place -> warnings.add("The data suggest a jump in " + place
                        + ". A smooth curve cannot follow one, so the band covers too little there."));
        if (bounds.isTooLarge()) {
            warnings.add("The constraints involve over " + ImpliedBounds.MOST_COLUMNS
                    + " coefficients, so the band may pass a bound that they imply.");
        }
        return warnings;
    }

    /** Returns the degrees of freedom behind the standard error at a row. */
    public double degrees(SparseRow row) {
        return degrees(sensitivity(row));
    }

    private double sensitivity(SparseRow row) {
        return Degrees.sensitivity(Vectors.of(nearby.size(), k -> nearby.get(k).variance(row)));
    }

    private double degrees(double sensitivity) {
        double degrees = uncertainty.degrees().at(sensitivity);
        int shift = BITS - Math.getExponent(degrees);
        return sensitivity == 0 ? degrees : Math.scalb(Math.rint(Math.scalb(degrees, shift)), -shift);
    }

    /** Returns the standard error at a row. */
    public double error(SparseRow row) {
        return Math.sqrt(Math.max(0, own.variance(row)));
    }

    /**
     * Returns how far each row's limit lies from its estimate, as a function of any rows; NaN where a value is missing.
     *
     * @param side 1 for the upper limit, −1 for the lower
     * @param multiplier of a standard error, given its degrees of freedom
     */
    public Function<Frame, double[]> distances(int side, DoubleUnaryOperator multiplier, Scope scope) {
        boolean newResponse = scope == Scope.NEW_RESPONSE;
        List<Along> curves = Lists.map(effect.monotoneGrids(), grid -> new Along(grid, side, multiplier));
        Degrees degrees = uncertainty.degrees();
        double ofGroups = Math.sqrt(Math.max(0, 1 / uncertainty.residualDegrees() - 1 / degrees.pooled()));
        double noise = newResponse ? uncertainty.dispersion() : 0;
        SparseRow centre = SparseRow.of(effect.centre());
        return frame -> effect.map(frame, block -> {
            SparseRow[] rows = effect.rows(block);
            // Beyond the data a curve that is held constant might as well go on at its last, uncertain, slope.
            SparseRow[] onward = effect.continuations(block);
            double[] unseen = scope != Scope.TYPICAL ? effect.unseenVariances(block) : new double[rows.length];
            double[] plain = Vectors.of(rows.length, i -> {
                double ofMean = Math.max(0, own.variance(rows[i]) + own.covariance.variance(onward[i]));
                double total = ofMean + noise + unseen[i];
                // A sum of variances is no more sensitive than the mean of its parts, weighted by their sizes.
                double sensitivity = total > 0
                        ? (ofMean * sensitivity(rows[i]) + noise * degrees.ofDispersion() + unseen[i] * ofGroups)
                                / total
                        : 0;
                return multiplier.applyAsDouble(degrees(sensitivity)) * Math.sqrt(total)
                        + Math.abs(onward[i].dot(effect.beta()));
            });
            if (newResponse) {
                return plain;
            }
            double[] tightest = curves.stream()
                    .map(curve -> curve.tightened(block, rows, plain))
                    .reduce((a, b) -> Vectors.of(
                            a.length, i -> a[i] == plain[i] ? b[i] : b[i] == plain[i] ? a[i] : Math.min(a[i], b[i])))
                    .orElse(plain);
            double[] shortest = bounds.shortened(
                    tightest, i -> rows[i].plus(-1, centre, 0).times(side).shifted(effect.first()));
            // A new group's own effects obey no shape and no bound.
            return Vectors.of(rows.length, i -> unseen[i] > 0 ? plain[i] : shortest[i]);
        });
    }

    /** Returns the same distances for an average over groups, given the multiplier of a standard error. */
    public double[] distances(Frame frame, DoubleUnaryOperator multiplier, Average average) {
        return effect.map(frame, block -> {
            SparseRow[] rows = effect.rows(block);
            SparseRow[] onward = effect.continuations(block);
            Average.Errors errors = average.errors(block);
            return Vectors.of(rows.length, i -> {
                double variance = own.variance(rows[i].plus(1, errors.rows()[i], 0))
                        + own.covariance.variance(onward[i])
                        + errors.variances()[i];
                return multiplier.applyAsDouble(degrees(rows[i])) * Math.sqrt(Math.max(0, variance))
                        + Math.abs(onward[i].dot(effect.beta()));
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
            double[] withRest = covariances.apply(rest);
            double[] limits = new double[count];
            double least = Double.POSITIVE_INFINITY;
            for (int k = 0; k < count; k++) {
                int g = side == grid.direction() ? count - 1 - k : k;
                double height = grid.points()[g].dot(beta);
                double error = Math.sqrt(Math.max(0, restVariance + variances[g] + 2 * withRest[g]));
                double degrees = uncertainty.degrees().pooled();
                if (hasOwnPart || !nearby.isEmpty()) {
                    SparseRow row = rest.plus(1, grid.points()[g], 0).plus(1, effect.ownPart(restOfEta + height), 0);
                    error = error(row);
                    degrees = degrees(row);
                }
                least = Math.min(least, side * height + multiplier.applyAsDouble(degrees) * error);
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
                distances[i] = Math.max(
                        0,
                        Math.max(Math.min(before, after) - value, Math.min(Math.max(before, after) - value, plain[i])));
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
