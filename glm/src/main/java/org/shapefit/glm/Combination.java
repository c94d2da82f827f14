package org.shapefit.glm;

import java.util.List;
import org.shapefit.glm.internal.formula.ConstraintParser;
import org.shapefit.glm.internal.formula.LinearForm;
import org.shapefit.glm.internal.formula.Quantity;

/**
 * A linear combination of a model's coefficients and points on its curves, from which to make a {@link Constraint}.
 * Names are checked when the model is fitted. Immutable.
 *
 * <pre>{@code
 * Constraint ordered = Combination.coefficient("group[C]").minus(Combination.coefficient("group[B]")).atLeast(0);
 * }</pre>
 */
public final class Combination {
    final LinearForm form;

    private Combination(LinearForm form) {
        this.form = form;
    }

    /** Returns a coefficient, by its name in {@link GlmModel#coefficients}. A factor's baseline counts as 0. */
    public static Combination coefficient(String name) {
        return new Combination(LinearForm.of(Quantity.coefficient(name)));
    }

    /** Returns the intercept plus the term in a column, at one x. It is on the scale of the link. */
    public static Combination curve(String column, double x) {
        return curve(column).on(x, x);
    }

    /**
     * Returns the intercept plus the spline in a column, at every x in the data's range, to be compared with a number.
     * The bounds are exact for a monotone or unsmoothed curve, and otherwise very slightly cautious.
     */
    public static Combination curve(String column) {
        return whole(Quantity.Kind.CURVE, column);
    }

    private static Combination whole(Quantity.Kind kind, String column) {
        return new Combination(LinearForm.of(Quantity.whole(kind, column)));
    }

    /**
     * Returns the term in a column at one x, without the intercept. A constraint on it sets the term's own height, so
     * the term is then not centred.
     */
    public static Combination term(String column, double x) {
        return term(column).on(x, x);
    }

    /** Returns the same at every x in the data's range. */
    public static Combination term(String column) {
        return whole(Quantity.Kind.TERM, column);
    }

    /** Returns the derivative of the term in a column at one x, from the right at a corner. */
    public static Combination slope(String column, double x) {
        return slope(column).on(x, x);
    }

    /**
     * Returns the same at every x in the data's range. The bounds are exact up to degree 2, and otherwise very slightly
     * cautious.
     */
    public static Combination slope(String column) {
        return whole(Quantity.Kind.SLOPE, column);
    }

    /**
     * Returns a whole curve, term or slope on a stretch of x alone.
     *
     * @throws IllegalArgumentException if this is not whole, or the ends are out of order
     */
    public Combination on(double from, double to) {
        return new Combination(form.map(quantity -> quantity.on(from, to)));
    }

    /**
     * Returns a curve, term or slope at one level of a factor. Whole curves of one term can be compared with each
     * other.
     *
     * @throws IllegalArgumentException if this has a coefficient in it
     */
    public Combination atLevel(String factor, String level) {
        return new Combination(form.map(quantity -> quantity.atLevel(factor, level)));
    }

    /**
     * Parses text such as {@code group[C] - group[B]}.
     *
     * @throws IllegalArgumentException for a syntax error, with the place
     */
    public static Combination parse(String text) {
        return new Combination(ConstraintParser.form(text));
    }

    /** Returns the sum. */
    public Combination plus(Combination other) {
        return new Combination(form.plus(1, other.form));
    }

    /** Returns the difference. */
    public Combination minus(Combination other) {
        return new Combination(form.plus(-1, other.form));
    }

    /** Returns a multiple. */
    public Combination times(double factor) {
        return new Combination(LinearForm.of(0).plus(factor, form));
    }

    /** Returns the constraint that this lies between two bounds, which may be infinite. */
    public Constraint between(double lower, double upper) {
        return new Constraint(List.of(form.between(lower, upper)));
    }

    /** Returns the constraint that this is at least a bound. */
    public Constraint atLeast(double bound) {
        return between(bound, Double.POSITIVE_INFINITY);
    }

    /** Returns the constraint that this is at most a bound. */
    public Constraint atMost(double bound) {
        return between(Double.NEGATIVE_INFINITY, bound);
    }

    /** Returns the constraint that this has a value. */
    public Constraint equalTo(double value) {
        return between(value, value);
    }

    @Override
    public String toString() {
        return form.toString();
    }
}
