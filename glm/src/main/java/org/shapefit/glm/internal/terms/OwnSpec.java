package org.shapefit.glm.internal.terms;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.glm.internal.basis.OwnBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.response.Law;

/**
 * The law's own coefficients, as the last term of a model.
 *
 * @param thresholds whether they take the intercept's place, so that the first stays at 0
 */
public record OwnSpec(List<String> names, boolean thresholds) implements TermSpec {
    /** Returns those of a law as one term, or none. */
    public static List<OwnSpec> of(Law law) {
        return law.ownNames().isEmpty()
                ? List.of()
                : List.of(new OwnSpec(law.ownNames(), !law.levels().isEmpty()));
    }

    @Override
    public List<Expression> variables() {
        return List.of();
    }

    @Override
    public String label() {
        return thresholds ? "the thresholds" : names.get(0);
    }

    @Override
    public TermSpec map(UnaryOperator<Expression> change) {
        return this;
    }

    @Override
    public BuiltTerm build(TermContext context) {
        return new BuiltTerm(
                this,
                new OwnBasis(names.size()),
                BuiltTerm.named(0, names.size(), names::get),
                List.of(Block.of(IntStream.range(thresholds ? 1 : 0, names.size()), List.of())));
    }
}
