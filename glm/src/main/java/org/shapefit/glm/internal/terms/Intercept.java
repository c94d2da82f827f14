package org.shapefit.glm.internal.terms;

import java.util.List;
import java.util.function.UnaryOperator;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.data.Expression;

/** The constant term. */
public record Intercept() implements TermSpec {
    /** Its label, and its coefficient's name. */
    public static final String NAME = "(Intercept)";

    @Override
    public List<Expression> variables() {
        return List.of();
    }

    @Override
    public String label() {
        return NAME;
    }

    @Override
    public String text() {
        return "1";
    }

    @Override
    public BuiltTerm build(TermContext context) {
        return BuiltTerm.parametric(
                this, ProductBasis.CONSTANT, BuiltTerm.named(context.baselines(), 1, column -> NAME), List.of());
    }

    @Override
    public TermSpec map(UnaryOperator<Expression> change) {
        return this;
    }
}
