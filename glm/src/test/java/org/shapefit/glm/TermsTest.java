package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

class TermsTest {
    private static final Table SMALL = GlmTest.SMALL;
    private static final double[] X = SMALL.numbers("x");

    private static Table groups(String... labels) {
        return Table.builder()
                .add("g", labels)
                .add("y", new double[] {3, 1, 8, 6})
                .build();
    }

    @Test
    void orderedFactorsPoolTheirViolators() {
        assertThat(Glm.of("y ~ increasing(g)")
                        .fit(groups("5 mg", "10 mg", "20 mg", "100 mg"))
                        .fitted())
                .containsExactly(new double[] {2, 2, 7, 7}, within(1e-12));
        Table letters = groups("d", "c", "b", "a");
        GlmFit umbrella = Glm.of(Formula.of("y", Term.umbrella("g", "b").withLevels("d", "c", "b", "a")))
                .fit(letters);
        assertThat(umbrella.fitted()).containsExactly(new double[] {2, 2, 8, 6}, within(1e-12));
        assertThat(umbrella.bindingConstraints()).containsExactly("g[d] = g[c]");
        assertThat(Glm.of(Formula.of("y", Term.tree("g", "d"))).fit(letters).fitted())
                .containsExactly(new double[] {2, 2, 8, 6}, within(1e-12));
        assertThatThrownBy(() -> Glm.of("y ~ increasing(g)").fit(letters))
                .hasMessageContaining("levels=['a', 'b', 'c', 'd']");
        assertThatThrownBy(() -> Glm.of("y ~ increasing(g, levels=['a', 'b'])").fit(letters))
                .hasMessageContaining("the level 'c', which is not in levels");
    }

    @Test
    void aKnotAtEveryValueIsTheSmoothingSpline() throws IOException {
        List<String> lines = Files.readAllLines(Path.of("../examples/data/tan_table2.csv"));
        double[][] columns = Matrices.transpose(lines.stream()
                .skip(1)
                .map(line -> Stream.of(line.split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new));
        Table table = Table.of("z", columns[0], "y", columns[1]);
        // Reinsch's (I + nλK)⁻¹y in R 4.2.2, with z mapped to [0, 1].
        assertThat(Vectors.select(
                        Glm.of("y ~ smooth(z, knots='all', lambda=1e-5)")
                                .fit(table)
                                .fitted(),
                        new int[] {0, 20, 40}))
                .containsExactly(new double[] {3.911301677443, 1.349204641304, 0.989133172365}, within(1e-9));
        double[] falling =
                Glm.of("y ~ decreasing(z, knots='all', lambda=1e-5)").fit(table).fitted();
        assertThat(IntStream.range(1, 41).allMatch(i -> falling[i] <= falling[i - 1] + 1e-13))
                .isTrue();
    }

    @Test
    void surfacesAreMonotoneInEachDirection() {
        Random random = new Random(1);
        double[] x = random.doubles(300).toArray();
        double[] z = random.doubles(300).toArray();
        Table table = Table.of(
                "x",
                x,
                "z",
                z,
                "y",
                Vectors.of(300, i -> Math.sin(4 * x[i]) * (1 - z[i]) + 0.1 * random.nextGaussian()));
        FittedTerm surface = Glm.of(
                        Formula.of("y", Term.surface(List.of("x", "z"), List.of(Shape.INCREASING, Shape.DECREASING))))
                .fit(table)
                .model()
                .term("x");
        for (int k = 0; k < 2000; k++) {
            double[] at = random.doubles(2, -0.1, 1.1).toArray();
            double[] gradient = surface.gradient(at);
            assertThat(Math.min(gradient[0], -gradient[1])).isGreaterThan(-1e-12);
            assertThat((surface.value(at[0], at[1] + 1e-7) - surface.value(at)) / 1e-7)
                    .isCloseTo(gradient[1], within(1e-5));
        }
    }

    @Test
    void termsGiveTheirCurvesAndSlopes() {
        Table table = Table.of(
                "x", X, "z", SMALL.numbers("k"), "y", Vectors.of(8, i -> X[i] * X[i] + 3 * SMALL.numbers("k")[i]));
        GlmModel model = Glm.of("y ~ convex(x, knots=[], degree=2, lambda=0) + z")
                .fit(table)
                .model();
        // x² averages 25.5 over the rows, and beyond 8 the curve follows its tangent.
        assertThat(new double[] {
                    model.term("x").value(2.5),
                    model.term("x").derivative(2.5),
                    model.term("x").derivative(20),
                    model.term("z").derivative(0)
                })
                .containsExactly(new double[] {6.25 - 25.5, 5, 16, 3}, within(1e-9));
        assertThat(Vectors.sum(model.term("z").values(table))).isCloseTo(0, within(1e-10));
        assertThat(model.predictLink(table)).containsExactly(table.numbers("y"), within(1e-10));
    }

    @Test
    void constraintsHoldAsTextAndTyped() {
        // With the slope fixed at 2, the intercept is the mean of y − 2x.
        for (Constraint constraint : List.of(
                Constraint.parse("x/2 - 0.5 >= 2*(1/4)"),
                Combination.coefficient("x").times(-1).atMost(-2),
                Constraint.parse("curve(x, 3) - curve(x, 2) = 2"))) {
            assertThat(GlmTest.values(Glm.of("y ~ x").subjectTo(constraint).fit(SMALL)))
                    .containsExactly(new double[] {5.375 - 9, 2}, within(1e-12));
        }
        assertThat(Glm.of("y ~ g")
                        .subjectTo("g[a] = g[b]; g[b] = g[c]")
                        .fit(SMALL)
                        .fitted())
                .containsOnly(new double[] {5.375}, within(1e-12));
        assertThat(Glm.of("y ~ x")
                        .subjectTo("(Intercept) = 0")
                        .fit(SMALL)
                        .coefficients()
                        .get("x"))
                .isCloseTo(Vectors.dot(X, SMALL.numbers("y")) / 204, within(1e-12));
        assertThatThrownBy(() -> Glm.of("y ~ x + w")
                        .subjectTo("x >= 1; w >= 0; x + w <= 0")
                        .fit(SMALL))
                .isInstanceOf(InfeasibleException.class)
                .hasMessageContaining("x >= 1; w >= 0; x + w <= 0");
        assertThatThrownBy(() -> Glm.of("y ~ g").subjectTo("g[B] >= 0").fit(SMALL))
                .hasMessageContaining("did you mean 'g[b]'");
    }

    @Test
    void curvesCanBePinnedAndBounded() {
        GlmModel pinned = Glm.of("y ~ increasing(log(x)) + w")
                .subjectTo("curve(x, 2) = 1")
                .fit(SMALL)
                .model();
        assertThat(pinned.predict(Table.of("x", new double[] {2}, "w", new double[1]))[0])
                .isCloseTo(1, within(1e-12));
        assertThat(Glm.of("y ~ increasing(x, smooth=false)")
                        .subjectTo(Combination.curve("x").between(3, 7))
                        .fit(SMALL)
                        .fitted())
                .containsExactly(new double[] {3, 3, 4.25, 4.25, 6.3, 6.6, 7, 7}, within(1e-12));
        double[] risk = Glm.of("k ~ smooth(x)")
                .withFamily(Family.binomial())
                .withTrials("n")
                .subjectTo("curve(x) <= logit(0.5)")
                .fit(SMALL)
                .model()
                .predict(Table.of("x", Vectors.of(701, i -> 1 + i / 100.0)));
        assertThat(Vectors.largest(risk)).isBetween(0.499, 0.5 + 1e-12);
    }

    @Test
    void degenerateDataGetTheRightFitAndAWarning() {
        Table table = Table.builder()
                .add("x", X)
                .add("twice", Vectors.scaled(2, X))
                .add("one", Vectors.filled(8, 1))
                .add("two", Vectors.of(8, i -> i / 4))
                .add("y", SMALL.numbers("y"))
                .build();
        double[] line = Glm.of("y ~ x").fit(table).fitted();
        Map<String, String> warnings = Map.of(
                "y ~ x + twice",
                "Aliased: twice",
                "y ~ x + one",
                "Aliased: one",
                "y ~ x + increasing(one)",
                "constant predictor",
                "y ~ x + increasing(x, lambda=1e30)",
                "Aliased");
        warnings.forEach((formula, warning) -> {
            GlmFit fit = Glm.of(formula).fit(table);
            assertThat(fit.fitted()).as(formula).containsExactly(line, within(1e-9));
            assertThat(fit.edf()).as(formula).isCloseTo(2, within(1e-3));
            assertThat(fit.warnings()).anyMatch(sentence -> sentence.contains(warning));
        });
        assertThat(Glm.of("y ~ x + twice").subjectTo("x <= -1").fit(table).fitted())
                .containsExactly(line, within(1e-9));
        for (String term :
                List.of("convex(two)", "increasing(two, lambda=0)", "increasing(two, knots=[0.3, 0.6], lambda=0)")) {
            assertThat(Glm.of("y ~ " + term).fit(table).fitted())
                    .as(term)
                    .containsOnly(new double[] {3.375, 7.375}, within(1e-9));
        }
        for (Family family : List.of(
                Family.gaussian(),
                Family.poisson(),
                Family.binomial(),
                Family.gamma(),
                Family.huber(),
                Family.quantile(0.3),
                Family.negativeBinomial())) {
            GlmFit constant = Glm.of("one ~ increasing(x)").withFamily(family).fit(table);
            assertThat(constant.fitted()).as(family.toString()).containsOnly(new double[] {1}, within(1e-6));
            assertThat(constant.warnings()).anyMatch(sentence -> sentence.contains("response is constant"));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x",
                "increasing(x)",
                "increasing(x, smooth=false)",
                "factor(x)",
                "increasing(x, lambda=0, k=4) + w"
            })
    void separationGivesAFiniteFitAndAWarning(String terms) {
        double[] y = {0, 0, 0, 0, 1, 1, 1, 1};
        for (Link link : List.of(Link.LOGIT, Link.PROBIT, Link.CLOGLOG)) {
            GlmFit fit = Glm.of("y ~ " + terms)
                    .withFamily(Family.binomial().withLink(link))
                    .fit(Table.of("x", X, "y", y, "w", SMALL.numbers("w")));
            assertThat(fit.fitted()).containsExactly(y, within(1e-6));
            assertThat(fit.warnings()).anyMatch(sentence -> sentence.contains("separated"));
        }
        assertThat(Glm.of("y ~ decreasing(x)")
                        .withFamily(Family.binomial())
                        .fit(Table.of("x", X, "y", y))
                        .warnings())
                .isEmpty();
    }

    @Test
    void anUnseenLevelIsNamed() {
        GlmModel model = Glm.of("y ~ g").fit(SMALL).model();
        assertThatThrownBy(() -> model.predict(groups("a", "b", "z", "c")))
                .hasMessageContaining("row index 2: level 'z' of 'g' was not seen");
    }
}
