package org.shapefit.core.em;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.shapefit.core.Constraints;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

class ModelsTest {
    private static final double NA = Double.NaN;

    /** Apex Enterprises (Neter, Wasserman and Kutner, 1985). */
    private static final VarianceComponents APEX = VarianceComponents.of(
            new double[][] {{76, 64, 85, 75}, {58, 75, 81, 66}, {49, 63, 62, 46}, {74, 71, 85, 90}, {66, 74, 81, 79}});

    private static double[] plainScore(Objective model, double[] theta) {
        return Derivatives.score(EmTest.map(model, point -> point), theta);
    }

    @Test
    void balancedVarianceComponentsHaveTheirClosedForm() {
        for (Acceleration acceleration : EmTest.ACCELERATIONS) {
            assertThat(Em.of(APEX)
                            .withAcceleration(acceleration)
                            .fit(APEX.start())
                            .parameters())
                    .containsExactly(new double[] {71, 55.1, 75.6}, within(1e-7));
        }
        // σ² has 15 degrees of freedom, and independently σ² + 4σ_b² = 296 has 5.
        double[] errors = {
            Math.sqrt(296.0 / 20),
            Math.sqrt(2 * 296 * 296 / 5.0 + 2 * 75.6 * 75.6 / 15) / 4,
            Math.sqrt(2 * 75.6 * 75.6 / 15)
        };
        for (InformationMethod method : List.of(
                InformationMethod.NUMERICAL,
                InformationMethod.OAKES,
                InformationMethod.LOUIS,
                InformationMethod.SUPPLEMENTED_EM)) {
            assertThat(APEX.fit().standardErrors(method)).as(method.name()).containsExactly(errors, within(1e-5));
        }
    }

    @ParameterizedTest
    @EnumSource
    void restrictedEmReachesTheTrueRestrictedMaximum(Em.RestrictedStep step) {
        for (Acceleration acceleration : EmTest.ACCELERATIONS) {
            Maximum result = Em.of(APEX)
                    .withRestrictedStep(step)
                    .withAcceleration(acceleration)
                    .subjectTo(Constraints.equalTo(new double[][] {{0, 1, -0.5}}, new double[1]))
                    .fit(50, 300, 5);
            // Closed form: σ² = (1134 + 1480/3)/20.
            assertThat(result.parameters())
                    .as(acceleration.toString())
                    .containsExactly(new double[] {71, 4882.0 / 120, 4882.0 / 60}, within(1e-7));
            EmTest.assertRises(result);
        }
    }

    @Property(tries = 60, seed = "1")
    void unbalancedFitsMeetTheOptimalityConditionsEvenAtZero(@ForAll long seed) {
        Random random = new Random(seed);
        double spread = random.nextDouble();
        VarianceComponents model = VarianceComponents.of(Matrices.of(3 + random.nextInt(6), i -> {
            double effect = spread * random.nextGaussian();
            return Vectors.of(i == 0 ? 3 : 1 + random.nextInt(7), j -> effect + random.nextGaussian());
        }));
        double[] theta = model.fit().parameters();
        double[] score = plainScore(model, theta);
        assertThat(new double[] {score[0], theta[1] == 0 ? Math.max(0, score[1]) : score[1], score[2]})
                .containsOnly(new double[] {0}, within(1e-6));
        double[] pinned = Em.of(model)
                .subjectTo(Constraints.equalTo(new double[][] {{1, 0, 0}}, new double[] {theta[0] + 0.1}))
                .fit(model.start())
                .parameters();
        assertThat(plainScore(model, pinned)[2]).isCloseTo(0, within(1e-6));
    }

    @Test
    void theBivariateNormalMatchesItsFactoredLikelihood() {
        // Little and Rubin (1987, p. 101); the estimates follow in closed form from the regression of the second on the
        // first.
        MultivariateNormal model = MultivariateNormal.of(Matrices.transpose(new double[][] {
            {8, 6, 11, 22, 14, 17, 18, 24, 19, 23, 26, 40, 4, 4, 5, 6, 8, 10},
            {59, 58, 56, 53, 50, 45, 43, 42, 39, 38, 30, 27, NA, NA, NA, NA, NA, NA}
        }));
        Maximum result = model.fit();
        assertThat(result.parameters())
                .containsExactly(new double[] {14.72222, 49.33333, 89.53395, 114.6950, -0.895005}, within(5e-5));
        for (InformationMethod method :
                List.of(InformationMethod.NUMERICAL, InformationMethod.OAKES, InformationMethod.SUPPLEMENTED_EM)) {
            // The first column is complete, so its errors are the usual ones.
            double variance = result.parameters()[2];
            assertThat(Vectors.select(result.standardErrors(method), new int[] {0, 2}))
                    .containsExactly(
                            new double[] {Math.sqrt(variance / 18), variance * Math.sqrt(2.0 / 18)}, within(1e-5));
        }
    }

    @Test
    void anyPatternOfMissingValuesGivesAStationaryPoint() {
        Random random = new Random(2);
        MultivariateNormal model = MultivariateNormal.of(Matrices.of(3000, i -> {
            double common = random.nextGaussian();
            return Vectors.of(4, j -> random.nextInt(4) == 0 ? NA : (j + 1) * (common + random.nextGaussian()));
        }));
        Maximum result = model.fit();
        assertThat(plainScore(model, result.parameters())).containsOnly(new double[] {0}, within(1e-5));
        double[] errors = result.standardErrors();
        assertThat(result.standardErrors(InformationMethod.EMPIRICAL))
                .usingComparatorWithPrecision(0.1 * Vectors.largest(errors))
                .containsExactly(errors);
        double[][] expected = model.completeInformation(result.parameters());
        double[][] curvature = Derivatives.curvature(model).apply(result.parameters());
        IntStream.range(0, errors.length)
                .forEach(j -> assertThat(expected[j]).containsExactly(curvature[j], within(1e-3)));
    }

    @Test
    void theEmpiricalInformationOfANormalMeanIsTheObserved() {
        // For one complete column, Σ(x − x̄)²/σ⁴ = n/σ².
        MultivariateNormal model = MultivariateNormal.of(new double[][] {{1}, {2}, {4}, {9}});
        assertThat(InformationMethod.EMPIRICAL.information(model, model.fit().parameters())[0][0])
                .isCloseTo(4 / 9.5, within(1e-12));
    }

    @ParameterizedTest
    @EnumSource
    void mixturesFindTheirClustersAtAStationaryPoint(GaussianMixture.Covariance form) {
        Random random = new Random(3);
        double[][] rows = Matrices.of(240, i -> {
            double u = random.nextGaussian();
            return i % 3 == 0
                    ? new double[] {6 + 1.5 * u, 5 + u + random.nextGaussian()}
                    : new double[] {u, 0.7 * random.nextGaussian()};
        });
        GaussianMixture model = GaussianMixture.of(rows, 2, form);
        double[] theta = model.fit().parameters();
        assertThat(plainScore(model, theta)).containsOnly(new double[] {0}, within(1e-5));
        assertThat(model.score(model.start(1))).containsExactly(plainScore(model, model.start(1)), within(1e-5));
        int far = model.mean(theta, 0)[0] > 3 ? 0 : 1;
        assertThat(model.weights(theta)[far]).isCloseTo(1 / 3.0, within(0.03));
        assertThat(model.memberships(theta)[0][far]).isGreaterThan(0.9);
    }

    @Test
    void aCollapsingComponentIsNoMaximum() {
        GaussianMixture model = GaussianMixture.of(
                new double[][] {{0}, {0}, {0}, {10}, {11}, {13}}, 2, GaussianMixture.Covariance.FULL);
        assertThat(Em.of(model).fit(0.5, 0, 11, 1, 1).stop()).isEqualTo(Maximum.Stop.LEFT_DOMAIN);
    }
}
