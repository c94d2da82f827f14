package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;

class ScorerTypesTest {
    private static final double MARCH_FIRST = 20_148;

    /** y = x + 10 for the group b + 100 if flagged + 1000 for a bit + the days since 2025-03-01. */
    private static final Scorer SCORER = scorer();

    private static Scorer scorer() {
        double[] x = Vectors.of(16, i -> i * i % 7);
        Frame frame = Table.builder()
                .add("x", x)
                .add("g", Lists.of(16, i -> i % 2 == 0 ? "a" : "b").toArray(String[]::new))
                .add(
                        "flag",
                        Lists.of(16, i -> i / 2 % 2 == 0 ? "False" : "True").toArray(String[]::new))
                .add("bit", Vectors.of(16, i -> i % 8 < 4 ? 0 : 1))
                .add(
                        "y",
                        Vectors.of(
                                16, i -> x[i] + 10 * (i % 2) + (i % 4 < 2 ? 0 : 100) + (i % 8 < 4 ? 0 : 1000) + i % 5))
                .build()
                .frame
                .with("day", new Column.Numbers(Vectors.of(16, i -> MARCH_FIRST + i % 5), true));
        return Glm.of("y ~ x + g + flag + bit + day")
                .fit(new Table(frame))
                .model()
                .scorer();
    }

    private static Map<String, Object> row(String column, Object value) {
        Map<String, Object> row =
                new HashMap<>(Map.of("x", 0, "g", "a", "flag", false, "bit", 0, "day", LocalDate.of(2025, 3, 1)));
        row.put(column, value);
        return row;
    }

    static Stream<Arguments> rightTypes() {
        return Stream.of(
                Arguments.of("x", 0.1f, 0.1),
                Arguments.of("x", "2.5", 2.5),
                Arguments.of("g", 'b', 10),
                Arguments.of("flag", true, 100),
                Arguments.of("flag", 1, 100),
                Arguments.of("bit", true, 1000),
                Arguments.of("day", "2025-03-03", 2),
                Arguments.of("day", MARCH_FIRST + 3, 3),
                Arguments.of("day", OffsetDateTime.parse("2025-03-02T18:00+06:00"), 1.5));
    }

    @ParameterizedTest
    @MethodSource("rightTypes")
    void aValueOfTheFitsTypeIsScored(String column, Object value, double score) {
        assertThat(SCORER.score(row(column, value))).isCloseTo(score, within(1e-10));
    }

    static Stream<Arguments> wrongTypes() {
        return Stream.of(
                Arguments.of("x", true),
                Arguments.of("x", "n"),
                Arguments.of("x", LocalDate.EPOCH),
                Arguments.of("x", List.of(1)),
                Arguments.of("g", 1),
                Arguments.of("g", LocalDate.EPOCH),
                Arguments.of("day", 2025),
                Arguments.of("day", 1_740_787_200_000L),
                Arguments.of("day", "7"));
    }

    @ParameterizedTest
    @MethodSource("wrongTypes")
    void anyOtherIsRefusedByName(String column, Object value) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SCORER.score(row(column, value)))
                .withMessageContaining("'" + column + "'");
    }

    @Test
    void aRowBeyondTheDataIsKnownForLinesAndCurvesButNotForCycles() {
        assertThat(SCORER.isBeyondData(row("x", 4))).isFalse();
        assertThat(SCORER.isBeyondData(row("x", 4.5))).isTrue();
        assertThat(SCORER.isBeyondData(row("day", LocalDate.of(2025, 2, 28)))).isTrue();
        Table table = Table.of("x", Vectors.of(30, i -> i), "y", Vectors.of(30, Math::sin));
        double[] far = {40};
        assertThat(Glm.of("y ~ increasing(x)").fit(table).model().scorer().isBeyondData(far, new String[1]))
                .isTrue();
        assertThat(Glm.of(Formula.of("y", Term.cyclic("x", 0, 30)))
                        .fit(table)
                        .model()
                        .scorer()
                        .isBeyondData(far, new String[1]))
                .isFalse();
    }
}
