package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;

/** Each typed call means what its text does, which other tests check against R. */
class TypedCallsTest {
    private static final double[] X = Vectors.of(60, i -> i / 6.0);
    private static final Table TABLE = Table.builder()
            .add("x", X)
            .add("g", IntStream.range(0, 60).mapToObj(i -> "g" + i % 3).toArray(String[]::new))
            .add("y", Vectors.of(60, i -> Math.rint(3 + X[i] * (1 + i % 3) + 2 * Math.sin(i * i))))
            .build();

    @Test
    void termsAndFormulas() {
        List<Term> terms = List.of(
                Term.shaped(Shape.INCREASING, "x").withStretch(0, 5),
                Term.interaction(Term.linear("z"), Term.linear("g")),
                Term.parse("log(w)"),
                Term.randomSlope("v", "h"));
        Formula typed = Formula.of("y", terms.toArray(Term[]::new));
        assertThat(typed)
                .hasToString(Formula.parse("y ~ increasing(x, on=[0, 5]) + z:g + log(w) + (0 + v | h)")
                        .toString());
        assertThat(typed.terms())
                .map(Term::toString)
                .containsExactlyInAnyOrderElementsOf(
                        terms.stream().map(Term::toString).toList());
        assertThat(typed.columns()).startsWith("y").containsExactlyInAnyOrder("y", "x", "z", "g", "w", "v", "h");
    }

    @Test
    void combinationsAndConstraints() {
        Constraint typed = Combination.curve("x", 2)
                .plus(Combination.slope("x", 3))
                .equalTo(7)
                .and(Combination.slope("x").on(0, 4).atMost(2))
                .and(Combination.term("x", 0).equalTo(0))
                .and(Combination.term("x").atLeast(0));
        assertThat(typed)
                .hasToString(Constraint.parse(
                                "curve(x, 2) + slope(x, 3) = 7; slope(x, on=[0, 4]) <= 2; term(x, 0) = 0; term(x) >= 0")
                        .toString());
    }

    @Test
    void families() {
        Map.of(
                        "huber(2)",
                        Family.huber(2),
                        "negative_binomial(3)",
                        Family.negativeBinomial(3),
                        "quasi_poisson",
                        Family.quasiPoisson())
                .forEach((name, family) -> assertThat(
                                Glm.of("y ~ x").withFamily(family).fit(TABLE).deviance())
                        .isEqualTo(Glm.of("y ~ x")
                                .withFamily(Family.parse(name))
                                .fit(TABLE)
                                .deviance()));
    }

    @Test
    void resultsNameTheirParts() {
        GlmFit fit = Glm.of("y ~ x + g").fit(TABLE);
        assertThat(fit.rows()).isEqualTo(60);
        assertThat(fit.estimates(0.9).stream()
                        .collect(Collectors.toMap(CoefficientEstimate::name, CoefficientEstimate::standardError)))
                .isEqualTo(fit.standardErrors());
        Scorer scorer = fit.model().scorer();
        assertThat(scorer.columns()).containsExactly("x", "g");
        assertThat(scorer.terms())
                .containsExactly("x", "g")
                .isEqualTo(fit.model().terms().stream().map(FittedTerm::label).toList());
        assertThat(scorer.score(new double[] {X[1], Double.NaN}, new String[] {null, "g1"}))
                .isCloseTo(fit.fitted()[1], within(1e-12));
        assertThat(Glm.of("y ~ x + (1 | g)")
                        .fit(TABLE)
                        .model()
                        .randomEffects()
                        .get("g")
                        .label())
                .isEqualTo("(1 | g)");
        assertThat(Glm.of("ordered(g, levels=['g2', 'g0', 'g1']) ~ x")
                        .withFamily(Family.ordinal())
                        .fit(TABLE)
                        .model()
                        .levels())
                .containsExactly("g2", "g0", "g1");
    }
}
