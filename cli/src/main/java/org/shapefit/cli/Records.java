package org.shapefit.cli;

import java.util.List;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Provenance;
import org.shapefit.glm.internal.data.Digest;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.io.ModelFile;

/** Makes the record of an unsmoothed fit, and shows what any model's record holds. */
final class Records {
    private Records() {}

    /** Returns the digest of some columns of numbers or outcomes, in the rows that have weight. */
    static Digest digest(Frame rows, List<String> columns, double[] weights) {
        Frame used = rows.only(columns).without(Vectors.where(weights.length, row -> weights[row] == 0));
        return Digest.of(columns, new LocalRows(used.changed((name, column) -> used.quantities(name))));
    }

    /**
     * Gives the fit's warnings, after scoring has given its own, and leaves out any that it would repeat.
     *
     * @param toldOfSeparation whether one of scoring's own says that the fitted data were separated
     */
    static void recall(ModelFile saved, Console console, boolean toldOfSeparation) {
        List<String> given = console.warnings();
        for (String warning : saved.provenance().map(Provenance::warnings).orElse(List.of())) {
            if (!given.contains(warning) && !(toldOfSeparation && warning.startsWith(FitRecord.SEPARATED))) {
                console.warn(FitRecord.recalled(warning));
            }
        }
    }
}
