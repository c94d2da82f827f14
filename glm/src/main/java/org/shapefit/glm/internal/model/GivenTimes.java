package org.shapefit.glm.internal.model;

import org.shapefit.glm.internal.data.Censored;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Times;

/** The response of a refit to other times, which are kept in columns of their own. */
record GivenTimes(boolean delayed) implements Censored {
    /** No user's column can have these names. */
    private static final String ENTRY = "\0\0entry";

    private static final String LOWER = "\0\0lower";
    private static final String UPPER = "\0\0upper";

    /** Returns some rows with the columns of their times. */
    static Frame add(Frame rows, Times times) {
        Frame ended =
                rows.with(LOWER, new Column.Numbers(times.lower())).with(UPPER, new Column.Numbers(times.upper()));
        double[] entries = times.entries();
        return entries == null ? ended : ended.with(ENTRY, new Column.Numbers(entries));
    }

    @Override
    public Times times(Frame frame) {
        return new Times(delayed ? frame.numbers(ENTRY) : null, frame.numbers(LOWER), frame.numbers(UPPER));
    }
}
