package org.shapefit.glm;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.model.CentileCurves;
import org.shapefit.glm.internal.model.FittedCentiles;

/**
 * The result of {@link Glm#fitCentiles}: the model, and how its curves fit the table. Each array has one entry for each
 * of the model's {@linkplain CentileModel#levels levels}. Immutable.
 */
public final class CentileFit {
    final FittedCentiles fit;
    private final Frame complete;
    private final BitSet dropped;

    CentileFit(FittedCentiles fit, Frame complete, BitSet dropped) {
        this.fit = fit;
        this.complete = complete;
        this.dropped = dropped;
    }

    /** Returns the model alone, without the rows. */
    public CentileModel model() {
        return new CentileModel(fit.model());
    }

    /** Returns each level's fitted value in each row of the table; NaN for a dropped row. */
    public double[][] fitted() {
        CentileCurves model = fit.model();

        // A row of weight 0 may hold what the fit never saw: a new level, or a value that a transform cannot take.
        BitSet unknown = model.terms().predictor().unpredictable(complete);
        double[][] known = model.fitted(complete.without(unknown));
        return Matrices.of(known.length, k -> Frame.spread(Frame.spread(known[k], unknown), dropped));
    }

    /** Returns each level's weighted check loss, without the roughness penalty. */
    public double[] losses() {
        return fit.losses();
    }

    /** Returns the weighted share of the rows that lie strictly below each curve. */
    public double[] sharesBelow() {
        return fit.sharesBelow();
    }

    /** Returns the share that lie on it. A quantile's curve passes through some rows, and with ties through many. */
    public double[] sharesOn() {
        return fit.sharesOn();
    }

    /** Returns the smoothing parameters, which all levels share, named as by {@link GlmFit#lambdas}. */
    public Map<String, Double> lambdas() {
        return fit.lambdas();
    }

    /** Returns the number of rows used. */
    public int rows() {
        return complete.size();
    }

    /** Returns the number of rows dropped for a missing value. */
    public int dropped() {
        return dropped.cardinality();
    }

    /** Returns sentences on anything that limits trust in the fit, such as a level too extreme for its rows. */
    public List<String> warnings() {
        return fit.warnings();
    }

    /** Returns the fit, with its warnings, as text for people. The layout may change. */
    public String summary() {
        return fit.text(rows(), dropped()) + Spelling.spacedWarnings(warnings());
    }

    @Override
    public String toString() {
        return summary();
    }
}
