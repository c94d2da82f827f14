package org.shapefit.glm;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.basis.GroupBasis;
import org.shapefit.glm.internal.basis.Part;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Derivative;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Extent;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.model.ModelEffect;

/**
 * One term of a fitted model, as a function on the scale of the link. If the model has an intercept, the term is
 * centred to a weighted mean of zero over the fitted rows. Immutable.
 */
public final class FittedTerm {
    private final ModelEffect effect;

    FittedTerm(ModelEffect effect) {
        this.effect = effect;
    }

    /** Returns the term's label, such as {@code increasing(dose)}. */
    public String label() {
        return effect.label();
    }

    /**
     * Returns the interior knots of each of its splines, as {@link ShapedTerm#withKnots} takes them. The key is the
     * variable, whose scale they are on, with the level if each has its own curve: {@code log(x)}, or {@code x[B]}. It
     * is empty for a term without a spline.
     */
    public Map<String, double[]> knots() {
        Map<String, double[]> knots = new LinkedHashMap<>();
        for (Part part : basis().parts()) {
            for (CurveBasis curve : part.basis().margins()) {
                double[] breaks = curve.space().breaks();
                knots.put(
                        curve.variable().label() + part.suffix(),
                        Arrays.copyOfRange(breaks, 1, Math.max(1, breaks.length - 1)));
            }
        }
        return Collections.unmodifiableMap(knots);
    }

    /**
     * Returns the least and the greatest fitted value of each of its columns of numbers or dates, before any transform,
     * as {@link #at} takes them. A column that it uses as a factor has {@link #levels} instead. It is empty for a model
     * from an older file, which did not keep them.
     */
    public Map<String, double[]> ranges() {
        Map<String, double[]> ranges = new LinkedHashMap<>();
        List<Expression> factors = factors().stream().map(Levels::variable).toList();
        for (String column : effect.columns()) {
            Extent seen = effect.predictor().inputs().extents().get(column);
            if (seen != null && seen.least() <= seen.greatest() && !factors.contains(new Expression.Name(column))) {
                ranges.put(column, new double[] {seen.least(), seen.greatest()});
            }
        }
        return Collections.unmodifiableMap(ranges);
    }

    /** Returns the levels of each of its factors and groupings, in the model's order, with any baseline first. */
    public Map<String, List<String>> levels() {
        Map<String, List<String>> levels = new LinkedHashMap<>();
        factors().forEach(factor -> levels.put(factor.variable().label(), List.copyOf(factor.labels())));
        return Collections.unmodifiableMap(levels);
    }

    private List<Levels> factors() {
        return basis() instanceof GroupBasis random
                ? Lists.concat(random.factors(), random.groups().factors())
                : basis().factors();
    }

    private Basis basis() {
        return effect.predictor().bases().get(0);
    }

    /**
     * Returns the term in each row of a table, which needs only this term's columns.
     *
     * @throws IllegalArgumentException as {@link GlmModel#predict} does
     */
    public double[] values(Table table) {
        return effect.values(table.frame);
    }

    /**
     * Returns the term at a value of each of its columns, in the order in which it names them: for
     * {@code increasing(log(x))}, a value of x.
     *
     * @throws IllegalArgumentException if there is another number of values, or as {@link #values} does
     */
    public double at(double... columns) {
        return effect.values(row(columns))[0];
    }

    /**
     * Returns a curve's slope in its one column, through any transform. At a corner it is the slope on the side where
     * the transformed value is greater. It throws as {@link #at} and {@link #gradient} do.
     */
    public double slopeAt(double x) {
        Frame row = row(x);
        List<Expression> variables = basis().variables();
        double[] gradient =
                gradient(Vectors.of(variables.size(), k -> variables.get(k).evaluate(row)[0]));
        return Vectors.dot(gradient, Vectors.of(variables.size(), k -> Derivative.of(variables.get(k), row)));
    }

    private Frame row(double... values) {
        List<String> names = effect.columns();
        Checks.require(
                names.isEmpty() || values.length == names.size(),
                label() + " takes a value for each of " + Spelling.list(names));
        return Frame.of(
                1,
                IntStream.range(0, names.size())
                        .boxed()
                        .collect(Collectors.toMap(names::get, k -> new Column.Numbers(new double[] {values[k]}))));
    }

    /**
     * Returns the variables that {@link #gradient} takes, in order: for {@code increasing(log(x))}, {@code log(x)}.
     * {@link #at} and {@link #slopeAt} take the columns themselves.
     */
    public List<String> variables() {
        return Lists.map(basis().variables(), Expression::label);
    }

    /**
     * Returns the term at a value of each of its {@link #variables}, after any transform: for
     * {@code increasing(log(x))}, a value of log x.
     *
     * @throws IllegalArgumentException if the term has a factor, or another number of variables
     * @deprecated use {@link #at}, which takes x itself. The two agree where there is no transform
     */
    @Deprecated
    public double value(double... at) {
        return curve(at).at(at, -1).dot(effect.beta()) - effect.mean();
    }

    /**
     * Returns a curve's slope in its variable, after any transform, and from the right at a corner. For
     * {@code increasing(log(x))} it takes log x and gives the slope in log x. It throws as {@link #gradient} does.
     *
     * @deprecated use {@link #slopeAt} for the slope in x itself, or {@link #gradient} for that in log x
     */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester") // Most callers want slopeAt, not this body.
    public double derivative(double x) {
        return gradient(x)[0];
    }

    /**
     * Returns the slope in each of its {@link #variables}, at a value of each, after any transform.
     *
     * @throws IllegalArgumentException if the term has a factor, or another number of variables
     */
    public double[] gradient(double... at) {
        return Vectors.of(at.length, k -> curve(at).at(at, k).dot(effect.beta()));
    }

    private Basis curve(double[] at) {
        Basis basis = basis();
        Checks.require(basis.factors().isEmpty(), label() + " has a factor, so it is no curve; use values(Table)");
        // A term whose predictor was constant is flat, and has no variable left.
        Checks.require(
                at.length == basis.variables().size() || basis.variables().isEmpty(),
                label() + " takes " + Spelling.count(basis.variables().size(), "value"));
        return basis;
    }

    @Override
    public String toString() {
        return label();
    }
}
