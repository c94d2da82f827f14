package org.shapefit.glm.internal.data;

/**
 * A response that {@code Surv} gives. Its value is only each row's {@link Times#typical} time, so a likelihood must
 * read its {@link #times}.
 */
public interface Censored extends Expression {
    /** Returns the times of rows that {@link #evaluate} has passed. */
    Times times(Frame frame);

    @Override
    default double[] compute(Frame frame) {
        return times(frame).typical();
    }
}
