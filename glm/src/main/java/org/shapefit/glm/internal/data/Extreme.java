package org.shapefit.glm.internal.data;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;

/** R's {@code pmax} or {@code pmin}: the greatest or least of some numbers in each row. */
public record Extreme(boolean greatest, List<Expression> operands) implements Expression {
    /** Returns the result for two numbers, which is NaN if either is. */
    public double apply(double a, double b) {
        return greatest ? Math.max(a, b) : Math.min(a, b);
    }

    @Override
    public double[] compute(Frame frame) {
        return operands.stream()
                .map(operand -> operand.compute(frame))
                .reduce((a, b) -> Vectors.of(a.length, i -> apply(a[i], b[i])))
                .orElseThrow();
    }

    @Override
    public Expression map(UnaryOperator<Expression> change) {
        return change.apply(new Extreme(greatest, Lists.map(operands, operand -> operand.map(change))));
    }

    @Override
    public String toString() {
        return operands.stream()
                .map(Expression::toString)
                .collect(Collectors.joining(", ", greatest ? "pmax(" : "pmin(", ")"));
    }
}
