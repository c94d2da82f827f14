package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;

class RatiosTest {
    private static final Table BIRTHS = Published.read("low_birth_weight");
    private static final Table LUNGS = Published.read("lung_cancer_trial");

    private static GlmModel births(String terms) {
        return Glm.of("low ~ " + terms)
                .withFamily(Family.binomial())
                .fit(BIRTHS)
                .model();
    }

    private static GlmModel lungs(String family, String terms) {
        return Glm.of("Surv(time, died) ~ " + terms)
                .withFamily(Family.parse(family))
                .fit(LUNGS)
                .model();
    }

    private static double[] row(RatioTable ratios, int row) {
        Table table = ratios.table();
        return new double[] {table.numbers("ratio")[row], table.numbers("lower")[row], table.numbers("upper")[row]};
    }

    /** R 4.2.2: the contrast of glm's coefficients, with its Wald limits from vcov. */
    @Test
    void eachLevelHasItsOwnOddsRatio() {
        Ratios ratios = Ratios.of(births("weight * smoke + age"), "weight")
                .withReference(120)
                .over(150);
        RatioTable both = ratios.pointwise(0.95);
        assertThat(both.table().names()).containsExactly("weight", "smoke", "ratio", "lower", "upper");
        assertThat(row(both, 0)).containsExactly(1, 1, 1);
        assertThat(row(both, 1)).containsExactly(new double[] {0.5151089751, 0.2795153542, 0.949276139}, within(1e-6));
        assertThat(row(both, 3)).containsExactly(new double[] {0.8470683206, 0.5442181051, 1.3184506965}, within(1e-6));
        assertThat(row(ratios.at(Table.of("smoke", new double[] {1})).pointwise(0.95), 1))
                .containsExactly(row(both, 3));
        assertThat(List.of(both.kind(), both.column(), both.reference()))
                .containsExactly("Odds ratio", "weight", "120");
        assertThat(both.level()).isEqualTo(0.95);
        assertThat(both.warnings()).isEmpty();
        assertThat(both.toString()).contains("Odds ratio against weight = 120, with 95% pointwise limits");
    }

    /** R's survival: coxph, and the delta method on survreg's coefficient and log scale. */
    @Test
    void hazardRatiosAreThoseOfR() {
        RatioTable cox = Ratios.of(lungs("cox", "karnofsky + age"), "karnofsky")
                .withReference(60)
                .over(80)
                .pointwise(0.95);
        assertThat(row(cox, 0)).containsExactly(1, 1, 1);
        assertThat(row(cox, 1)).containsExactly(new double[] {0.5095961667, 0.4156486406, 0.6247783048}, within(1e-6));
        Ratios weibull = Ratios.of(lungs("weibull", "karnofsky + age"), "karnofsky")
                .withReference(60)
                .over(80);
        assertThat(weibull.pointwise(0.95).kind()).isEqualTo("Time ratio");
        assertThat(row(weibull.forHazards().pointwise(0.95), 1))
                .containsExactly(new double[] {0.5046499365, 0.4120295124, 0.6180905753}, within(1e-6));
    }

    /** Two lines' errors are independent here, so Šidák's multiplier is exact: 2.2365, against 1.96. */
    @Test
    void aSimultaneousBandCoversEveryCurve() {
        Ratios ratios =
                Ratios.of(births("weight * smoke"), "weight").withReference(120).over(150);
        double[] one = row(ratios.pointwise(0.95), 1);
        RatioTable all = ratios.simultaneous(0.95, 1);
        assertThat(all.isSimultaneous()).isTrue();
        assertThat(1.959964 * Math.log(row(all, 1)[2] / one[0]) / Math.log(one[2] / one[0]))
                .isCloseTo(2.2365, within(0.05));
    }

    @ParameterizedTest
    @ValueSource(strings = {"decreasing(weight)", "increasing(I(1 / weight))", "decreasing(weight, by=factor(smoke))"})
    void theBandKeepsTheShapeAndTheRatiosAreThoseOfThePredictions(String term) {
        GlmModel model = births(term + " + smoke");
        Table curve = Ratios.of(model, "weight")
                .withReference(130)
                .at(Table.of("smoke", new double[] {1}))
                .pointwise(0.95)
                .curves();
        double[] x = curve.numbers("weight");
        double[] logits = Vectors.map(
                model.predict(Table.of("weight", x, "smoke", Vectors.filled(x.length, 1))), Link.LOGIT::apply);
        int reference = Arrays.binarySearch(x, 130);
        assertThat(curve.numbers("ratio"))
                .containsExactly(Vectors.map(logits, logit -> Math.exp(logit - logits[reference])), within(1e-9));
        for (String side : List.of("lower", "upper")) {
            double[] limit = curve.numbers(side);
            assertThat(limit[reference]).isCloseTo(1, within(1e-12));
            assertThat(IntStream.range(1, x.length)).allMatch(i -> limit[i] <= limit[i - 1] + 1e-9);
        }
    }

    /** With one factor the odds ratio is the cross product, and its error Woolf's: 29 of 115 against 30 of 74. */
    @Test
    void aFactorHasARowForEachLevel() {
        RatioTable ratios = Ratios.of(births("factor(smoke)"), "smoke")
                .withReference("1")
                .over(List.of("0"))
                .pointwise(0.95);
        double odds = (29.0 / 86) / (30.0 / 44);
        double factor = Math.exp(1.959963985 * Math.sqrt(1.0 / 29 + 1.0 / 86 + 1.0 / 30 + 1.0 / 44));
        assertThat(row(ratios, 0)).containsExactly(new double[] {odds, odds / factor, odds * factor}, within(1e-6));
        Table bins = Ratios.of(births("cut(weight, c(0, 110, 110.5, 112.2, 300))"), "weight")
                .pointwise(0.95)
                .table();
        assertThat(bins.text("weight")).hasSize(3).doesNotHaveDuplicates();
    }

    /**
     * The smokers' odds ratio again, and that of the mothers over 150 pounds to those of at most 110: 7 of 36 against
     * 25 of 53.
     */
    @Test
    void theRowsAreInTheUnitsOfTheColumn() {
        RatioTable doubled =
                Ratios.of(births("factor(I(2 * smoke + 1))"), "smoke").pointwise(0.95);
        assertThat(doubled.table().text("smoke")).containsExactly("0", "1");
        assertThat(row(doubled, 1)[0]).isCloseTo((30.0 / 44) / (29.0 / 86), within(1e-6));
        RatioTable twice = Ratios.of(births("factor(weight > 110) + factor(weight > 150)"), "weight")
                .withReference(100)
                .over(120, 200)
                .pointwise(0.95);
        assertThat(twice.table().numbers("weight")).containsExactly(100, 120, 200);
        assertThat(row(twice, 2)[0]).isCloseTo((7.0 / 29) / (25.0 / 28), within(1e-6));
    }

    @Test
    void whatHasNoRatioIsRefused() {
        GlmModel within = Glm.of("low ~ decreasing(weight)")
                .withFamily(Family.binomial())
                .withExtrapolation(Extrapolation.MISSING)
                .fit(BIRTHS)
                .model();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Ratios.of(within, "weight").over(300).pointwise(0.95))
                .withMessageContaining("not extrapolated");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Ratios.of(Glm.of("low ~ age").fit(BIRTHS).model(), "age"))
                .withMessageContaining("logit or the log link");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Ratios.of(births("age * weight"), "age").pointwise(0.95))
                .withMessageContaining("depend on 'weight'");
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        Ratios.of(births("age"), "age").withReference("old").pointwise(0.95))
                .withMessageContaining("takes a number");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Ratios.of(births("factor(smoke)"), "smoke")
                        .withReference(2)
                        .pointwise(0.95))
                .withMessageContaining("unknown level");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Ratios.of(births("age"), "age").forHazards())
                .withMessageContaining("weibull and cox");
    }
}
