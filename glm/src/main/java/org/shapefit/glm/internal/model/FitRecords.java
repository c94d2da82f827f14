package org.shapefit.glm.internal.model;

import java.util.List;
import java.util.Locale;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Digest;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.design.Dependence;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.design.Shrinkage;
import org.shapefit.glm.internal.fit.Estimate;

/** Writes down what was asked of a GLM, and what it was fitted to. */
final class FitRecords {
    private FitRecords() {}

    /** Returns the record of a fit, given the model as it was asked for. It costs one pass over the rows. */
    static FitRecord of(ModelSpec asked, Estimate estimate, String fittedFormula, List<String> warnings) {
        Rows rows = estimate.likelihood().rows();
        return FitRecord.of(
                asked.formula().toString(),
                fittedFormula,
                options(asked, estimate.problem().shrinkage()),
                Digest.of(asked.columns(), rows),
                Lists.union(rows.warnings(), warnings));
    }

    /** Beside the family and link, an option at its default is left out. */
    private static Fields options(ModelSpec asked, Shrinkage used) {
        Dependence errors = asked.dependence();
        boolean chosen = Double.isNaN(asked.shrinkage().strength());
        return new Fields()
                .put("family", asked.law().name())
                .put("link", asked.law().link().toString())
                .put("weights", asked.weighting().weights())
                .put("counts", asked.weighting().counts())
                .put("trials", asked.weighting().trials())
                .put(
                        "constraints",
                        asked.constraints().isEmpty()
                                ? null
                                : String.join("; ", Lists.map(asked.constraints(), Object::toString)))
                .put("robust", errors.asked().robust() ? "yes" : null)
                .put("cluster", errors.asked().clusters())
                .put("ar1", errors.time())
                .put("covariance", errors.covariance() == null ? null : "given")
                .put("missing", asked.fills() == null ? null : "level")
                .put(
                        "extrapolation",
                        asked.extrapolation() == Extrapolation.KEEP_SHAPE ? null : Spelling.of(asked.extrapolation()))
                .put("interactions", asked.seeksInteractions() ? "auto" : null)
                .put("firth", used.kind() == Shrinkage.Kind.FIRTH ? "yes" : null)
                .put("penalty", used.isOfSlopes() ? used.kind().name().toLowerCase(Locale.ROOT) : null)
                .put("strength", used.isOfSlopes() ? used.strength() : Double.NaN)
                .put("strengthChosen", chosen ? "by cross-validation" : null);
    }
}
