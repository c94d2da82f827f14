package org.shapefit.isotonic;

import org.shapefit.isotonic.internal.UnsmoothedText;

/** The result of {@link ComponentwiseIsotonic#fit}. Immutable. */
public final class ComponentwiseFit {
    private final ComponentwiseModel model;
    private final double[] fitted;
    private final double loss;
    final UnsmoothedText text;

    ComponentwiseFit(ComponentwiseModel model, double[] fitted, double loss, UnsmoothedText text) {
        this.text = text;
        this.model = model;
        this.fitted = fitted;
        this.loss = loss;
    }

    /** Returns the function alone, which can predict. */
    public ComponentwiseModel model() {
        return model;
    }

    /** Returns the fitted values, in the order of the rows. */
    public double[] fitted() {
        return fitted.clone();
    }

    /** Returns the weighted sum of squared residuals, or for a quantile that of the check loss. */
    public double loss() {
        return loss;
    }

    /** Returns its shape and its loss. The layout may change. */
    @Override
    public String toString() {
        return text.summary(loss);
    }
}
