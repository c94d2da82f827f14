package org.shapefit.glm;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shapefit.glm.internal.model.FittedModel;
import org.shapefit.glm.internal.terms.Intercept;

/** A fitted model that can predict. It holds no rows. Immutable, and safe to share between threads. */
public final class GlmModel {
    final FittedModel model;

    GlmModel(FittedModel model) {
        this.model = model;
    }

    /**
     * Returns each row's mean on the scale of the response (for a binomial, the probability); NaN where a value is
     * missing. Where the link would take a new row's mean out of range, it is held at the edge.
     *
     * @throws IllegalArgumentException if a column is absent, or a factor has a level that the fit did not see
     */
    public double[] predict(Table table) {
        return model.predict(table.frame);
    }

    /** Returns each row's linear predictor, with any offsets. It throws as {@link #predict} does. */
    public double[] predictLink(Table table) {
        return model.predictor().evaluate(table.frame, model.beta());
    }

    /**
     * Returns a term, by its label or by a column that is in no other shaped term.
     *
     * @throws IllegalArgumentException if no term or several fit the name
     */
    public FittedTerm term(String name) {
        return new FittedTerm(model.term(model.find(name)));
    }

    /** Returns the terms, without the intercept. */
    public List<FittedTerm> terms() {
        return IntStream.range(0, model.predictor().bases().size())
                .filter(t -> !(model.predictor().terms().get(t) instanceof Intercept))
                .mapToObj(t -> new FittedTerm(model.term(t)))
                .toList();
    }

    /**
     * Returns the coefficients by name, in the order of the terms: {@code (Intercept)}, {@code x}, {@code group[B]}. A
     * spline's are numbered, as in {@code increasing(x).1}, and the curve is 0 at the lowest x.
     */
    public Map<String, Double> coefficients() {
        return model.coefficients();
    }

    /** Returns the formula. */
    public Formula formula() {
        return Formula.parse(model.formula());
    }

    /** Returns the family. */
    public Family family() {
        return new Family(model.law());
    }

    @Override
    public String toString() {
        return model.formula() + " (" + family() + ")";
    }
}
