package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;

/** Tests of a curve's shape on data that no small basis can follow. */
class ShapeTestsTest {
    private static final ConstrainedTest TEST = ConstrainedTest.create().withProjections(1000);

    private static Table sample(long seed, int rows, double noise, DoubleUnaryOperator curve) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] x = random.doubles(rows).toArray();
        return Table.of("x", x, "y", Vectors.of(rows, i -> curve.applyAsDouble(x[i]) + noise * random.nextGaussian()));
    }

    private static TestResult typeB(String term, Table table) {
        return TEST.ofTerm(Glm.of("y ~ " + term).fit(table), "x").typeB().orElseThrow();
    }

    /**
     * Without noise the data lie in the cone, so their distance from its image is zero; their negatives lie far
     * outside.
     */
    @ParameterizedTest
    @EnumSource(Shape.class)
    void aCornerOrAJumpThatHasTheShapeIsNoEvidenceAgainstIt(Shape shape) {
        DoubleUnaryOperator curve = x -> shape.curvature() == 0
                ? shape.direction() * (x > 0.37 ? 1 : 0)
                : shape.curvature() * Math.abs(x - 0.37) + shape.direction() * x;
        assertThat(typeB(shape + "(x)", sample(1, 500, 0, curve)).pValue()).isEqualTo(1);
        assertThat(typeB(shape + "(x)", sample(1, 500, 0.01, x -> -curve.applyAsDouble(x)))
                        .pValue())
                .isLessThan(1e-20);
    }

    /** With a function for each dose, the test is the classical one, whose mixture law is exact. */
    @Test
    void onThreeDosesItAgreesWithTheExactTest() {
        SplittableRandom random = new SplittableRandom(3);
        Table table = Table.of(
                "x",
                Vectors.of(60, i -> i % 3),
                "y",
                Vectors.of(60, i -> (i % 3 == 1 ? 0.6 : 0) + random.nextGaussian()));
        TestResult exact = typeB("increasing(x, smooth=false)", table);
        TestResult projected = typeB("increasing(x)", table);
        assertThat(exact.statistic()).isPositive();
        assertThat(projected.statistic()).isCloseTo(exact.statistic(), within(1e-8));
        assertThat(projected.pValue()).isCloseTo(exact.pValue(), within(4 * projected.monteCarloError()));
    }

    @Test
    void aNarrowDipIsFoundBesideAFarOffValue() {
        Table dipped = sample(4, 400, 0.5, x -> 2 * x - 2 * Math.exp(-Math.pow((x - 0.6) / 0.05, 2)));
        double[] x = dipped.numbers("x");
        x[0] = 999_999;
        assertThat(typeB("increasing(x)", Table.of("x", x, "y", dipped.numbers("y")))
                        .pValue())
                .isLessThan(0.01);
    }

    /** The identity matrix as a covariance says nothing new. */
    @Test
    void aGivenCovarianceEntersTheProjection() {
        Table table = sample(5, 80, 1, x -> -x);
        Glm model = Glm.of("y ~ increasing(x)");
        assertThat(TEST.ofTerm(
                                model.withCovariance(Matrices.scaled(7, Matrices.identity(80)))
                                        .fit(table),
                                "x")
                        .typeB()
                        .orElseThrow()
                        .statistic())
                .isCloseTo(typeB("increasing(x)", table).statistic(), within(1e-8));
    }

    @ParameterizedTest
    @CsvSource({"gaussian, identity", "gaussian, log", "quasi_poisson, log", "gamma, log", "inverse_gaussian, log"})
    void theUnitsOfTheResponseChangeNoPValue(String family, String link) {
        Table table = sample(6, 120, 0.3, x -> 3 + Math.sin(4 * x));
        Glm model = Glm.of("y ~ increasing(x)").withFamily(Family.parse(family).withLink(Link.parse(link)));
        TestReport plain = TEST.ofTerm(model.fit(table), "x");
        for (double unit : new double[] {1e-14, 1e-7, 1e14}) {
            TestReport scaled = TEST.ofTerm(
                    model.fit(Table.of("x", table.numbers("x"), "y", Vectors.scaled(unit, table.numbers("y")))), "x");
            assertThat(scaled.typeA().orElseThrow().statistic())
                    .isCloseTo(plain.typeA().orElseThrow().statistic(), withinPercentage(0.01));
            assertThat(scaled.typeB().orElseThrow().statistic())
                    .isCloseTo(plain.typeB().orElseThrow().statistic(), withinPercentage(0.01));
        }
    }

    @Test
    void fewEventsAreSimulatedByDefault() {
        // One group has 4 of 10 and the other 0 of 10. Under a common chance of 0.2, enumeration gives p = 0.0132 for
        // this ratio.
        Table table = Table.of("x", Vectors.of(20, i -> i / 10), "y", Vectors.of(20, i -> i >= 16 ? 1 : 0));
        TestReport report = TEST.ofTerm(
                Glm.of("y ~ increasing(x, smooth=false)")
                        .withFamily(Family.binomial())
                        .fit(table),
                "x");
        TestResult trend = report.typeA().orElseThrow();
        assertThat(report.notes()).anyMatch(note -> note.contains("few events"));
        assertThat(trend.law()).contains("simulated");
        assertThat(trend.pValue()).isCloseTo(0.0132, within(3 * trend.monteCarloError()));
    }

    @Test
    void aSurfaceThatItsSmallBasisMisfitsGetsNoTypeB() {
        SplittableRandom random = new SplittableRandom(7);
        double[] x = random.doubles(600).toArray();
        double[] z = random.doubles(600).toArray();
        GlmFit fit = Glm.of("y ~ increasing(x, z)")
                .fit(Table.of(
                        "x",
                        x,
                        "z",
                        z,
                        "y",
                        Vectors.of(600, i -> 5 * Math.tanh(15 * (x[i] - 0.4)) + z[i] + random.nextGaussian())));
        TestReport report = TEST.ofTerm(fit, "x");
        assertThat(report.typeB()).isEmpty();
        assertThat(report.warnings()).anyMatch(warning -> warning.contains("no type B"));
    }

    /**
     * For iid errors the median's slope has the variance (π/2)σ²/Sxx, so the Wald statistic is about its square over
     * that.
     */
    @Test
    void aLossOnManyRowsGetsAWaldTest() {
        Table table = sample(5, 12_000, 1, x -> 0.2 * x);
        GlmFit fit = Glm.of("y ~ x").withFamily(Family.quantile(0.5)).fit(table);
        TestResult test = TEST.of(fit, "x >= 0").typeA().orElseThrow();
        assertThat(test.statisticName()).isEqualTo("Wald");
        assertThat(test.statistic())
                .isCloseTo(Math.pow(fit.coefficients().get("x"), 2) * 1000 / (Math.PI / 2), withinPercentage(15));
        Table counts = Table.of(
                "x",
                table.numbers("x"),
                "y",
                Arrays.stream(table.numbers("y")).map(Math::rint).toArray());
        assertThat(TEST.of(Glm.of("y ~ x").withFamily(Family.quantile(0.5)).fit(counts), "x >= 0")
                        .warnings())
                .anyMatch(warning -> warning.contains("tied responses"));
    }

    /**
     * One row for each dose leaves no residual, but a binomial needs none. R 4.2.2: the null deviance of glm is
     * 284.2024.
     */
    @Test
    void aSaturatedBinomialHasEveryTest() {
        GlmFit fit = Glm.of("killed ~ increasing(dose, smooth=false)")
                .withFamily(Family.binomial())
                .withTrials("exposed")
                .fit(Published.read("beetles"));
        assertThat(ConstrainedTest.create()
                        .ofTerm(fit, "dose")
                        .typeA()
                        .orElseThrow()
                        .statistic())
                .isCloseTo(284.2024, within(1e-4));
    }
}
