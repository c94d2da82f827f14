package org.shapefit.glm.internal.data;

import java.util.List;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/**
 * A time between two ends. An end that is missing, a lower one of 0 and an infinite upper one are open. Equal ends are
 * an exact time.
 */
public record IntervalCensored(Expression lower, Expression upper) implements Censored {
    @Override
    public Times times(Frame frame) {
        return new Times(
                null,
                Vectors.map(lower.compute(frame), end -> Double.isNaN(end) ? 0 : end),
                Vectors.map(upper.compute(frame), end -> Double.isNaN(end) ? Double.POSITIVE_INFINITY : end));
    }

    @Override
    public double[] evaluate(Frame frame) {
        checkDefined(lower, frame);
        checkDefined(upper, frame);
        Times times = times(frame);
        for (int row = 0; row < times.size(); row++) {
            double from = times.lower()[row];
            double to = times.upper()[row];
            if (from < 0 || from == Double.POSITIVE_INFINITY) {
                throw frame.error(row, end("lower", lower, from) + ", but must be a time of zero or more, or missing");
            }
            if (to <= 0) {
                throw frame.error(
                        row,
                        end("upper", upper, to) + ", but must be above zero, or missing if the event had not yet come");
            }
            if (from > to) {
                throw frame.error(
                        row,
                        end("lower", lower, from) + " and " + end("upper", upper, to)
                                + ", but the lower cannot be above the upper");
            }
            if (from == 0 && to == Double.POSITIVE_INFINITY) {
                throw frame.error(
                        row,
                        "both ends, " + Spelling.quote(lower.label()) + " and " + Spelling.quote(upper.label())
                                + ", are open, so the row says nothing of its time; remove it, or leave both missing");
            }
        }
        return times.typical();
    }

    private static String end(String which, Expression end, double value) {
        return "the " + which + " end " + Spelling.quote(end.label()) + " is "
                + (Double.isFinite(value) ? Spelling.exact(value) : "infinite");
    }

    /** An impossible value, as sqrt(−1) is, must not pass for an open end. */
    private static void checkDefined(Expression end, Frame frame) {
        Frame present = Gaps.present(end, frame);
        double[] values = end.compute(present);
        for (int row = 0; row < values.length; row++) {
            if (Double.isNaN(values[row])) {
                throw present.error(row, end.unfitted() + " is NaN at " + end.given(present, row));
            }
        }
    }

    @Override
    public boolean needsVersionThree() {
        return true;
    }

    @Override
    public List<Expression> operands() {
        return List.of(lower, upper);
    }

    @Override
    public Expression map(UnaryOperator<Expression> change) {
        return change.apply(new IntervalCensored(lower.map(change), upper.map(change)));
    }

    @Override
    public String label() {
        return lower.label() + " to " + upper.label();
    }

    @Override
    public String toString() {
        return "Surv(" + lower + ", " + upper + ", type='interval2')";
    }
}
