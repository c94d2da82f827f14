package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.shapefit.inference.ValidationTest.policies;
import static org.shapefit.inference.ValidationTest.repeated;
import static org.shapefit.inference.ValidationTest.shuffled;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Scorecard;
import org.shapefit.glm.Table;

class StabilityTest {
    private static final Stability OF_X = Stability.of(List.of("x"));

    private static Table numbers(double... values) {
        return Table.of("x", values);
    }

    private static Table labels(@Nullable String... values) {
        return Table.builder().add("x", values).build();
    }

    private static double term(double baseline, double current) {
        return (current - baseline) * Math.log(current / baseline);
    }

    private static double[] indices(StabilityResult found) {
        return Stream.concat(found.score().stream(), found.variables().values().stream())
                .mapToDouble(PopulationShift::psi)
                .toArray();
    }

    /** By hand: the cut is 2, which its own band holds, and both ends are open. */
    @Test
    void theBaselineSetsTheBandsAndGapsAreOne() {
        StabilityResult found = OF_X.withBands(2)
                .run(numbers(1, 2, 3, 4, Double.NaN), numbers(-7, 2, 2.5, 3, 3, 99, Double.NaN, Double.NaN));
        PopulationShift shift = found.variables().get("x");
        assertThat(shift.name()).isEqualTo("x");
        assertThat(shift.labels()).containsExactly("-7 to 2", "2.5 to 99", "(missing)");
        assertThat(shift.lower()).containsExactly(-7, 2.5, Double.NaN);
        assertThat(shift.upper()).containsExactly(2, 99, Double.NaN);
        assertThat(shift.baseline()).containsExactly(0.4, 0.4, 0.2);
        assertThat(shift.current()).containsExactly(0.25, 0.5, 0.25);
        assertThat(shift.psi()).isCloseTo(term(0.4, 0.25) + term(0.4, 0.5) + term(0.2, 0.25), within(1e-15));
        assertThat(found.score()).isEmpty();
        assertThat(found.warnings()).isEmpty();
        assertThat(List.of(found.baselineRows(), found.currentRows(), found.dropped()))
                .containsExactly(5, 8, 0);
    }

    @Test
    void anEmptyBandTakesTheStatedShare() {
        StabilityResult found = OF_X.run(labels("a", "a", "a", "b"), labels("a", "c", "d", null));
        PopulationShift shift = found.variables().get("x");
        assertThat(shift.labels()).containsExactly("a", "b", "(new: c, d)", "(missing)");
        assertThat(shift.contributions())
                .containsExactly(
                        new double[] {term(0.75, 0.25), term(0.25, 1e-4), term(1e-4, 0.5), term(1e-4, 0.25)},
                        within(1e-14));
        assertThat(found.warnings()).singleElement().asString().contains("'x'", "0.0001");
    }

    @Test
    void aMoveAwayFromAConstantOrToNoValuesShows() {
        assertThat(indices(OF_X.run(numbers(5, 5), numbers(5, 6))))
                .containsExactly(new double[] {term(1, 0.5) + term(1e-4, 0.5)}, within(1e-14));
        assertThat(indices(OF_X.run(labels("a"), numbers(Double.NaN))))
                .containsExactly(new double[] {2 * term(1, 1e-4)}, within(1e-14));
        assertThat(indices(OF_X.run(numbers(5, 5), numbers(5)))).containsExactly(0);
    }

    @Test
    void aModelBringsItsWeightsAndExposure() {
        Table before = policies(5, 200);
        Table after = policies(6, 150);
        GlmModel model = Glm.of("y ~ x + g + offset(log(e))")
                .withFamily(Family.poisson())
                .withWeights("w")
                .fit(before)
                .model();
        double[] counted = indices(Stability.of(model).withCounts("m").run(before, after));
        assertThat(counted)
                .containsExactly(
                        indices(Stability.of(model).run(shuffled(repeated(before)), shuffled(repeated(after)))),
                        within(1e-12));
        Stability byHand = Stability.of(
                        table -> model.predict(Table.builder()
                                .add("x", table.numbers("x"))
                                .add("g", table.text("g"))
                                .add("e", Vectors.filled(table.rows(), 1))
                                .build()),
                        List.of("x"))
                .withColumns(List.of("g"))
                .withWeights("w")
                .withTrials("m")
                .withExposure("e");
        assertThat(counted).containsExactly(indices(byHand.run(before, after)), within(1e-12));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Stability.of(model).withExposure("e").run(before, after))
                .withMessageContaining("offset is its exposure");
    }

    @Test
    void aBinomialRowWeighsItsTrials() {
        Table girls = Published.read("menarche");
        Table young = girls.filter(row -> row < 20);
        double expected =
                indices(Stability.of(List.of("age")).withCounts("girls").run(girls, young))[0];
        Glm binomial = Glm.of("reached ~ age").withFamily(Family.binomial()).withTrials("girls");
        for (Glm glm : List.of(
                binomial, Glm.of("cbind(reached, girls - reached) ~ age").withFamily(Family.binomial()))) {
            assertThat(indices(Stability.of(glm.fit(girls).model()).run(girls, young)))
                    .containsExactly(new double[] {expected, expected}, within(1e-12));
        }
        assertThat(Stability.of(binomial.fit(girls).model())
                        .run(girls, Table.of("age", girls.numbers("age")))
                        .warnings())
                .anyMatch(warning -> warning.contains("'girls', which the current table lacks"));
    }

    @Test
    void badTablesAreNamed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> OF_X.run(numbers(1), labels("a")))
                .withMessageContaining("numbers in the baseline, but text");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> OF_X.run(numbers(1), Table.of("z", new double[1])))
                .withMessageContaining("in the current table: unknown column 'x'");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> OF_X.withWeights("x").run(numbers(0), numbers(1)))
                .withMessageContaining("in the baseline: no row has a positive weight");
    }

    @Test
    void aColumnOfTheFitThatIsNamedInAnotherRoleCountsOnce() {
        Table before = policies(5, 200);
        Table after = policies(6, 150);
        double[] once = indices(Stability.of(List.of("g")).withWeights("e").run(before, after));
        GlmModel rate = Glm.of("I(y / e) ~ g").withWeights("e").fit(before).model();
        assertThat(indices(Stability.of(rate).withExposure("e").run(before, after)))
                .containsExactly(new double[] {once[0], once[0]}, within(1e-12));

        Table girls = Published.read("menarche");
        Table young = girls.filter(row -> row < 20);
        Stability byTrials = Stability.of(Glm.of("reached ~ age")
                .withFamily(Family.binomial())
                .withTrials("girls")
                .fit(girls)
                .model());
        assertThat(indices(byTrials.withWeights("girls").run(girls, young)))
                .containsExactly(indices(byTrials.run(girls, young)), within(1e-12));
    }

    @Test
    void aScorecardsPointsWeighTheTrialsButAreNotJudgedAsPredictions() {
        Table girls = Published.read("menarche");
        Table young = girls.filter(row -> row < 20);
        Scorecard card = Scorecard.of(Glm.of("reached ~ age")
                        .withFamily(Family.binomial())
                        .withTrials("girls")
                        .fit(girls))
                .withPoints(600, 50, 20);
        assertThat(Stability.of(card.pointsModel())
                        .run(girls, young)
                        .variables()
                        .get("age")
                        .psi())
                .isCloseTo(
                        indices(Stability.of(List.of("age")).withCounts("girls").run(girls, young))[0], within(1e-12));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Evaluation.of(card.pointsModel(), girls))
                .withMessageContaining("judge its banded model");
    }
}
