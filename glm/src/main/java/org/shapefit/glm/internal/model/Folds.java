package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.spi.Scored;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * Fits one model to folds in turn. Each chooses its own bins, interactions, knots and smoothing, but a large one starts
 * its scan from the last fold's λ.
 */
public final class Folds {
    private Problem.Guess last = Problem.Guess.NONE;

    /** Fits a model to the rows of a fold, without its errors, and scores some rows of the whole table. */
    public Scored score(ModelSpec given, Rows rows, Frame table, int[] held) {
        ModelSpec spec = Selection.of(given, rows, new ArrayList<>()).spec();
        Estimate estimate = Estimation.settled(spec, rows, new ArrayList<>(), last);
        last = new Problem.Guess(estimate.smoothness().lambdas(), false);
        double degrees = (double) estimate.likelihood().count() - Vectors.sum(estimate.degreesOfFreedom());
        FittedModel model = new Refitted(spec, estimate).model(estimate, estimate.dispersion(degrees));
        return score(model, estimate, spec.weighting(), table, held);
    }

    /** Does the same for a family of several quantiles, and scores those rows at each level. */
    public static List<Scored> scoreCentiles(ModelSpec given, LocalRows rows, Frame table, int[] held) {
        CentileEstimate fit = CentileEstimate.of(given, rows, new ArrayList<>());
        return fit.curves()
                .atEachLevel(table, score(fit.curves().terms(), fit.middle(), given.weighting(), table, held));
    }

    private static Scored score(FittedModel model, Estimate estimate, Weighting weighting, Frame table, int[] held) {
        // A level or a cell that the fold lacks has a column, but nothing determines its coefficient.
        Predictor predictor = estimate.predictor();
        double[] weights = estimate.likelihood().opening().diagonal();
        double[] empty = Vectors.of(weights.length, j -> weights[j] > 0 ? 0 : 1);
        estimate.problem().penalties().forEach(penalty -> Arrays.fill(empty, penalty.first(), penalty.end(), 0));
        return HeldOut.of(model, table, held, weighting, block -> {
            SparseDesign design = predictor.design(block);
            return Vectors.where(block.size(), row -> design.absoluteProduct(row, empty) > 0);
        });
    }
}
