package org.shapefit.glm.internal.data;

import java.util.List;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.linalg.Vectors;

/** A time that is exact where the event is 1, and an upper limit where it is 0. */
public record LeftCensored(Expression time, Expression event) implements Censored {
    @Override
    public Times times(Frame frame) {
        double[] events = event.compute(frame);
        double[] times = time.compute(frame);
        return new Times(null, Vectors.of(times.length, i -> events[i] == 0 ? 0 : times[i]), times);
    }

    @Override
    public double[] evaluate(Frame frame) {
        return Survival.checked(frame, time, event, recoded -> time + ", " + recoded + ", type='left'");
    }

    @Override
    public boolean needsVersionThree() {
        return true;
    }

    @Override
    public List<Expression> operands() {
        return List.of(time, event);
    }

    @Override
    public Expression map(UnaryOperator<Expression> change) {
        return change.apply(new LeftCensored(time.map(change), event.map(change)));
    }

    @Override
    public String label() {
        return time.label();
    }

    @Override
    public String toString() {
        return "Surv(" + time + ", " + event + ", type='left')";
    }
}
