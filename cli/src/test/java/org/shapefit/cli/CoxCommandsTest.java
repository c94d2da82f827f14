package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shapefit.io.TableFile;

class CoxCommandsTest {
    private static final Path HEART = Run.DATA.resolve("heart_transplants.csv");
    private static final String FORMULA = "Surv(start, stop, event) ~ age + strata(surgery)";

    /**
     * survival 3.5: coxph(Surv(start, stop, event) ~ age + strata(surgery), ties = "breslow"), and its survfit at day
     * 365.
     */
    @Test
    void aFitIsSavedReportedAndGivesSurvivalByStratum(@TempDir Path folder) throws IOException {
        Path model = folder.resolve("model.json");
        Path report = folder.resolve("report.html");
        JsonNode fit = Run.of(
                        "fit",
                        HEART,
                        FORMULA,
                        "--family",
                        "cox",
                        "--ties",
                        "breslow",
                        "--save",
                        model,
                        "--report",
                        report,
                        "--json")
                .json();
        assertThat(fit.at("/coefficients/age").asDouble()).isCloseTo(0.030306165, within(1e-8));
        assertThat(fit.at("/proportionalHazards/age").asDouble()).isCloseTo(0.363927764, within(1e-6));
        assertThat(report).content().contains("Hazard ratio", "Proportional hazards", "Survival");
        Path out = folder.resolve("out.csv");
        Run.withInput("age,surgery\n50,0\n50,1\n", "predict", model, "-", "--survival", 365, "--out", out);
        assertThat(TableFile.of(out).read().numbers("prediction"))
                .containsExactly(new double[] {0.226038008, 0.585423401}, within(1e-7));
    }

    @Test
    void tiesNeedCox() {
        Run run = Run.of("fit", HEART, "stop ~ age", "--ties", "efron");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("--ties needs --family cox");
    }
}
