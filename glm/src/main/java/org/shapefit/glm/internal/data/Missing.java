package org.shapefit.glm.internal.data;

import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Vectors;

/** Is 1 where a column has no value, or had none before its gaps were filled, and otherwise 0. */
public record Missing(String column) implements Expression {
    @Override
    public double[] compute(Frame frame) {
        if (frame.columns().get(Frame.MARK + column) instanceof Column.Numbers marks) {
            return marks.values();
        }
        Column own = frame.column(column);
        return Vectors.of(frame.size(), row -> own.isMissing(row) ? 1 : 0);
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
