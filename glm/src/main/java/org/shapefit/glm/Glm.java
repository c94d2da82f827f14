package org.shapefit.glm;

import java.util.BitSet;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.SolverException;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.fit.Fit;
import org.shapefit.glm.internal.fit.ModelSpec;

/**
 * A generalised linear or additive model whose terms may have a known shape. Immutable.
 *
 * <pre>{@code
 * GlmFit fit = Glm.of("dead ~ increasing(dose)").withFamily(Family.binomial()).fit(table);
 * double[] risk = fit.model().predict(table);
 * }</pre>
 */
public final class Glm {
    final ModelSpec spec;

    Glm(ModelSpec spec) {
        this.spec = spec;
    }

    /**
     * Returns the Gaussian model with this formula.
     *
     * @throws IllegalArgumentException for a syntax error, with the place
     */
    public static Glm of(String formula) {
        return of(Formula.parse(formula));
    }

    /** Returns the Gaussian model with this formula. */
    public static Glm of(Formula formula) {
        return new Glm(new ModelSpec(formula.spec, Family.gaussian().likelihood, null, null, Extrapolation.KEEP_SHAPE));
    }

    /** Returns the model with another family. */
    public Glm withFamily(Family family) {
        return new Glm(
                new ModelSpec(spec.formula(), family.likelihood, spec.weights(), spec.trials(), spec.extrapolation()));
    }

    /** Returns the model with each row's weight in this column. A row of weight 0 has no influence. */
    public Glm withWeights(String column) {
        return new Glm(new ModelSpec(spec.formula(), spec.family(), column, spec.trials(), spec.extrapolation()));
    }

    /** Returns the binomial model whose response counts successes out of the trials in this column. */
    public Glm withTrials(String column) {
        return new Glm(new ModelSpec(spec.formula(), spec.family(), spec.weights(), column, spec.extrapolation()));
    }

    /** Returns the model with another rule for its curves beyond the data. */
    public Glm withExtrapolation(Extrapolation rule) {
        return new Glm(new ModelSpec(spec.formula(), spec.family(), spec.weights(), spec.trials(), rule));
    }

    /**
     * Fits the model on all cores, dropping rows that miss a value it needs. Each of about ten steps costs one pass
     * over the rows and O(p³) for p coefficients; the design matrix is never held.
     *
     * @throws IllegalArgumentException if a column is unknown or holds an impossible value, with the row
     * @throws SolverException if the constraints conflict or no optimum is found
     */
    public GlmFit fit(Table table) {
        Frame used = table.frame.only(spec.columns());
        BitSet dropped = used.incomplete();
        Frame complete = used.without(dropped);
        return new GlmFit(Fit.of(spec, new LocalRows(spec.response().informative(complete))), complete, dropped);
    }
}
