package org.shapefit.glm.internal.likelihood;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.response.Border;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.spi.WorkingRows;
import org.shapefit.glm.internal.terms.Predictor;

/** Brings a law's own coefficients into the passes. Each method does nothing for a law that has none. */
final class OwnCoefficients {
    /** A coefficient that still moves this much while no row does is on its way to infinity. */
    private static final double DRIFTING = 1e-3;

    private OwnCoefficients() {}

    /** Gives each a weight of its own, in a pass that is made before the law can weigh them. */
    static void hold(Predictor predictor, WorkingModel model, double weight) {
        for (int column = predictor.firstOwn(); column < predictor.size(); column++) {
            model.products.addRow(SparseRow.unit(column), weight, 0);
        }
    }

    /**
     * Completes the design and the moves of a block's first working rows, and adds its second ones.
     *
     * @param step the change in β that led here, if there was one
     */
    static void add(
            Predictor predictor,
            Working working,
            SparseDesign design,
            double @Nullable [] step,
            double[] moves,
            WorkingModel model) {
        Border border = working.border();
        if (border == null) {
            return;
        }
        int first = predictor.firstOwn();
        border.fill(design);
        double[] weights = new double[predictor.size() - first];
        double[] scores = new double[weights.length];
        for (int i = 0; i < moves.length; i++) {
            weights[border.first()[i]] += border.weights()[i];
            scores[border.first()[i]] += border.scores()[i];
        }
        for (int j = 0; j + border.contrast().length <= weights.length; j++) {
            SparseRow row = border.secondRow(first + j);
            model.products.addRow(row, weights[j], scores[j]);
            if (step != null) {
                // A gap between thresholds that no row feels any longer does not hold the fit up.
                model.move = Math.max(model.move, Math.abs(row.dot(step)) * Math.min(1, weights[j]));
                model.escape = Math.max(model.escape, row.dot(step) > DRIFTING ? row.dot(step) : 0);
            }
        }
        if (step != null) {
            Arrays.fill(moves, 0);
            design.addProduct(step, moves);
        }
    }

    /** Returns a block's working rows: its first ones, and then any second ones. */
    static WorkingRows rows(Predictor predictor, Working working, SparseDesign design, double[] counts) {
        int count = counts.length;
        Border border = working.border();
        if (border == null) {
            return new WorkingRows(SparseRow.rows(count, design::row), working.weights(), working.scores(), counts);
        }
        border.fill(design);
        IntFunction<SparseRow> second = i -> border.secondRow(predictor.firstOwn() + border.first()[i]);
        SparseRow[] both = SparseRow.rows(2 * count, i -> i < count ? design.row(i) : second.apply(i - count));
        double[] weights = Vectors.concat(working.weights(), border.weights());
        return new WorkingRows(both, weights, Vectors.concat(working.scores(), border.scores()), counts);
    }
}
