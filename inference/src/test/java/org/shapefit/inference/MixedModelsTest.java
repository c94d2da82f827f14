package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.Family;
import org.shapefit.glm.Formula;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Link;
import org.shapefit.glm.RandomEffect;
import org.shapefit.glm.Table;
import org.shapefit.glm.Term;

/** Published mixed models. Values are from lme4 1.1.31 with its tolerances tightened, unless a test says otherwise. */
class MixedModelsTest {
    private static final Table SLEEP = Published.read("sleep_study");
    private static final Table CATTLE = Published.read("cattle_pneumonia");

    private static double[] values(Map<String, Double> named) {
        return named.values().stream().mapToDouble(value -> value).toArray();
    }

    private static double[] deviations(GlmFit fit) {
        return fit.model().randomEffects().values().stream()
                .mapToDouble(RandomEffect::standardDeviation)
                .toArray();
    }

    private static GlmFit cattle(String random) {
        return Glm.of("cbind(cases, size - cases) ~ factor(period) + " + random)
                .withFamily(Family.binomial())
                .fit(CATTLE);
    }

    @Test
    void sleepHasCorrelatedInterceptsAndSlopes() {
        GlmFit fit = Glm.of(Formula.of(
                        "reaction", Term.linear("days"), Term.randomEffects(true, List.of("days"), "subject")))
                .fit(SLEEP);
        assertThat(values(fit.coefficients())).containsExactly(new double[] {251.4051, 10.46729}, within(1e-4));
        assertThat(values(fit.standardErrors())).containsExactly(new double[] {6.82456, 1.54579}, within(1e-4));
        assertThat(deviations(fit)).containsExactly(new double[] {24.74045, 5.922133}, within(1e-3));
        RandomEffect slope = fit.model().randomEffects().get("days | subject");
        assertThat(slope.correlations().get("subject")).isCloseTo(0.065551, within(1e-5));
        assertThat(slope.effects().get("308")).isCloseTo(9.198972, within(1e-4));
        assertThat(Math.sqrt(fit.dispersion())).isCloseTo(25.59182, within(1e-4));
        // deviance(m, REML = FALSE) / -2
        assertThat(fit.logLikelihood()).isCloseTo(-875.9929, within(1e-3));
        assertThat(fit.summary()).contains("0.066");
        assertThat(deviations(Glm.of("reaction ~ days + (1 + days || subject)").fit(SLEEP)))
                .containsExactly(new double[] {25.051330, 5.988172}, within(1e-3));
    }

    @Test
    void aCalendarYearFitsAsTheYearsSinceTheStartDo() {
        Table years = Table.of(
                "subject",
                SLEEP.numbers("subject"),
                "reaction",
                SLEEP.numbers("reaction"),
                "days",
                Vectors.map(SLEEP.numbers("days"), day -> 2000 + day));
        for (Family family : List.of(Family.gaussian(), Family.gamma().withLink(Link.LOG))) {
            Glm glm = Glm.of("reaction ~ days + (1 + days | subject)").withFamily(family);
            assertThat(glm.fit(years).fitted()).containsExactly(glm.fit(SLEEP).fitted(), within(1e-4));
        }
    }

    @Test
    void penicillinHasCrossedGroupings() {
        GlmFit fit = Glm.of("diameter ~ 1 + (1 | plate) + (1 | sample)").fit(Published.read("penicillin"));
        assertThat(values(fit.coefficients())).containsExactly(new double[] {22.97222}, within(1e-5));
        assertThat(values(fit.standardErrors())).containsExactly(new double[] {0.808574}, within(1e-5));
        assertThat(deviations(fit)).containsExactly(new double[] {0.8467044, 1.931559}, within(1e-5));
        assertThat(Math.sqrt(fit.dispersion())).isCloseTo(0.5499231, within(1e-6));
    }

    /** glmer with nAGQ = 25, its confint, and twice the fall in its log-likelihood without the periods. */
    @Test
    void cattleAreFittedTestedAndProfiledByQuadrature() {
        GlmFit fit = cattle("(1 | herd)");
        assertThat(values(fit.coefficients()))
                .containsExactly(new double[] {-1.39923, -0.9914037, -1.127819, -1.579471}, within(1e-5));
        assertThat(values(fit.standardErrors()))
                .containsExactly(new double[] {0.233512, 0.306768, 0.326768, 0.427594}, within(1e-5));
        assertThat(deviations(fit)).containsExactly(new double[] {0.6475185}, within(1e-5));
        Interval spread = Profile.ofStandardDeviation(fit, "herd").interval(0.95);
        assertThat(new double[] {spread.lower(), spread.upper()})
                .containsExactly(new double[] {0.3488017, 1.1112975}, within(1e-4));
        // The statistic is given as an F, for each of its three degrees of freedom.
        assertThat(ConstrainedTest.create()
                        .ofTerm(fit, "period")
                        .equality()
                        .orElseThrow()
                        .statistic())
                .isCloseTo(25.551006 / 3, within(1e-3));
        assertThat(fit.warnings()).isEmpty();
    }

    /** glmmTMB 1.1.5, whose Laplace approximation has exact derivatives. */
    @Test
    void nestedGroupingsTakeLaplacesApproximation() {
        GlmFit fit = cattle("(1 | herd/period)");
        assertThat(values(fit.coefficients()))
                .containsExactly(new double[] {-1.500292, -1.226509, -1.328840, -1.866265}, within(1e-4));
        assertThat(values(fit.standardErrors()))
                .containsExactly(new double[] {0.2967132, 0.4803124, 0.4939213, 0.5936117}, within(1e-4));
        assertThat(deviations(fit)).containsExactly(new double[] {0.1839471, 0.8910785}, within(1e-4));
        assertThat(fit.aic()).isCloseTo(186.638311, within(1e-5));
        Interval spread = Profile.ofStandardDeviation(fit, "herd").interval(0.95);
        assertThat(spread.lower()).isZero();
        assertThat(spread.lowerEnd()).isEqualTo(Interval.End.BOUND);
    }

    /**
     * With g groups of m rows the restricted deviance is (g − 1) log v + B / v + g(m − 1) log σ² + W / σ², where v is
     * σ² + mτ², and B and W are the sums of squares between and within.
     */
    @ParameterizedTest
    @ValueSource(doubles = {0, 2})
    void aDeviationsProfileIsThatOfTheBalancedAnalysisOfVariance(double spread) {
        double[] y = Vectors.of(24, i -> spread * Math.sin(i / 4 * 2) + Math.cos(i * 1.6));
        double[] means = Vectors.of(6, g -> Arrays.stream(y, 4 * g, 4 * g + 4).sum() / 4);
        double between = 4 * Vectors.sum(Vectors.map(means, mean -> Math.pow(mean - Vectors.sum(y) / 24, 2)));
        double inside = Vectors.sum(Vectors.of(24, i -> Math.pow(y[i] - means[i / 4], 2)));
        DoubleUnaryOperator deviance = tau -> IntStream.range(1000, 20_000)
                .mapToDouble(k -> k / 1e4)
                .map(s ->
                        5 * Math.log(s + 4 * tau * tau) + between / (s + 4 * tau * tau) + 18 * Math.log(s) + inside / s)
                .min()
                .orElseThrow();
        GlmFit fit = Glm.of("y ~ 1 + (1 | g)").fit(Table.of("y", y, "g", Vectors.of(24, i -> i / 4)));
        Interval interval = Profile.ofStandardDeviation(fit, "g").interval(0.95);
        double tau = Math.sqrt(Math.max(0, between / 5 - inside / 18) / 4);
        assertThat(interval.estimate()).isCloseTo(tau, within(1e-5));
        assertThat(deviance.applyAsDouble(interval.upper()) - deviance.applyAsDouble(tau))
                .isCloseTo(3.8414588, within(1e-3));
        assertThat(deviance.applyAsDouble(interval.lower()) - deviance.applyAsDouble(tau))
                .isCloseTo(spread > 0 ? 3.8414588 : 0, within(1e-3));
        assertThat(fit.notes().toString().contains("estimated as zero")).isEqualTo(spread == 0);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Profile.ofStandardDeviation(fit, "h"))
                .withMessageContaining("'h'");
    }

    @Test
    void theAverageHerdIsNotTheTypicalOne() {
        GlmFit fit = cattle("(1 | herd)");
        Table first = Table.of("period", new double[] {1});
        double eta = values(fit.coefficients())[0];
        double deviation = deviations(fit)[0];
        double average = IntStream.rangeClosed(-400, 400)
                .mapToDouble(k -> k / 50.0)
                .map(z -> Link.LOGIT.mean(eta + deviation * z) * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI) / 50)
                .sum();
        assertThat(fit.model().predictAverage(first)).containsExactly(new double[] {average}, within(1e-9));
        Band ofAverage = Bands.of(fit.model()).forAverage().pointwise(first, 0.95);
        assertThat(average)
                .isCloseTo(ofAverage.estimate()[0], within(1e-9))
                .isBetween(ofAverage.lower()[0], ofAverage.upper()[0]);
        // A new herd's η has the variance of the intercept's error and that of the herds. Both bands have one
        // multiplier.
        Band typical = Bands.of(fit.model().population()).pointwise(first, 0.95);
        Band unseen = Bands.of(fit.model()).forNewGroup().pointwise(first, 0.95);
        double error = values(fit.standardErrors())[0];
        assertThat(unseen.estimate()).containsExactly(typical.estimate());
        assertThat(Math.log(unseen.upper()[0] / (1 - unseen.upper()[0])) - eta)
                .isBetween(1.959 * Math.hypot(error, deviation), 2.6 * Math.hypot(error, deviation));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Bands.of(fit.model()).forAverage().simultaneous(first, 0.95))
                .withMessageContaining("average");
    }

    /** With much data in each group its mean is known almost as from its own rows, whatever the other groups say. */
    @Test
    void aKnownGroupsBandIsAsNarrowAsItsRowsAllow() {
        SplittableRandom random = new SplittableRandom(1);
        double[] effects = Samplers.normal(random, 6);
        Table table = Table.of(
                "g",
                Vectors.of(180, i -> i / 30),
                "y",
                Vectors.of(180, i -> 2 * effects[i / 30] + random.nextGaussian()));
        Table row = Table.of("g", new double[1]);
        Band mixed = Bands.of(Glm.of("y ~ 1 + (1 | g)").fit(table).model()).pointwise(row, 0.95);
        Band fixed = Bands.of(Glm.of("y ~ factor(g)").fit(table).model()).pointwise(row, 0.95);
        assertThat(mixed.upper()[0] - mixed.lower()[0])
                .isCloseTo(fixed.upper()[0] - fixed.lower()[0], withinPercentage(2));
    }

    @Test
    void aFittedGroupHasAProfileUnlessItsEffectIsIntegratedOut() {
        double[] dose = Vectors.of(120, i -> i % 5);
        double[] id = Vectors.of(120, i -> Math.floor(i / 20.0));
        double[] z = Vectors.of(120, i -> dose[i] - 2 + Math.sin(2 * id[i]) + 2 * Math.cos(i * i));
        Table table = Table.of("dose", dose, "id", id, "z", z);
        Table third = Table.of("dose", new double[] {2}, "id", new double[] {3});
        GlmFit normal = Glm.of("z ~ dose + (1 | id)").fit(table);
        // A normal likelihood is quadratic, so its profile gives Wald's limits.
        assertThat(Profile.ofMean(normal, third, 0).interval(0.95).lower())
                .isCloseTo(Bands.of(normal.model()).pointwise(third, 0.95).lower()[0], within(1e-6));
        GlmFit binary = Glm.of("I(z > 0) ~ dose + (dose | id)")
                .withFamily(Family.binomial())
                .fit(table);
        Table group = Table.of("id", new double[] {3});
        for (Runnable call : List.<Runnable>of(
                () -> Profile.ofMean(binary, third, 0).interval(0.95),
                () -> Inverse.of(binary, "dose", 0.5).at(group).interval(0.95),
                () -> Inverse.ofExtraRisk(binary, "dose", 0.1).at(group).oneSided(0.95))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(call::run)
                    .withMessageContaining("(1 + dose | id) are integrated out");
        }
    }
}
