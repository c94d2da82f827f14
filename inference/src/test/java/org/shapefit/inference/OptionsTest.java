package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.shapefit.core.Constraints;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Combination;
import org.shapefit.glm.Constraint;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.Term;
import org.shapefit.isotonic.Isotonic;

/** Seeds, listeners, overloads and accessors, each against a closed form or the call that it stands for. */
class OptionsTest {
    private static final double[] X = Vectors.of(40, i -> i % 5);
    private static final double[] Y = Vectors.of(40, i -> 3 + 0.4 * X[i] + Math.sin(i * i));
    private static final Table TABLE = Table.of("x", X, "y", Y);
    private static final GlmFit LINE = Glm.of("y ~ x").fit(TABLE);

    private static final class Finish implements ProgressListener {
        private volatile boolean reached;

        @Override
        public void progress(int done, int total) {
            if (done == total) {
                reached = true;
            }
        }
    }

    @Test
    void aSeedFixesEachSimulation() {
        GlmFit curve = Glm.of("y ~ increasing(x, smooth=false)").fit(TABLE);
        List<LongFunction<Object>> jobs = List.of(
                seed -> Bands.of(curve.model())
                        .withSeed(seed)
                        .simultaneous(TABLE, 0.9)
                        .upper()[0],
                seed -> Bootstrap.cases()
                        .withReplicates(20)
                        .withSeed(seed)
                        .run(LINE)
                        .standardErrors()[1],
                seed -> ConstrainedTest.create()
                        .withSimulatedNull(199)
                        .withSeed(seed)
                        .of(LINE, "x >= 0.35")
                        .typeA()
                        .orElseThrow()
                        .pValue(),
                seed -> MixingWeights.ofCovariance(
                                Matrices.of(5, i -> Vectors.of(5, j -> i == j ? 1 : 0.1 * Math.cos(i + j))), 2000, seed)
                        .values()[2]);
        jobs.forEach(job -> assertThat(job.apply(1))
                .isEqualTo(job.apply(1))
                .matches(first -> !first.equals(job.apply(2)) || !first.equals(job.apply(3))));
    }

    @Test
    void listenersHearTheEnd() {
        Finish test = new Finish();
        Finish search = new Finish();
        assertThat(ConstrainedTest.create()
                        .withSimulatedNull(19)
                        .withListener(test)
                        .ofTerm(LINE, "x")
                        .equality())
                .isPresent();
        assertThat(ModelSearch.of(Glm.of("y ~ 1"))
                        .choosingAmong(Term.linear("x"))
                        .withSeed(3)
                        .withListener(search)
                        .run(TABLE)
                        .best()
                        .coefficients())
                .containsKey("x");
        assertThat(List.of(test.reached, search.reached)).containsOnly(true);
    }

    @Test
    void aTestOfOneEstimateIsStudents() {
        TestResult typed = ConstrainedTest.create()
                .of(LINE, Combination.coefficient("x").atLeast(0))
                .typeA()
                .orElseThrow();
        assertThat(List.of(typed.nullHypothesis(), typed.alternative())).containsExactly("x = 0", "x >= 0");
        // R 4.2.2: pt(2, 10, lower.tail = FALSE)
        assertThat(ConstrainedTest.create()
                        .of(new double[] {-4}, new double[][] {{4}}, 10, Constraints.nonNegative(1))
                        .typeB()
                        .orElseThrow()
                        .pValue())
                .isCloseTo(0.03669402, within(1e-8));
        // qt(0.95, 38)^2
        Profile profile = Profile.ofCoefficient(LINE, "x");
        assertThat(profile.cutoff(0.9)).isCloseTo(1.685954 * 1.685954, within(1e-5));
        assertThat(profile.interval(0.9).level()).isEqualTo(0.9);
        assertThat(MixingWeights.simpleOrder(3).reversed().values())
                .containsExactly(new double[] {1 / 6.0, 0.5, 1 / 3.0}, within(1e-15));
    }

    @Test
    void aBootstrapKnowsItsValuesByName() {
        BootstrapResult result = Bootstrap.wild().withReplicates(99).run(LINE);
        assertThat(result.names()).containsExactly("(Intercept)", "x");
        assertThat(result.estimate()[result.indexOf("x")])
                .isCloseTo(LINE.coefficients().get("x"), within(1e-12));
        assertThat(result.bca("x", 0.8).upper()).isEqualTo(result.bca(1, 0.8).upper());
    }

    @Test
    void weightsReachTheUnsmoothedMethods() {
        double[] weights = Vectors.of(40, i -> 1 + i % 3);
        double[] fitted = Isotonic.of(Shape.INCREASING).fit(X, Y, weights).fitted();
        assertThat(Bootstrap.cases()
                        .withReplicates(20)
                        .run(Isotonic.of(Shape.INCREASING), X, Y, weights)
                        .estimate())
                .containsExactly(fitted, within(1e-12));
        assertThat(MonotoneIntervals.of(Shape.INCREASING, Family.gaussian(), X, Y, weights)
                        .at(2, 0.9)
                        .estimate())
                .isCloseTo(fitted[2], within(1e-12));
    }

    @Test
    void resultsDescribeThemselves() {
        // One inequality is slack half of the time, so it saves half a parameter.
        Goric goric = Goric.of(LINE, List.of(Constraint.parse("x >= 0"), Constraint.parse("x = 0")));
        assertThat(goric.hypotheses()).startsWith("x >= 0", "x = 0");
        assertThat(Vectors.minus(goric.penalties(), Vectors.filled(3, goric.penalties()[1])))
                .containsExactly(new double[] {0.5, 0, 1}, within(1e-12));
        assertThat(Evaluation.of(LINE.model(), TABLE.select(1, 2, 3)).rows()).isEqualTo(3);
        GlmFit doses = Glm.of("I(y > 3.5) ~ increasing(x, smooth=false)")
                .withFamily(Family.binomial())
                .fit(TABLE);
        assertThat(ConstrainedTest.create()
                        .withSimulatedNull(19)
                        .minimumDose(doses, "x")
                        .warnings())
                .isNotEmpty()
                .containsAll(doses.warnings());
        assertThat(Bands.of(LINE.model()).pointwise(TABLE, 0.9).toString()).contains("lower", "and 20 more");
        GlmModel times = Glm.of("Surv(y, x < 4) ~ 1")
                .withFamily(Family.weibull())
                .fit(TABLE)
                .model();
        assertThat(Bands.of(times).forSurvival(4).pointwise(TABLE, 0.9).estimate())
                .containsExactly(times.predictSurvival(TABLE, 4), within(1e-12));
    }
}
