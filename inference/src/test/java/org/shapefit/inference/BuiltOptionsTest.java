package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.shapefit.core.Shape;
import org.shapefit.core.em.GaussNewton;
import org.shapefit.core.em.GaussianMixture;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Formula;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;
import org.shapefit.glm.Term;

/** Options that are set in code do what their closed forms say. */
class BuiltOptionsTest {
    private static final double[] X = {0, 1, 2, 3, 4, 5};
    private static final double[] Y = {1, 3, 2, 4, 7, 6};
    private static final Table TABLE = Table.of("x", X, "y", Y);

    @Test
    void aLinearSplineWithEveryKnotIsTheIsotonicFit() {
        Term term = Term.shaped(Shape.INCREASING, "x")
                .withDegree(1)
                .withKnotAtEveryValue()
                .withLambda(0);
        assertThat(Glm.of(Formula.of("y", term)).fit(TABLE).fitted())
                .containsExactly(new double[] {1, 2.5, 2.5, 4, 6.5, 6.5}, within(1e-10));
    }

    @Test
    void anOffsetShiftsTheSlopeThroughTheOrigin() {
        // Σxy = 77 and Σx² = 55.
        assertThat(Glm.of(Formula.of("y", Term.linear("x")).withoutIntercept().withOffset("2 * x"))
                        .fit(TABLE)
                        .coefficients()
                        .get("x"))
                .isCloseTo(77 / 55.0 - 2, within(1e-12));
    }

    @Test
    void aicChargesLessForEachParameterThanBic() {
        Function<InformationCriterion, double[]> scores = criterion -> ModelSearch.of(Glm.of("y ~ 1"))
                .choosingAmong(Term.linear("x"))
                .withCriterion(criterion)
                .run(TABLE)
                .scores();
        // The best model is the line, with three parameters.
        assertThat(scores.apply(InformationCriterion.BIC)[0] - scores.apply(InformationCriterion.AIC)[0])
                .isCloseTo(3 * (Math.log(6) - 2), within(1e-10));
    }

    @Test
    void aGivenJacobianFindsTheLeastSquaresSlope() {
        GaussNewton method = GaussNewton.of(theta -> Vectors.step(Y, -theta[0], X))
                .withJacobian(theta -> Matrices.of(6, i -> new double[] {-X[i]}));
        assertThat(method.fit(0).parameters()[0]).isCloseTo(77 / 55.0, within(1e-12));
    }

    @Test
    void oneComponentHasTheNormalBic() {
        GaussianMixture model =
                GaussianMixture.of(Matrices.transpose(new double[][] {X}), 1, GaussianMixture.Covariance.FULL);
        assertThat(model.bic(model.fit().parameters()))
                .isCloseTo(6 * (Math.log(2 * Math.PI * 17.5 / 6) + 1) + 2 * Math.log(6), within(1e-9));
    }
}
