package org.shapefit.glm.internal.formula;

import java.util.List;
import java.util.function.UnaryOperator;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.TermContext;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * The right side of a formula with a dot, which cannot be expanded until the table's columns are known.
 *
 * @param variables those that it names
 */
public record OpenTerms(String text, List<Expression> variables) implements TermSpec {

    @Override
    public String label() {
        return text;
    }

    @Override
    public TermSpec map(UnaryOperator<Expression> change) {
        return this;
    }

    @Override
    public BuiltTerm build(TermContext context) {
        throw new IllegalArgumentException("the dot cannot be expanded here; name the columns");
    }
}
