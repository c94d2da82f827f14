package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.Combination;
import org.shapefit.glm.Family;
import org.shapefit.glm.Formula;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;
import org.shapefit.glm.Term;

/**
 * Ordinal, censored and Tweedie responses. Values are from R 4.2: MASS's polr, survival's survreg and mgcv's ldTweedie.
 */
class OrderedAndCensoredTest {
    private static final Table HOUSING = Published.read("housing_satisfaction");
    private static final Table LUNG = Published.read("lung_cancer_trial");
    private static final Glm SATISFACTION = Glm.of(
                    Formula.of("satisfaction", Term.linear("influence"), Term.linear("type"), Term.linear("contact"))
                            .withLevels(List.of("Low", "Medium", "High")))
            .withFamily(Family.ordinal())
            .withWeights("count");

    private static double[] numbers(String text) {
        return Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
    }

    @ParameterizedTest
    @CsvSource({
        "logit, -1739.57465 -0.3602840 0.0955358 -1.5728883 -0.3860449 0.1256985 0.1198887 0.3784494 0.2876751 -0.5479292 -0.1733591",
        "probit, -1739.844421 -0.2223858 0.0581227 -0.9575916 -0.2310429 0.0749356 0.0727988 0.3821542 0.2830545 -0.3363659 -0.1085242",
        "cloglog, -1742.026585 -0.2092253 0.0651056 -1.5136113 -0.6620272 0.0956229 0.0899109 0.3630321 0.2894496 -0.3365572 -0.0812728"
    })
    void anOrdinalFitIsPolrs(String link, String expected) {
        GlmFit fit = SATISFACTION
                .withFamily(Family.ordinal().withLink(Link.parse(link)))
                .fit(HOUSING);
        Map<String, Double> values = fit.coefficients();
        Map<String, Double> errors = fit.standardErrors();
        double[] first = fit.model().predictProbabilities(HOUSING)[0];
        assertThat(fit.model().predictAbove(HOUSING, "Low")[0]).isCloseTo(1 - first[0], within(1e-14));
        Interval profile = Profile.ofCoefficient(fit, "contact[Low]").interval(0.95);
        assertThat(new double[] {
                    fit.logLikelihood(),
                    values.get("contact[Low]"),
                    errors.get("contact[Low]"),
                    values.get("Low|Medium"),
                    values.get("Medium|High"),
                    errors.get("Low|Medium"),
                    errors.get("Medium|High"),
                    first[0],
                    first[1],
                    profile.lower(),
                    profile.upper()
                })
                .containsExactly(numbers(expected), within(1e-5));
        assertThat(values).doesNotContainKey("(Intercept)");
        assertThat(Link.parse(link).mean(values.get("Low|Medium") - fit.model().predictLink(HOUSING)[0]))
                .isCloseTo(first[0], within(1e-12));
    }

    /** With two levels the model is the logistic, sandwich and bands included. */
    @Test
    void twoLevelsAreALogisticRegression() {
        Table births = Published.read("low_birth_weight");
        Glm glm = Glm.of("low ~ decreasing(weight) + smoke").withRobustErrors();
        GlmFit binary = glm.withFamily(Family.binomial()).fit(births);
        GlmFit ordinal = glm.withFamily(Family.ordinal()).fit(births);
        assertThat(ordinal.standardErrors().get("smoke"))
                .isCloseTo(binary.standardErrors().get("smoke"), within(1e-6));
        assertThat(Bands.of(ordinal.model())
                        .forLevelsAbove("0")
                        .pointwise(births, 0.9)
                        .upper())
                .containsExactly(Bands.of(binary.model()).pointwise(births, 0.9).upper(), within(1e-5));
        assertThat(ConstrainedTest.create()
                        .ofTerm(ordinal, "weight")
                        .typeB()
                        .orElseThrow()
                        .statistic())
                .isCloseTo(
                        ConstrainedTest.create()
                                .ofTerm(binary, "weight")
                                .typeB()
                                .orElseThrow()
                                .statistic(),
                        within(1e-4));
    }

    @Test
    void theBootstrapResamplesTheCasesThatWeightsCount() {
        GlmFit fit = SATISFACTION.fit(HOUSING);
        assertThat(Bootstrap.create()
                        .withReplicates(400)
                        .ofCombinations(fit, List.of(Combination.coefficient("contact[Low]")))
                        .standardErrors()[0])
                .isCloseTo(0.0955, withinPercentage(12));
    }

    @ParameterizedTest
    @CsvSource({
        "weibull, -726.0358678 1.022418266 0.680966033 0.004971518342 0.06499495603 268.9681846 204.7009006 353.4126334 0.4169219443 -0.4229580948 1.114989465",
        "lognormal, -720.8945311 1.112818289 0.6365880751 0.004888287616 0.06257861957 316.5908663 228.667692 438.3206729 0.4028617731 -0.04925346652 1.090070045"
    })
    void aCensoredFitIsSurvregs(String family, String expected) {
        GlmFit fit = Glm.of(Formula.of("time", Term.linear("karnofsky"), Term.linear("age"))
                        .withEvent("died"))
                .withFamily(Family.parse(family))
                .fit(LUNG);
        Map<String, Double> errors = fit.standardErrors();
        Band band = Bands.of(fit.model()).forQuantile(0.9).pointwise(LUNG, 0.95);
        assertThat(new double[] {
                    fit.logLikelihood(),
                    fit.model().scale().orElseThrow(),
                    errors.get("(Intercept)"),
                    errors.get("karnofsky"),
                    errors.get("Log(scale)"),
                    fit.model().predictQuantile(LUNG, 0.9)[0],
                    band.lower()[0],
                    band.upper()[0],
                    fit.model().predictSurvival(LUNG, 100)[0],
                    fit.devianceResiduals()[0],
                    fit.devianceResiduals()[9]
                })
                .containsExactly(numbers(expected), within(2e-6));
    }

    @ParameterizedTest
    @CsvSource({"1.5, -27.04665752", "1.9, -29.09087303"})
    void aTweediesLikelihoodIsAtItsBestDispersion(double power, double near) {
        Table costs = Table.of("y", new double[] {0, 0, 1.5, 0, 12, 3, 0, 40, 0.2, 7});
        double found =
                Glm.of("y ~ 1").withFamily(Family.tweedie(power)).fit(costs).logLikelihood();
        assertThat(found).isCloseTo(near, within(1e-7));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            y ~ x             # ordinal   # 1 1 1 2 2 2 3 3 3
            y ~ I(x > 4)      # ordinal   # 1 2 1 2 2 3 2 3 3
            y ~ I(x > 7)      # ordinal   # 1 2 3 1 2 3 2 3 3
            Surv(y, x < 7) ~ I(x > 7) # weibull # 4 1 3 2 5 7 2 3 9
            y ~ I(x > 7)      # tweedie(1.3) # 4 0 3 2 5 7 2 0 0
            """)
    void separationIsReported(String formula, String family, String y) {
        GlmFit fit = Glm.of(formula)
                .withFamily(Family.parse(family))
                .fit(Table.of("x", Vectors.of(9, i -> i + 1), "y", numbers(y)));
        assertThat(fit.warnings()).anyMatch(warning -> warning.startsWith("The data are separated"));
        assertThat(Arrays.stream(fit.fitted())).allMatch(Double::isFinite);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            y ~ x                         # ordinal   # 2 2 2 2  # has only one level
            ordered(y, levels=[1, 2]) ~ x # ordinal   # 1 2 3 2  # row index 2: the response has the level '3'
            y ~ 0 + x                     # ordinal   # 1 2 3 2  # take the intercept's place
            Surv(y, x > 1) ~ 1            # weibull   # 3 0 1 2  # row index 1: the time 'y' is 0
            Surv(y, x) ~ 1                # lognormal # 3 4 1 2  # the event 'x' is 2
            Surv(y, x > 9) ~ 1            # lognormal # 3 4 1 2  # every time is censored
            Surv(y, x > 1) ~ 1            # gaussian  # 3 4 1 2  # needs the family cox, weibull or lognormal
            y ~ x                         # tweedie(2) # 3 4 1 2 # between 1
            """)
    void badResponsesAreNamed(String formula, String family, String y, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Glm.of(formula)
                        .withFamily(Family.parse(family))
                        .fit(Table.of("x", new double[] {1, 2, 3, 4}, "y", numbers(y))))
                .withMessageContaining(message);
    }

    /** With no predictor the chances are the shares: 3 of the 8 lie above both 'b' and the empty 'c'. */
    @Test
    void aDeclaredLevelThatNobodyChoseStillHasLevelsAboveIt() {
        Table table = Table.builder()
                .add("y", new String[] {"a", "a", "b", "b", "b", "d", "d", "d"})
                .build();
        Bands bands = Bands.of(Glm.of("ordered(y, levels=['a', 'b', 'c', 'd']) ~ 1")
                .withFamily(Family.ordinal())
                .fit(table)
                .model());
        assertThat(bands.forLevelsAbove("c").pointwise(table, 0.9).estimate()[0])
                .isCloseTo(0.375, within(1e-9));
    }

    /**
     * Lognormal times that all end in an event are a Gaussian model of their logarithms, whose type B is the reference.
     * The two estimate the variances differently, which moves single p-values by a few hundredths, either way.
     */
    @Test
    void typeBOfPairedLognormalTimesIsThatOfTheirLogarithms() {
        Glm times = Glm.of("exp(y) ~ increasing(x) + (1 | pair)").withFamily(Family.lognormal());
        Glm logarithms = Glm.of("y ~ increasing(x) + (1 | pair)");
        SplittableRandom random = new SplittableRandom(1);
        int samples = 8;
        double difference = 0;
        for (int sample = 0; sample < samples; sample++) {
            double[] effects = Samplers.normal(random, 120);
            Table table = Table.of(
                    "x", random.doubles(240).toArray(),
                    "pair", Vectors.of(240, i -> Math.floorDiv(i, 2)),
                    "y", Vectors.of(240, i -> effects[i / 2] + random.nextGaussian()));
            difference += typeB(times.fit(table)) - typeB(logarithms.fit(table));
        }
        assertThat(difference / samples).isCloseTo(0, within(0.03));
    }

    private static double typeB(GlmFit fit) {
        return ConstrainedTest.create()
                .withProjections(1000)
                .ofTerm(fit, "x")
                .typeB()
                .orElseThrow()
                .pValue();
    }
}
