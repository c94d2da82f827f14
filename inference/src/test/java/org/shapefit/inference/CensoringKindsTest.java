package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.CoefficientEstimate;
import org.shapefit.glm.Combination;
import org.shapefit.glm.Family;
import org.shapefit.glm.Formula;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.Term;

/**
 * Left and interval censoring, and delayed entry. Values are from R 4.2 on the same rows: survival's survreg, and for
 * delayed entry optim on dweibull and pweibull, or dlnorm and plnorm, with its Hessian.
 */
class CensoringKindsTest {
    private static final int N = 200;
    private static final double NA = Double.NaN;
    private static final String INTERVAL = "Surv(lower, upper, type='interval2')";
    private static final String LEFT = "Surv(floored, above, type='left')";
    private static final String INSPECTED = "Surv(before, after, type='interval2')";
    private static final String DELAYED = "Surv(start, stop, died)";
    private static final Table ROWS = rows();

    /** Returns the fractional parts of the multiples of a root, which R can make too. */
    private static double[] uniform(int prime) {
        return Vectors.of(N, i -> (i + 1) * Math.sqrt(prime) % 1);
    }

    private static Table rows() {
        double[] x = Vectors.scaled(2, uniform(2));
        double[] g = Vectors.map(uniform(3), u -> u < 0.5 ? 1 : 0);
        double[] m = Vectors.of(N, i -> Math.exp(1 + 0.5 * x[i] - 0.4 * g[i]));
        double[] e = Vectors.map(uniform(5), u -> -Math.log(u));
        double[] t = Vectors.of(N, i -> m[i] * Math.pow(e[i], 0.6));
        double[] gap = Vectors.map(uniform(7), u -> 0.5 + 1.5 * u);
        double[] last = Vectors.of(N, i -> Math.floor(t[i] / gap[i]) * gap[i]);
        double[] exact = uniform(11);
        double[] limit = Vectors.map(uniform(13), u -> 1 + 2 * u);
        double[] visit = Vectors.map(uniform(17), u -> 1 + 7 * u);
        double[] start = Vectors.map(uniform(19), u -> Math.max(0, 6 * u - 0.5));
        double[] later = Vectors.of(N, i -> m[i] * Math.pow(Math.pow(start[i] / m[i], 1 / 0.6) + e[i], 0.6));
        double[] end = Vectors.step(Vectors.map(start, s -> s + 0.2), 4, uniform(23));
        return Table.builder()
                .add("x", x)
                .add("g", g)
                .add("t", t)
                .add("site", Vectors.of(N, i -> i % 10))
                .add("copies", Vectors.of(N, i -> 1 + i % 2))
                .add("lower", Vectors.of(N, i -> exact[i] < 0.15 ? t[i] : last[i]))
                .add("upper", Vectors.of(N, i -> exact[i] < 0.15 ? t[i] : last[i] > 6 ? NA : last[i] + gap[i]))
                .add("floored", Vectors.of(N, i -> Math.max(t[i], limit[i])))
                .add("above", Vectors.of(N, i -> t[i] > limit[i] ? 1 : 0))
                .add("before", Vectors.of(N, i -> t[i] > visit[i] ? visit[i] : NA))
                .add("after", Vectors.of(N, i -> t[i] > visit[i] ? NA : visit[i]))
                .add("start", start)
                .add("stop", Vectors.of(N, i -> Math.min(later[i], end[i])))
                .add("died", Vectors.of(N, i -> later[i] <= end[i] ? 1 : 0))
                .build();
    }

    private static Glm glm(String formula, String family) {
        return Glm.of(formula).withFamily(Family.parse(family));
    }

    private static double[] values(Map<String, Double> named) {
        return named.values().stream().mapToDouble(Double::doubleValue).toArray();
    }

    static Stream<Arguments> kinds() {
        return Stream.of(INTERVAL, LEFT, INSPECTED, DELAYED)
                .flatMap(response -> Stream.of("weibull", "lognormal").map(family -> Arguments.of(response, family)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                INTERVAL
                        + "|weibull|-361.426864 -390.402911 0.569625693 -0.447176733 0.102070928 0.0806584364 0.065075171",
                LEFT
                        + "|weibull|-357.911628 -385.385886 0.494383144 -0.533606161 0.0910741448 0.069945235 0.0657285607",
                INSPECTED
                        + "|weibull|-81.9516189 -100.104278 0.580475778 -0.619289503 0.133269287 0.114916388 0.148312907",
                DELAYED
                        + "|weibull|-188.384238 -202.182814 0.451175564 -0.493375094 0.14235232 0.106026894 0.0978689275",
                INTERVAL
                        + "|lognormal|-367.039706 -387.444527 0.54481808 -0.287585234 0.122236441 0.096792099 0.0604511984",
                LEFT
                        + "|lognormal|-364.647648 -387.812479 0.47751487 -0.482338727 0.104944343 0.0820256016 0.0642815082",
                INSPECTED
                        + "|lognormal|-80.2728266 -99.4379515 0.579767456 -0.620495426 0.149883318 0.116185557 0.143006618",
                DELAYED
                        + "|lognormal|-189.722348 -201.574509 0.536617712 -0.530321666 0.159037635 0.125298594 0.0747659642"
            })
    void theFitIsRs(String response, String family, String expected) {
        GlmFit fit = glm(response + " ~ x + g", family).fit(ROWS);
        double[] beta = values(fit.coefficients());
        double[] errors = values(fit.standardErrors());
        assertThat(new double[] {
                    fit.logLikelihood(), -fit.nullDeviance() / 2, beta[1], beta[3], errors[0], errors[1], errors[3]
                })
                .containsExactly(
                        Arrays.stream(expected.split(" "))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(2e-6));
        assertThat(fit.warnings()).isEmpty();
        Evaluation own = Evaluation.of(fit.model(), ROWS);
        assertThat(own.logLoss().orElseThrow() * N).isCloseTo(-fit.logLikelihood(), within(1e-8));
        assertThat(own.deviance()).isCloseTo(Math.pow(Vectors.norm(fit.devianceResiduals()), 2), within(1e-8));
    }

    @Test
    void hazardRatiosAllowForTheScale() {
        Formula formula =
                Formula.of("lower", Term.linear("x"), Term.linear("g")).withIntervalCensoring("upper");
        GlmFit fit = Glm.of(formula).withFamily(Family.weibull()).fit(ROWS);
        CoefficientEstimate log = fit.estimates(0.95).get(1).logHazardRatio().orElseThrow();
        assertThat(new double[] {log.ratio().orElseThrow(), log.standardError(), Math.exp(log.lower())})
                .containsExactly(new double[] {0.410314105, 0.133967969, 0.31556055}, within(1e-7));
        assertThat(fit.estimates(0.95).get(0).logHazardRatio()).isEmpty();
        assertThat(glm(LEFT + " ~ x", "lognormal")
                        .fit(ROWS)
                        .estimates(0.95)
                        .get(1)
                        .logHazardRatio())
                .isEmpty();
        assertThat(fit.censoring())
                .isEqualTo(Map.of(
                        "events",
                        30L,
                        "rightCensored",
                        16L,
                        "leftCensored",
                        29L,
                        "intervalCensored",
                        125L,
                        "delayedEntries",
                        0L));
        assertThat(fit.toString())
                .contains("Hazard ratio", "0.4103", "Time ratio", "Scale", "Interval-censored")
                .doesNotContain("Dispersion");
        assertThat(Formula.of("floored", Term.linear("x")).withLeftCensoring("above"))
                .hasToString(LEFT + " ~ x");
    }

    /** A row's deviance is twice the fall from its best log-likelihood, which a grid of offsets finds. */
    @ParameterizedTest
    @MethodSource("kinds")
    void aRowsDevianceStartsFromItsBestFit(String response, String family) {
        GlmModel model = glm(response + " ~ offset(x)", family).fit(ROWS).model();
        for (int row = 0; row < 4; row++) {
            Table one = ROWS.select(row);
            Function<Double, Evaluation> at = x -> {
                Table.Builder moved = Table.builder().add("x", new double[] {x});
                one.names().stream()
                        .filter(name -> !name.equals("x"))
                        .forEach(name -> moved.add(name, one.numbers(name)));
                return Evaluation.of(model, moved.build());
            };
            double low = -30;
            double high = 30;
            for (int step = 0; step < 28; step++) {
                double third = (high - low) / 3;
                if (at.apply(low + third).logLoss().orElseThrow()
                        < at.apply(high - third).logLoss().orElseThrow()) {
                    high -= third;
                } else {
                    low += third;
                }
            }
            assertThat(at.apply(low).deviance()).isCloseTo(0, within(1e-4));
        }
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void inferenceSeesTheCensoring(String response, String family) {
        Glm glm = glm(response + " ~ x + g", family);
        GlmFit fit = glm.fit(ROWS);
        double error = values(fit.standardErrors())[1];
        BootstrapResult drawn = Bootstrap.create()
                .withReplicates(100)
                .ofCombinations(fit, List.of(Combination.coefficient("Log(scale)"), Combination.coefficient("x")));
        assertThat(drawn.standardErrors())
                .containsExactly(new double[] {values(fit.standardErrors())[3], error}, within(0.3 * error));
        assertThat(values(glm.withRobustErrors().fit(ROWS).standardErrors())[1]).isCloseTo(error, withinPercentage(25));
        double end = Profile.ofCoefficient(fit, "x").interval(0.95).upper();
        assertThat(glm.subjectTo("x = " + end).fit(ROWS).deviance() - fit.deviance())
                .isCloseTo(3.841459, within(0.15));
        assertThat(CrossValidation.of(glm).withFolds(5).run(ROWS).logLoss().orElseThrow() * N + fit.logLikelihood())
                .isBetween(0.0, 15.0);
        int[] repeated = Vectors.repeated(ROWS.numbers("copies"));
        assertThat(values(glm.withCounts("copies").fit(ROWS).standardErrors()))
                .containsExactly(values(glm.fit(ROWS.select(repeated)).standardErrors()), within(1e-7));
        TestReport rising = ConstrainedTest.create()
                .withProjections(1000)
                .ofTerm(glm(response + " ~ increasing(x, k=6) + g", family).fit(ROWS), "x");
        assertThat(rising.typeA().orElseThrow().pValue()).isLessThanOrEqualTo(1e-3);
        assertThat(rising.typeB().orElseThrow().pValue()).isGreaterThan(0.2);
    }

    /** Follow-up that is cut into spells, and an interval too narrow to matter, leave the likelihood as it was. */
    @ParameterizedTest
    @ValueSource(strings = {"weibull", "lognormal"})
    void spellsAndNarrowIntervalsAreExactTimes(String family) {
        double[] x = ROWS.numbers("x");
        double[] site = ROWS.numbers("site");
        double[] t = Vectors.product(ROWS.numbers("t"), Vectors.map(site, s -> Math.exp(Math.sin(s))));
        Table whole = Table.of("t", t, "x", x, "site", site);
        Table spells = Table.builder()
                .add("x", Vectors.concat(x, x))
                .add("site", Vectors.concat(site, site))
                .add("start", Vectors.concat(new double[N], Vectors.scaled(0.7, t)))
                .add("stop", Vectors.concat(Vectors.scaled(0.7, t), t))
                .add("died", Vectors.of(2 * N, i -> i < N ? 0 : 1))
                .build();
        for (String terms : List.of(" ~ x", " ~ x + (1 | site)")) {
            GlmFit exact = glm("t" + terms, family).fit(whole);
            for (GlmFit same : List.of(
                    glm(DELAYED + terms, family).fit(spells),
                    glm("Surv(t * 0.9999, t / 0.9999, type='interval2')" + terms, family)
                            .fit(whole),
                    glm("Surv(t, t * 1.00000000001, type='interval2')" + terms, family)
                            .fit(whole))) {
                assertThat(values(same.coefficients())).containsExactly(values(exact.coefficients()), within(1e-5));
                assertThat(values(same.standardErrors())).containsExactly(values(exact.standardErrors()), within(1e-5));
                assertThat(same.warnings()).isEqualTo(exact.warnings());
            }
        }
    }

    /** The slope is six standard errors from 0, so the held-out likelihood asks for little shrinkage. */
    @ParameterizedTest
    @ValueSource(strings = {"t", INTERVAL})
    void aChosenPenaltyKeepsAStrongSlope(String response) {
        Glm glm = glm(response + " ~ x + g", "weibull");
        assertThat(values(glm.withLasso().fit(ROWS).coefficients())[1])
                .isCloseTo(values(glm.fit(ROWS).coefficients())[1], withinPercentage(20));
    }

    @Test
    void whatIntervalsCannotDoIsRefused() {
        GlmFit fit = glm(INTERVAL + " ~ x", "weibull").fit(ROWS);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Bootstrap.parametric().run(fit))
                .withMessageContaining("interval censoring");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> glm(LEFT + " ~ x", "cox").fit(ROWS))
                .withMessageContaining("no left or interval censoring");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ModelComparison.of(
                        InformationCriterion.AIC,
                        List.of(
                                glm(DELAYED + " ~ x", "weibull").fit(ROWS),
                                glm("Surv(stop, died) ~ x", "weibull").fit(ROWS))))
                .withMessageContaining("same response");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "Surv(stop, start, died)|must be after the start",
                "Surv(start - 1, stop, died)|cannot be below zero",
                "Surv(stop, start + 0.1, type='interval2')|cannot be above the upper",
                "Surv(start - 1, stop, type='interval2')|zero or more",
                "Surv(sqrt(start - 1), stop, type='interval2')|is NaN",
                "Surv(0 * t, upper, type='interval2')|says nothing",
                "Surv(0 * t, t, type='interval2')|censored on the left",
                "Surv(start, stop, 0 * died)|no event",
                "Surv(t, copies, type='left')|copies == 2, type='left')",
                "Surv(start, stop, died, type='left')|no delayed entry",
                "Surv(start, stop, died, type='interval')|interval2",
                "Surv(t, died, type='lfet')|left"
            })
    void badTimesAreRefused(String response, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> glm(response + " ~ x", "weibull").fit(ROWS))
                .withMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"weibull", "lognormal"})
    void aScaleWithoutAnEstimateIsPointedOut(String family) {
        Table touching = Table.of("lower", new double[] {1, 1, 2, 2, 2, NA}, "upper", new double[] {2, 2, 3, 3, 3, NA});
        GlmFit fit = glm(INTERVAL + " ~ 1", family).fit(touching);
        assertThat(fit.dropped()).isOne();
        assertThat(fit.warnings()).anyMatch(text -> text.contains("scale has no estimate"));
        assertThat(glm(INTERVAL + " ~ 1", family)
                        .subjectTo("Log(scale) = 0")
                        .fit(touching)
                        .warnings())
                .isEmpty();
    }
}
