package org.shapefit.glm.internal.terms;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.shape.Shapes;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Rows;

/** What a term may know of the data and of the rest of the model while it is built. */
public final class TermContext {
    /** The fitter holds several dense matrices of this order, and factors them at each step. */
    public static final int MOST_COEFFICIENTS = 3000;

    private final Rows rows;
    private final boolean intercept;
    private final Set<Set<Expression>> margins;
    private final Extrapolation extrapolation;
    private final List<String> warnings;
    private boolean constantSpanned;

    /** Starts building the given terms; warnings are added to the list. */
    public TermContext(
            Rows rows, List<TermSpec> terms, boolean intercept, Extrapolation extrapolation, List<String> warnings) {
        this.rows = rows;
        this.intercept = intercept;
        this.extrapolation = extrapolation;
        this.warnings = warnings;
        margins = terms.stream().map(term -> Set.copyOf(term.variables())).collect(Collectors.toSet());
        constantSpanned = intercept;
    }

    Rows rows() {
        return rows;
    }

    boolean hasIntercept() {
        return intercept;
    }

    boolean isText(Expression variable, boolean declared) {
        return variable instanceof Expression.Name name && rows.isText(name.name(), declared);
    }

    /**
     * For a term that can represent a constant: returns 1 if it must give up its first column, and 0 if it is the first
     * such.
     */
    int baselines() {
        int baselines = constantSpanned ? 1 : 0;
        constantSpanned = true;
        return baselines;
    }

    /** Says whether the model has a term in just these variables. */
    boolean hasTermIn(Set<Expression> variables) {
        return margins.contains(variables);
    }

    /** Returns the rule beyond the data for a curve with this shape, or with none. */
    Extrapolation beyond(@Nullable Shape shape) {
        return Shapes.beyond(extrapolation, shape != null && shape.curvature() == 0);
    }

    void warn(String sentence) {
        warnings.add(sentence);
    }

    /** Refuses a term or model that is too large. */
    public static void checkSize(String what, double size, int limit, String wayRound) {
        if (size > limit) {
            throw new IllegalArgumentException(what + " needs " + Spelling.rounded(size)
                    + " coefficients, but the limit is " + limit + "; " + wayRound);
        }
    }
}
