package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;

class FirthTest {
    private static final Table BIRTHS = Published.read("low_birth_weight");
    private static final Table SEPARATED =
            Table.of("x", new double[] {1, 2, 3, 4, 5, 6, 7, 8}, "y", new double[] {0, 0, 0, 0, 1, 1, 1, 1});

    private static Glm logistic(String formula) {
        return Glm.of(formula).withFamily(Family.binomial()).withFirth();
    }

    /** brglm2: glm(..., method = "brglmFit", type = "MPL_Jeffreys", epsilon = 1e-12). */
    @ParameterizedTest
    @CsvSource({
        "logit, 1.6259721904816, -0.0159108422519, 1.6982980430374",
        "probit, 0.97450435772860, -0.00933904755168, 1.03163935840347",
        "cloglog, 0.8637246799994, -0.0125643493999, 1.3084439471470"
    })
    void eachLinkAgreesWithR(String link, double intercept, double weight, double hypertension) {
        Map<String, Double> found = logistic("low ~ age + weight + smoke + hypertension")
                .withFamily(Family.binomial().withLink(Link.parse(link)))
                .fit(BIRTHS)
                .coefficients();
        assertThat(new double[] {found.get("(Intercept)"), found.get("weight"), found.get("hypertension")})
                .containsExactly(new double[] {intercept, weight, hypertension}, within(1e-8));
    }

    /** In a saturated model the penalty adds half an event, and half a non-event, to each group (Firth, 1993). */
    @ParameterizedTest
    @ValueSource(ints = {3, 700})
    void eachLevelGetsHalfAnEvent(int levels) {
        Table table = Table.of(
                "g",
                Vectors.of(levels, g -> g),
                "events",
                Vectors.of(levels, g -> g % 4),
                "n",
                Vectors.filled(levels, 9));
        GlmFit risks = logistic("events ~ factor(g)").withTrials("n").fit(table);
        assertThat(risks.fitted()).containsExactly(Vectors.of(levels, g -> (g % 4 + 0.5) / 10), within(1e-8));
        assertThat(risks.warnings()).noneMatch(warning -> warning.contains("finite"));
        assertThat(Glm.of("events ~ factor(g)")
                        .withFamily(Family.poisson())
                        .withFirth()
                        .fit(table)
                        .fitted())
                .containsExactly(Vectors.of(levels, g -> g % 4 + 0.5), within(1e-7));
    }

    /** The penalty's determinant is the product of the groups' informations, so an order pools the padded counts. */
    @Test
    void anOrderPoolsThePaddedGroups() {
        Table doses = Table.of(
                "dose", new double[] {0, 1, 2, 3}, "dead", new double[] {0, 3, 1, 9}, "n", new double[] {9, 9, 9, 9});
        assertThat(logistic("dead ~ increasing(dose, smooth=false)")
                        .withTrials("n")
                        .fit(doses)
                        .fitted())
                .containsExactly(new double[] {0.05, 0.25, 0.25, 0.95}, within(1e-8));
    }

    /** R: optimize and uniroot on the log-likelihood plus half the log determinant of X'WX. */
    @Test
    void aProfileUnderSeparationIsOfThePenalisedLikelihood() {
        GlmFit fit = logistic("y ~ x").fit(SEPARATED);
        Interval slope = Profile.ofCoefficient(fit, "x").interval(0.95);
        assertThat(new double[] {slope.estimate(), slope.lower(), slope.upper()})
                .containsExactly(new double[] {1.03274437795, 0.134140562563, 5.74649614226}, within(1e-5));
        assertThat(fit.warnings()).isEmpty();
        assertThat(fit.notes()).anyMatch(note -> note.contains("expects 4 events where there are 4"));
    }

    @Test
    void curvesStayFiniteAndShapedUnderAnySeparation() {
        Random random = new Random(1);
        for (int sample = 0; sample < 12; sample++) {
            int n = 15 + random.nextInt(100);
            double[] x = Vectors.of(n, i -> random.nextDouble());
            double[] z = Vectors.of(n, i -> random.nextGaussian());
            int kind = sample % 3;
            double[] y =
                    Vectors.of(n, i -> (kind == 0 ? x[i] > 0.6 : kind == 1 ? Math.abs(z[i]) < 0.4 : i == 0) ? 1 : 0);
            GlmFit fit = logistic("y ~ increasing(x) + smooth(z)").fit(Table.of("x", x, "z", z, "y", y));
            double[] risks = fit.model().predictLink(Table.of("x", Vectors.of(50, k -> k / 49.0), "z", new double[50]));
            assertThat(Vectors.largest(risks)).isLessThan(100);
            assertThat(IntStream.range(1, 50)).allMatch(k -> risks[k] >= risks[k - 1] - 1e-9);
            assertThat(fit.warnings()).noneMatch(warning -> warning.contains("finite"));
        }
    }

    @Test
    void whatItCannotGoWithIsRefusedByName() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Glm.of("weight ~ age").withFirth().fit(BIRTHS))
                .withMessageContainingAll("Firth", "gaussian");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> logistic("low ~ age")
                        .withFamily(Family.binomial().withLink(Link.LOG))
                        .fit(BIRTHS))
                .withMessageContainingAll("Firth", "log link");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> logistic("y ~ increasing(x, smooth=false)").fit(SEPARATED))
                .withMessageContainingAll("Firth", "unsmoothed");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> logistic("y ~ x").withLasso())
                .withMessageContainingAll("Firth", "lasso");
    }

    @Test
    void aHeldOutRowThatSeparationRulesOutIsWarnedOfAndThePenaltyMendsIt() {
        Table fitted = Table.of("x", new double[] {1, 2, 3, 4}, "y", new double[] {0, 0, 1, 1});
        Table later = Table.of("x", new double[] {1, 4, 4}, "y", new double[] {1, 1, 1});
        Glm glm = Glm.of("y ~ x").withFamily(Family.binomial());
        assertThat(Evaluation.of(glm.fit(fitted).model(), later).warnings())
                .anyMatch(warning -> warning.contains("rules out the outcome of 1 row,"));
        assertThat(Evaluation.of(glm.withFirth().fit(fitted).model(), later).warnings())
                .noneMatch(warning -> warning.contains("rules out"));
    }
}
