package org.shapefit.glm.internal.groups;

/**
 * The likelihood at a {@link Setting}, with the random effects integrated out.
 *
 * @param loss minus its logarithm; infinite if the responses are impossible there
 * @param score the gradient of its logarithm
 * @param information the first rows of minus the Hessian: those of the outer parameters, or all
 * @param modes the most likely standardised effects
 */
record Integral(double loss, double[] score, double[][] information, double[] modes) {
    static final Integral IMPOSSIBLE =
            new Integral(Double.POSITIVE_INFINITY, new double[0], new double[0][], new double[0]);

    /** Says whether the information is whole. */
    boolean isWhole() {
        return information.length == score.length;
    }
}
