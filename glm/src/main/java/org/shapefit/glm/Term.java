package org.shapefit.glm;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.formula.FormulaParser;
import org.shapefit.glm.internal.terms.CurveSpec;
import org.shapefit.glm.internal.terms.CyclicSpec;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.OptionSpec;
import org.shapefit.glm.internal.terms.OrderSpec;
import org.shapefit.glm.internal.terms.RandomSpec;
import org.shapefit.glm.internal.terms.SurfaceSpec;
import org.shapefit.glm.internal.terms.TermOptions;
import org.shapefit.glm.internal.terms.TermSpec;

/** One term of a {@link Formula}, built by typed calls. Column names are literal, with no quoting. Immutable. */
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
     * Returns a factor with its levels in this order, or with just its baseline named.
     *
     * @throws IllegalArgumentException if there is no level, or one is repeated
     */
    public static Term factor(String column, List<String> levels) {
        return new Term(LinearSpec.ordered(new Expression.Name(column), levels));
    }

    /**
     * Returns a penalised spline with a shape, or for a column of text an ordered factor. Labels that are amounts or
     * ranges are ordered by value, and others need {@link ShapedTerm#withLevels}. The shape is the linear predictor's.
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
        return new ShapedTerm(new SurfaceSpec("monotone", names(columns), TermOptions.NONE)
                .with("directions", Lists.map(directions, Shape::toString)));
    }

    /**
     * Returns a penalised surface with any shape along each of some of its columns, and none along the others. That is
     * no joint convexity.
     *
     * @throws IllegalArgumentException unless there are two to four columns, among them those with a shape
     */
    public static ShapedTerm surface(List<String> columns, Map<String, Shape> shapes) {
        Checks.require(
                columns.containsAll(shapes.keySet()),
                "a shape is given for a column that is not among " + Spelling.list(columns));
        return new ShapedTerm(new SurfaceSpec("surface", names(columns), TermOptions.NONE)
                .with(
                        "shapes",
                        Lists.map(columns, column -> Objects.toString(shapes.get(column), TermOptions.NO_SHAPE))));
    }

    /**
     * Returns a penalised periodic spline. The column is taken modulo the period.
     *
     * @throws IllegalArgumentException unless the period's start is below its end
     */
    public static ShapedTerm cyclic(String column, double from, double to) {
        return new ShapedTerm(
                new CyclicSpec(new Expression.Name(column), TermOptions.NONE).with("period", List.of(from, to)));
    }

    /**
     * Returns a random intercept for each level of a column, or for each cell of several, as {@code (1 | a:b)} gives.
     *
     * @throws IllegalArgumentException if there is no column, or one is repeated
     */
    public static Term randomIntercept(String... groups) {
        return new Term(new RandomSpec(true, List.of(), names(List.of(groups))));
    }

    /** Returns a random slope, independent of any random intercept. It throws as {@link #randomIntercept} does. */
    public static Term randomSlope(String column, String... groups) {
        return new Term(new RandomSpec(
                false, List.of(LinearSpec.of(new Expression.Name(column), false)), names(List.of(groups))));
    }

    /**
     * Returns correlated random effects in some numbers or factors, with or without an intercept: {@code (1 + x | g)}
     * or {@code (0 + f | g)}.
     *
     * @throws IllegalArgumentException if there is no effect, or the groups are none or not all different
     */
    public static Term randomEffects(boolean intercept, List<String> columns, String... groups) {
        return new Term(new RandomSpec(
                intercept, Lists.map(names(columns), column -> LinearSpec.of(column, false)), names(List.of(groups))));
    }

    private static List<Expression> names(List<String> given) {
        return given.stream().<Expression>map(Expression.Name::new).toList();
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
