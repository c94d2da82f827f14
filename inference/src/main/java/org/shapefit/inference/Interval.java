package org.shapefit.inference;

import java.util.List;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.inference.internal.profile.Limit;

/** An estimate with its confidence interval. Immutable. */
public final class Interval {
    /** What ends an interval. */
    public enum End {
        /** The data: values beyond are rejected. */
        ORDINARY,
        /** A constraint, or the edge of the parameter space: the data do not reject it. */
        BOUND,
        /** Nothing: the end is infinite. */
        INFINITE
    }

    private final double estimate;
    private final Limit lower;
    private final Limit upper;
    private final double level;

    Interval(double estimate, Limit lower, Limit upper, double level) {
        this.estimate = estimate;
        this.lower = lower;
        this.upper = upper;
        this.level = level;
    }

    /** Returns the interval between two ends, stretched if need be to an estimate that comes from another fit. */
    static Interval holding(double estimate, Limit lower, Limit upper, double level) {
        return new Interval(
                estimate,
                estimate < lower.value() ? Limit.of(estimate) : lower,
                estimate > upper.value() ? Limit.of(estimate) : upper,
                level);
    }

    /** Returns the interval from the first of some pieces to the last. */
    static Interval spanning(List<Interval> pieces) {
        Interval first = pieces.get(0);
        return new Interval(first.estimate, first.lower, pieces.get(pieces.size() - 1).upper, first.level);
    }

    /** Returns the estimate. */
    public double estimate() {
        return estimate;
    }

    /** Returns the lower end. */
    public double lower() {
        return lower.value();
    }

    /** Returns the upper end. */
    public double upper() {
        return upper.value();
    }

    /** Returns what sets the lower end. */
    public End lowerEnd() {
        return lower.end();
    }

    /** Returns what sets the upper end. */
    public End upperEnd() {
        return upper.end();
    }

    /** Returns the confidence level, such as 0.95. */
    public double level() {
        return level;
    }

    @Override
    public String toString() {
        return Spelling.rounded(estimate) + ", " + Spelling.rounded(100 * level) + "% interval " + lower + " to "
                + upper;
    }
}
