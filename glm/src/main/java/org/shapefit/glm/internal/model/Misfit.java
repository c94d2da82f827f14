package org.shapefit.glm.internal.model;

import java.io.Serializable;
import java.util.List;
import org.shapefit.core.internal.linalg.IntervalFinder;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.basis.Part;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.working.Problem;

/**
 * The score test of some curves against finer ones: the working residuals are summed in cells between the knots. They
 * are the residuals one step on, without the inequalities, so that a wrong shape is not taken for a small basis.
 *
 * @param cuts for each curve, where its cells begin
 */
record Misfit(
        Predictor predictor,
        Outcome outcome,
        Law law,
        double typical,
        double[] beta,
        double[] step,
        List<Curve> curves,
        double[][] cuts)
        implements Pass<double[][]> {
    /** The cells between two knots, and the fewest for a whole curve. */
    private static final int CELLS = 4;

    private static final int FEWEST_CELLS = 32;

    /** One part of a term, which is a curve. */
    record Curve(int term, int part) implements Serializable {
        Part in(Predictor predictor) {
            return predictor.bases().get(term).parts().get(part);
        }

        CurveBasis basis(Predictor predictor) {
            return (CurveBasis) in(predictor).basis();
        }
    }

    /** Returns a p-value for each of some curves. */
    static double[] pValues(Estimate estimate, List<Curve> curves) {
        if (curves.isEmpty() || estimate.problem().errorCovariance() != null) {
            return Vectors.filled(curves.size(), 1);
        }
        Problem problem = estimate.problem();
        Predictor predictor = problem.design().predictor();
        double[][] cuts = Matrices.of(curves.size(), k -> {
            CurveBasis curve = curves.get(k).basis(predictor);
            return curve.grid(Math.max(CELLS, FEWEST_CELLS / (curve.space().breaks().length - 1)));
        });
        Law law = Errors.lawOf(estimate);
        double[] step = law.isLoss()
                ? new double[estimate.beta().length]
                : estimate.posterior(estimate.bounds().equalities()).step();
        double[][] sums = problem.rows()
                .aggregate(new Misfit(
                        predictor,
                        problem.outcome(),
                        law,
                        problem.base().information(),
                        estimate.beta(),
                        step,
                        curves,
                        cuts));
        return Vectors.of(curves.size(), k -> {
            double statistic = 0;
            int cells = 0;
            for (int cell = 0; cell < cuts[k].length; cell++) {
                double variance = sums[k][2 * cell + 1];
                statistic += variance > 0 ? Math.pow(sums[k][2 * cell], 2) / variance : 0;
                cells += variance > 0 ? 1 : 0;
            }
            // The fit has used up degrees of freedom, but cells of few rows vary less than a χ², so half of them are
            // taken off.
            double degrees = cells - curves.get(k).basis(predictor).size() / 2.0;
            return degrees >= 1 ? Tails.chiSquare(statistic, degrees) : 1;
        });
    }

    @Override
    public double[][] empty() {
        return Matrices.of(curves.size(), k -> new double[2 * cuts[k].length]);
    }

    /** Adds each cell's scores and their squares, which stand for their variance whatever the dispersion. */
    @Override
    public double[][] add(double[][] sums, Frame block) {
        SparseDesign design = predictor.design(block);
        double[] eta = predictor.offset(block);
        double[] change = new double[eta.length];
        design.addProducts(beta, eta, step, change);
        Working working = Working.expected(law, outcome.read(block), eta, typical);
        for (int k = 0; k < curves.size(); k++) {
            CurveBasis curve = curves.get(k).basis(predictor);
            double[] x = curve.variable().evaluate(block);
            double[] multipliers = curves.get(k).in(predictor).multipliers().apply(block);
            IntervalFinder cells = new IntervalFinder(cuts[k], x.length);
            for (int i = 0; i < x.length; i++) {
                int cell = Math.max(0, cells.floorIndex(curve.nearest(x[i])));
                double score = multipliers[i] * (working.scores()[i] - working.weights()[i] * change[i]);
                sums[k][2 * cell] += score;
                sums[k][2 * cell + 1] += score * score;
            }
        }
        return sums;
    }

    @Override
    public double[][] merge(double[][] first, double[][] second) {
        return Matrices.step(first, 1, second);
    }
}
