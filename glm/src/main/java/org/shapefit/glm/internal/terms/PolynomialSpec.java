package org.shapefit.glm.internal.terms;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.glm.internal.basis.PolynomialBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Polynomial;

/** R's {@code poly}: the orthogonal polynomials of a number, up to some degree. */
public record PolynomialSpec(Polynomial first) implements TermSpec {
    /** Returns each polynomial as a term of its own, as it enters an interaction. */
    public List<LinearSpec> columns() {
        return IntStream.rangeClosed(1, first.degree())
                .mapToObj(k -> LinearSpec.of(first.withColumn(k), false))
                .toList();
    }

    @Override
    public List<Expression> variables() {
        return List.of(first.argument());
    }

    @Override
    public String label() {
        return ((Polynomial) first.unfitted()).family();
    }

    @Override
    public String text() {
        return first.family();
    }

    @Override
    public TermSpec map(UnaryOperator<Expression> change) {
        return new PolynomialSpec((Polynomial) first.map(change));
    }

    @Override
    public BuiltTerm build(TermContext context) {
        return BuiltTerm.parametric(
                this,
                new PolynomialBasis(first),
                BuiltTerm.named(0, first.degree(), k -> label() + (k + 1)),
                List.of());
    }
}
