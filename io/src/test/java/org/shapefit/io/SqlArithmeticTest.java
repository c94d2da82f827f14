package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;

/**
 * SQL equals {@code predict} at the edges of arithmetic, and gives NULL, never an error, for a row that has no answer.
 */
class SqlArithmeticTest {
    /** What the manual promises, here as a share of the answer however small that is. */
    private static final double TOLERANCE = 1e-9;

    /** Below this a double has few digits, so the tolerance stops shrinking. */
    private static final double SMALLEST = Double.MIN_NORMAL;

    private static final double[] EDGES = signed(Double.MIN_VALUE, 1e-200, 1e-20, 0.5, 1, 2, 3, 800, 1e200, 1.7e308);

    /** Returns 0 and some numbers with both signs. */
    private static double[] signed(double... sizes) {
        return DoubleStream.concat(
                        DoubleStream.of(0), Arrays.stream(sizes).flatMap(size -> DoubleStream.of(size, -size)))
                .toArray();
    }

    private static Table pairs(double[] values) {
        int n = values.length;
        return Table.builder()
                .add("x", Vectors.of(n * n, i -> values[i / n]))
                .add("z", Vectors.of(n * n, i -> values[i % n]))
                .build();
    }

    private static double predicted(ModelFile model, Table row) {
        try {
            double mean = model.predict(row)[0];
            return Double.isFinite(mean) ? mean : Double.NaN;
        } catch (IllegalArgumentException impossible) {
            assertThat(impossible).hasMessageFindingMatch(" is (NaN|-?Infinity) at ");
            return Double.NaN;
        }
    }

    private static void assertScores(Database database, Glm glm, Table rows) throws SQLException {
        ModelFile model = ModelFile.of(glm.fit(FitKind.table(1)).model());
        double[] scores = database.score(model, rows);
        for (int i = 0; i < rows.rows(); i++) {
            double expected = predicted(model, rows.select(new int[] {i}));
            assertThat(scores[i])
                    .as(
                            "%s at x = %s, z = %s",
                            model.glm().orElseThrow().formula(), rows.numbers("x")[i], rows.numbers("z")[i])
                    .isCloseTo(
                            expected,
                            within(Double.isNaN(expected) ? 0 : TOLERANCE * Math.max(SMALLEST, Math.abs(expected))));
        }
    }

    @ParameterizedTest
    @EnumSource
    void eachLinkKeepsItsDigitsInBothTails(Database database) throws SQLException {
        double[] etas = signed(
                Double.MIN_VALUE,
                1e-200,
                1e-17,
                1e-5,
                0.3,
                3.5,
                9.3,
                20,
                37,
                38.39,
                38.5,
                41,
                700,
                709.7,
                710,
                744.9,
                746,
                1e6,
                1e200,
                1.7e308);
        Table rows =
                Table.builder().add("x", new double[etas.length]).add("z", etas).build();
        // With x at 0, η is the offset z.
        for (Link link : Link.values()) {
            boolean chance = List.of(Link.LOGIT, Link.PROBIT, Link.CLOGLOG).contains(link);
            Family family = chance
                    ? Family.binomial()
                    : link == Link.INVERSE_SQUARE ? Family.inverseGaussian() : Family.gamma();
            assertScores(
                    database,
                    Glm.of((chance ? "b" : "y") + " ~ 0 + x + offset(z)").withFamily(family.withLink(link)),
                    rows);
            if (chance) {
                assertScores(
                        database,
                        Glm.of("w ~ x + offset(z)").withFamily(Family.ordinal().withLink(link)),
                        rows);
            }
        }
    }

    @Tag("ci")
    @ParameterizedTest
    @EnumSource
    void eachOperationGivesWhatJavaDoes(Database database) throws SQLException {
        for (String value : List.of(
                "x + z",
                "x - z",
                "x * z",
                "x / z",
                "x^z",
                "z^2",
                "z^-0.5",
                "log(z)",
                "log2(z)",
                "log10(z)",
                "log1p(z)",
                "exp(z)",
                "sqrt(z)",
                "sin(z) + cos(x * z)",
                "1 / (1 + exp(-z))",
                "x / z > 1",
                "log(z) < 0 | x > 1",
                "(x > 0) / 3 == 1 / 3",
                "x * z - z * x")) {
            // The fitted slope has no part in the score, which is the offset alone.
            Table rows = ContractData.with(pairs(EDGES), "w", i -> 0);
            assertScores(database, Glm.of("y ~ 0 + w + offset(" + value + ")"), rows);
        }
    }

    @ParameterizedTest
    @EnumSource
    void termsTakeTinyAndHugeValuesAndHideNoImpossibleOne(Database database) throws SQLException {
        Table rows = pairs(signed(Double.MIN_VALUE, 1e-200, 0.5, 1e30));
        for (String terms : List.of(
                "increasing(x, k=6) + x:z",
                "monotone(x, z, directions=['increasing', 'decreasing'], k=4)",
                "poly(x, 3) + scale(z)",
                "decreasing(sqrt(x), k=5) + cyclic(z, period=[0, 0.5], k=5)",
                "x + (1 | I(z > 0.5))")) {
            assertScores(database, Glm.of("y ~ " + terms), rows);
        }
        Table farthest = pairs(new double[] {0.5, 1e300, -1e300, 1.7e308});
        assertScores(database, Glm.of("b ~ x").withFamily(Family.binomial()), farthest);
    }

    private static String sum(int count, IntFunction<String> part) {
        return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining("+"));
    }

    @ParameterizedTest
    @EnumSource
    void aLongOrDeepTransformRuns(Database database) throws SQLException {
        String deep = "sqrt(1 + ".repeat(12) + "x" + ")".repeat(12);
        Glm glm = Glm.of("y ~ I(" + sum(40, j -> j + "*z") + ") + " + deep);
        assertScores(database, glm, pairs(new double[] {-2, 0.5}));
    }

    @Test
    @Tag("ci")
    void aThousandTermsAreNotTooDeep() throws SQLException {
        Random random = new Random(1);
        Table.Builder columns = Table.builder().add("y", random.doubles(1100).toArray());
        IntStream.range(0, 1000)
                .forEach(j -> columns.add("column_" + j, random.doubles(1100).toArray()));
        Table table = columns.build();
        GlmFit fit = Glm.of("y ~ " + sum(1000, j -> "column_" + j)).fit(table);
        for (Database database : Database.values()) {
            assertThat(database.score(ModelFile.of(fit.model()), table.select(new int[] {0, 1, 2})))
                    .containsExactly(Arrays.copyOf(fit.fitted(), 3), within(TOLERANCE));
        }
    }

    @Test
    void aRowTooWideForTheDatabaseIsRefused() {
        Glm powers = Glm.of("y ~ " + sum(101, j -> "offset(" + sum(20, k -> "x^" + (20 * j + k)) + ")"));
        ModelFile model = ModelFile.of(powers.fit(FitKind.table(1)).model());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model.toSql(SqlDialect.SQLITE))
                .withMessageContainingAll("too large for SQLite", "2000");
    }
}
