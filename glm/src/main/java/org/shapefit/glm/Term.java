package org.shapefit.glm;

import java.util.List;
import org.shapefit.core.Shape;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.formula.FormulaParser;
import org.shapefit.glm.internal.terms.CurveSpec;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.OptionSpec;
import org.shapefit.glm.internal.terms.OrderSpec;
import org.shapefit.glm.internal.terms.SurfaceSpec;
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

    /**
     * Returns a penalised spline with a shape, or for a column of text an ordered factor. The shape is the linear
     * predictor's.
     */
    public static ShapedTerm shaped(Shape shape, String column) {
        return new ShapedTerm(new CurveSpec(new Expression.Name(column), shape, TermOptions.NONE));
    }

    /** Returns a penalised spline with no shape. */
    public static ShapedTerm smooth(String column) {
        return new ShapedTerm(new CurveSpec(new Expression.Name(column), null, TermOptions.NONE));
    }

    /**
     * Returns the interaction of linear terms and factors, as {@code a:b} does.
     *
     * @throws IllegalArgumentException if one is another kind of term
     */
    public static Term interaction(Term first, Term second) {
        if (!(first.spec instanceof LinearSpec a && second.spec instanceof LinearSpec b)) {
            throw new IllegalArgumentException(
                    "only linear terms and factors can interact; for a smooth interaction use a surface");
        }
        return new Term(a.times(b));
    }

    /** Returns a factor whose every level is at or above the root's. */
    public static Term tree(String column, String root) {
        return new Term(
                new OrderSpec(OrderSpec.Kind.TREE, new Expression.Name(column), TermOptions.NONE).with("root", root));
    }

    /** Returns a factor that rises to the peak and then falls; {@link ShapedTerm#withLevels} gives the order. */
    public static ShapedTerm umbrella(String column, String peak) {
        return new ShapedTerm(new OrderSpec(OrderSpec.Kind.UMBRELLA, new Expression.Name(column), TermOptions.NONE)
                .with("peak", peak));
    }

    /**
     * Returns a penalised surface in two to four columns, monotone in each.
     *
     * @throws IllegalArgumentException unless each direction is increasing or decreasing
     */
    public static ShapedTerm surface(List<String> columns, List<Shape> directions) {
        return new ShapedTerm(new SurfaceSpec(
                        null,
                        true,
                        columns.stream().<Expression>map(Expression.Name::new).toList(),
                        TermOptions.NONE)
                .with("directions", directions.stream().map(Shape::toString).toList()));
    }

    /**
     * Returns one term from formula text, such as {@code increasing(log(dose))}: the way to transform a column.
     *
     * @throws IllegalArgumentException unless the text is exactly one term
     */
    public static Term parse(String text) {
        return of(FormulaParser.term(text));
    }

    static Term of(TermSpec spec) {
        return spec instanceof OptionSpec options ? new ShapedTerm(options) : new Term(spec);
    }

    /** Returns the term as formula text. */
    @Override
    public String toString() {
        return spec.text();
    }
}
