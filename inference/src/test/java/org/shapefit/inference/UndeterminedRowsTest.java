package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;

/** Bands at rows whose value the data do not determine. */
class UndeterminedRowsTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** No row has a = q and b = v. */
    private static final Table THREE_CELLS = Table.builder()
            .add("a", "p q p p q p p q p".split(" ", -1))
            .add("b", "u u v u u v u u v".split(" ", -1))
            .add("y", new double[] {1, 2.2, 3.1, 1.4, 2.9, 2.5, 0.7, 2.4, 3.6})
            .build();

    private static final Table FILLED_AND_EMPTY = Table.builder()
            .add("a", new String[] {"q", "q"})
            .add("b", new String[] {"u", "v"})
            .build();

    /** R 4.2.2: predict(lm(y ~ a * b), interval = "confidence") in the filled cell. */
    @ParameterizedTest
    @ValueSource(strings = {"y ~ a * b", "y ~ a:b", "y ~ 0 + a:b"})
    void anEmptyCellHasNoLimitsAndAFilledOneKeepsItsOwn(String formula) {
        Bands bands = Bands.of(Glm.of(formula).fit(THREE_CELLS).model());
        Band band = bands.pointwise(FILLED_AND_EMPTY, 0.95);
        assertThat(band.lower()[0]).isCloseTo(1.891452226, within(1e-8));
        assertThat(bands.pointwise(THREE_CELLS, 0.95).warnings()).isEmpty();
        for (Band any :
                new Band[] {band, bands.simultaneous(FILLED_AND_EMPTY, 0.95), bands.prediction(FILLED_AND_EMPTY, 0.95)
                }) {
            assertThat(any.upper()[0]).isFinite();
            assertThat(any.lower()[1]).isEqualTo(-INFINITY);
            assertThat(any.upper()[1]).isEqualTo(INFINITY);
            assertThat(any.warnings()).singleElement().asString().contains("do not determine");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"LOG", "INVERSE", "IDENTITY"})
    void theLimitsOfAPositiveMeanAreThoseOfItsRange(Link link) {
        Band band = Bands.of(Glm.of("y ~ a * b")
                        .withFamily(Family.gamma().withLink(link))
                        .fit(THREE_CELLS)
                        .model())
                .pointwise(FILLED_AND_EMPTY, 0.95);
        assertThat(band.lower()[1]).isCloseTo(0, within(1e-100));
        assertThat(band.upper()[1]).isGreaterThan(1e100);
    }

    private static Table doubled() {
        double[] x = {1, 2, 3, 4, 5, 6, 7, 8};
        return Table.of(
                "x", x, "z", Vectors.scaled(0.1, x), "y", new double[] {1.1, 2.3, 2.8, 4.4, 4.6, 6.5, 6.7, 8.4});
    }

    /** R 4.2.2: predict(lm(y ~ x), interval = "confidence") at x = 3. */
    @Test
    void collinearColumnsDetermineOnlyTheRowsOnTheirLine() {
        Table rows = Table.of("x", new double[] {3, 3}, "z", new double[] {0.3, 0.31});
        Band band = Bands.of(Glm.of("y ~ x + z").fit(doubled()).model()).pointwise(rows, 0.95);
        assertThat(band.upper()[0]).isCloseTo(3.488638093, within(1e-8));
        assertThat(band.upper()[1]).isEqualTo(INFINITY);
        Band settled = Bands.of(
                        Glm.of("y ~ x + z").subjectTo("z = 0").fit(doubled()).model())
                .pointwise(rows, 0.95);
        assertThat(settled.upper()).containsExactly(new double[] {3.488638093, 3.488638093}, within(1e-6));
        assertThat(settled.warnings()).isEmpty();
    }

    /** At one unit above its mean of 0.45, the centred term is the coefficient. */
    @Test
    void aBoundStillLimitsAValueThatTheDataLeaveOpen() {
        Band band = Bands.of(
                        Glm.of("y ~ x + z").subjectTo("z <= 2").fit(doubled()).model())
                .forTerm("z")
                .pointwise(Table.of("z", new double[] {1.45}), 0.95);
        assertThat(band.lower()[0]).isEqualTo(-INFINITY);
        assertThat(band.upper()[0]).isCloseTo(2, within(1e-6));
    }

    /** With three doses, a cubic that has no penalty is free between them, but must rise from one to the next. */
    @Test
    void soDoesAShape() {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = Vectors.of(60, i -> i % 3);
        Band band = Bands.of(Glm.of("y ~ increasing(x, k=6, lambda=0)")
                        .fit(Table.of("x", x, "y", Vectors.of(60, i -> 3 * x[i] + random.nextGaussian())))
                        .model())
                .pointwise(Table.of("x", new double[] {0, 0.4, 1}), 0.95);
        assertThat(band.upper()[2] - band.lower()[2]).isBetween(0.5, 1.5);
        assertThat(band.lower()[1]).isGreaterThanOrEqualTo(band.lower()[0] - 1e-6);
        assertThat(band.upper()[1]).isLessThanOrEqualTo(band.upper()[2] + 1e-6);
    }

    @Test
    void anEmptyCellIsFoundBesideALargeFactorOrRandomEffects() {
        SplittableRandom random = new SplittableRandom(2);
        int n = 2800;
        Table table = Table.builder()
                .add("g", Vectors.of(n, i -> i % 700))
                .add("a", Vectors.of(n, i -> i % 3 == 1 ? 1 : 0))
                .add("b", Vectors.of(n, i -> i % 3 == 2 ? 1 : 0))
                .add("y", Vectors.of(n, i -> i % 700 % 5 + random.nextGaussian()))
                .build();
        Table rows = Table.of("g", new double[] {5, 5}, "a", new double[] {1, 1}, "b", new double[] {0, 1});
        Bands mixed = Bands.of(
                Glm.of("y ~ factor(a) * factor(b) + (1 | g)").fit(table).model());
        Bands fixed = Bands.of(
                Glm.of("y ~ factor(a) * factor(b) + factor(g)").fit(table).model());
        for (Bands bands : new Bands[] {fixed, mixed, mixed.forAverage(), mixed.forNewGroup()}) {
            double[] upper = bands.pointwise(rows, 0.95).upper();
            assertThat(upper[0]).isFinite();
            assertThat(upper[1]).isEqualTo(INFINITY);
        }
    }
}
