package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.core.internal.linalg.Vectors;

class GlmTest {
    private static final double[] X = {1, 2, 3, 4, 5, 6, 7, 8};
    static final Table SMALL = Table.builder()
            .add("x", X)
            .add("y", new double[] {2.1, 2.9, 4.4, 4.1, 6.3, 6.6, 7.2, 9.4})
            .add("w", new double[] {1, 2, 1, 3, 1, 0.5, 2, 1})
            .add("g", new String[] {"b", "a", "b", "c", "a", "c", "a", "b"})
            .add("k", new double[] {1, 0, 3, 2, 6, 5, 9, 14})
            .add("n", Vectors.filled(8, 15))
            .build();

    static double[] values(GlmFit fit) {
        return fit.coefficients().values().stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    @Test
    void weightedLeastSquaresMatchesR() {
        // R 4.2.2: lm(y ~ x + g, weights = w).
        GlmFit fit = Glm.of("y ~ x + g").withWeights("w").fit(SMALL);
        assertThat(fit.coefficients().keySet()).containsExactly("(Intercept)", "x", "g[b]", "g[c]");
        assertThat(values(fit))
                .containsExactly(
                        new double[] {0.8626889848812, 0.9646328293737, 0.5787796976242, -0.5396868250540},
                        within(1e-12));
        assertThat(new double[] {fit.logLikelihood(), fit.deviance(), fit.dispersion(), fit.edf()})
                .containsExactly(new double[] {-2.2984193887354, 1.0409557235421, 0.2602389308855, 4}, within(1e-11));
        assertThat(fit.summary()).containsPattern("g\\[b] +0.57878 +0.3749");
    }

    @Test
    void poissonMatchesR() {
        // R 4.2.2: glm(k ~ x, poisson, weights = w).
        GlmFit fit =
                Glm.of("k ~ x").withFamily(Family.poisson()).withWeights("w").fit(SMALL);
        assertThat(values(fit)).containsExactly(new double[] {-0.9457335262878, 0.4516393257713}, within(1e-10));
        assertThat(new double[] {
                    fit.deviance(), fit.logLikelihood(), fit.devianceResiduals()[1], fit.pearsonResiduals()[1]
                })
                .containsExactly(
                        new double[] {6.6311867210394, -18.7289510452472, -1.9579925578109, -1.3845098151409},
                        within(1e-10));
    }

    @Test
    void theWaysToGiveBinomialCountsAllMatchR() {
        // R 4.2.2: glm(cbind(k, 15 - k) ~ x, binomial).
        for (Glm glm : List.of(
                Glm.of("k ~ x").withTrials("n"),
                Glm.of("cbind(k, n - k) ~ x"),
                Glm.of("k/n ~ x").withWeights("n"))) {
            GlmFit fit = glm.withFamily(Family.binomial()).fit(SMALL);
            assertThat(Vectors.concat(values(fit), new double[] {fit.deviance(), fit.logLikelihood()}))
                    .containsExactly(
                            new double[] {-4.2376991036837, 0.7024189504791, 8.1644851683194, -13.3302486613899},
                            within(1e-10));
            assertThat(fit.warnings()).isEmpty();
        }
    }

    @Test
    void interactionsAndTransformsMatchR() {
        // R 4.2.2: lm with the same formulas.
        GlmFit crossed = Glm.of("y ~ x*g").fit(SMALL);
        assertThat(crossed.coefficients().keySet())
                .containsExactly("(Intercept)", "x", "g[b]", "g[c]", "x:g[b]", "x:g[c]");
        assertThat(values(crossed))
                .containsExactly(
                        new double[] {
                            1.3526315789474,
                            0.8815789473684,
                            -0.1910931174089,
                            -2.2526315789474,
                            0.1530364372470,
                            0.3684210526316
                        },
                        within(1e-11));
        assertThat(values(Glm.of("y ~ 0 + g + log(x) + I(x^2)").fit(SMALL)))
                .containsExactly(
                        new double[] {
                            1.37465157529354, 1.96953987791962, 0.92240209526170, 1.94133548538111, 0.05164475258021
                        },
                        within(1e-11));
    }

    @Test
    void automaticSmoothingMatchesMgcv() {
        // mgcv 1.8-41: gam(y ~ s(x, bs = "bs", k = 8, m = c(3, 2)), method = "REML") on the same knots.
        double[] x = Vectors.of(40, i -> i / 39.0);
        GlmFit fit = Glm.of("y ~ smooth(x, k=8)")
                .fit(Table.of(
                        "x",
                        x,
                        "y",
                        Vectors.of(40, i -> Math.sin(5 * x[i]) + 0.3 * Math.sin(7.0 * (i + 1) * (i + 1)))));
        assertThat(new double[] {fit.edf(), fit.deviance(), fit.fitted()[0]})
                .containsExactly(new double[] {5.88151297042586, 1.74920539175134, 0.07841824915575}, within(1e-7));
    }

    @Test
    void dataAgainstTheShapeGiveTheMeanAndSaySo() {
        GlmFit fit = Glm.of("y ~ decreasing(x)").fit(SMALL);
        assertThat(fit.fitted()).containsOnly(new double[] {5.375}, within(1e-12));
        assertThat(fit.edf()).isCloseTo(1, within(1e-9));
        assertThat(fit.bindingConstraints()).containsExactly("decreasing(x) is flat from 1 to 8");
    }

    @Test
    void missingRowsAreDroppedAndRowsOfWeightZeroArePredicted() {
        Table table = Table.of(
                "x",
                new double[] {1, 2, Double.NaN, 3, 10, 4},
                "y",
                new double[] {2, 4, 5, 6, -99, Double.NaN},
                "w",
                new double[] {1, 1, 1, 1, 0, 1});
        GlmFit fit = Glm.of("y ~ x").withWeights("w").fit(table);
        assertThat(fit.dropped()).isEqualTo(2);
        assertThat(Vectors.select(fit.fitted(), new int[] {0, 1, 3, 4}))
                .containsExactly(new double[] {2, 4, 6, 20}, within(1e-12));
        assertThat(fit.fitted()[2]).isNaN();
        assertThat(fit.fitted()[5]).isNaN();
    }

    @Test
    void wildlyUnevenXDoesNotSpoilTheSmoother() {
        Random random = new Random(1);
        double[] x = Vectors.of(400, i -> i == 0 ? 1e7 : random.nextDouble());
        double[] line = Vectors.of(x.length, i -> 2 + 3e-7 * x[i]);
        assertThat(Glm.of("y ~ convex(x)").fit(Table.of("x", x, "y", line)).fitted())
                .containsExactly(line, within(1e-9));
        double[] truth = Vectors.of(x.length, i -> Math.tanh(6 * (x[i] - 0.5)));
        double[] y = Vectors.of(x.length, i -> truth[i] + 0.05 * random.nextGaussian());
        assertThat(Glm.of("y ~ increasing(x)").fit(Table.of("x", x, "y", y)).fitted())
                .containsExactly(truth, within(0.1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            y ~ increasing(x           | character 17: expected ')'
            y ~ increasng(x)           | did you mean 'increasing'
            y ~ x +                    | character 8: expected a column
            y x                        | expected '~'
            y ~ smooth(x, lamda=1)     | character 15: unknown option 'lamda'; did you mean 'lambda'
            y ~ smooth(x, k=2.5)       | k must be a whole number
            y ~ smooth(x, knots=[9])   | smooth(x): knot 9 is not strictly inside the range from 1 to 8
            y ~ smooth(g)              | must hold numbers, but has the text 'b'
            y ~ log(k)                 | row index 1: log(k) is -Infinity at k = 0
            y ~ x^2                    | write I(x^2)
            y ~ xx                     | unknown column 'xx'
            y ~ 0                      | no coefficients
            """)
    void badFormulasAreRefusedWithCauseAndPlace(String formula, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Glm.of(formula).fit(SMALL))
                .withMessageContaining(message);
    }

    @Test
    void impossibleResponsesAreRefusedWithTheirRow() {
        assertThatThrownBy(() -> Glm.of("k ~ x").withFamily(Family.binomial()).fit(SMALL))
                .hasMessageContaining("row index 2")
                .hasMessageContaining("trials");
        assertThatThrownBy(() -> Glm.of("-y ~ x").withFamily(Family.poisson()).fit(SMALL))
                .hasMessageContaining("must not be negative");
        assertThatThrownBy(() -> Glm.of("y ~ x").withTrials("n").fit(SMALL)).hasMessageContaining("binomial");
    }
}
