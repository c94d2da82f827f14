package org.shapefit.isotonic;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.isotonic.internal.IsotonicAccess;
import org.shapefit.isotonic.internal.Runs;

/** The result of {@link Isotonic#fit}: the curve, and its values at the rows that it was fitted to. Immutable. */
public final class IsotonicFit {
    private final IsotonicModel model;
    private final @Nullable Shape shape;
    private final Runs fitted;
    private final double loss;

    IsotonicFit(IsotonicModel model, @Nullable Shape shape, Runs fitted, double loss) {
        this.shape = shape;
        this.model = model;
        this.fitted = fitted;
        this.loss = loss;
    }

    /** Returns the fitted values, in the order of the rows. */
    public double[] fitted() {
        return fitted.expanded();
    }

    /** Returns the shape that was fitted; empty for a unimodal fit. */
    public Optional<Shape> shape() {
        return Optional.ofNullable(shape);
    }

    /** Returns the weighted sum of squared residuals, or for a quantile that of the check loss. */
    public double loss() {
        return loss;
    }

    /** Returns the curve alone, without the rows. */
    public IsotonicModel model() {
        return model;
    }

    /** Returns the curve's value at x, as {@link IsotonicModel#predict(double)} does. */
    public double predict(double x) {
        return model.predict(x);
    }

    /** Returns the curve's value at each x. */
    public double[] predict(double[] x) {
        return model.predict(x);
    }

    /** Returns its shape and its loss. The layout may change. */
    @Override
    public String toString() {
        return IsotonicAccess.get().text(this).summary(loss);
    }
}
