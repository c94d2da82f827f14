package org.shapefit.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Provenance;

class ProvenanceOnSparkTest extends OnSpark {
    @Test
    void theRecordIsThatOfALocalFitAndIsSaved(@TempDir Path folder) throws IOException {
        String formula = "y ~ x + g + I(2 * x)";
        Provenance local =
                Glm.of(formula).fit(Samples.TABLE).model().provenance().orElseThrow();
        String path = folder.resolve("stage").toString();
        new SparkGlm().setFormula(formula).fit(Samples.data(spark, 3)).save(path);
        SparkModel loaded = SparkModel.load(path);
        assertThat(loaded.file().provenance().orElseThrow()).hasToString(local.toString());
        assertThat(loaded.warnings()).isNotEmpty().isEqualTo(local.warnings());
    }

    @Test
    void anUnsmoothedCurveHasTheSameDigest() {
        SparkModel curve =
                new SparkIsotonic().setFeatureCol("x").setLabelCol("y").fit(Samples.data(spark, 2));
        assertThat(curve.file().provenance().orElseThrow().digest())
                .isEqualTo(Glm.of("y ~ x")
                        .fit(Samples.TABLE)
                        .model()
                        .provenance()
                        .orElseThrow()
                        .digest());
    }
}
