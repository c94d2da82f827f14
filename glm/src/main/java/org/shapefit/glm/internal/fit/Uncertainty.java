package org.shapefit.glm.internal.fit;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * What a saved model needs to draw bands.
 *
 * @param covariance of the basis coefficients
 * @param cautious the same under lighter smoothing, which also allows for bends that the chosen λ hides
 * @param residualDegrees of the dispersion; infinite if that is known
 */
public record Uncertainty(double[][] covariance, double[][] cautious, double dispersion, double residualDegrees)
        implements Serializable {
    /** A larger model keeps no covariance, which would dwarf the rest of its file. */
    public static final int MOST_COEFFICIENTS = 600;

    /** Near a straight line REML says almost nothing about log λ, but nor does λ then matter. */
    private static final double MOST_VARIANCE = 4;

    /**
     * The cautious covariance divides each estimated λ by this, and further until a curve has these degrees of freedom
     * to bend.
     */
    private static final double LIGHTER = 4;

    private static final double LEAST_BENDS = 3;

    /**
     * Returns the posterior covariance of the model without its inequalities, in which the penalty's share stands for
     * the smoothing bias (Nychka, 1988), plus the effect of each estimated log λ (Kass and Steffey, 1989). Narrowing it
     * to the binding face would cover too little, since a constraint that binds in the sample need not bind in truth.
     */
    static @Nullable Uncertainty of(Problem problem, Estimate estimate, double dispersion, double residualDegrees) {
        Design design = problem.design();
        if (design.predictor().size() > MOST_COEFFICIENTS || !Double.isFinite(dispersion)) {
            return null;
        }
        double[][] inverse = inverse(problem, estimate, estimate.penalty());
        double[][] covariance = Matrices.scaled(dispersion, inverse);
        for (int term : problem.penalties().automatic()) {
            double[] penalty =
                    Vectors.scaled(estimate.lambdas()[term], problem.penalties().stiffness(term));
            // Twice the expected information of log λ is the sum of the squared degrees of freedom of the penalised
            // directions.
            double information = 0;
            for (int i = 0; i < penalty.length; i++) {
                for (int j = 0; penalty[i] > 0 && j < penalty.length; j++) {
                    information += penalty[j] > 0
                            ? Math.pow(
                                    (i == j ? 1 : 0) - Math.sqrt(penalty[i]) * inverse[i][j] * Math.sqrt(penalty[j]), 2)
                            : 0;
                }
            }
            double[] shift = Matrices.times(inverse, Vectors.product(penalty, estimate.theta()));
            covariance = Matrices.step(
                    covariance, Math.min(MOST_VARIANCE, 2 / information), Matrices.gram(new double[][] {shift}));
        }
        double[][] cautious = design.toBasis(
                Matrices.step(covariance, dispersion, Matrices.step(lighter(problem, estimate, inverse), -1, inverse)));
        return Double.isFinite(Vectors.largest(Matrices.diagonal(cautious)))
                ? new Uncertainty(design.toBasis(covariance), cautious, dispersion, residualDegrees)
                : null;
    }

    /**
     * Returns the inverse under lighter smoothing. Near a straight line, the degrees of freedom are proportional to
     * 1/λ.
     */
    private static double[][] lighter(Problem problem, Estimate estimate, double[][] given) {
        double[] penalty = estimate.penalty().clone();
        double[][] inverse = given;
        for (int round = 0; round < 8; round++) {
            boolean changed = false;
            for (int term : problem.penalties().automatic()) {
                double[] stiffness = problem.penalties().stiffness(term);
                int[] own = IntStream.range(0, stiffness.length)
                        .filter(i -> stiffness[i] > 0)
                        .toArray();
                double bends = 0;
                for (int i : own) {
                    bends += 1 - penalty[i] * inverse[i][i];
                }
                double share = Math.max(
                        1e-4, Math.min(round == 0 ? 1 / LIGHTER : 1, bends / Math.min(LEAST_BENDS, own.length / 2.0)));
                if (share < 0.9) {
                    Arrays.stream(own).forEach(i -> penalty[i] *= share);
                    changed = true;
                }
            }
            if (!changed) {
                break;
            }
            inverse = inverse(problem, estimate, penalty);
        }
        return inverse;
    }

    /** Returns the inverse of the penalised information, within the equality constraints. */
    private static double[][] inverse(Problem problem, Estimate estimate, double[] penalty) {
        Design design = problem.design();
        WorkingModel model = estimate.model();
        Cholesky factor = Cholesky.skipping(
                model.plus(Vectors.step(
                        penalty, 1, problem.ridge(model, estimate.information().skipped()))),
                0);
        double[][] pinned = estimate.restrictions().stream()
                .filter(r -> r.lower() == r.upper())
                .map(r -> factor.forward(design.toFree(r.row())))
                .toArray(double[][]::new);
        double[][] roots = pinned.length == 0
                ? factor.inverseColumns()
                : Arrays.stream(RowSpace.of(pinned, design.freeSize()).complement())
                        .map(factor::backward)
                        .toArray(double[][]::new);
        return roots.length == 0 ? new double[design.freeSize()][design.freeSize()] : Matrices.gram(roots);
    }
}
