package org.shapefit.isotonic;

import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.isotonic.internal.UnsmoothedText;

/** The result of {@link JointlyConvex#fit}. Immutable. */
public final class JointlyConvexFit {
    private final JointlyConvexModel model;
    private final double[] fitted;
    private final double[][] slopes;
    private final double loss;
    private final double[] slopeBounds;
    final UnsmoothedText text;

    JointlyConvexFit(
            JointlyConvexModel model,
            double[] fitted,
            double[][] slopes,
            double loss,
            double[] slopeBounds,
            UnsmoothedText text) {
        this.text = text;
        this.model = model;
        this.fitted = fitted;
        this.slopes = slopes;
        this.loss = loss;
        this.slopeBounds = slopeBounds;
    }

    /** Returns the function alone, which can predict. */
    public JointlyConvexModel model() {
        return model;
    }

    /** Returns the fitted values, in the order of the rows. */
    public double[] fitted() {
        return fitted.clone();
    }

    /**
     * Returns each row's {@link JointlyConvexModel#slopes slopes}: its marginal costs or products, or shadow prices.
     */
    public double[][] slopes() {
        return Matrices.copy(slopes);
    }

    /** Returns the weighted sum of squared residuals, or of the quantile's or expectile's loss. */
    public double loss() {
        return loss;
    }

    /** Returns the bound on the size of each predictor's slope, as given or chosen; infinite where there is none. */
    public double[] slopeBounds() {
        return slopeBounds.clone();
    }

    /** Returns its shape and its loss. The layout may change. */
    @Override
    public String toString() {
        return text.summary(loss);
    }
}
