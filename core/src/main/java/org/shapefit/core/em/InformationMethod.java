package org.shapefit.core.em;

import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/** A way to find the observed information after EM, which gives none of itself. */
public enum InformationMethod {
    /**
     * The model's own {@link Information}, or differences of its {@link Score}, or of its value. It needs nothing else.
     */
    NUMERICAL,
    /**
     * Oakes (1999): the surrogate's curvature, less its score's derivative in the anchor. It needs a {@link Surrogate}.
     */
    OAKES,
    /** Louis (1982): the surrogate's curvature less the {@link MissingInformation}. */
    LOUIS,
    /**
     * Meng and Rubin (1991): the surrogate's curvature times I − the update's derivative. It holds only at the maximum.
     */
    SUPPLEMENTED_EM,
    /** The scatter of the {@link CaseScores}. It equals the others only in large samples from the model. */
    EMPIRICAL;

    /**
     * Returns the information at a point.
     *
     * @throws IllegalArgumentException if the model lacks what this method needs
     */
    public double[][] information(Objective model, double[] theta) {
        int p = theta.length;
        return Derivatives.symmetric(
                1,
                switch (this) {
                    case NUMERICAL -> Derivatives.information(model, theta);
                    case OAKES -> {
                        Surrogate own = as(Surrogate.class, model);
                        yield Matrices.step(
                                Derivatives.curvature(model).apply(theta),
                                -1,
                                Derivatives.jacobian(
                                        model,
                                        theta,
                                        anchor -> Derivatives.score(Derivatives.surrogate(model, own, anchor), theta)));
                    }
                    case LOUIS ->
                        Matrices.step(
                                Derivatives.curvature(model).apply(theta),
                                -1,
                                Derivatives.square(
                                        "the missing information",
                                        as(MissingInformation.class, model).missingInformation(theta.clone()),
                                        p));
                    case SUPPLEMENTED_EM -> {
                        Checks.require(
                                !(model instanceof Ecm),
                                "supplemented EM needs a whole M-step, which ECM does not take; use OAKES");
                        yield Matrices.times(
                                Matrices.step(
                                        Matrices.identity(p),
                                        -1,
                                        Derivatives.jacobian(model, theta, as(MonotoneMap.class, model)::update)),
                                Derivatives.curvature(model).apply(theta));
                    }
                    case EMPIRICAL -> {
                        double[][] scores = Checks.matrix(
                                "the case scores", as(CaseScores.class, model).caseScores(theta.clone()));
                        double[] mean = Matrices.combine(
                                Vectors.filled(scores.length, 1.0 / scores.length),
                                scores,
                                Checks.length("a case's score", scores[0], p).length);
                        yield Matrices.gram(Matrices.of(scores.length, i -> Vectors.minus(scores[i], mean)));
                    }
                });
    }

    private <T> T as(Class<T> needed, Objective model) {
        Checks.require(needed.isInstance(model), name() + " needs a model that implements " + needed.getSimpleName());
        return needed.cast(model);
    }
}
