package org.shapefit.isotonic.internal;

import java.io.Serializable;
import org.shapefit.core.Extrapolation;

/** A fitted curve with its rule beyond the data, which is never {@code KEEP_SHAPE}, and its bounds. */
public record Curve(Polyline line, Extrapolation beyond, Criterion bounds) implements Serializable {
    /** Returns the value at a point. */
    public double at(double x) {
        return bounds.clip(line.at(x, beyond));
    }

    /** Returns the values at many points. */
    public double[] at(double[] x) {
        return bounds.clip(line.at(x, beyond));
    }
}
