package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;

class DoseTest {
    private static double[] ends(Interval interval) {
        return new double[] {interval.estimate(), interval.lower(), interval.upper()};
    }

    private static GlmFit menarche(String terms) {
        return Glm.of("reached ~ " + terms)
                .withFamily(Family.binomial())
                .withTrials("girls")
                .fit(Published.read("menarche"));
    }

    /** R 4.2.2: uniroot on the deviance of glm with the line held through the point. */
    @ParameterizedTest
    @CsvSource({
        "age, 14.3529863848, 14.2358767590, 14.4771539065",
        "log(age), 14.3692571969, 14.2455219619, 14.5010715343"
    })
    void theInverseIsOnTheRawScale(String term, double estimate, double lower, double upper) {
        assertThat(ends(Inverse.of(menarche(term), "age", 0.9).interval(0.95)))
                .containsExactly(new double[] {estimate, lower, upper}, within(1e-6));
    }

    /** R 4.2.2: Fieller's limits by uniroot on predict.lm, at the mean wind and at 5. */
    @Test
    void otherTermsAreAverageOrGiven() {
        Table air = Published.read("air_quality");
        Inverse inverse = Inverse.of(Glm.of("ozone ~ temp + wind").fit(air), "temp", 60);
        assertThat(ends(inverse.interval(0.95)))
                .containsExactly(new double[] {87.5820773807, 84.7231469039, 91.9575079882}, within(1e-5));
        assertThat(ends(inverse.at(Table.of("wind", new double[] {5})).interval(0.95)))
                .containsExactly(new double[] {79.5089444421, 75.0217088681, 83.2224061226}, within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"increasing(age)", "increasing(age, smooth=false)"})
    void aCurveHasTheMeanAtItsInverse(String term) {
        GlmFit fit = menarche(term);
        Interval found = Inverse.of(fit, "age", 0.5).interval(0.95);
        assertThat(fit.model().scorer().score(new double[] {found.estimate()})).isCloseTo(0.5, within(1e-10));
        assertThat(found.estimate()).isStrictlyBetween(found.lower(), found.upper());
        assertThat(found.upper() - found.lower()).isLessThan(1);
    }

    @Test
    void aMeanThatIsNotReachedOnceIsRefused() {
        Table table = Table.of("x", Vectors.of(21, i -> i - 10), "y", Vectors.of(21, i -> (i - 10) * (i - 10) + i % 2));
        GlmFit fit = Glm.of("y ~ convex(x)").fit(table);
        assertThatIllegalArgumentException()
                .isThrownBy(Inverse.of(fit, "x", 50)::estimate)
                .withMessageContaining("more than once");
        assertThatIllegalArgumentException()
                .isThrownBy(Inverse.of(fit, "x", 500)::estimate)
                .withMessageContaining("never reaches");
    }

    /**
     * With two doses the step is the one-sided t test, here with t = 1/√(2/3) on 8 degrees of freedom: R's pt gives
     * 0.1277541.
     */
    @Test
    void theStepsStopAtTheFirstDoseWithoutEffect() {
        double[] means = {0, 1, 5, 6};
        GlmFit fit = Glm.of("y ~ increasing(dose, smooth=false)")
                .fit(Table.of(
                        "dose",
                        Vectors.of(12, i -> 10 * Math.floorDiv(i, 3)),
                        "y",
                        Vectors.of(12, i -> means[i / 3] + i % 3)));
        MinimumDose found = ConstrainedTest.create().minimumDose(fit, "dose");
        assertThat(found.pValues().get("10")).isCloseTo(0.1277541, within(1e-6));
        assertThat(found.dose(0.05)).contains("20");
        assertThat(found.dose(1e-9)).isEmpty();
        assertThat(found.isOrderRefuted()).isFalse();
        assertThat(found.warnings()).isEmpty();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ConstrainedTest.create().minimumDose(menarche("increasing(age)"), "age"))
                .withMessageContaining("smooth=false");
    }

    /**
     * The means are 1, 9 and 5, and pooling the last two adds 24 to a sum of squares of 6 on 6 degrees of freedom. In R
     * 4.2.2, pf(24, 1, 6, lower.tail = FALSE)/2 + pf(12, 2, 6, lower.tail = FALSE)/3 is 0.004023508.
     */
    @Test
    void noDoseIsNamedIfTheResponseTurnsBack() {
        double[] means = {0, 8, 4};
        GlmFit fit = Glm.of("y ~ increasing(dose, smooth=false)")
                .fit(Table.of(
                        "dose",
                        Vectors.of(9, i -> Math.floorDiv(i, 3)),
                        "y",
                        Vectors.of(9, i -> means[i / 3] + i % 3)));
        MinimumDose found = ConstrainedTest.create().minimumDose(fit, "dose");
        assertThat(found.orderPValue()).isCloseTo(0.004023508, within(1e-8));
        assertThat(found.isOrderRefuted()).isTrue();
        assertThat(found.dose(0.05)).isEmpty();
        assertThat(found.warnings()).singleElement().asString().contains("refute the order");
        assertThat(found.toString()).contains("refute");
    }

    /** The pooled means are 0.2, 0.5, 0.5 and 0.8. */
    @Test
    void onAPlateauTheInverseIsTheLeastDoseThatReachesIt() {
        GlmFit fit = Glm.of("k ~ increasing(dose, smooth=false)")
                .withFamily(Family.binomial())
                .withTrials("n")
                .fit(Table.of(
                        "dose", new double[] {1, 2, 3, 4}, "k", new double[] {2, 6, 4, 8}, "n", Vectors.filled(4, 10)));
        assertThat(Inverse.of(fit, "dose", 0.5).estimate()).isCloseTo(2, within(1e-4));
    }
}
