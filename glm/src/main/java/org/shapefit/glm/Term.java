package org.shapefit.glm;

import org.shapefit.core.Shape;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.terms.CurveSpec;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.TermOptions;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * One term of a {@link Formula}, built by typed calls. Column names are taken literally, with no quoting. Immutable.
 */
public sealed class Term permits ShapedTerm {
    final TermSpec spec;

    Term(TermSpec spec) {
        this.spec = spec;
    }

    /** Returns a straight line in a column of numbers, or a factor for a column of text. */
    public static Term linear(String column) {
        return new Term(LinearSpec.of(new Expression.Name(column), false));
    }

    /** Returns a factor, even for a column of numbers. The baseline is the first level in sorted order. */
    public static Term factor(String column) {
        return new Term(LinearSpec.of(new Expression.Name(column), true));
    }

    /** Returns a penalised spline with a shape, which holds on the linear predictor. */
    public static ShapedTerm shaped(Shape shape, String column) {
        return new ShapedTerm(new CurveSpec(new Expression.Name(column), shape, TermOptions.NONE));
    }

    /** Returns a penalised spline with no shape. */
    public static ShapedTerm smooth(String column) {
        return new ShapedTerm(new CurveSpec(new Expression.Name(column), null, TermOptions.NONE));
    }

    /** Returns the term as formula text. */
    @Override
    public String toString() {
        return spec.text();
    }
}
