package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DecisionCommandsTest {
    private static final Path PLANTS = Run.DATA.resolve("plant_growth.csv");

    @TempDir
    Path folder;

    private Path saved() {
        assertThat(Run.of("fit", PLANTS, "weight ~ group", "--save", folder.resolve("m.json"))
                        .status())
                .isZero();
        return folder.resolve("m.json");
    }

    /** R 4.2.2: the PRESS and the residual sum of squares of lm. */
    @Test
    void evaluateTakesAFormulaOrASavedModel() throws IOException {
        assertThat(Run.of("evaluate", PLANTS, "weight ~ group", "--folds", 30, "--json")
                        .json()
                        .get("rmse")
                        .asDouble())
                .isCloseTo(0.657094552579, within(1e-10));
        Path rows = Files.writeString(folder.resolve("new.csv"), Files.readString(PLANTS) + "5,other\n");
        JsonNode found = Run.of("evaluate", saved(), rows, "--json").json();
        assertThat(found.get("deviance").asDouble()).isCloseTo(10.49209, within(1e-9));
        assertThat(found.get("unscored").asInt()).isOne();
        Run.of("evaluate", saved(), rows, "--family", "poisson").assertRefused("--family does not apply");
        Run.of("evaluate", saved(), rows, "--plot", folder.resolve("r.png"));
        assertThat(folder.resolve("r.png")).isNotEmptyFile();
    }

    @Test
    void oneUnseenLevelNeedNotStopABatch() {
        Run.withInput("group\nctrl\nother\n", "predict", saved(), "-").assertRefused("other", "--unseen");
        assertThat(Run.withInput("group\nctrl\nother\n", "predict", saved(), "-", "--unseen", "missing", "--level", 0.9)
                        .out())
                .contains("ctrl,5.03")
                .containsPattern("other,,,");
    }

    @Test
    void exportPrintsSql() {
        assertThat(Run.of("export", saved(), "--sql", "sqlite").out()).contains("`group`", "WHEN 'trt2'");
        Run.of("export", saved(), "--sql", "oracle").assertRefused("ansi", "spark", "postgres");
        assertThat(Run.of("export", saved(), "--sql", "postgres").out()).contains("for PostgreSQL", "\"group\"");
        Run.of("export", saved(), "--sql", "spark", "--struct", "loan").assertRefused("no field of 'loan'");
    }

    @Test
    void searchRanksModelsAndHypotheses() throws IOException {
        assertThat(Run.of(
                                "search",
                                Run.DATA.resolve("air_quality.csv"),
                                "ozone ~ 1",
                                "--add",
                                "temp",
                                "--add",
                                "wind",
                                "--json")
                        .json()
                        .at("/models/0/model")
                        .asText())
                .isEqualTo("ozone ~ temp + wind");
        JsonNode weighed = Run.of(
                        "search", PLANTS, "weight ~ group", "--hypothesis", "group[trt2] >= group[trt1]", "--json")
                .json();
        assertThat(weighed.at("/models/0/weight").asDouble()).isGreaterThan(0.9);
        Run.of("search", PLANTS, "weight ~ group").assertRefused("--add");
    }

    @Test
    void theMinimumDoseIsInTheJson() throws IOException {
        assertThat(Run.of(
                                "test",
                                Run.DATA.resolve("tooth_growth.csv"),
                                "length ~ increasing(dose, smooth=false) + supplement",
                                "--minimum-dose",
                                "dose",
                                "--json")
                        .json()
                        .get("minimumDose")
                        .asText())
                .isEqualTo("1");
    }

    @Test
    void aRefutedOrderNamesNoDose() throws IOException {
        String rows = "dose,y\n0,0\n0,1\n0,2\n1,8\n1,9\n1,10\n2,4\n2,5\n2,6\n";
        String formula = "y ~ increasing(dose, smooth=false)";
        assertThat(Run.withInput(rows, "test", "-", formula, "--minimum-dose", "dose")
                        .out())
                .contains("the data refute", "No minimum effective dose can be established");
        JsonNode json = Run.withInput(rows, "test", "-", formula, "--minimum-dose", "dose", "--json")
                .json();
        assertThat(json.has("minimumDose")).isFalse();
        assertThat(json.get("orderRefuted").asBoolean()).isTrue();
        assertThat(json.get("orderPValue").asDouble()).isLessThan(0.01);
        assertThat(json.get("warnings").toString()).contains("refute the order");
    }

    @Test
    void datesAreShownAsDates() {
        String rows = "day,y\n2024-01-01,0\n2024-01-11,11\n2024-01-21,19\n2024-01-31,30\n";
        assertThat(Run.withInput(rows, "fit", "-", "y ~ increasing(day, smooth=false)")
                        .out())
                .contains("2024-01-21")
                .doesNotContain("19743");
        assertThat(Run.withInput(rows, "interval", "-", "y ~ day", "--inverse", "day=15")
                        .out())
                .contains("2024-01-16");
    }

    /** lme4 1.1.31: glmer with nAGQ = 25, and its confint. The average is R's integrate over the herds' normal law. */
    @Test
    void aMixedModelIsProfiledAndPredictedForEachKindOfGroup() throws IOException {
        Path herds = Run.DATA.resolve("cattle_pneumonia.csv");
        String formula = "cbind(cases, size - cases) ~ factor(period) + (1 | herd)";
        Path model = folder.resolve("herds.json");
        assertThat(Run.of("fit", herds, formula, "--family", "binomial", "--save", model)
                        .out())
                .contains("quadrature");
        assertThat(Run.of("interval", herds, formula, "--family", "binomial", "--of", "sd(herd)", "--json")
                        .json()
                        .get("intervals")
                        .get("sd(herd)")
                        .get("upper")
                        .asDouble())
                .isCloseTo(1.1112975, within(1e-4));
        assertThat(Run.withInput("period\n1\n", "predict", model, "-", "--new-group", "--level", 0.9)
                        .out())
                .contains("1,0.19793");
        assertThat(Run.withInput("period\n1\n", "predict", model, "-", "--average", "--level", 0.9)
                        .out())
                .contains("1,0.21625");
        Run.of("predict", model, herds, "--average", "--population").assertRefused("at most one");
    }

    /** The limits and the deviance are R's, as in BenchmarkDoseTest. */
    @Test
    void aBenchmarkDoseComesWithItsTestOfFit() throws IOException {
        Path study = Files.writeString(folder.resolve("study.csv"), "dose,n,k\n0,50,2\n10,50,5\n30,50,14\n100,50,31\n");
        JsonNode found = Run.of(
                        "interval",
                        study,
                        "k ~ dose",
                        "--family",
                        "binomial",
                        "--trials",
                        "n",
                        "--extra",
                        "dose=0.1",
                        "--gain",
                        "dose=0.1",
                        "--share",
                        "dose=0.5",
                        "--one-sided",
                        "--json")
                .json();
        assertThat(found.at("/intervals/extra dose=0.1/lower").asDouble()).isCloseTo(22.80661265, within(1e-5));
        assertThat(found.at("/intervals/gain dose=0.1/lower").asDouble()).isCloseTo(25.00287065, within(1e-5));
        assertThat(found.at("/intervals/share dose=0.5/upper").asDouble()).isCloseTo(64.7503888, within(1e-5));
        assertThat(found.at("/fitTests/dose/statistic").asDouble()).isCloseTo(4.459297095, within(1e-6));
        assertThat(Run.of("interval", study, "k ~ dose", "--gain", "dose=5").out())
                .contains("Not tested", "replicates");
        Run.of("interval", study, "k ~ dose", "--fit-test", "dose").assertRefused("needs replicates");
        Run.of("interval", study, "k ~ dose", "--extra", "dose=0.1").assertRefused("needs a probability");
    }
}
