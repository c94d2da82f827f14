package org.shapefit.inference.internal.bands;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.glm.internal.spi.MonotoneGrid;

/**
 * The log ratios along one column, each a difference of the linear predictor from its value at the reference.
 *
 * @param logs the estimates
 * @param rows their gradients in the model's coefficients
 * @param onward what those would gain if curves held constant beyond the data went on
 * @param direction 1 if a shape makes them rise along the rows, −1 if fall, and otherwise 0
 */
public record RatioCurve(double[] logs, SparseRow[] rows, SparseRow[] onward, int direction) {
    /** What is left of an entry that both rows share, as a share of it, is rounding. */
    private static final double CANCELLED = 1e-13;

    /** Takes the terms that read the column, and rows in the column's order, of which one is the reference. */
    public static RatioCurve of(ModelView model, List<Effect> terms, Frame frame, int reference) {
        SparseRow[] rows = SparseRow.rows(frame.size(), i -> SparseRow.ZERO);
        SparseRow[] onward = rows.clone();
        for (Effect term : terms) {
            Frame own = term.select(frame);
            add(rows, SparseRow.shifted(term.rows(own), term.first()), reference);
            add(onward, SparseRow.shifted(term.continuations(own), term.first()), reference);
        }
        double[] beta = model.linearPredictor().beta();
        return new RatioCurve(
                Vectors.of(rows.length, i -> rows[i].dot(beta)), rows, onward, direction(terms, frame, rows));
    }

    private static void add(SparseRow[] sums, SparseRow[] rows, int reference) {
        Arrays.setAll(
                sums, i -> i == reference ? sums[i] : sums[i].plus(1, rows[i].plus(-1, rows[reference], CANCELLED), 0));
    }

    /** The differences have a shape if they all lie on one monotone curve, whose variable may be a transform. */
    private static int direction(List<Effect> terms, Frame frame, SparseRow[] rows) {
        IntSummaryStatistics reached = Arrays.stream(rows)
                .flatMapToInt(row -> IntStream.range(0, row.size())
                        .filter(k -> row.value()[k] != 0)
                        .map(k -> row.index()[k]))
                .summaryStatistics();
        for (Effect term : terms) {
            for (MonotoneGrid grid : term.monotoneGrids()) {
                if (reached.getMin() >= term.first() + grid.first() && reached.getMax() < term.first() + grid.end()) {
                    int[] cells = grid.cells().apply(term.select(frame));
                    boolean rises = IntStream.range(1, cells.length).anyMatch(i -> cells[i] > cells[i - 1]);
                    boolean falls = IntStream.range(1, cells.length).anyMatch(i -> cells[i] < cells[i - 1]);
                    return rises == falls ? 0 : rises ? grid.direction() : -grid.direction();
                }
            }
        }
        return 0;
    }

    /** Returns the log hazard ratios of a Weibull model, −Δη/σ, whose last coefficient is log σ. */
    public RatioCurve ofHazards(double[] beta) {
        int last = beta.length - 1;
        double factor = -Math.exp(-beta[last]);
        double[] hazards = Vectors.scaled(factor, logs);
        return new RatioCurve(
                hazards,
                SparseRow.rows(rows.length, i -> rows[i].times(factor).plus(-hazards[i], SparseRow.unit(last), 0)),
                SparseRow.rows(rows.length, i -> onward[i].times(factor)),
                -direction);
    }

    /**
     * Returns the upper limits of the log ratios for side 1, and the lower for −1. A rising curve lies below the upper
     * limit of every later point, and above the lower limit of every earlier one, the reference among them.
     */
    public double[] limits(Limits limits, int side, DoubleUnaryOperator multiplier) {
        double[] ends = Vectors.step(Vectors.scaled(side, logs), 1, limits.ofContrasts(rows, onward, side, multiplier));
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < ends.length && direction != 0; k++) {
            int i = side == direction ? ends.length - 1 - k : k;
            least = Math.min(least, ends[i]);
            // The fit keeps its shape only to rounding.
            ends[i] = Math.max(least, side * logs[i]);
        }
        return Vectors.scaled(side, ends);
    }
}
