package org.shapefit.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.CentileModel;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.io.ModelFile;
import org.shapefit.scoring.internal.ModelFormat;
import org.shapefit.scoring.internal.SavedCalibration;
import org.shapefit.scoring.internal.SavedCentiles;
import org.shapefit.scoring.internal.SavedCurve;
import org.shapefit.scoring.internal.SavedGlm;
import org.shapefit.scoring.internal.SavedModel;
import org.shapefit.scoring.internal.SavedUnsmoothed;
import org.shapefit.scoring.internal.Unsmoothed;

/**
 * A model as it travels and is saved, with what a schema needs to be checked without parsing it.
 *
 * @param classes as {@link Output#classes} counts them
 * @param defaults the values of parameters that the model itself shows
 * @param warnings those of its fit
 */
record Packed(
        byte[] json,
        List<String> columns,
        Inputs inputs,
        boolean isCurve,
        int classes,
        boolean hasBands,
        Map<String, String> defaults,
        List<String> warnings)
        implements Serializable {
    static Packed of(ModelFile file) {
        return Wire.run(() -> {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            file.write(bytes);
            return of(bytes.toByteArray());
        });
    }

    static Packed of(byte[] json) {
        SavedModel saved = parsed(json);
        FitRecord fit = saved.provenance();
        List<String> warnings = fit == null ? List.of() : fit.warnings();
        if (saved instanceof SavedGlm glm) {
            Distribution law = glm.model().law();
            return new Packed(
                    json,
                    saved.columns(),
                    saved.inputs(),
                    false,
                    Output.classes(law),
                    glm.model().uncertainty() != null,
                    Map.of(
                            "formula",
                            Access.get().model(glm.model()).formula().toString(),
                            "family",
                            law.name(),
                            "link",
                            law.link().toString()),
                    warnings);
        }
        if (saved instanceof SavedCentiles centiles) {
            CentileModel model = Access.get().model(centiles.model());
            String level = "quantile(" + Spelling.exact(model.levels()[centiles.level()]) + ")";
            return new Packed(
                    json,
                    saved.columns(),
                    saved.inputs(),
                    false,
                    0,
                    false,
                    Map.of("formula", model.formula().toString(), "family", level),
                    warnings);
        }
        Unsmoothed function = ((SavedUnsmoothed) saved).function();
        boolean curve = function instanceof SavedCurve || function instanceof SavedCalibration;
        return new Packed(
                json,
                saved.columns(),
                saved.inputs(),
                curve,
                2,
                false,
                curve ? Map.of("featuresCol", saved.columns().get(0)) : Map.of(),
                warnings);
    }

    static SavedModel parsed(byte[] json) {
        return Wire.run(() -> ModelFormat.read(new ByteArrayInputStream(json), SavedStage.FILE));
    }
}
