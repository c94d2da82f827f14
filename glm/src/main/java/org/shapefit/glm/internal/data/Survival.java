package org.shapefit.glm.internal.data;

import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A right-censored response. Its value is the time, and the event is 1 where the time was seen to end. */
public record Survival(Expression time, Expression event) implements Expression {
    @Override
    public double[] compute(Frame frame) {
        return time.compute(frame);
    }

    @Override
    public Stream<String> columns() {
        return Stream.concat(time.columns(), event.columns());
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
