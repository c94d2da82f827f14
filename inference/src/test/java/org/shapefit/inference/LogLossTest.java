package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;
import org.shapefit.glm.Term;

/** The log loss of every likelihood, and the folds and searches that use it. */
class LogLossTest {
    /** R 4.2's densities at glm's, glm.nb's and survreg's fits, with the dispersion of summary(). */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            tooth_growth; length ~ dose; gaussian; 2.9285827479
            tooth_growth; length ~ dose; gamma; 3.1125461583
            tooth_growth; length ~ dose; inverse_gaussian; 3.2744843717
            insurance_claims; claims ~ log(holders); poisson; 3.4681601423
            insurance_claims; claims ~ log(holders); negative_binomial; 3.287392114
            lung_cancer_trial; Surv(time, died) ~ karnofsky; weibull; 5.2995333806
            lung_cancer_trial; Surv(time, died) ~ karnofsky; lognormal; 5.2667995823
            """)
    void itIsMinusTheMeanLogDensity(String data, String formula, String name, double expected) {
        Table table = Published.read(data);
        Family family =
                name.equals("gaussian") ? Family.gaussian() : Family.parse(name).withLink(Link.LOG);
        assertThat(Evaluation.of(Glm.of(formula).withFamily(family).fit(table).model(), table)
                        .logLoss()
                        .orElseThrow())
                .isCloseTo(expected, within(1e-7));
    }

    @Test
    void aSearchScoresEachModelAsCrossValidationDoes() {
        Table teeth = Published.read("tooth_growth");
        ModelComparison found = ModelSearch.of(Glm.of("length ~ 1"))
                .choosingAmong(Term.linear("dose"))
                .withLogLoss(5)
                .run(teeth);
        assertThat(found.scores())
                .containsExactly(
                        Stream.of("length ~ dose", "length ~ 1")
                                .mapToDouble(formula -> CrossValidation.of(Glm.of(formula))
                                        .withFolds(5)
                                        .run(teeth)
                                        .logLoss()
                                        .orElseThrow())
                                .toArray(),
                        within(1e-12));
    }

    /** Without its one row the level c is free, so the constraint holds whatever b is: a and b keep their means. */
    @Test
    void aConstraintMayNameALevelThatAFoldOrACandidateLacks() {
        Table table = Table.builder()
                .add("g", new String[] {"a", "a", "a", "b", "b", "b", "c"})
                .add("y", new double[] {1, 2, 3, 4, 6, 8, 20})
                .build();
        assertThat(CrossValidation.of(Glm.of("y ~ g").subjectTo("g[c] >= g[b]"))
                        .withFolds(7)
                        .run(table)
                        .predictions())
                .usingComparatorWithPrecision(1e-6)
                .startsWith(2.5, 2, 1.5, 7, 6, 5);
        ModelComparison found = ModelSearch.of(Glm.of("y ~ 1").subjectTo("g[c] >= g[b]"))
                .choosingAmong(Term.linear("g"))
                .run(table);
        assertThat(found.fits()).extracting(fit -> Math.rint(fit.deviance())).containsExactly(10.0, 253.0);
    }

    @Test
    void aModelWithNoPredictorRanksNothing() {
        Table table = Table.of("y", Vectors.of(90, i -> i % 3 == 0 ? 1 : 0));
        CrossValidation folds = CrossValidation.of(Glm.of("y ~ 1").withFamily(Family.binomial()));
        assertThat(folds.withFolds(5).run(table).auc()).hasValue(0.5);
        assertThat(folds.withFolds(90).run(table).warnings())
                .singleElement()
                .asString()
                .contains("no AUC");
    }
}
