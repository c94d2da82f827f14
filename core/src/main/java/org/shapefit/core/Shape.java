package org.shapefit.core;

import org.shapefit.core.internal.text.Spelling;

/** A restriction on the direction of a curve, on its curvature, or on both. None is strict: a constant has them all. */
public enum Shape {
    /** Never falls. */
    INCREASING(1, 0),
    /** Never rises. */
    DECREASING(-1, 0),
    /** The slope never falls. */
    CONVEX(0, 1),
    /** The slope never rises. */
    CONCAVE(0, -1),
    /** Rises ever faster. */
    INCREASING_CONVEX(1, 1),
    /** Rises ever more slowly. */
    INCREASING_CONCAVE(1, -1),
    /** Falls ever more slowly. */
    DECREASING_CONVEX(-1, 1),
    /** Falls ever faster. */
    DECREASING_CONCAVE(-1, -1);

    private final int direction;
    private final int curvature;

    Shape(int direction, int curvature) {
        this.direction = direction;
        this.curvature = curvature;
    }

    /**
     * Returns the shape with this formula spelling, such as {@code increasing_convex}.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static Shape parse(String name) {
        return Spelling.constant(Shape.class, "shape", name);
    }

    /** Returns the sign of the slope: 1, −1, or 0 where it is free. */
    public int direction() {
        return direction;
    }

    /** Returns the sign of the second derivative: 1, −1, or 0 where it is free. */
    public int curvature() {
        return curvature;
    }

    /** Returns the spelling used in formulas. */
    @Override
    public String toString() {
        return Spelling.of(this);
    }
}
