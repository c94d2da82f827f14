package org.shapefit.core.em;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.shapefit.core.IterationListener;
import org.shapefit.core.internal.linalg.Matrices;

/** What the ready-made models and the engine report beside their estimates, against closed forms. */
class AccessorsTest {
    private static final double[][] ROWS = {{0, 0}, {2, 4}, {4, 2}, {6, 10}};

    @Test
    void aNormalWithoutGapsHasTheSampleMoments() {
        MultivariateNormal model = MultivariateNormal.of(ROWS);
        assertThat(model.start()).containsExactly(new double[] {3, 4, 5, 14, 0}, within(1e-12));
        double[] theta = model.fit().parameters();
        assertThat(model.mean(theta)).containsExactly(new double[] {3, 4}, within(1e-9));
        assertThat(model.covariance(theta)[0]).containsExactly(new double[] {5, 7}, within(1e-9));
        assertThat(theta[model.correlationIndex(1, 0)]).isCloseTo(7 / Math.sqrt(70), within(1e-9));
        assertThat(GaussianMixture.of(ROWS, 1, GaussianMixture.Covariance.FULL)
                        .fit(2, 7)
                        .parameters())
                .containsExactly(new double[] {3, 4, 5, 7, 14}, within(1e-9));
    }

    @Test
    void groupEffectsShrinkAndCaseScoresAddUp() {
        VarianceComponents model = VarianceComponents.of(ROWS);
        double[] theta = {1, 1, 2};
        // Two values at these variances go half way from the mean to their own.
        assertThat(model.effects(theta)).containsExactly(new double[] {0.5, 2, 2, 4.5}, within(1e-12));
        CaseScores cases = model;
        assertThat(Matrices.transpose(cases.caseScores(theta))[0])
                .containsExactly(new double[] {-0.5, 1, 1, 3.5}, within(1e-12));
    }

    /** The objective is −θ², and the surrogate twice as curved, so each update halves θ. */
    private static final class Halving implements Objective, Score, Information, SurrogateCurvature {
        @Override
        public double value(double[] theta) {
            return -theta[0] * theta[0];
        }

        @Override
        public double[] score(double[] theta) {
            return new double[] {-2 * theta[0]};
        }

        @Override
        public double[][] information(double[] theta) {
            return new double[][] {{2}};
        }

        @Override
        public double[][] curvature(double[] theta) {
            return new double[][] {{4}};
        }
    }

    @Test
    void theListenerHearsEachStepUntilTheTolerance() {
        class Recorder implements IterationListener {
            final Map<Integer, Double> heard = new TreeMap<>();

            @Override
            public void step(int iteration, double objective) {
                heard.put(iteration, objective);
            }
        }
        Recorder recorder = new Recorder();
        Maximum end = Em.of(MonotoneMap.oneStepNewton(new Halving()))
                .withAcceleration(Acceleration.none())
                .withTolerance(1e-3)
                .withListener(recorder)
                .fit(1);
        assertThat(end.iterations()).isBetween(10, 20).isEqualTo(recorder.heard.size());
        recorder.heard.forEach(
                (step, objective) -> assertThat(objective).isCloseTo(-Math.pow(4, -step), withinPercentage(1e-9)));
        assertThat(Newton.of(new Halving()).fit(1).covariance()[0][0]).isCloseTo(0.5, within(1e-12));
    }
}
