package org.shapefit.glm;

import java.util.List;
import java.util.Map;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.FitRecord;

/** How a model was fitted, to what, and with which warnings. A model file keeps it, and it holds no rows. Immutable. */
public final class Provenance {
    private final FitRecord fit;

    Provenance(FitRecord fit) {
        this.fit = fit;
    }

    /**
     * Returns the formula that was asked for, with any dot written out. An unsmoothed model's only names its columns.
     */
    public String formula() {
        return fit.formula();
    }

    /** Returns it with what the data added or chose, such as interactions, the cuts of bins, and terms for gaps. */
    public String fittedFormula() {
        return fit.fittedFormula();
    }

    /** Returns the options, such as {@code family} and {@code weights}, mostly by their names on the command line. */
    public Map<String, String> options() {
        return fit.options();
    }

    /** Returns the version of ShapeFit that fitted the model. */
    public String version() {
        return fit.version();
    }

    /** Returns the number of rows that were fitted, without those that were dropped or have no weight. */
    public long rows() {
        return fit.rows();
    }

    /**
     * Returns a fingerprint of the names and values of the columns used, in those rows. Their order does not matter,
     * nor whether they were on Spark. It shows an accidental change, and is not cryptographic.
     */
    public String digest() {
        return fit.digest();
    }

    /** Returns the fit's warnings, which whoever scores with the model should see. */
    public List<String> warnings() {
        return fit.warnings();
    }

    @Override
    public String toString() {
        return formula() + " (" + fit.optionsText() + "), fitted by ShapeFit " + version() + " to "
                + Spelling.count(rows(), "row") + " with digest " + digest();
    }
}
