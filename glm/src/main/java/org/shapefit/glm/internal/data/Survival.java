package org.shapefit.glm.internal.data;

import java.util.List;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/**
 * A right-censored response. Its value is the time where the event is 1, and minus the time where it is 0, so that one
 * number holds both.
 */
public record Survival(Expression time, Expression event) implements Expression {
    @Override
    public double[] compute(Frame frame) {
        double[] events = event.compute(frame);
        double[] times = time.compute(frame);
        return Vectors.of(times.length, i -> events[i] == 0 ? -times[i] : times[i]);
    }

    @Override
    public double[] evaluate(Frame frame) {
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
                                + time + ", " + event + " == " + Spelling.exact(events[row]) + ")");
            }
        }
        return compute(frame);
    }

    @Override
    public List<Expression> operands() {
        return List.of(time, event);
    }

    @Override
    public Expression map(UnaryOperator<Expression> change) {
        return change.apply(new Survival(time.map(change), event.map(change)));
    }

    @Override
    public String label() {
        return time.label();
    }

    @Override
    public String toString() {
        return "Surv(" + time + (event instanceof Constant ? "" : ", " + event) + ")";
    }
}
