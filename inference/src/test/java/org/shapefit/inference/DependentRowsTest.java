package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.Family;
import org.shapefit.glm.Formula;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.RandomEffect;
import org.shapefit.glm.Table;
import org.shapefit.glm.Term;

/** Random effects and serial errors. Values are closed forms of balanced designs, or from R 4.2's lme4 and nlme. */
class DependentRowsTest {
    private static final Table GRASS = Published.read("grass_uptake");
    private static final Table LAKE = Published.read("lake_huron");
    private static final ConstrainedTest TEST = ConstrainedTest.create().withProjections(1000);

    /** Six groups of four rows, of which three groups are treated. */
    private final SplittableRandom random = new SplittableRandom(3);

    private final double[] effects = Samplers.normal(random, 6);
    private final double[] y = Vectors.of(24, i -> 2 * effects[i / 4] + random.nextGaussian());
    private final Table balanced = Table.of(
            "g", Vectors.of(24, i -> Math.floorDiv(i, 4)), "treated", Vectors.of(24, i -> i < 12 ? 0 : 1), "y", y);

    /** In a balanced design an effect between groups has the t test of the groups' means. */
    @Test
    void anEffectBetweenGroupsIsJudgedByTheGroups() {
        GlmFit mixed = Glm.of(Formula.of("y", Term.linear("treated"), Term.randomIntercept("g")))
                .fit(balanced);
        GlmFit means = Glm.of("y ~ treated")
                .fit(Table.of(
                        "treated",
                        new double[] {0, 0, 0, 1, 1, 1},
                        "y",
                        Vectors.of(6, g -> Arrays.stream(y, 4 * g, 4 * g + 4).sum() / 4)));
        assertThat(TEST.ofTerm(mixed, "treated").equality().orElseThrow().pValue())
                .isCloseTo(
                        TEST.ofTerm(means, "treated").equality().orElseThrow().pValue(), within(1e-4));
        assertThat(Profile.ofCoefficient(mixed, "treated").interval(0.95).upper())
                .isCloseTo(
                        Profile.ofCoefficient(means, "treated").interval(0.95).upper(), withinPercentage(0.1));
        Table control = Table.of("treated", new double[1]);
        assertThat(Bands.of(mixed.model().population()).pointwise(control, 0.95).upper())
                .containsExactly(
                        Bands.of(means.model()).pointwise(control, 0.95).upper(), within(1e-2));
        assertThat(Bootstrap.create().withReplicates(400).run(mixed).standardErrors()[1])
                .isCloseTo(means.standardErrors().get("treated"), withinPercentage(12));
    }

    /** In a split plot a contrast between groups has 4 degrees of freedom and one within them 17; R's qt(0.975). */
    @Test
    void eachRowOfABandHasItsOwnDegreesOfFreedom() {
        Table split = Table.builder()
                .add("g", balanced.numbers("g"))
                .add("treated", balanced.numbers("treated"))
                .add("x", Vectors.of(24, i -> i % 4))
                .add("y", y)
                .build();
        GlmFit fit = Glm.of("y ~ treated + x + (1 | g)").fit(split);
        Table ends = Table.of("treated", new double[] {1}, "x", new double[] {3});
        Band between = Bands.of(fit.model()).forTerm("treated").pointwise(ends, 0.95);
        Band inside = Bands.of(fit.model()).forTerm("x").pointwise(ends, 0.95);
        assertThat((between.upper()[0] - between.estimate()[0])
                        / (0.5 * fit.standardErrors().get("treated")))
                .isCloseTo(2.7764451, within(5e-3));
        assertThat((inside.upper()[0] - inside.estimate()[0])
                        / (1.5 * fit.standardErrors().get("x")))
                .isCloseTo(2.1098156, within(5e-3));
    }

    /** In a balanced design the population level of the mixed model is the least-squares fit. */
    @Test
    void groupsAreHeldOutWholeAndPredictedAsThePopulation() {
        Glm mixed = Glm.of("uptake ~ log(concentration) + (1 | plant)").withClusters("plant");
        assertThat(CrossValidation.of(mixed).withFolds(12).run(GRASS).predictions())
                .containsExactly(
                        CrossValidation.of(Glm.of("uptake ~ log(concentration)").withClusters("plant"))
                                .withFolds(12)
                                .run(GRASS)
                                .predictions(),
                        within(1e-7));
    }

    @Test
    void anUnseenGroupIsThePopulationWithItsOwnVariance() {
        GlmModel model = Glm.of("y ~ (1 | g)").fit(balanced).model();
        RandomEffect groups = model.randomEffects().get("g");
        Table rows = Table.of("g", new double[] {2, 99});
        double mean = Vectors.sum(y) / 24;
        assertThat(model.predict(rows))
                .containsExactly(new double[] {mean + groups.effects().get("2"), mean}, within(1e-9));
        assertThat(Bands.of(model).prediction(rows, 0.95).upper()[1] - mean)
                .isGreaterThan(1.96 * groups.standardDeviation());
    }

    /** Twice the difference of lmer's and lm's restricted log-likelihoods. */
    @Test
    void aVarianceIsTestedAgainstZero() {
        GlmFit fit = Glm.of("uptake ~ log(concentration) + (1 | plant)").fit(GRASS);
        assertThat(TEST.ofTerm(fit, "plant").typeA().orElseThrow().statistic()).isCloseTo(75.4217568, within(1e-4));
        assertThat(TEST.withSimulatedNull(19)
                        .ofTerm(fit, "(1 | plant)")
                        .typeA()
                        .orElseThrow()
                        .pValue())
                .isEqualTo(0.05);
        GlmFit none = Glm.of("uptake ~ plant + (1 | plant)").fit(GRASS);
        assertThat(TEST.ofTerm(none, "(1 | plant)").typeA().orElseThrow().pValue())
                .isEqualTo(1);
    }

    @Test
    void serialErrorsWithGapsInAnyOrderAreThoseOfTheirCovariance() {
        int[] rows = IntStream.range(0, 98)
                .map(i -> i * 37 % 98)
                .filter(i -> i % 7 != 3 && i % 11 != 0)
                .toArray();
        double[] year = Vectors.select(LAKE.numbers("year"), rows);
        Table table = Table.of(
                "year", year, "level", Vectors.select(LAKE.numbers("level"), rows), "t", Vectors.scaled(0.1, year));
        Glm glm = Glm.of("level ~ decreasing(year, k=6, lambda=0.001)");
        GlmFit serial = glm.withSerialErrors("t").fit(table);
        double rho = serial.autocorrelation().orElseThrow();
        GlmFit given = glm.withCovariance(Matrices.of(
                        year.length, i -> Vectors.of(year.length, j -> Math.pow(rho, Math.abs(year[i] - year[j])))))
                .fit(table);
        assertThat(serial.fitted()).containsExactly(given.fitted(), within(1e-8));
        assertThat(serial.logLikelihood()).isCloseTo(given.logLikelihood(), within(1e-8));
        assertThat(TEST.ofTerm(Glm.of("level ~ year").withSerialErrors("year").fit(LAKE), "year")
                        .equality()
                        .orElseThrow()
                        .pValue())
                .isGreaterThan(0.128);
    }

    /** A flat curve is increasing, so each rejection here is false. A long series shows a real hump unwarned. */
    @Test
    void typeBWarnsWhenAShortSeriesMayHaveWandered() {
        int rejections = 0;
        for (int sample = 0; sample < 40; sample++) {
            TestReport report = testOfSeries(40, 0.9, 0);
            if (report.typeB().filter(test -> test.pValue() <= 0.05).isPresent()) {
                rejections++;
                assertThat(report.warnings()).anyMatch(warning -> warning.contains("series is short"));
            }
        }
        assertThat(rejections).isPositive();
        TestReport hump = testOfSeries(1000, 0.2, 2);
        assertThat(hump.typeB().orElseThrow().pValue()).isLessThan(0.001);
        assertThat(hump.warnings()).noneMatch(warning -> warning.contains("series is short"));
    }

    private TestReport testOfSeries(int rows, double rho, double hump) {
        double[] errors = Samplers.normal(random, rows);
        for (int i = 1; i < rows; i++) {
            errors[i] = rho * errors[i - 1] + Math.sqrt(1 - rho * rho) * errors[i];
        }
        double[] response = Vectors.of(rows, i -> hump * Math.sin(Math.PI * i / rows) + errors[i]);
        Table series = Table.of("t", Vectors.of(rows, i -> i), "y", response);
        return TEST.ofTerm(Glm.of("y ~ increasing(t)").withSerialErrors("t").fit(series), "t");
    }

    /**
     * nlme: lme(uptake ~ log(concentration), random = ~ 1 | plant, correlation = corAR1()), with the rows of each plant
     * in order. Its variance is 0.
     */
    @Test
    void serialErrorsWithinGroupsAreNlmes() {
        Table table = Table.builder()
                .add("uptake", GRASS.numbers("uptake"))
                .add("concentration", GRASS.numbers("concentration"))
                .add("plant", GRASS.text("plant"))
                .add("t", Vectors.of(84, i -> i % 7))
                .build();
        GlmFit fit = Glm.of("uptake ~ log(concentration) + (1 | plant)")
                .withSerialErrors("t")
                .withClusters("plant")
                .fit(table);
        assertThat(new double[] {
                    fit.autocorrelation().orElseThrow(),
                    Math.pow(fit.model().randomEffects().get("plant").standardDeviation(), 2),
                    fit.standardErrors().get("log(concentration)")
                })
                .containsExactly(new double[] {0.8892078, 0, 1.035434}, within(2e-4));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            y ~ (1 | g) + (treated | g) # gaussian # # has one of its effects already
            y ~ (1 | y)         # gaussian #   # a group for every row
            y ~ (1 | I(g > 9))  # gaussian #   # only one group
            y ~ (1 | g)         # lad      #   # need a likelihood
            y ~ treated         # gaussian # g # row index 1: the time 'g' is the same as in row index 0
            treated ~ 1         # binomial # y # need the Gaussian family
            """)
    void whatCannotBeFittedIsNamed(String formula, String family, String time, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> {
                    Glm glm = Glm.of(formula).withFamily(Family.parse(family));
                    (time == null ? glm : glm.withSerialErrors(time)).fit(balanced);
                })
                .withMessageContaining(message);
    }
}
