package org.shapefit.glm;

import java.util.List;
import java.util.stream.Collectors;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.formula.ConstraintParser;
import org.shapefit.glm.internal.formula.LinearForm;

/** Linear statements about a model, to impose or to test. Made from text or a {@link Combination}. Immutable. */
public final class Constraint {
    final List<LinearForm.Comparison> comparisons;

    Constraint(List<LinearForm.Comparison> comparisons) {
        this.comparisons = List.copyOf(comparisons);
    }

    /**
     * Parses text such as {@code 0 <= group[B] <= group[C]}, {@code a + 2*b = 1; c >= 0} or {@code curve(dose, 0) = 0}.
     *
     * @throws IllegalArgumentException for a syntax error, with the place
     */
    public static Constraint parse(String text) {
        return new Constraint(ConstraintParser.parse("constraint", text));
    }

    /** Returns both sets of statements together. */
    public Constraint and(Constraint other) {
        return new Constraint(Lists.concat(comparisons, other.comparisons));
    }

    @Override
    public String toString() {
        return comparisons.stream().map(Object::toString).collect(Collectors.joining("; "));
    }
}
