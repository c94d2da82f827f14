package org.shapefit.isotonic;

import java.util.Arrays;
import org.shapefit.isotonic.internal.Curve;
import org.shapefit.isotonic.internal.IsotonicAccess;

/** A fitted curve, held as its breakpoints and linear between them. Immutable. */
public final class IsotonicModel {
    static {
        IsotonicAccess.BRIDGE.give(new PackageAccess());
    }

    final Curve curve;

    IsotonicModel(Curve curve) {
        this.curve = curve;
    }

    /** Returns the curve's value at x, in O(log breakpoints). NaN, a missing x, gives NaN. */
    public double predict(double x) {
        return curve.at(x);
    }

    /** Returns the curve's value at each x. */
    public double[] predict(double[] x) {
        return curve.at(x);
    }

    /**
     * Returns the least x, within the data's range, at which the curve equals a response: the dose that gives it. NaN
     * means that the curve never does. It takes O(breakpoints).
     */
    public double inverse(double response) {
        return curve.line().first(response);
    }

    /** Returns the least x at which the curve is highest. */
    public double mode() {
        return inverse(Arrays.stream(curve.line().y()).max().orElseThrow());
    }

    /** Returns the x at which the curve begins, bends and ends, in rising order. */
    public double[] breakpoints() {
        return curve.line().x().clone();
    }

    /** Returns the curve's value at each breakpoint. */
    public double[] values() {
        return curve.line().y().clone();
    }
}
