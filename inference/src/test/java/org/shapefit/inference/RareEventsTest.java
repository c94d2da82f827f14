package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;

/** Two or three events nearly separate a test's free fit, whose coefficients then run to a million and more. */
class RareEventsTest {
    /** Rising lines are among the rising splines, and those among all rising curves, so the ratios are in order. */
    @Test
    void stepsThatAlternateWithoutGainEndTheFit() {
        SplittableRandom random = new SplittableRandom(3493480550545403944L);
        random.nextLong();
        double[] x = random.doubles(160).toArray();
        double[] y = Vectors.of(160, i -> random.nextDouble() < Link.LOGIT.mean(-2.95) ? 1 : 0);
        Table table = Table.of("x", x, "y", y);
        Family family = Family.binomial();
        double flat = Glm.of("y ~ 1").withFamily(family).fit(table).deviance();
        double line = Glm.of("y ~ x").withFamily(family).fit(table).deviance();
        double steps = Glm.of("y ~ increasing(x, smooth=false)")
                .withFamily(family)
                .fit(table)
                .deviance();
        TestReport report = ConstrainedTest.create()
                .withSimulatedNull(19)
                .ofTerm(Glm.of("y ~ increasing(x)").withFamily(family).fit(table), "x");
        assertThat(report.typeA().orElseThrow().statistic()).isBetween(flat - line, flat - steps);
    }

    /** The line is the null of a convex curve, and no fit has a deviance below 0. */
    @Test
    void aFarRowDoesNotHoldBackEveryStep() {
        SplittableRandom random = new SplittableRandom(5305735);
        int rows = 40 + random.nextInt(160);
        Table table = Table.of("x", random.doubles(rows).toArray(), "y", Vectors.of(rows, i -> i < 2 ? 1 : 0));
        Family family = Family.poisson();
        TestReport report = ConstrainedTest.create()
                .withSimulatedNull(19)
                .ofTerm(Glm.of("y ~ convex(x)").withFamily(family).fit(table), "x");
        assertThat(report.typeA().orElseThrow().statistic())
                .isBetween(0.0, Glm.of("y ~ x").withFamily(family).fit(table).deviance());
    }
}
