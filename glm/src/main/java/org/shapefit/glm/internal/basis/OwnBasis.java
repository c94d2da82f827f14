package org.shapefit.glm.internal.basis;

import java.util.List;
import java.util.function.IntFunction;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;

/** The columns of a law's own coefficients. They add nothing to η, and the law fills them in when it weighs a row. */
public record OwnBasis(int size) implements Basis {
    static final String KIND = "own";

    @Override
    public int width() {
        return Math.min(2, size);
    }

    @Override
    public List<Expression> variables() {
        return List.of();
    }

    @Override
    public List<Run> runs(Frame block) {
        return List.of(new Run(0, new int[block.size()], new double[width()][block.size()]));
    }

    @Override
    public <T> T combine(Arithmetic<T> arithmetic, IntFunction<T> coefficient) {
        return arithmetic.sum(List.of());
    }

    @Override
    public Fields save(Fields entry) {
        return entry.put("basis", KIND);
    }
}
