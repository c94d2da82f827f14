package org.shapefit.inference.internal.profile;

import org.shapefit.core.internal.text.Spelling;
import org.shapefit.inference.Interval;

/** One end of an interval, and what sets it. */
public record Limit(double value, Interval.End end) {
    /** Returns an end that the data set, or that nothing does. */
    public static Limit of(double value) {
        return new Limit(value, Double.isInfinite(value) ? Interval.End.INFINITE : Interval.End.ORDINARY);
    }

    @Override
    public String toString() {
        return Spelling.rounded(value) + (end == Interval.End.BOUND ? " (a bound)" : "");
    }
}
