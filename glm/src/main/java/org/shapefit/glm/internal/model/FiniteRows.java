package org.shapefit.glm.internal.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.likelihood.Linearisation;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.scoring.Unbounded;
import org.shapefit.glm.internal.spi.Covariance;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * The rows whose linear predictor has a finite estimate. Every average over rows or levels is taken from here, so that
 * a level with no events does not drag it towards infinity, and it is what a fit without those rows would give.
 *
 * @param means each basis column's weighted mean over them, or over all rows if there are none; zeros without an
 *     intercept
 * @param unbounded what the other rows have of the coefficients
 * @param everyRow whether all rows are averaged, because all are finite or none is
 */
record FiniteRows(double[] means, Unbounded unbounded, boolean everyRow) {
    /** The share of their weight that perfectly fitted rows keep in {@link #project}: far from 1, and from rounding. */
    private static final double KEPT = 1e-6;

    /** Each projection leaves about {@link #KEPT} of what the data determine, and more if most rows are separated. */
    private static final int PROJECTIONS = 4;

    /** A part of η below this many of its units is what the projections left of a finite one. */
    private static final double LEFT_OVER = 1e-3;

    /** An entry below this share of the direction's largest is rounding. */
    private static final double ROUNDING = 1e-10;

    static FiniteRows of(Estimate estimate) {
        FiniteRows all = new FiniteRows(estimate.problem().columnMeans(), Unbounded.NONE, true);
        if (!estimate.separated()) {
            return all;
        }
        Predictor predictor = estimate.predictor();
        double typical = means(estimate, weights(estimate, (design, row) -> true))
                .map(means -> Vectors.dot(means, estimate.beta()))
                .orElse(0.0);
        double[] direction = project(estimate, lessConstant(predictor, estimate.beta(), typical));
        if (!(predictor.bound(direction) > LEFT_OVER * estimate.likelihood().unit())) {
            return all;
        }
        Optional<double[]> finite = means(estimate, weights(estimate, direction));
        double[] means = finite.or(() -> means(estimate, all.weights(estimate))).orElseThrow();
        double[] centres = Vectors.of(
                predictor.terms().size(),
                t -> Vectors.dot(means, direction, predictor.first(t), predictor.first(t + 1)));
        return new FiniteRows(
                estimate.design().hasIntercept() ? means : all.means,
                new Unbounded(direction, centres),
                finite.isEmpty());
    }

    /** Says whether a row that is fitted perfectly is to be left out. */
    private interface LeftOut extends Serializable {
        boolean test(SparseDesign design, int row);
    }

    /** Returns the weights of a block's rows in an average, with any trials and counts. */
    Pass.OfBlock<double[]> weights(Estimate estimate) {
        Outcome outcome = estimate.likelihood().responses().outcome();
        return everyRow ? block -> outcome.read(block).weights() : weights(estimate, unbounded.direction());
    }

    /** A steep curve can fit a row perfectly at a finite η. Such a row keeps its weight. */
    private static Pass.OfBlock<double[]> weights(Estimate estimate, double[] direction) {
        double tolerance = new Unbounded(direction, new double[0]).tolerance(estimate.predictor());
        return weights(estimate, (design, row) -> Math.abs(design.row(row).dot(direction)) > tolerance);
    }

    private static Pass.OfBlock<double[]> weights(Estimate estimate, LeftOut leftOut) {
        Linearisation fit = estimate.likelihood().linearised(estimate.beta(), estimate.law());
        double hidden = estimate.separation().orElseThrow();
        return block -> {
            Linearisation.Fitted rows = fit.at(block);
            return Vectors.of(
                    block.size(),
                    // Within sets, rows that all have their events first are at no limit of their own.
                    i -> (fit.law().isPartial() || fit.isAtLimit(rows, i, hidden)) && leftOut.test(rows.design(), i)
                            ? 0
                            : rows.observed().weights()[i]);
        };
    }

    private static Optional<double[]> means(Estimate estimate, Pass.OfBlock<double[]> weights) {
        return estimate.predictor().means(estimate.likelihood().rows(), weights);
    }

    /** Takes a constant from η, through the first term that spans it, if there is one. */
    private static double[] lessConstant(Predictor predictor, double[] beta, double constant) {
        double[] less = beta.clone();
        for (int t = 0; t < predictor.bases().size(); t++) {
            if (predictor.bases().get(t).spansConstant()) {
                for (int j = predictor.first(t); j < predictor.first(t + 1); j++) {
                    less[j] -= constant;
                }
                break;
            }
        }
        return less;
    }

    /**
     * Projects coefficients on the directions that only perfectly fitted rows notice. With B the X'WX of those rows, A
     * that of the others and S the penalty, ε(A + S + εB)⁻¹(A + B) keeps a direction in which A and S vanish, and
     * shrinks any other to the order of ε. The binding constraints are held.
     */
    private static double[] project(Estimate estimate, double[] beta) {
        Likelihood likelihood = estimate.likelihood();
        WorkingModel rest = likelihood.withoutLimits(
                estimate.beta(), estimate.law(), estimate.separation().orElseThrow(), KEPT);
        Covariance inverse = estimate.onFace(rest).covariance(1);
        double[] direction = beta;
        for (int k = 0; k < PROJECTIONS; k++) {
            SparseRow pull = SparseRow.of(likelihood.reference().times(direction));
            Function<SparseRow, double[]> solved = inverse.with(new SparseRow[] {pull});
            direction = Vectors.of(beta.length, j -> KEPT * solved.apply(SparseRow.unit(j))[0]);
        }
        double least = ROUNDING * Vectors.largest(direction);
        return Vectors.map(direction, entry -> Math.abs(entry) > least ? entry : 0);
    }

    /** Returns the mean row of the design without its random effects, in a new array. */
    double[] populationMean(Predictor predictor) {
        double[] row = means.clone();
        predictor
                .randomEffects()
                .keySet()
                .forEach(t -> Arrays.fill(row, predictor.first(t), predictor.first(t + 1), 0));
        return row;
    }
}
