package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.shapefit.glm.CoefficientEstimate;
import org.shapefit.glm.Family;
import org.shapefit.glm.FittedTerm;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Scorer;
import org.shapefit.glm.Table;

/** The figures of a summary. Expected values are those of glm, lm, AIC and confint in R 4.2.2. */
class ReadingTest {
    @Test
    void aLogisticFitHasOddsRatios() {
        GlmFit fit =
                Glm.of("low ~ weight + smoke").withFamily(Family.binomial()).fit(Published.read("low_birth_weight"));
        assertThat(new double[] {fit.nullDeviance(), fit.residualDegrees(), fit.aic()})
                .containsExactly(new double[] {234.671996193, 186, 230.340650686}, within(1e-8));
        CoefficientEstimate smoke = fit.estimates(0.95).get(2);
        assertThat(new double[] {smoke.lower(), smoke.upper()})
                .containsExactly(new double[] {0.0402755636924, 1.31307092829610}, within(1e-7));
        assertThat(smoke.ratio()).hasValue(Math.exp(smoke.estimate()));
        assertThat(fit.estimates(0.95).get(0).ratio()).isEmpty();
        assertThat(fit.summary()).contains("Odds ratio", "weight is 0");
    }

    @Test
    void aLinearFitHasStudentsIntervals() {
        GlmFit fit = Glm.of("ozone ~ temp + wind").fit(Published.read("air_quality"));
        assertThat(new double[] {
                    fit.devianceExplained(),
                    fit.aic(),
                    fit.estimates(0.95).get(1).lower()
                })
                .containsExactly(new double[] {0.568709654641, 1049.741011286614, 1.34495622612}, within(1e-8));
    }

    @Test
    void theNullModelKeepsOffsetsAndMayLackAnIntercept() {
        GlmFit rates = Glm.of("claims ~ district + offset(log(holders))")
                .withFamily(Family.poisson())
                .fit(Published.read("insurance_claims"));
        assertThat(new double[] {rates.nullDeviance(), rates.aic()})
                .containsExactly(new double[] {236.258958879, 548.851280619}, within(1e-7));
        assertThat(rates.summary()).contains("Rate ratio");
        assertThat(Glm.of("low ~ 0 + weight")
                        .withFamily(Family.binomial())
                        .fit(Published.read("low_birth_weight"))
                        .nullDeviance())
                .isCloseTo(262.009634252, within(1e-8));
    }

    @Test
    void shortUnsmoothedTermsShowTheirLevelsAndAFallingLinkIsNamed() {
        Table table = Table.of("x", new double[] {1, 2, 3, 4}, "y", new double[] {1, 4, 2, 6});
        assertThat(Glm.of("y ~ increasing(x, smooth=false)")
                        .fit(table)
                        .fittedLevels()
                        .values()
                        .iterator()
                        .next()
                        .get("3"))
                .isCloseTo(3, within(1e-12));
        assertThat(Glm.of("y ~ decreasing(x, smooth=false)")
                        .withFamily(Family.gamma())
                        .fit(table)
                        .notes())
                .anyMatch(note -> note.contains("link falls"));
    }

    @Test
    void aTermIsReadOnTheRawScaleAndItsPartsAddUpToTheScore() {
        GlmFit fit = Glm.of("y ~ log(x) + z")
                .fit(Table.of(
                        "x", new double[] {1, 2, 4, 8}, "z", new double[] {0, 1, 1, 0}, "y", new double[] {0, 6, 7, 3
                        }));
        FittedTerm term = fit.model().terms().get(0);
        // y is log₂ x + 5z, whose terms have the means 1.5 and 2.5.
        assertThat(new double[] {term.at(4), term.slopeAt(4), term.value(Math.log(4))})
                .containsExactly(new double[] {0.5, 0.25 / Math.log(2), 0.5}, within(1e-9));
        Scorer scorer = fit.model().scorer();
        assertThat(scorer.contributions(new double[] {4, 0}, new String[2]))
                .containsExactly(new double[] {0.5, -2.5}, within(1e-12));
        assertThat(scorer.contributions(Map.of("x", 4, "z", 0)).keySet()).containsExactly("z", "log(x)");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> scorer.score(Map.of("x", 4)))
                .withMessageContaining("'z'");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> scorer.score(new double[] {-1, 0}))
                .withMessageContaining("log(x)");
    }
}
