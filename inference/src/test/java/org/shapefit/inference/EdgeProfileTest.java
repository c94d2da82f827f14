package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.shapefit.core.Constraints;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.em.Newton;
import org.shapefit.core.em.Objective;
import org.shapefit.core.em.OwnConstraints;
import org.shapefit.core.em.Surrogate;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/** Profiles where EM has crept to a weight of almost 0. The ends are from R 4.2.2's uniroot and optimize. */
class EdgeProfileTest {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    /** The weights of some normal laws with known means and a variance of 1. */
    private static class Weights implements MonotoneMap, OwnConstraints {
        final double[][] densities;
        final int size;

        Weights(double[] x, double... means) {
            size = means.length;
            densities = Matrices.of(x.length, i -> Vectors.of(size, k -> NORMAL.density(x[i] - means[k])));
        }

        @Override
        public Constraints ownConstraints() {
            return Constraints.equalTo(new double[][] {Vectors.filled(size, 1)}, new double[] {1});
        }

        @Override
        public boolean isInDomain(double[] theta) {
            return Arrays.stream(theta).allMatch(weight -> weight >= 0);
        }

        @Override
        public double value(double[] theta) {
            return Arrays.stream(Matrices.times(densities, theta))
                    .map(Math::log)
                    .sum();
        }

        @Override
        public double[] update(double[] theta) {
            double[] next = new double[size];
            for (double[] row : densities) {
                Vectors.addScaled(next, 1 / Vectors.dot(row, theta) / densities.length, Vectors.product(row, theta));
            }
            return next;
        }
    }

    /** Its surrogate has an infinite curvature at a weight of 0. */
    private static final class WithSurrogate extends Weights implements Surrogate {
        WithSurrogate(double[] x, double... means) {
            super(x, means);
        }

        @Override
        public Objective surrogate(double[] anchor) {
            double[] shares = update(anchor);
            return theta -> densities.length
                    * Vectors.sum(Vectors.of(size, k -> shares[k] == 0 ? 0 : shares[k] * Math.log(theta[k])));
        }
    }

    private static double[] quantiles(int count, double mean) {
        return Vectors.of(count, i -> mean + 0.8 * NORMAL.inverseCumulativeProbability((i + 0.5) / count));
    }

    @Test
    void aVanishingWeightHasAFiniteUpperEnd() {
        Em method = Em.of(new Weights(quantiles(40, 0), 0, 2));
        Interval interval = Profile.ofParameter(method, method.fit(0.5, 0.5), 1).interval(0.95);
        assertThat(interval.lower()).isCloseTo(0, within(1e-10));
        assertThat(interval.upper()).isCloseTo(0.07895560941, within(1e-7));
    }

    @Test
    void anotherWeightIsProfiledAlongThatEdgeAndOffIt() {
        double[] x = Vectors.concat(quantiles(20, 0), quantiles(20, 1.5));
        for (Weights model : List.of(new Weights(x, 0, 1.5, 3), new WithSurrogate(x, 0, 1.5, 3))) {
            Maximum best = Em.of(model).fit(0.3, 0.3, 0.4);
            assertThat(best.parameters()[2]).isLessThan(1e-9);
            Interval interval = Profile.ofParameter(Em.of(model), best, 0).interval(0.95);
            assertThat(new double[] {interval.lower(), interval.upper()})
                    .containsExactly(new double[] {0.2436775267, 0.7563224733}, within(1e-6));
        }
    }

    @Test
    void aParameterThatNothingIdentifiesStillHasNoEnds() {
        Newton method = Newton.of(theta -> -1 - Math.pow(theta[0] + theta[1] - 1, 2));
        Interval interval = Profile.ofParameter(method, method.fit(0.5, 0.5), 0).interval(0.95);
        assertThat(interval.lower()).isInfinite();
        assertThat(interval.upper()).isInfinite();
    }
}
