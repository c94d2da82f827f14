package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.inference.Bands;

/** Tables that go into and come out of other calls, and what a model says of new rows that it cannot read. */
class ResultTablesTest {
    private static final Table COUNTS = Table.builder()
            .add("g", new String[] {"a", "a", "a", "b", "b", "b"})
            .add("y", new double[] {0, 0, 0, 1, 2, 3})
            .add("x", new double[] {1, 2, 3, 4, 5, 6})
            .build();

    private static Table banded() {
        GlmModel model =
                Glm.of("y ~ g").withFamily(Family.poisson()).fit(COUNTS).model();
        return COUNTS.with(Bands.of(model).pointwise(COUNTS, 0.95).table());
    }

    @Test
    void aBandWithAnOpenSideIsWrittenBesideItsRows(@TempDir Path folder) throws IOException {
        Table table = banded();
        assertThat(table.names()).containsExactly("g", "y", "x", "estimate", "lower", "upper");
        // Wald's limit for a Poisson mean of 2 from 6 events.
        assertThat(table.numbers("upper")[3]).isCloseTo(2 * Math.exp(1.959963985 / Math.sqrt(6)), within(1e-7));
        TableFile.write(table, folder.resolve("band.csv"));
        assertThat(Files.readAllLines(folder.resolve("band.csv")).get(1))
                .startsWith("a,0,1,")
                .endsWith(",0,Infinity");
        assertThat(table.toString())
                .startsWith("6 rows of g, y, x, estimate, lower, upper\n")
                .contains("Infinity", "4.45176");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> COUNTS.with(table.select(0)))
                .withMessageContaining("has 1 row, but the others have 6");
    }

    @Test
    void anInfiniteLimitIsNeitherFittedNorScored() {
        Table table = banded();
        String cause = "row index 0: the value in column 'upper' is infinite";
        for (Glm glm : List.of(
                Glm.of("upper ~ x"),
                Glm.of("x ~ increasing(upper)"),
                Glm.of("x ~ y").withWeights("upper"))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> glm.fit(table))
                    .withMessage(cause);
        }
        GlmModel line = Glm.of("y ~ upper")
                .fit(COUNTS.with("upper", COUNTS.numbers("x")))
                .model();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> line.predict(table))
                .withMessage(cause);
    }

    @Test
    void aTableWithoutRowsIsCalledSo() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Glm.of("y ~ x").fit(COUNTS.select()))
                .withMessageContaining("the table has no rows");
    }

    @Test
    void newRowsAreToldWhichColumnTheModelNeeds() {
        GlmModel model = Glm.of("y ~ dose + (1 | g)")
                .fit(COUNTS.with("dose", new double[] {1, 2, 3, 1, 2, 4}))
                .model();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model.predict(Table.of("dose", new double[1])))
                .withMessageContainingAll("'g': the model needs it", "population()");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model.scorer().score(Map.of("dsoe", 1, "g", "a")))
                .withMessageContaining("'dose': the model needs it")
                .withMessageEndingWith("Is 'dsoe' misspelt?");
    }

    @Test
    void aShortNameIsNoSuggestionForALongOne() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Glm.of("y ~ rising(x)"))
                .withMessageContaining("increasing")
                .withMessageNotContaining("did you mean");
    }

    @Test
    void theCompleteRowsOfSomeColumnsBecomePoints() {
        Table gaps = COUNTS.with("x", new double[] {1, Double.NaN, 3, 4, 5, 6})
                .with("g", new String[] {"a", "a", null, "b", "b", null});
        assertThat(gaps.complete("x", "g").points("x", "y")).isDeepEqualTo(new double[][] {{1, 0}, {4, 1}, {5, 2}});
        assertThat(gaps.complete("y").rows()).isEqualTo(6);
        assertThat(gaps.select().points("x", "y")).isEmpty();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> gaps.points("g"))
                .withMessageContaining("must hold numbers");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> gaps.complete("z"))
                .withMessageContaining("unknown column 'z'");
    }
}
