package org.shapefit.glm.internal.basis;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Polynomial;
import org.shapefit.glm.internal.data.Tree;

/** The columns of one family of orthogonal polynomials, each with a mean square of 1. */
public record PolynomialBasis(Polynomial first) implements Basis {
    static final String KIND = "polynomial";

    @Override
    public int size() {
        return first.degree();
    }

    @Override
    public int width() {
        return size();
    }

    @Override
    public List<Expression> variables() {
        return List.of(first.argument());
    }

    private Multiplier column(int k) {
        return Multiplier.of(first.withColumn(k + 1), scale());
    }

    @Override
    public double scale() {
        return first.constant();
    }

    @Override
    public List<Run> runs(Frame block) {
        // The argument's own check names it, and not a polynomial of it, where it is not finite.
        first.argument().evaluate(block);
        return Lists.of(size(), k -> Run.column(k, column(k).values(block)));
    }

    @Override
    public <T> T combine(Arithmetic<T> arithmetic, IntFunction<T> coefficient) {
        return arithmetic.sum(Lists.of(size(), k -> arithmetic.times(column(k), coefficient.apply(k))));
    }

    @Override
    public List<String> origin(Inputs inputs) {
        return List.of(((Polynomial) first.unfitted()).family() + " is 0");
    }

    @Override
    public Fields save(Fields entry) {
        return entry.put("basis", KIND).put("first", first.toString());
    }

    static PolynomialBasis read(Tree entry, Function<String, Expression> parser) {
        if (parser.apply(entry.get("first").text()) instanceof Polynomial first
                && !first.fitted().isEmpty()) {
            return new PolynomialBasis(first);
        }
        throw entry.get("first").wrong("a fitted polynomial");
    }
}
