package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;

/** Bands where the true curve, which is known, bends sharply or jumps. */
class BendsAndJumpsTest {
    private static final Glm RISING = Glm.of("y ~ increasing(x)");

    private static Table sample(SplittableRandom random, double[] x, DoubleUnaryOperator truth) {
        return Table.of("x", x, "y", Vectors.map(x, at -> truth.applyAsDouble(at) + random.nextGaussian()));
    }

    private static Function<SplittableRandom, Table> uniform(int n, DoubleUnaryOperator truth) {
        return random -> sample(random, random.doubles(n).toArray(), truth);
    }

    private static List<String> warnings(Glm glm, Table table) {
        return Bands.of(glm.fit(table).model()).pointwise(table.select(0), 0.95).warnings();
    }

    /** Counts the warnings in 20 samples. */
    private static long warned(Glm glm, Function<SplittableRandom, Table> draw) {
        return IntStream.range(0, 20)
                .filter(seed ->
                        !warnings(glm, draw.apply(new SplittableRandom(seed))).isEmpty())
                .count();
    }

    private static long covered(String shape, DoubleUnaryOperator truth, double x) {
        return IntStream.range(0, 100)
                .mapToObj(seed ->
                        Glm.of("y ~ " + shape + "(x)").fit(uniform(200, truth).apply(new SplittableRandom(seed))))
                .map(fit -> Bands.of(fit.model()).pointwise(Table.of("x", new double[] {x}), 0.95))
                .filter(band -> band.lower()[0] <= truth.applyAsDouble(x) && truth.applyAsDouble(x) <= band.upper()[0])
                .count();
    }

    /** Without the allowance for bias, about 73 and 55 of the 100 bands cover. */
    @Test
    void aBandCoversWhereTheCurveBendsMost() {
        assertThat(covered("increasing", x -> Math.log(x + 0.01), 0.02)).isGreaterThanOrEqualTo(88);
        assertThat(covered("increasing_convex", x -> 8 * Math.max(0, x - 0.7), 0.7))
                .isGreaterThanOrEqualTo(76);
    }

    @Test
    void aJumpOfTwiceTheNoiseIsMostlyFound() {
        assertThat(warned(RISING, uniform(300, x -> x > 0.6 ? 2 : 0))).isGreaterThanOrEqualTo(18);
    }

    @Test
    void eachStepOfAStaircaseIsPlaced() {
        double[] x = Vectors.of(400, i -> 1600 + i);
        assertThat(warnings(RISING, sample(new SplittableRandom(1), x, at -> 5 * Math.floor((at - 1600) / 100))))
                .singleElement()
                .asString()
                .containsPattern("near (1699|170\\d), (1799|180\\d),? (and )?(1899|190\\d)\\.");
    }

    @Test
    void aJumpInARiskIsFound() {
        assertThat(warned(RISING.withFamily(Family.binomial()), random -> {
                    double[] x = random.doubles(1500).toArray();
                    return Table.of(
                            "x", x, "y", Vectors.map(x, at -> random.nextDouble() < (at > 0.4 ? 0.6 : 0.15) ? 1 : 0));
                }))
                .isGreaterThanOrEqualTo(18);
    }

    @Test
    void onlyTheCurveThatJumpsIsNamed() {
        SplittableRandom random = new SplittableRandom(3);
        double[] x = random.doubles(600).toArray();
        double[] w = random.doubles(600).toArray();
        double[] y = Vectors.of(600, i -> 3 * w[i] * w[i] + (i % 2 == 1 && x[i] > 0.5 ? 4 : 0) + random.nextGaussian());
        Table table = Table.builder()
                .add("x", x)
                .add("w", w)
                .add(
                        "g",
                        IntStream.range(0, 600)
                                .mapToObj(i -> i % 2 == 0 ? "a" : "b")
                                .toArray(String[]::new))
                .add("y", y)
                .build();
        GlmModel model =
                Glm.of("y ~ increasing(w) + increasing(x, by=g)").fit(table).model();
        assertThat(Bands.of(model).forTerm("w").pointwise(table, 0.95).warnings())
                .isEmpty();
        assertThat(Bands.of(model).forTerm("x").pointwise(table, 0.95).warnings())
                .singleElement()
                .asString()
                .contains("[b] near 0.5");
    }

    @Test
    void smoothCurvesAreSeldomWarnedOf() {
        long count = warned(RISING, uniform(1000, x -> 3 / (1 + Math.exp(-40 * (x - 0.45)))))
                + warned(RISING, uniform(200, x -> 5 * Math.log(x)))
                + warned(RISING, uniform(200, x -> 20 * Math.max(0, x - 0.5)))
                + warned(
                        RISING,
                        random -> sample(
                                random,
                                Vectors.of(300, i -> Math.exp(1.5 * random.nextGaussian())),
                                x -> 6 * x / (x + 0.3)))
                + warned(RISING, random -> sample(random, Vectors.of(160, i -> i % 8), x -> x > 3 ? 5 : 0));
        assertThat(count).isLessThanOrEqualTo(2);
    }

    @Test
    void serialErrorsAreNotTakenForJumps() {
        assertThat(warned(RISING.withSerialErrors("x"), random -> {
                    double[] y = Vectors.of(200, i -> random.nextGaussian());
                    for (int i = 1; i < y.length; i++) {
                        y[i] += 0.8 * y[i - 1];
                    }
                    return Table.of("x", Vectors.of(200, i -> i), "y", y);
                }))
                .isZero();
    }
}
