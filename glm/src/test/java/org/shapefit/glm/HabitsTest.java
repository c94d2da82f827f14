package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The formula habits of R users. Values are from R 4.2's {@code lm} and {@code poly}. */
class HabitsTest {
    private static final Table TABLE = Table.builder()
            .add("y", new double[] {3, 1, 4, 1, 5, 9, 2, 6, 5, 3})
            .add("x", new double[] {2, 7, 1, 8, 2.5, 8.5, 1.5, 9, 4, 5})
            .add("g", new String[] {"a", "b", "c", "a", "b", "c", "a", "b", "c", "a"})
            .add("w", new double[] {1, 2, 1, 2, 1, 2, 1, 2, 1, 2})
            .build();

    private static GlmFit fit(String formula) {
        return Glm.of(formula).fit(TABLE);
    }

    @Test
    void polyAndScaleHaveRsCoefficientsAndPredictWithTheFittedConstants() {
        GlmFit poly = fit("y ~ poly(x, 3)");
        assertThat(poly.coefficients().keySet())
                .containsExactly("(Intercept)", "poly(x, 3)1", "poly(x, 3)2", "poly(x, 3)3");
        assertThat(poly.coefficients().values().stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray())
                .containsExactly(new double[] {3.9, 1.822020939508, 2.082031358218, 3.834179741516}, within(1e-9));
        Table other = Table.of("x", new double[] {-3, 20});
        assertThat(poly.model().predict(other))
                .containsExactly(fit("y ~ x + I(x^2) + I(x^3)").model().predict(other), within(1e-8));
        assertThat(fit("scale(y) ~ scale(x)").coefficients().get("scale(x)"))
                .isCloseTo(0.24590490498395, within(1e-12));
        assertThat(poly.model().formula()).hasToString("y ~ poly(x, 3)");
        assertThat(Glm.of("y ~ poly(x, 2)")
                        .subjectTo("poly(x, 2)2 = 0")
                        .fit(TABLE)
                        .fitted())
                .containsExactly(fit("y ~ x").fitted(), within(1e-10));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            y ~ .                               # y ~ x + g + w
            y ~ . - G                           # y ~ x + w
            y ~ (. - g)^2                       # y ~ x * w
            y ~ . + increasing(x) - g           # y ~ w + increasing(x)
            y ~ poly(x, 2) * g                  # y ~ (x + I(x^2)) * g
            y ~ I(g == 'b') + I(g != "b" & g != 'a') # y ~ g
            y ~ I(x > 4.5 | w == 2)             # y ~ w
            y ~ as.factor(w)                    # y ~ w
            """)
    void spellingsOfOneModelAgree(String formula, String plain) {
        GlmFit fit = fit(formula);
        assertThat(fit.fitted()).containsExactly(fit(plain).fitted(), within(1e-8));
        assertThat(fit.warnings()).isEqualTo(fit(plain).warnings());
        assertThat(Glm.of(fit.model().formula()).fit(TABLE).fitted()).containsExactly(fit.fitted(), within(1e-12));
    }

    @Test
    void aDotLeavesOutTheWeights() {
        assertThat(Glm.of("y ~ .").withWeights("w").fit(TABLE).model().formula())
                .hasToString("y ~ x + g");
    }

    /** The groups' means are 2.25, 4 and 6. */
    @Test
    void theBaselineCanBeChosen() {
        for (Formula formula : List.of(
                Formula.parse("y ~ factor(g, levels=['c', 'a', 'b'])"),
                Formula.parse("y ~ relevel(factor(g), ref='c')"),
                Formula.of("y", Term.factor("g", List.of("c"))))) {
            Map<String, Double> coefficients = Glm.of(formula).fit(TABLE).coefficients();
            assertThat(coefficients.keySet()).containsExactly("(Intercept)", "g[a]", "g[b]");
            assertThat(coefficients.get("g[a]")).isCloseTo(-3.75, within(1e-12));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"I(g == 'a') ~ 1", "g == 'a' ~ 1", "I(y > 4) ~ 1"})
    void aComparisonNamesTheEvent(String formula) {
        assertThat(Glm.of(formula).withFamily(Family.binomial()).fit(TABLE).fitted()[0])
                .isCloseTo(0.4, within(1e-9));
    }

    @Test
    void aFactorsFirstLevelIsTheFailure() {
        assertThat(Glm.of("factor(g, levels=['a', 'b', 'c']) ~ 1")
                        .withFamily(Family.binomial())
                        .fit(TABLE)
                        .fitted()[0])
                .isCloseTo(0.6, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            y ~ s(x)                           # write smooth(x) here
            y ~ s.incr(x)                      # write increasing(x) here
            y ~ decr.conv(x)                   # write decreasing_convex(x, smooth=false) here
            y ~ s.incr.decr(x, w)              # surface(x, w, shapes=['increasing', 'decreasing'])
            y ~ s(x, k=10, bs="micv") + s(w)   # write increasing_concave(x) here
            y ~ s(x) + s(w, bs="mpd")          # write smooth(x) here
            y ~ smooth(x, bs='mpd')            # write decreasing(x) here
            y ~ s(x, w, bs="tescv")            # surface(x, w, shapes=['none', 'concave'])
            y ~ I(g == 'B')                    # unknown level 'B'
            g ~ x                              # ordered(g, levels=['a', 'b', 'c'])
            y ~ factor(g, levels=['a', 'b'])   # the level 'c', which is not in levels
            y ~ poly(w, 2)                     # needs more than 2 distinct values
            y ~ I(poly(x, 2))                  # must stand as a term of its own
            """)
    void whatCannotBeReadIsExplained(String formula, String message) {
        assertThatIllegalArgumentException().isThrownBy(() -> fit(formula)).withMessageContaining(message);
    }
}
