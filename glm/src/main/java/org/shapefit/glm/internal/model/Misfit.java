package org.shapefit.glm.internal.model;

import java.util.Arrays;
import java.util.List;
import org.shapefit.core.internal.linalg.IntervalFinder;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.likelihood.Linearisation;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * The score test of some curves against finer ones: the working residuals are summed in cells between the knots. They
 * are the residuals one step on, without the inequalities, so that a wrong shape is not taken for a small basis.
 */
final class Misfit {
    /** The cells between two knots. */
    private static final int CELLS = 4;

    /** A curve with few knots gets more, up to this many in all. */
    private static final int FEWEST_CELLS = 32;

    private Misfit() {}

    /** Returns a p-value for each of some curves. */
    static double[] pValues(Estimate estimate, List<Predictor.Placed> curves) {
        if (curves.isEmpty() || estimate.likelihood().errors().covariance().isPresent()) {
            return Vectors.filled(curves.size(), 1);
        }
        List<CurveBasis> bases =
                Lists.map(curves, own -> (CurveBasis) own.part().basis());
        double[][] cuts = Matrices.of(
                bases.size(),
                k -> bases.get(k)
                        .grid(Math.max(
                                CELLS, FEWEST_CELLS / (bases.get(k).space().breaks().length - 1))));
        Law law = estimate.lawOfErrors();
        double[] step = law.isLoss()
                ? new double[estimate.beta().length]
                : estimate.posterior().step();
        Linearisation fit = estimate.likelihood().linearised(estimate.beta(), law);
        int room = 2 * Arrays.stream(cuts).mapToInt(own -> own.length).max().orElseThrow();
        // Each cell's scores are summed with their squares, which stand for their variance whatever the dispersion.
        double[] sums = estimate.likelihood().rows().aggregate(Pass.sums(curves.size() * room, (into, block) -> {
            Linearisation.Fitted rows = fit.at(block);
            Working working = fit.working(rows);
            double[] change = rows.design().times(step);
            for (int k = 0; k < bases.size(); k++) {
                CurveBasis curve = bases.get(k);
                double[] x = curve.variable().evaluate(block);
                double[] multipliers = curves.get(k).part().multipliers().apply(block);
                IntervalFinder cells = new IntervalFinder(cuts[k], x.length);
                for (int i = 0; i < x.length; i++) {
                    int at = k * room + 2 * Math.max(0, cells.floorIndex(curve.nearest(x[i])));
                    double score = multipliers[i] * (working.scores()[i] - working.weights()[i] * change[i]);
                    into[at] += score;
                    into[at + 1] += score * score / rows.observed().counts()[i];
                }
            }
        }));
        return Vectors.of(curves.size(), k -> {
            double statistic = 0;
            int cells = 0;
            for (int cell = 0; cell < cuts[k].length; cell++) {
                double variance = sums[k * room + 2 * cell + 1];
                statistic += variance > 0 ? Math.pow(sums[k * room + 2 * cell], 2) / variance : 0;
                cells += variance > 0 ? 1 : 0;
            }
            // The fit has used up degrees of freedom, but cells of few rows vary less than a χ², so half of them are
            // taken off.
            double degrees = cells - bases.get(k).size() / 2.0;
            return degrees >= 1 ? Tails.chiSquare(statistic, degrees) : 1;
        });
    }
}
