package org.shapefit.core.em;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.probability.Samplers;

/** A large sample drawn at some parameters gives them back, to about three standard errors. */
class GenerativeTest {
    private final SplittableRandom random = new SplittableRandom(1);
    private final double[][] rows = Matrices.of(3000, i -> Samplers.normal(random, 2));

    @Test
    void aMixtureDrawsFromItsComponents() {
        double[] theta = {0.3, -3, 0, 3, 1, 1, 0.6, 0.8};
        GaussianMixture model = GaussianMixture.of(rows, 2, GaussianMixture.Covariance.EQUAL_FULL);
        GaussianMixture drawn = model.draw(theta, random);
        assertThat(Em.of(drawn).fit(theta).parameters()).containsExactly(theta, within(0.1));
        assertThat(drawn.starts(random)).isNotEmpty().allMatch(drawn::isInDomain);
        assertThat(drawn.isIdentified(theta)).isTrue();
        assertThat(model.isIdentified(new double[] {0.3, 0, 0, 0.1, 0, 1, 0, 1}))
                .isFalse();
    }

    @Test
    void aNormalKeepsItsMissingValues() {
        for (int i = 0; i < 1000; i++) {
            rows[i][0] = Double.NaN;
        }
        double[] theta = {1, -2, 0.5, 1, -0.7};
        MultivariateNormal drawn = MultivariateNormal.of(rows).draw(theta, random);
        assertThat(drawn.fit().parameters()).containsExactly(theta, within(0.08));
        assertThat(drawn.caseScores(theta)[0][0]).isZero();
    }

    @Test
    void varianceComponentsDrawAnEffectForEachGroup() {
        double[] theta = {5, 0.8, 0.3};
        assertThat(VarianceComponents.of(rows).draw(theta, random).fit().parameters())
                .containsExactly(theta, within(0.08));
    }
}
