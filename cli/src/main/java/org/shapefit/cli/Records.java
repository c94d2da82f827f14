package org.shapefit.cli;

import java.util.List;
import org.shapefit.glm.Provenance;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.io.ModelFile;

/** Shows what a saved model's record of its fit holds. */
final class Records {
    private Records() {}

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
