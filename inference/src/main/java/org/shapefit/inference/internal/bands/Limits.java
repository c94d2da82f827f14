package org.shapefit.inference.internal.bands;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Course;
import org.shapefit.glm.internal.spi.Covariance;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.glm.internal.spi.Uncertainty;

/**
 * The limits of an effect (row − centre)'β, on the scale of the link, at a multiple of its standard error.
 *
 * <p>Where a term rises, a point's value is at most that of any point further on, so an upper limit there is one here
 * too. Each limit is the tightest that such a comparison along one term gives, with the row's other terms as they are.
 * That costs a simultaneous band no coverage, and in the studies of docs/benchmarks.md a pointwise one very little.
 */
public final class Limits {
    private final Effect effect;
    private final Covariance covariance;
    private final Function<SparseRow, double[]> withCentre;
    private final double centreVariance;

    /** Takes the covariance of all the model's coefficients. */
    public Limits(Effect effect, Covariance whole) {
        this.effect = effect;
        SparseRow centre = SparseRow.of(effect.centre());
        covariance = effect.part(whole);
        withCentre = covariance.with(new SparseRow[] {centre});
        centreVariance = withCentre.apply(centre)[0];
    }

    /** Returns one pointwise limit of a model's mean, as a function of a single row that is cheap to call again. */
    public static ToDoubleFunction<Frame> ofMean(ModelView model, double level, boolean upper) {
        Uncertainty uncertainty = Objects.requireNonNull(model.uncertainty());
        Effect effect = model.linearPredictor();
        int side = upper == model.law().isFalling() ? -1 : 1;
        Function<Frame, double[]> distances = new Limits(effect, uncertainty.covariance())
                .distances(side, Tails.multiplier(level, uncertainty.residualDegrees()), 0);
        DoubleUnaryOperator mean = model.law().meanTarget().value();
        return row ->
                mean.applyAsDouble(effect.values(row)[0] + side * distances.apply(row)[0]);
    }

    /** Returns the covariance of the effect's own coefficients. */
    public Covariance covariance() {
        return covariance;
    }

    private double variance(SparseRow row) {
        return centreVariance - (centreVariance == 0 ? 0 : 2 * withCentre.apply(row)[0]) + covariance.variance(row);
    }

    /** Returns the standard error at a row. */
    public double error(SparseRow row) {
        return Math.sqrt(Math.max(0, variance(row)));
    }

    /**
     * Returns how far each row's limit lies from its estimate, as a function of any rows; NaN where a value is missing.
     *
     * @param side 1 for the upper limit, −1 for the lower
     * @param noise the variance of a new response about the mean; 0 for limits of the mean itself
     */
    public Function<Frame, double[]> distances(int side, double multiplier, double noise) {
        List<Along> courses = noise > 0
                ? List.of()
                : effect.monotoneCourses().stream()
                        .map(course -> new Along(course, side, multiplier))
                        .toList();
        double[] beta = effect.beta();
        return frame -> effect.map(frame, block -> {
            SparseRow[] rows = effect.rows(block);
            SparseRow[] onward = effect.continuations(block);
            // Beyond the data a curve that is held constant might as well go on at its last slope, which is itself
            // uncertain.
            double[] unseen = noise > 0 ? effect.unseenVariances(block) : new double[rows.length];
            double[] plain = Vectors.of(
                    rows.length,
                    i -> multiplier
                                    * Math.sqrt(Math.max(0, variance(rows[i]) + covariance.variance(onward[i]))
                                            + noise
                                            + unseen[i])
                            + Math.abs(onward[i].dot(beta)));
            return courses.stream()
                    .map(course -> course.tightened(block, rows, plain))
                    .reduce((a, b) -> Vectors.of(
                            a.length, i -> a[i] == plain[i] ? b[i] : b[i] == plain[i] ? a[i] : Math.min(a[i], b[i])))
                    .orElse(plain);
        });
    }

    /** One limit along one monotone term. Values are times the side, so that the limit is always an upper one. */
    private final class Along {
        private final Course course;
        private final int side;
        private final double multiplier;

        private final double[] beta = effect.beta();

        /** Each point's own variance, less its part with the centre, and the points' covariances with a row. */
        private final double[] variances;

        private final Function<SparseRow, double[]> covariances;

        Along(Course course, int side, double multiplier) {
            this.course = course;
            this.side = side;
            this.multiplier = multiplier;
            SparseRow[] points = course.points();
            variances = Vectors.of(points.length, g -> variance(points[g]) - centreVariance);
            covariances = covariance.with(points);
        }

        /** Returns the limit of the term's part at each point, as the running minimum of the points' own limits. */
        private double[] envelope(SparseRow rest) {
            int count = variances.length;
            double restVariance = variance(rest);
            double[] withRest = covariances.apply(rest);
            double[] limits = new double[count];
            double least = Double.POSITIVE_INFINITY;
            for (int k = 0; k < count; k++) {
                int g = side == course.direction() ? count - 1 - k : k;
                double error = Math.sqrt(Math.max(0, restVariance + variances[g] + 2 * withRest[g]));
                least = Math.min(least, side * course.points()[g].dot(beta) + multiplier * error);
                limits[g] = least;
            }
            return limits;
        }

        /** A row's own limit is held between those of the points on either side of it. */
        double[] tightened(Frame block, SparseRow[] rows, double[] plain) {
            int[] cells = course.cells().apply(block);
            double[] distances = new double[rows.length];
            double open = side * course.direction() * Double.POSITIVE_INFINITY;
            double[] limits = new double[0];
            SparseRow last = null;
            for (int i = 0; i < rows.length; i++) {
                SparseRow rest = without(rows[i]);
                if (rest.size() == rows[i].size() && effect.by().isPresent()) {
                    // The row is on the curve of another level.
                    distances[i] = plain[i];
                    continue;
                }
                if (last == null
                        || !Arrays.equals(rest.index(), last.index())
                        || !Arrays.equals(rest.value(), last.value())) {
                    limits = envelope(rest);
                    last = rest;
                }
                double own = side * rows[i].plus(-1, rest, 0).dot(beta);
                double before = cells[i] < 0 ? -open : limits[cells[i]];
                double after = cells[i] + 1 < limits.length ? limits[cells[i] + 1] : open;
                distances[i] = Math.max(
                        0, Math.max(Math.min(before, after) - own, Math.min(Math.max(before, after) - own, plain[i])));
            }
            return distances;
        }

        private SparseRow without(SparseRow row) {
            int[] kept = IntStream.range(0, row.size())
                    .filter(k -> row.index()[k] < course.first() || row.index()[k] >= course.end())
                    .toArray();
            return new SparseRow(
                    Arrays.stream(kept).map(k -> row.index()[k]).toArray(), Vectors.select(row.value(), kept));
        }
    }
}
