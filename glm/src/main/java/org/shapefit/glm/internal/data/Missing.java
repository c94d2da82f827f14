package org.shapefit.glm.internal.data;

import java.util.stream.Stream;

/** Is 1 where a column had no value before its gaps were filled, and otherwise 0. */
public record Missing(String column) implements Expression {
    @Override
    public double[] compute(Frame frame) {
        return frame.columns().get(Frame.MARK + column) instanceof Column.Numbers marks
                ? marks.values()
                : new double[frame.size()];
    }

    @Override
    public Stream<String> columns() {
        return Stream.of(column);
    }

    @Override
    public String toString() {
        return "is.na(" + new Name(column) + ")";
    }
}
