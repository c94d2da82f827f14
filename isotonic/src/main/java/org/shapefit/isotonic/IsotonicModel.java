package org.shapefit.isotonic;

import org.shapefit.core.Extrapolation;
import org.shapefit.isotonic.internal.Polyline;

/** A fitted curve, held as its breakpoints and linear between them. Immutable. */
public final class IsotonicModel {
    private final Polyline curve;
    private final Extrapolation beyond;

    IsotonicModel(Polyline curve, Extrapolation beyond) {
        this.curve = curve;
        this.beyond = beyond;
    }

    /** Returns the curve's value at x, in O(log breakpoints). NaN, a missing x, gives NaN. */
    public double predict(double x) {
        return curve.at(x, beyond);
    }

    /** Returns the curve's value at each x. */
    public double[] predict(double[] x) {
        return curve.at(x, beyond);
    }

    /** Returns the x at which the curve begins, bends and ends, in rising order. */
    public double[] breakpoints() {
        return curve.x().clone();
    }

    /** Returns the curve's value at each breakpoint. */
    public double[] values() {
        return curve.y().clone();
    }
}
