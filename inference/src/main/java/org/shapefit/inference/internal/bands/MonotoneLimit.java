package org.shapefit.inference.internal.bands;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.MonotoneGrid;

/**
 * One limit of a band, along one monotone term. Where the term rises, a point's value is at most that of any point
 * further on, so an upper limit there is one here too. Values are times the side, so that the limit is always an upper
 * one.
 */
final class MonotoneLimit {
    private final Effect effect;
    private final EffectErrors errors;
    private final MonotoneGrid grid;
    private final int side;
    private final DoubleUnaryOperator multiplier;

    private final double[] beta;
    private final boolean hasOwnPart;

    /** Each point's own variance, less its part with the centre, and the points' covariances with a row. */
    private final double[] variances;

    private final Function<SparseRow, double[]> covariances;

    MonotoneLimit(Effect effect, EffectErrors errors, MonotoneGrid grid, int side, DoubleUnaryOperator multiplier) {
        this.effect = effect;
        this.errors = errors;
        beta = effect.beta();
        hasOwnPart = effect.ownPart(0).size() > 0;
        this.grid = grid;
        this.side = side;
        this.multiplier = multiplier;
        SparseRow[] points = grid.points();
        variances = Vectors.of(points.length, g -> errors.variance(points[g]) - errors.varianceOfCentre());
        covariances = errors.covariance().with(points);
    }

    /** Returns the running minimum of the points' own limits, given the rest of x and of η. */
    private double[] envelope(SparseRow rest, double restOfEta) {
        int count = variances.length;
        double restVariance = errors.variance(rest);
        double restBias = errors.bias(rest);
        double[] withRest = covariances.apply(rest);
        double[] limits = new double[count];
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < count; k++) {
            int g = side == grid.direction() ? count - 1 - k : k;
            double height = grid.points()[g].dot(beta);
            double error = Math.sqrt(Math.max(0, restVariance + variances[g] + 2 * withRest[g]));
            double degrees = errors.pooledDegrees();
            if (hasOwnPart || !errors.isPlain()) {
                SparseRow row = rest.plus(1, grid.points()[g], 0).plus(1, effect.ownPart(restOfEta + height), 0);
                error = errors.error(row);
                degrees = errors.degrees(row);
            }
            double allowance = errors.allowance(restBias + errors.bias(grid.points()[g]), side);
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
            boolean held = tighter < 0
                    || tighter >= limits.length
                    || errors.isEstimable(rest.plus(1, grid.points()[tighter], 0));
            distances[i] = Math.max(0, held ? Math.max(Math.min(before, after) - value, capped) : capped);
        }
        return distances;
    }

    private SparseRow without(SparseRow row) {
        int[] kept = Vectors.which(row.size(), k -> row.index()[k] < grid.first() || row.index()[k] >= grid.end());
        return new SparseRow(Arrays.stream(kept).map(k -> row.index()[k]).toArray(), Vectors.select(row.value(), kept));
    }
}
