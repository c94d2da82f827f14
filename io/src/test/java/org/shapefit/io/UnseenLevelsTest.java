package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.Unseen;

/** A level that the fit did not see is the average of the fitted rows' levels, however the model codes them. */
class UnseenLevelsTest {
    /** The levels a and b have 3/4 and 1/4 of the rows, and y is x in a and 9x in b, so the average is 3x. */
    private static final Table ROWS = Table.of(
                    "x", new double[] {1, 2, 1, 2}, "y", new double[] {1, 2, 9, 18}, "n", new double[] {3, 3, 1, 1})
            .with("g", new String[] {"a", "a", "b", "b"});

    private static final Table NEW = Table.of("x", new double[] {2}).with("g", new String[] {"c"});

    @ParameterizedTest
    @EnumSource
    void theLevelsAreWeighedByTheirRowsWithoutAMainEffectToo(Database database) throws IOException, SQLException {
        for (String terms : List.of("g * x", "0 + g + g:x", "x:g", "0 + x:ifelse(g == 'b', 'high', g)")) {
            ByteArrayOutputStream file = new ByteArrayOutputStream();
            ModelFile.of(Glm.of("y ~ " + terms)
                            .withCounts("n")
                            .fit(ROWS)
                            .model()
                            .withUnseen(Unseen.AVERAGE))
                    .write(file);
            ModelFile read = ModelFile.read(new ByteArrayInputStream(file.toByteArray()));

            assertThat(read.predict(NEW)[0]).as(terms).isCloseTo(6, within(1e-9));
            assertThat(database.score(read, NEW)[0]).as(terms).isCloseTo(6, within(1e-9));
            assertThat(file.toString(StandardCharsets.UTF_8))
                    .containsPattern("\"version\" *: *" + (terms.equals("g * x") ? 2 : 3));
        }
    }

    @Test
    void theirSharesAreKeptInVersionThree() throws IOException {
        assertThat(ModelFile.read(Path.of("src/test/resources/models/3/shares.json"))
                        .predict(NEW)[0])
                .isCloseTo(6, within(1e-9));
    }

    /** Under the log link the average over groups is exp(σ²/2) times a typical group's mean. */
    @Test
    void anAveragedLevelHasAnAverageOverGroups() {
        Table rows = Table.of(
                "y",
                Vectors.of(24, i -> 1 + i % 2 + 4 * (i / 6)),
                "site",
                Vectors.of(24, i -> i / 6),
                "g",
                Vectors.of(24, i -> i % 2));
        GlmModel model = Glm.of("y ~ factor(g) + (1 | site)")
                .withFamily(Family.poisson())
                .fit(rows)
                .model()
                .withUnseen(Unseen.AVERAGE);
        Table others = Table.of("g", new double[] {5, 5, Double.NaN}, "site", new double[] {0, 9, 9});
        double deviation = model.randomEffects().get("site").standardDeviation();

        assertThat(model.predictAverage(others))
                .containsExactly(
                        Vectors.scaled(
                                Math.exp(deviation * deviation / 2),
                                model.population().predict(others)),
                        within(1e-8));
        assertThat(model.newGroupRows(others)).containsExactly(1);
    }

    @Test
    void rowsWithoutAGroupStayApartBesideTheirIndicator() {
        Table rows = Table.of("y", Vectors.of(12, i -> i * i % 7))
                .with("site", Lists.of(12, i -> i < 3 ? null : "s" + i % 3));

        assertThat(Glm.of("y ~ is.na(site) + (1 | site)")
                        .withMissingLevels()
                        .fit(rows)
                        .model()
                        .term("(1 | site)")
                        .levels()
                        .get("site"))
                .containsExactly("(missing)", "s0", "s1", "s2");
    }
}
