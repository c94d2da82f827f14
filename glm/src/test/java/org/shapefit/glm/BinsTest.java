package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

class BinsTest {
    private static final Map<String, DoubleBinaryOperator> DEVIANCES = Map.of(
            "gaussian", (y, mean) -> (y - mean) * (y - mean),
            "binomial", (y, mean) -> -2 * Math.log(y == 1 ? mean : 1 - mean),
            "poisson", (y, mean) -> 2 * ((y == 0 ? 0 : y * Math.log(y / mean)) - y + mean),
            "gamma", (y, mean) -> 2 * (y / mean - 1 - Math.log(y / mean)));

    /** Rows with x from 0 up to some number, and an exposure that multiplies the mean. */
    private record Sample(double[] x, double[] y, double[] w, double[] exposure, String family) {
        /** Returns the least deviance of the values from one on, over every set of cuts with ordered means. */
        double best(int from, int values, int bins, double least, int direction, double lastMean) {
            double best = from == values ? 0 : Double.POSITIVE_INFINITY;
            for (int to = from + 1; to <= values && bins > 0; to++) {
                int end = to;
                int[] rows = Vectors.which(x.length, i -> x[i] >= from && x[i] < end);
                double mean = Arrays.stream(rows).mapToDouble(i -> w[i] * y[i]).sum()
                        / Arrays.stream(rows)
                                .mapToDouble(i -> w[i] * exposure[i])
                                .sum();
                if (rows.length >= Math.max(1, least) && !(direction * (mean - lastMean) < 0)) {
                    double own = Arrays.stream(rows)
                            .mapToDouble(i -> w[i] * DEVIANCES.get(family).applyAsDouble(y[i], mean * exposure[i]))
                            .sum();
                    best = Math.min(best, own + best(to, values, bins - 1, least, direction, mean));
                }
            }
            return best;
        }
    }

    @ParameterizedTest
    @CsvSource({
        "gaussian, identity",
        "binomial, logit",
        "binomial, cloglog",
        "poisson, log",
        "poisson, sqrt",
        "gamma, inverse"
    })
    void theBinsAreTheBestOfEverySetOfCuts(String family, String link) {
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            int n = 30 + random.nextInt(60);
            int values = 3 + random.nextInt(16);
            double[] x = Vectors.of(n, i -> random.nextInt(values));
            double[] exposure = Vectors.of(n, i -> link.equals("log") ? 0.2 + random.nextDouble() : 1);
            double slope = 2 * random.nextGaussian();
            double[] y = Vectors.of(
                    n,
                    i -> Simulated.draw(
                            Family.parse(family), slope * (x[i] / values - 0.5) + Math.sin(x[i]) / 2, random));
            Sample sample = new Sample(x, y, Vectors.of(n, i -> 1 + random.nextInt(3)), exposure, family);
            int bins = 2 + random.nextInt(4);
            double least = random.nextInt(5) / 16.0;
            int direction = random.nextBoolean() ? 1 : -1;
            GlmFit fit = Glm.of("y ~ " + (direction > 0 ? "increasing" : "decreasing") + "(x, bins=" + bins + ", least="
                            + least + ")" + (link.equals("log") ? " + offset(log(e))" : ""))
                    .withFamily(Family.parse(family).withLink(Link.parse(link)))
                    .withWeights("w")
                    .fit(Table.builder()
                            .add("x", x)
                            .add("y", y)
                            .add("w", sample.w)
                            .add("e", exposure)
                            .build());
            double best = sample.best(
                    0, values, bins, least * n, link.equals("inverse") ? -direction : direction, Double.NaN);
            assertThat(fit.deviance()).as("seed %d", seed).isCloseTo(best, within(1e-7 * (1 + best)));
        }
    }

    @Test
    void missingValuesAreABinOfTheirOwnWithoutBeingAskedFor() {
        double[] x = {1, 2, 3, 4, 5, 6, Double.NaN, Double.NaN};
        double[] z = {0, 0, 0, 0, 0, Double.NaN, 0, 0};
        Table table = Table.of("x", x, "y", new double[] {1, 2, 9, 8, 10, 9, -50, -52}, "z", z);
        GlmFit fit = Glm.of("y ~ increasing(x, bins=2)").fit(table);
        assertThat(fit.fitted()).containsExactly(new double[] {1.5, 1.5, 9, 9, 9, 9, -51, -51}, within(1e-10));
        assertThat(fit.model().formula()).hasToString("y ~ increasing(x, cuts=[2.5]) + is.na(x)");
        assertThat(fit.model().predict(Table.of("x", new double[] {-9, 2.5, 2.6, 99, Double.NaN})))
                .containsExactly(new double[] {1.5, 1.5, 9, 9, -51}, within(1e-10));
        assertThat(Glm.of(fit.model().formula().toString()).fit(table).fitted())
                .containsExactly(fit.fitted(), within(1e-10));
        assertThat(Glm.of("y ~ increasing(x, bins=2) + z").fit(table).dropped()).isOne();
    }

    /** Alone, x would be cut where z steps, since the two are correlated. */
    @ParameterizedTest
    @ValueSource(strings = {"gaussian", "binomial", "poisson"})
    void besideOtherTermsTheCutsAreThoseOfTheJointModel(String family) {
        Random random = new Random(5);
        int n = 3000;
        double[] x = Vectors.of(n, i -> random.nextInt(10));
        double[] z = Vectors.of(n, i -> x[i] + random.nextInt(3));
        double[] y = Vectors.of(
                n, i -> Simulated.draw(Family.parse(family), (x[i] > 2 ? 0.9 : 0) + (z[i] > 7 ? 2 : 0) - 1.5, random));
        Formula typed = Formula.of(
                "y",
                Term.shaped(Shape.INCREASING, "x").withBins(2, 0.05),
                Term.shaped(Shape.INCREASING, "z").withBins(2, 0));
        GlmFit fit = Glm.of(typed).withFamily(Family.parse(family)).fit(Table.of("x", x, "z", z, "y", y));
        assertThat(fit.model().formula()).hasToString("y ~ increasing(x, cuts=[2.5]) + increasing(z, cuts=[7.5])");
        assertThat(fit.coefficients()).containsKeys("x[over 2.5]", "z[over 7.5]");
        assertThat(fit.notes()).anyMatch(note -> note.contains("select the cuts of increasing(x), increasing(z)"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "convex(x, bins=3); increasing or decreasing",
                "increasing(x, bins=1); from 2 to 100",
                "increasing(x, least=15); share of the rows",
                "increasing(x, bins=3, k=5); k does not apply",
                "increasing(x, bins=3, cuts=[1]); not both",
                "increasing(x, cuts=[2, 1]); rising list",
                "increasing(x, bins=3, by=g); cannot go with by",
                "increasing(g, bins=2); is text"
            })
    void badBinsAreRefused(String term, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Glm.of("y ~ " + term).fit(Simulated.table(1, Family.gaussian())))
                .withMessageContaining(cause);
    }

    /** A median's working responses tie, so that the ends of a piece can coincide. */
    @Test
    void aPieceOfNoWidthHasNoRootToFind() {
        Random random = new Random(32);
        double[][] rows = Matrices.transpose(Matrices.of(60, i -> {
            double x = random.nextDouble();
            return new double[] {x, random.nextGaussian(), Math.sqrt(x) + (1 - x) * random.nextGaussian()};
        }));
        Table table = Table.of("x", rows[0], "z", rows[1], "y", rows[2]);
        assertThat(Glm.of("y ~ increasing(x, bins=3) + z")
                        .withFamily(Family.quantile(0.5))
                        .fit(table)
                        .deviance())
                .isLessThanOrEqualTo(Glm.of("y ~ z")
                        .withFamily(Family.quantile(0.5))
                        .fit(table)
                        .deviance());
    }
}
