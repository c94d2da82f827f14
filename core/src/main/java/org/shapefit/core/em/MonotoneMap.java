package org.shapefit.core.em;

/** An EM or MM algorithm: an objective, and an update that never lowers it. */
public interface MonotoneMap extends Objective {
    /** Returns the next point: the E-step and the M-step, or the maximum of the surrogate. */
    double[] update(double[] theta);

    /**
     * Returns the map that takes one Newton step on the surrogate (Lange et al., 1.3), halved until the objective
     * rises: for a model whose M-step has no closed form.
     *
     * @param model an objective that is also a {@link SurrogateCurvature}, {@link Surrogate} or
     *     {@link CompleteInformation}
     * @throws IllegalArgumentException if it is none of those
     */
    static MonotoneMap oneStepNewton(Objective model) {
        return AscentMap.newton(model, Derivatives.curvature(model), Declared.constraints(model));
    }
}
