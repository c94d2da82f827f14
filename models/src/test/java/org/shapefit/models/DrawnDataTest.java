package org.shapefit.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.Generative;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.internal.linalg.Vectors;

/** A large sample drawn at some parameters gives them back, to about three standard errors. */
class DrawnDataTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void aLeagueIsPlayedAgain() {
        double[] games = Vectors.filled(3, 2000);
        Generative league = (Generative) PairedComparisons.ofCounts(
                        new String[] {"A", "B", "C"}, new String[] {"B", "C", "A"}, games, games, games)
                .likelihood();
        double[] theta = {0.8, -0.1, -0.7, -1};
        assertThat(Em.of((MonotoneMap) league.draw(theta, random)).fit(theta).parameters())
                .containsExactly(theta, within(0.07));
    }

    @Test
    void aChainIsRunAgain() {
        Generative chain = (Generative) HiddenMarkov.normal(2, Vectors.of(2000, t -> random.nextGaussian()))
                .likelihood();
        double[] theta = {1, 0, 0.9, 0.1, 0.3, 0.7, 0, 4, 1, 0.5};
        MonotoneMap drawn = (MonotoneMap) chain.draw(theta, random);
        assertThat(Em.of(drawn).fit(theta).parameters()).containsExactly(theta, within(0.08));
        assertThat(((Generative) drawn).starts(random)).isNotEmpty().allMatch(drawn::isInDomain);
        assertThat(((Generative) drawn).isIdentified(theta)).isTrue();
        assertThat(chain.isIdentified(new double[] {1, 0, 0.9, 0.1, 0.3, 0.7, 0, 0, 1, 1.05}))
                .isFalse();
    }
}
