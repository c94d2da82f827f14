package org.shapefit.glm;

import java.util.Map;
import org.shapefit.glm.internal.fit.FittedModel;

/** A fitted model that can predict. It holds no rows. Immutable, and safe to share between threads. */
public final class GlmModel {
    final FittedModel model;

    GlmModel(FittedModel model) {
        this.model = model;
    }

    /**
     * Returns each row's mean on the scale of the response (for a binomial, the probability); NaN where a value is
     * missing.
     *
     * @throws IllegalArgumentException if a column is absent, or a factor has a level that the fit did not see
     */
    public double[] predict(Table table) {
        return model.predict(table.frame);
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
        return new Family(model.family());
    }

    @Override
    public String toString() {
        return model.formula() + " (" + family() + ")";
    }
}
