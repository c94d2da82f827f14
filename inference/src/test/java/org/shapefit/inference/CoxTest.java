package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Formula;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.glm.Term;
import org.shapefit.glm.Ties;

/**
 * The references are from R 4.2.2 and survival 3.5, on the veterans' trial with the columns that {@link #trial} adds.
 */
class CoxTest {
    private static final Table TRIAL = trial();
    private static final String LATE = "Surv(start, time, died) ~ karnofsky + age + strata(cell)";

    private static Table trial() {
        Table lung = Published.read("lung_cancer_trial");
        double[] time = lung.numbers("time");
        int rows = lung.rows();
        return Table.builder()
                .add("time", time)
                .add("died", lung.numbers("died"))
                .add("karnofsky", lung.numbers("karnofsky"))
                .add("age", lung.numbers("age"))
                .add("w", Vectors.of(rows, i -> 0.5 + i % 4 / 2.0))
                .add("start", Vectors.of(rows, i -> Math.floor(time[i] * (i % 3) / 4)))
                .add("id", Vectors.of(rows, i -> Math.floorDiv(i, 3)))
                .add(
                        "cell",
                        IntStream.range(0, rows)
                                .mapToObj(
                                        i -> List.of("adeno", "large", "small").get(i / 2 % 3))
                                .toArray(String[]::new))
                .build();
    }

    private static Glm cox(String formula) {
        return Glm.of(formula).withFamily(Family.cox());
    }

    private static double[] values(Map<String, Double> named) {
        return named.values().stream().mapToDouble(value -> value).toArray();
    }

    /** coxph(Surv(time, died) ~ karnofsky + age + cell), with concordance and cox.zph. */
    @Test
    void tiedTimesGiveWhatCoxphDoes() {
        GlmFit fit = cox("Surv(time, died) ~ karnofsky + age + cell").fit(TRIAL);
        assertThat(values(fit.coefficients()))
                .containsExactly(
                        new double[] {-0.03425309899, -0.002108837069, -0.08883754488, 0.2759718032}, within(1e-8));
        assertThat(values(fit.standardErrors()))
                .containsExactly(
                        new double[] {0.005252281435, 0.009163944148, 0.2246380751, 0.2207434239}, within(1e-8));
        assertThat(fit.logLikelihood()).isCloseTo(-482.9203876, within(1e-6));
        assertThat(fit.nullDeviance()).isCloseTo(2 * 505.4490549, within(1e-6));
        assertThat(fit.edf()).isCloseTo(4, within(1e-9));
        assertThat(fit.concordance().orElseThrow()).isCloseTo(0.7093934575, within(1e-9));
        assertThat(values(fit.proportionalHazards()))
                .containsExactly(
                        new double[] {0.0001893246939, 0.2040707453, 0.5933843468, 0.000826246401}, within(1e-7));
        assertThat(Evaluation.of(fit.model(), TRIAL).concordance()).isEqualTo(fit.concordance());
        assertThat(Evaluation.of(fit.model(), TRIAL).deviance()).isCloseTo(fit.deviance(), within(1e-8));
        assertThat(fit.warnings()).isEmpty();
    }

    /** coxph(Surv(start, time, died) ~ karnofsky + age + strata(cell), weights = w, robust = FALSE). */
    @Test
    void soDoWeightsStrataAndLateEntry() {
        Formula typed = Formula.of("time", Term.linear("karnofsky"), Term.linear("age"))
                .withEvent("died")
                .withEntry("start")
                .withStrata("cell");
        assertThat(typed).hasToString(LATE);
        GlmFit fit = Glm.of(typed)
                .withFamily(Family.cox(Ties.EFRON))
                .withWeights("w")
                .fit(TRIAL);
        assertThat(values(fit.coefficients()))
                .containsExactly(new double[] {-0.02813735689, -0.009746429906}, within(1e-8));
        assertThat(values(fit.standardErrors()))
                .containsExactly(new double[] {0.004926790365, 0.008989371166}, within(1e-8));
        assertThat(fit.logLikelihood()).isCloseTo(-411.0315290, within(1e-6));
        assertThat(fit.concordance().orElseThrow()).isCloseTo(0.6707840030, within(1e-9));
    }

    /**
     * survfit(…, conf.type = "log-log") at day 50, its medians, residuals and cox.zph, for that model without weights.
     */
    @Test
    void survivalCurvesAndResidualsAreSurvfits() {
        GlmFit fit = cox(LATE).fit(TRIAL);
        Table patients = Table.builder()
                .add("karnofsky", new double[] {60, 30})
                .add("age", new double[] {50, 70})
                .add("cell", new String[] {"large", "adeno"})
                .build();
        Band band = Bands.ofSurvival(fit, patients, 50, 0.95);
        assertThat(band.estimate()).containsExactly(new double[] {0.4410811833, 0.3529951802}, within(1e-8));
        assertThat(band.lower()).containsExactly(new double[] {0.2477179041, 0.1494834322}, within(1e-7));
        assertThat(band.upper()).containsExactly(new double[] {0.6187114209, 0.5652330833}, within(1e-7));
        assertThat(fit.model().predictQuantile(patients, 0.5)).containsExactly(44, 24);
        assertThat(fit.model().predictSurvival(patients, 5000)).containsOnly(Double.NaN);
        assertThat(Arrays.copyOf(fit.residuals(), 3))
                .containsExactly(new double[] {0.36923383669, -1.95612784859, 0.09048884187}, within(1e-7));
        assertThat(Arrays.copyOf(fit.devianceResiduals(), 3))
                .containsExactly(new double[] {0.42798651745, -1.32079339482, 0.09337206014}, within(1e-7));
        assertThat(values(fit.proportionalHazards()))
                .containsExactly(new double[] {0.0275382041, 0.5269517641, 0.0609508957}, within(1e-7));
    }

    /**
     * Our sandwich is a one-step jackknife, so it lies between coxph's plain one and the jackknife of 46 whole refits.
     */
    @Test
    void clusteredErrorsLieBetweenTheSandwichAndTheJackknife() {
        Map<String, Double> errors = cox("Surv(time, died) ~ karnofsky + age")
                .withClusters("id")
                .fit(TRIAL)
                .standardErrors();
        assertThat(errors.get("karnofsky")).isBetween(0.005259123210, 0.005795152967);
        assertThat(errors.get("age")).isBetween(0.008325029614, 0.009044178003);
    }

    /**
     * coxph ties times that differ by rounding, so its fit is that of whole days; cox.zph's time scale ignores the
     * weights.
     */
    @Test
    void timesThatDifferByRoundingAreTied() {
        GlmFit fit = cox("Surv(start / 10, start / 10 + (time - start) / 10, died) ~ karnofsky + age + strata(cell)")
                .withWeights("w")
                .fit(TRIAL);
        assertThat(values(fit.coefficients()))
                .containsExactly(new double[] {-0.02813735689, -0.009746429906}, within(1e-8));
        assertThat(values(fit.proportionalHazards()))
                .containsExactly(new double[] {0.05244039676, 0.46338227306, 0.10455531511}, within(1e-7));
    }

    /** What all the rows at risk share drops out, here a rise of e²⁰ in the risk from each period to the next. */
    @ParameterizedTest
    @CsvSource({"-600", "600"})
    void aPredictorMayDriftFarBetweenRiskSets(int drift) {
        GlmFit level = cox("Surv(time, died) ~ karnofsky + age + strata(cell)").fit(TRIAL);
        String period = "((cell == 'large') + 2 * (cell == 'small'))";
        GlmFit drifting = cox("Surv(1000 * P, 1000 * P + time, died) ~ I(karnofsky + D * P) + age"
                        .replace("P", period)
                        .replace("D", "(" + drift + ")"))
                .fit(TRIAL);
        assertThat(values(drifting.coefficients())).containsExactly(values(level.coefficients()), within(1e-8));
        assertThat(values(drifting.standardErrors())).containsExactly(values(level.standardErrors()), within(1e-8));
    }

    /** Splitting a row in time changes no risk set, and Breslow's ties make a count a weight. */
    @Test
    void aSplitRowAndAWeightedOneChangeNothing() {
        int rows = TRIAL.rows();
        Table twice =
                TRIAL.select(IntStream.range(0, 2 * rows).map(i -> i % rows).toArray());
        double[] time = twice.numbers("time");
        Table split = Table.builder()
                .add("karnofsky", twice.numbers("karnofsky"))
                .add("from", Vectors.of(2 * rows, i -> i < rows ? -1 : Math.floor(time[i] / 2)))
                .add("to", Vectors.of(2 * rows, i -> i < rows ? Math.floor(time[i] / 2) : time[i]))
                .add("died", Vectors.of(2 * rows, i -> i < rows ? 0 : twice.numbers("died")[i]))
                .build();
        String curve = " ~ decreasing(karnofsky, smooth=false)";
        assertThat(cox("Surv(from, to, died)" + curve).fit(split).deviance())
                .isCloseTo(cox("Surv(time, died)" + curve).fit(TRIAL).deviance(), within(1e-7));
        Glm breslow = Glm.of("Surv(time, died) ~ age").withFamily(Family.cox(Ties.BRESLOW));
        assertThat(breslow.withWeights("karnofsky").fit(TRIAL).standardErrors().get("age"))
                .isCloseTo(
                        breslow.withCounts("karnofsky")
                                .fit(TRIAL)
                                .standardErrors()
                                .get("age"),
                        within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"I(died == 0 & age > 60)", "I(time < 8)", "I(died == 1)", "I(died == 1 | time < 100)"})
    void aGroupThatNeverFailsOrAlwaysFailsFirstIsNamed(String group) {
        GlmFit fit = cox("Surv(time, died) ~ karnofsky + " + group).fit(TRIAL);
        assertThat(fit.warnings())
                .anyMatch(warning -> warning.contains("separated") && warning.contains("mean nothing: " + group + "."));
    }

    @Test
    void whatTheStrataAbsorbIsAliased() {
        GlmFit fit = cox("Surv(time, died) ~ age + cell + I(age + 3 * (cell == 'large')) + strata(cell)")
                .fit(TRIAL);
        assertThat(fit.warnings()).hasSize(2).allMatch(warning -> warning.contains("constant within each set"));
        assertThat(fit.deviance())
                .isCloseTo(
                        cox("Surv(time, died) ~ age + strata(cell)").fit(TRIAL).deviance(), within(1e-8));
    }

    @Test
    void aStratumWithoutEventsIsNamed() {
        assertThat(cox("Surv(time, died == 1 & cell != 'large') ~ age + strata(cell)")
                        .fit(TRIAL)
                        .warnings())
                .singleElement()
                .asString()
                .contains("1 of the 3 strata", "'large'");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "Surv(time, start, died) ~ age; but must be after the start",
                "Surv(time, died > 1) ~ age; there are no events",
                "Surv(time, age) ~ karnofsky; an event must be 1",
                "Surv(time, died) ~ age + strata(time, karnofsky, id, w); carry no information",
                "Surv(time, died) ~ age + strata(log(id)); names of columns"
            })
    void badInputIsRefusedByName(String formula, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> cox(formula).fit(TRIAL))
                .withMessageContaining(cause);
    }

    /** concordance(Surv(time, died) ~ round(eta, 7), reverse = TRUE), where the rounding ties what the shape pools. */
    @ParameterizedTest
    @CsvSource({"'increasing(age, smooth=false)', 0.534416174466", "increasing(age), 0.517946388005"})
    void rowsThatAShapePoolsAreTiedInTheConcordance(String term, double expected) {
        GlmFit fit = cox("Surv(time, died) ~ " + term).fit(TRIAL);
        assertThat(fit.concordance().orElseThrow()).isCloseTo(expected, within(1e-11));
        assertThat(Evaluation.of(fit.model(), TRIAL).concordance().orElseThrow())
                .isCloseTo(expected, within(1e-11));
    }
}
