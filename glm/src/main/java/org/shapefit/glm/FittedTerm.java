package org.shapefit.glm;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Derivative;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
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
     * Returns a curve's slope in its one column, through any transform. It throws as {@link #at} and {@link #value}.
     */
    public double slopeAt(double x) {
        Frame row = row(x);
        List<Expression> variables = effect.predictor().bases().get(0).variables();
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
     * Returns the variables that {@link #value}, {@link #derivative} and {@link #gradient} take, in order: for
     * {@code increasing(log(x))}, {@code log(x)}. {@link #at} and {@link #slopeAt} take the columns themselves.
     */
    public List<String> variables() {
        return Lists.map(effect.predictor().bases().get(0).variables(), Expression::label);
    }

    /**
     * Returns the term at a value of each of its {@link #variables}, after any transform: for
     * {@code increasing(log(x))}, a value of log x. For a value of x, use {@link #at}.
     *
     * @throws IllegalArgumentException if the term has a factor, or another number of variables
     */
    public double value(double... at) {
        return basis(at).at(at, -1).dot(effect.beta()) - effect.mean();
    }

    /**
     * Returns a curve's slope in its variable, after any transform, and from the right at a corner. For
     * {@code increasing(log(x))} it takes log x and gives the slope in log x; {@link #slopeAt} is in x itself. It
     * throws as {@link #value} does.
     */
    public double derivative(double x) {
        return gradient(x)[0];
    }

    /** Returns the slope in each of its {@link #variables}, after any transform. It throws as {@link #value} does. */
    public double[] gradient(double... at) {
        return Vectors.of(at.length, k -> basis(at).at(at, k).dot(effect.beta()));
    }

    private Basis basis(double[] at) {
        Basis basis = effect.predictor().bases().get(0);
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
