package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;

class SlopePenaltyTest {
    private static final Table BIRTHS = Published.read("low_birth_weight");
    private static final Glm LOW =
            Glm.of("low ~ age + weight + smoke + hypertension").withFamily(Family.binomial());

    private static double[] coefficients(GlmFit fit) {
        return fit.coefficients().values().stream().mapToDouble(value -> value).toArray();
    }

    /** R: glmnet(X, low, "binomial", lambda = , alpha = , lower.limits = , thresh = 1e-20). */
    @Test
    void agreesWithGlmnet() {
        assertThat(coefficients(LOW.withLasso(0.02).fit(BIRTHS)))
                .containsExactly(
                        new double[] {0.861324594356, -0.0190082681458, -0.0117445214009, 0.485793381869, 1.23974172353
                        },
                        within(1e-8));
        assertThat(coefficients(LOW.subjectTo("age >= 0").withLasso(0.02).fit(BIRTHS)))
                .containsExactly(
                        new double[] {0.49829237382, 0, -0.0123589535525, 0.49094329476, 1.26093806548}, within(1e-8));
        assertThat(coefficients(LOW.subjectTo("age >= 0").withRidge(0.05).fit(BIRTHS)))
                .containsExactly(
                        new double[] {0.503957175934, 0, -0.0126685637699, 0.553889495905, 1.33716190556},
                        within(1e-8));
    }

    /** Columns x0 and so on, which share a factor, and y, which rises with x0 and falls with x1. */
    private static Table correlated(int rows, int columns, long seed) {
        Random random = new Random(seed);
        double[] shared = Samplers.normal(random, rows);
        double[][] x = Matrices.of(columns, j -> Vectors.of(rows, i -> (j + 1) * (shared[i] + random.nextGaussian())));
        Table.Builder table =
                Table.builder().add("y", Vectors.of(rows, i -> 2 * x[0][i] - x[1][i] + random.nextGaussian()));
        IntStream.range(0, columns).forEach(j -> table.add("x" + j, x[j]));
        return table.build();
    }

    /**
     * The mean of residual × standardised column is λ × the sign of a slope that is not 0, and at most λ in size
     * otherwise.
     */
    @ParameterizedTest
    @CsvSource({"60, 8, 0.3", "60, 8, 0.01", "15, 30, 0.2", "15, 30, 0.01"})
    void theLassoMeetsItsOptimalityConditions(int rows, int columns, double strength) {
        Table table = correlated(rows, columns, rows + columns);
        GlmFit fit = Glm.of("y ~ .")
                .subjectTo("x2 >= 0; x3 <= 0")
                .withLasso(strength)
                .fit(table);
        for (int j = 0; j < columns; j++) {
            double[] x = table.numbers("x" + j);
            double mean = Vectors.sum(x) / rows;
            double deviation = Vectors.norm(Vectors.map(x, value -> value - mean)) / Math.sqrt(rows);
            double pull = Vectors.dot(x, fit.residuals()) / rows / deviation / strength;
            double slope = fit.coefficients().get("x" + j);
            if (slope == 0) {
                assertThat(pull)
                        .isBetween(
                                j == 2 ? Double.NEGATIVE_INFINITY : -1 - 1e-6,
                                j == 3 ? Double.POSITIVE_INFINITY : 1 + 1e-6);
            } else {
                assertThat(pull).isCloseTo(Math.signum(slope), within(1e-6));
            }
        }
        assertThat(fit.warnings()).isEmpty();
    }

    @Test
    void theChosenStrengthPredictsBetterThanNoneAndCanBeGivenAgain() {
        Table table = correlated(50, 30, 1);
        Table others = correlated(2000, 30, 2);
        Glm plain = Glm.of("y ~ .");
        double error = Evaluation.of(plain.fit(table).model(), others).deviance();
        GlmFit lasso = plain.withLasso().fit(table);
        GlmFit ridge = plain.withRidge().fit(table);
        assertThat(Evaluation.of(lasso.model(), others).deviance()).isLessThan(0.7 * error);
        assertThat(Evaluation.of(ridge.model(), others).deviance()).isLessThan(1.1 * error);
        assertThat(coefficients(
                        plain.withLasso(lasso.penaltyStrength().orElseThrow()).fit(table)))
                .containsExactly(coefficients(lasso), within(1e-10));
        // The lasso's degrees of freedom are its slopes that are not 0 (Zou, Hastie and Tibshirani, 2007).
        assertThat(lasso.edf())
                .isCloseTo(
                        (double) Arrays.stream(coefficients(lasso))
                                .filter(value -> value != 0)
                                .count(),
                        within(1e-8));
        assertThat(lasso.summary()).contains("chosen by cross-validation", "the lasso holds");
        assertThat(plain.fit(table).penaltyStrength()).isEmpty();
    }

    @Test
    void whatWouldMisleadIsRefusedByName() {
        GlmFit fit = LOW.withRidge(0.1).fit(BIRTHS);
        assertThat(fit.standardErrors().values()).allMatch(error -> error.isNaN());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Bands.of(fit.model()))
                .withMessageContaining("ridge");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ConstrainedTest.create().ofTerm(fit, "age"))
                .withMessageContaining("ridge");
        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> LOW.subjectTo("age + weight = 0").withLasso(0.1).fit(BIRTHS))
                .withMessageContainingAll("lasso", "ties one");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Glm.of("weight ~ smooth(age)").withLasso().fit(BIRTHS))
                .withMessageContaining("the formula has none");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LOW.withLasso().fit(BIRTHS.select(0, 1, 2, 150, 151)))
                .withMessageContaining("at least 10 rows");
        assertThatIllegalArgumentException().isThrownBy(() -> LOW.withRidge(0)).withMessageContaining("positive");
    }

    /** The levels of a factor are not shrunk, so they can take the intercept's place. */
    @Test
    void aSlopeIsScaledByItsStandardDeviationWithoutAnInterceptToo() {
        for (UnaryOperator<Glm> penalised :
                List.<UnaryOperator<Glm>>of(glm -> glm.withLasso(0.02), glm -> glm.withRidge(0.05))) {
            Function<String, double[]> fitted = formula -> penalised
                    .apply(Glm.of(formula).withFamily(Family.binomial()))
                    .fit(BIRTHS)
                    .fitted();
            assertThat(fitted.apply("low ~ 0 + factor(smoke) + age + weight"))
                    .containsExactly(fitted.apply("low ~ factor(smoke) + age + weight"), within(1e-8));
        }
    }
}
