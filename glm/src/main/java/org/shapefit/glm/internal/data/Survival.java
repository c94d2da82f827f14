package org.shapefit.glm.internal.data;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/**
 * A time that is exact where the event is 1, and a lower limit where it is 0.
 *
 * @param entry the time after which a row is at risk, if that is not from the start
 */
public record Survival(@Nullable Expression entry, Expression time, Expression event) implements Censored {
    /** Takes times that are at risk from the start. */
    public Survival(Expression time, Expression event) {
        this(null, time, event);
    }

    @Override
    public Times times(Frame frame) {
        double[] events = event.compute(frame);
        double[] times = time.compute(frame);
        return new Times(
                entry == null ? null : entry.compute(frame),
                times,
                Vectors.of(times.length, i -> events[i] == 0 ? Double.POSITIVE_INFINITY : times[i]));
    }

    @Override
    public double[] evaluate(Frame frame) {
        if (entry != null) {
            double[] starts = entries(frame);
            for (int row = 0; row < starts.length; row++) {
                if (starts[row] < 0) {
                    throw frame.error(
                            row,
                            "the start " + Spelling.quote(entry.label()) + " is " + Spelling.exact(starts[row])
                                    + ", but cannot be below zero");
                }
            }
        }
        return checked(frame, time, event, recoded -> (entry == null ? "" : entry + ", ") + time + ", " + recoded);
    }

    /**
     * Returns some times, and refuses one that is not positive or whose event is neither 0 nor 1.
     *
     * @param advice gives the arguments of {@code Surv} with another event
     */
    static double[] checked(Frame frame, Expression time, Expression event, UnaryOperator<String> advice) {
        double[] times = time.evaluate(frame);
        double[] events = event.evaluate(frame);
        for (int row = 0; row < times.length; row++) {
            if (!(times[row] > 0)) {
                throw frame.error(
                        row,
                        "the time " + Spelling.quote(time.label()) + " is " + Spelling.exact(times[row])
                                + ", but must be above zero");
            }
            if (events[row] != 0 && events[row] != 1) {
                throw frame.error(
                        row,
                        "the event " + Spelling.quote(event.label()) + " is " + Spelling.exact(events[row])
                                + ", but must be 1 for an event or 0 for a censored time; for another coding write Surv("
                                + advice.apply(event + " == " + Spelling.exact(events[row])) + ")");
            }
        }
        return times;
    }

    /** Returns each row's time of entry, or −∞, and refuses a row that ends no later than it starts. */
    public double[] entries(Frame frame) {
        if (entry == null) {
            return Vectors.filled(frame.size(), Double.NEGATIVE_INFINITY);
        }
        double[] starts = entry.evaluate(frame);
        double[] stops = time.evaluate(frame);
        for (int row = 0; row < starts.length; row++) {
            if (!(starts[row] < stops[row])) {
                throw frame.error(
                        row,
                        "the stop " + Spelling.quote(time.label()) + " is " + Spelling.exact(stops[row])
                                + ", but must be after the start " + Spelling.quote(entry.label()) + ", which is "
                                + Spelling.exact(starts[row]));
            }
        }
        return starts;
    }

    @Override
    public boolean needsVersionThree() {
        return entry != null;
    }

    @Override
    public List<Expression> operands() {
        return entry == null ? List.of(time, event) : List.of(entry, time, event);
    }

    @Override
    public Expression map(UnaryOperator<Expression> change) {
        return change.apply(
                new Survival(entry == null ? null : entry.map(change), time.map(change), event.map(change)));
    }

    @Override
    public String label() {
        return time.label();
    }

    @Override
    public String toString() {
        return "Surv(" + (entry == null ? "" : entry + ", ") + time
                + (entry == null && event instanceof Constant ? "" : ", " + event) + ")";
    }
}
