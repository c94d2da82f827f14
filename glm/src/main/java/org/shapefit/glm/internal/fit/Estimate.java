package org.shapefit.glm.internal.fit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.terms.Restriction;

/**
 * Where IRLS ended.
 *
 * @param model the working model there
 * @param penalty the diagonal of the penalty
 * @param scatter the dispersion times the residual degrees of freedom
 * @param face the rows, on θ, of the constraints that hold the fit back
 * @param separated whether the likelihood was still rising towards infinite coefficients
 */
public record Estimate(
        double[] theta,
        double[] beta,
        Likelihood family,
        double[] lambdas,
        double[] penalty,
        WorkingModel model,
        double scatter,
        List<Restriction> restrictions,
        BitSet binding,
        double[][] face,
        boolean separated) {
    /** Returns the estimate with its deviance, but with the information and scatter of another working model. */
    Estimate informedBy(WorkingModel other, double otherScatter, double deviance) {
        return new Estimate(
                theta,
                beta,
                family,
                lambdas,
                penalty,
                other.moved(other.score(), deviance),
                otherScatter,
                restrictions,
                binding,
                face,
                separated);
    }
    /** Returns the deviance plus the penalty: what the fit minimised. */
    public double objective() {
        return model.deviance() + Vectors.dot(theta, Vectors.product(penalty, theta));
    }

    /** Returns the factor of the penalised information; aliased parameters are skipped. */
    public Cholesky information() {
        return Cholesky.revealing(model.plus(penalty), Problem.ALIASED);
    }

    /** Returns each free parameter's effective degrees of freedom: the diagonal of the smoother on the face reached. */
    public double[] degreesOfFreedom() {
        double[] floor = Vectors.of(
                theta.length,
                j -> Problem.ALIASED * model.gram()[j][j]
                        + (model.gram()[j][j] == 0
                                ? Problem.ALIASED * Vectors.largest(Matrices.diagonal(model.gram()))
                                : 0));
        Cholesky plain = information();
        boolean singular = plain.skipped().length > 0 && face.length > 0;
        Cholesky factor = singular ? Cholesky.skipping(model.plus(Vectors.step(penalty, 1e4, floor)), 0) : plain;
        RowSpace held = RowSpace.of(Arrays.stream(face).map(factor::forward).toArray(double[][]::new), theta.length);
        double[] degrees = new double[theta.length];
        for (double[] white : held.complement()) {
            double[] direction = factor.backward(white);
            Vectors.addScaled(degrees, 1, Vectors.product(direction, Matrices.times(model.gram(), direction)));
        }
        return degrees;
    }
}
