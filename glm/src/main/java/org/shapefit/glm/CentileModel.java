package org.shapefit.glm;

import java.util.Map;
import java.util.Optional;
import org.shapefit.glm.internal.model.CentileCurves;

/**
 * Fitted curves of several quantiles, which never cross, within the data or beyond. It holds no rows. Immutable, and
 * safe to share between threads.
 *
 * <pre>{@code
 * CentileModel chart = Glm.of("height ~ increasing(age)")
 *         .withFamily(Family.quantiles(0.1, 0.5, 0.9)).fitCentiles(children).model();
 * double[] centiles = chart.centiles(patients);
 * }</pre>
 */
public final class CentileModel {
    final CentileCurves model;

    CentileModel(CentileCurves model) {
        this.model = model;
    }

    /** Returns the levels, lowest first. */
    public double[] levels() {
        return model.levels();
    }

    /**
     * Returns, for each of the {@link #levels}, each row's quantile of the formula's response; NaN where a value is
     * missing. Away from the fitted rows, a curve that would cross its neighbour follows it.
     *
     * @throws IllegalArgumentException if a column is absent, or a factor has a level that the fit did not see
     */
    public double[][] predict(Table table) {
        return model.predict(table.frame);
    }

    /**
     * Returns the centile of each row's measured response, as a share from 0 to 1; NaN where a value is missing. The
     * table holds the response as the fitted one did, before any transform in the formula.
     *
     * <p>Between two curves the normal score of the centile is linear in the response. Where curves touch, a value on
     * them gets the middle of their scores. Beyond an outer curve the score follows the line from that curve to the
     * middle one, which assumes a normal tail; if those two touch, the centile is 0 or 1.
     *
     * @throws IllegalArgumentException if the transform cannot take a response, and as {@link #predict} does
     */
    public double[] centiles(Table table) {
        return model.centiles(table.frame);
    }

    /**
     * Returns one level's coefficients, named as by {@link GlmModel#coefficients}.
     *
     * @throws IllegalArgumentException unless it is one of the {@link #levels}
     */
    public Map<String, Double> coefficients(double level) {
        return model.curves().get(model.find(level)).coefficients();
    }

    /**
     * Returns the model with another rule for a factor's level that the fit did not see. It is saved with the model.
     */
    public CentileModel withUnseen(Unseen rule) {
        return new CentileModel(model.with(rule));
    }

    /** Returns a scorer for single rows. Make it once, and use it from any thread. */
    public CentileScorer scorer() {
        return new CentileScorer(model);
    }

    /** Returns the formula. */
    public Formula formula() {
        return Formula.parse(model.terms().formula());
    }

    /** Returns the family. */
    public Family family() {
        return new Family(model.law());
    }

    /** Returns how it was fitted, with the fit's warnings; empty if it was read from a file that did not keep that. */
    public Optional<Provenance> provenance() {
        return Optional.ofNullable(model.provenance()).map(Provenance::new);
    }

    @Override
    public String toString() {
        return model.terms().formula() + " (" + family() + ")";
    }
}
