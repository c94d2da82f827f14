package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;

/** What a fit tells of its coefficients and terms. The references are from R 4.2.2, on the ten rows here. */
class FitPartsTest {
    private static final Table TEN = Table.of(
                    "x", Vectors.of(10, i -> i + 1), "y", new double[] {1, 0, 3, 2, 4, 7, 5, 6, 12, 9})
            .with("g", "a b a b a b a b a b".split(" ", -1));

    private static Table many() {
        Random random = new Random(3);
        double[] x = Vectors.of(900, i -> 1 + i % 10);
        double[] z = Vectors.of(900, i -> random.nextDouble());
        double[] y =
                Vectors.of(900, i -> Math.log(x[i]) + Math.sin(5 * z[i]) + Math.sin(i / 3) + random.nextGaussian());
        return Table.of("x", x, "z", z, "y", y)
                .with("id", Vectors.of(900, i -> Math.floor(i / 3.0)))
                .with("site", Vectors.of(900, i -> Math.floor(i / 75.0)))
                .with("t", Vectors.of(900, i -> i))
                .with("grade", Vectors.of(900, i -> y[i] < 1 ? 0 : y[i] < 2 ? 1 : 2))
                .with("g", Lists.of(900, i -> i % 7 < 3 ? "a" : "b"));
    }

    private static void assertCovariance(GlmFit fit, double... expected) {
        assertThat(Arrays.stream(fit.covariance())
                        .flatMapToDouble(Arrays::stream)
                        .toArray())
                .containsExactly(expected, within(1e-8));
    }

    @Test
    void aModelNamesTheRowsOfNewGroups() {
        Table apart = TEN.with("y", new double[] {1, 20, 3, 22, 4, 27, 5, 26, 12, 29});
        Table next = Table.of("x", new double[] {1, 2, 3}).with("g", new String[] {"b", "c", "a"});
        assertThat(Glm.of("y ~ x + (1 | g)").fit(apart).model().newGroupRows(next))
                .containsExactly(1);
        assertThat(Glm.of("y ~ x + (1 | g)").fit(apart).model().population().newGroupRows(next))
                .containsExactly(0, 1, 2);
        assertThat(Glm.of("y ~ x").fit(apart).model().newGroupRows(next)).isEmpty();
    }

    @Test
    void theCovarianceIsRs() {
        Glm glm = Glm.of("y ~ x + g");
        // vcov(lm(y ~ x + g))
        assertCovariance(
                glm.fit(TEN),
                1.391071429,
                -0.1696428571,
                -0.3732142857,
                -0.1696428571,
                0.03392857143,
                -0.03392857143,
                -0.3732142857,
                -0.03392857143,
                1.119642857);
        // vcov(glm(y ~ x + g, poisson, control = list(epsilon = 1e-14)))
        assertCovariance(
                glm.withFamily(Family.poisson()).fit(TEN),
                0.2070225005,
                -0.02428517073,
                -0.01571482921,
                -0.02428517073,
                0.00353107824,
                -0.00353107824,
                -0.01571482921,
                -0.00353107824,
                0.08519774476);
        // sandwich::vcovHC(lm(y ~ x + g))
        assertCovariance(
                glm.withRobustErrors().fit(TEN),
                0.4500777778,
                -0.06122222222,
                -0.1420777778,
                -0.06122222222,
                0.05148888889,
                -0.2358444444,
                -0.1420777778,
                -0.2358444444,
                1.973822222);
        assertThat(glm.fit(TEN).covariance(List.of("g[b]", "x"))[0])
                .containsExactly(new double[] {1.119642857, -0.03392857143}, within(1e-8));
        assertThatThrownBy(() -> glm.fit(TEN).covariance(List.of("w"))).hasMessageContaining("'w'");
    }

    @Test
    void aCoefficientWithoutAnErrorHasNoCovariance() {
        double[][] aliased = Glm.of("y ~ x + g + twice")
                .fit(TEN.with("twice", Vectors.scaled(2, TEN.numbers("x"))))
                .covariance();
        assertThat(aliased[1][2]).isCloseTo(-0.03392857143, within(1e-8));
        assertThat(Arrays.stream(aliased[3])).allMatch(value -> value.isNaN());
        assertThat(Glm.of("y ~ x + g").withLasso(0.1).fit(TEN).covariance()[1][1])
                .isNaN();
    }

    @Test
    void theDiagonalIsTheSquaredErrorsInEveryKindOfFit() {
        Table table = many();
        for (Glm glm : List.of(
                Glm.of("y ~ increasing(x) + smooth(z, by=g)"),
                Glm.of("y ~ increasing(x, smooth=false) + z").withClusteredErrors("site"),
                Glm.of("y ~ z + factor(id)"),
                Glm.of("y ~ smooth(z) + (1 | id)"),
                Glm.of("y ~ x + z").withSerialErrors("t", "site"),
                Glm.of("y ~ x + z").withFamily(Family.quantile(0.7)),
                Glm.of("Surv(x, grade > 0) ~ z + g").withFamily(Family.parse("cox")),
                Glm.of("grade ~ x + z").withFamily(Family.ordinal()))) {
            GlmFit fit = glm.fit(table);
            double[][] covariance = fit.covariance();
            assertThat(covariance.length).isEqualTo(fit.standardErrors().size());
            int k = 0;
            for (String name : fit.coefficients().keySet()) {
                assertThat(Math.sqrt(covariance[k][k++]))
                        .as(fit.model() + name)
                        .isCloseTo(fit.standardErrors().get(name), within(1e-8));
            }
            assertThat(fit.edfByTerm().keySet())
                    .containsExactlyElementsOf(Lists.map(fit.model().terms(), FittedTerm::label));
        }
    }

    @Test
    void eachTermGivesItsDegreesKnotsRangeAndLevels() {
        Table table = many();
        GlmFit fit = Glm.of("y ~ smooth(log(x), knots=[1, 2], lambda=0) + z + factor(site)")
                .fit(table);
        // Without a penalty they count the coefficients: a cubic's three and one for each knot, a slope, and 11 levels.
        assertThat(fit.edfByTerm().values().stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray())
                .containsExactly(new double[] {5, 1, 11}, within(1e-6));
        FittedTerm curve = fit.model().term("x");
        assertThat(curve.knots().get("log(x)")).containsExactly(1, 2);
        assertThat(curve.ranges().get("x")).containsExactly(1, 10);
        assertThat(curve.levels()).isEmpty();
        FittedTerm site = fit.model().term("site");
        assertThat(site.levels().get("site")).hasSize(12).startsWith("0", "1", "2");
        assertThat(site.ranges()).isEmpty();
        assertThat(site.knots()).isEmpty();
        GlmModel mixed = Glm.of("y ~ smooth(z, by=g) + (1 | site)").fit(table).model();
        assertThat(mixed.term("z").knots()).containsOnlyKeys("z[a]", "z[b]");
        assertThat(mixed.term("z").levels()).isEqualTo(Map.of("g", List.of("a", "b")));
        assertThat(mixed.term("site").levels()).isEqualTo(site.levels());
    }

    @Test
    void aRowOfNoWeightIsOutsideTheRange() {
        GlmFit fit = Glm.of("y ~ x").withWeights("w").fit(TEN.with("w", Vectors.of(10, i -> i < 9 ? 1 : 0)));
        assertThat(fit.model().term("x").ranges().get("x")).containsExactly(1, 9);
    }

    @Test
    @SuppressWarnings("deprecation")
    void theClearFormsDoWhatWithClustersDid() {
        Table table = many();
        Glm glm = Glm.of("y ~ x");
        assertThat(glm.withClusteredErrors("site").fit(table).summary())
                .isEqualTo(glm.withClusters("site").fit(table).summary());
        assertThat(glm.withSerialErrors("t", "site").fit(table).summary())
                .isEqualTo(glm.withClusters("site")
                        .withSerialErrors("t")
                        .fit(table)
                        .summary());
        for (Glm both : List.of(
                glm.withClusteredErrors("site").withSerialErrors("t"),
                glm.withSerialErrors("t", "id").withClusteredErrors("site"))) {
            assertThatThrownBy(() -> both.fit(table)).hasMessageContaining("cannot go with clustered errors");
        }
    }
}
