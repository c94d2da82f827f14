package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.model.Fit;
import org.shapefit.glm.internal.spi.Refit;

/** Models large enough to borrow X'WX and to end their searches early must still meet the conditions of the optimum. */
class ManyTermsTest {
    private static final int ROWS = 12_000;
    private static final int SLOPES = 26;

    private final SplittableRandom random = new SplittableRandom(7);

    private double[][] correlated() {
        double[] shared = Samplers.normal(random, ROWS);
        return Matrices.of(SLOPES, j -> Vectors.step(Samplers.normal(random, ROWS), 0.7, shared));
    }

    private static Table table(double[][] x, double[] y) {
        Table.Builder table = Table.builder().add("y", y);
        IntStream.range(0, x.length).forEach(j -> table.add("x" + j, x[j]));
        return table.build();
    }

    private static String formula(int terms, String term) {
        return "y ~ " + String.join(" + ", Lists.of(terms, j -> term.replace("#", "x" + j)));
    }

    private double[] events(double[] eta) {
        return Vectors.map(eta, own -> random.nextDouble() < Link.LOGIT.mean(own) ? 1 : 0);
    }

    /** The textbook score and expected information of a GLM, given each as a function of the response and the mean. */
    private static void assertOptimal(
            GlmFit fit,
            double[][] x,
            double[] y,
            DoubleBinaryOperator score,
            DoubleBinaryOperator weight,
            boolean signed) {
        double[] means = fit.fitted();
        double[] scores = Vectors.of(ROWS, i -> score.applyAsDouble(y[i], means[i]));
        double[] weights = Vectors.of(ROWS, i -> weight.applyAsDouble(y[i], means[i]));
        double[][] design = Matrices.of(x.length + 1, j -> j == 0 ? Vectors.filled(ROWS, 1) : x[j - 1]);
        RealMatrix covariance = MatrixUtils.inverse(MatrixUtils.createRealMatrix(Matrices.of(
                design.length, j -> Matrices.times(design, Vectors.product(design[j], weights)))));
        Map<String, Double> errors = fit.standardErrors();
        for (int j = 0; j < x.length; j++) {
            double slope = fit.coefficients().get("x" + j);
            double left = Vectors.dot(x[j], scores) / Vectors.sum(weights);
            assertThat(signed && slope < 1e-12 ? Math.max(0, left) : left).isCloseTo(0, within(1e-8));
            assertThat(errors.get("x" + j))
                    .isCloseTo(Math.sqrt(fit.dispersion() * covariance.getEntry(j + 1, j + 1)), withinPercentage(1e-6));
        }
    }

    @Test
    void signedLogisticSlopesMeetTheirConditionsWithCommonAndRareEvents() {
        double[][] x = correlated();
        for (double level : new double[] {0, -6}) {
            double[] y = events(Vectors.map(
                    Matrices.combine(Vectors.of(SLOPES, j -> j % 2 * 0.2), x, ROWS), eta -> level + eta));
            Glm glm = Glm.of(formula(SLOPES, "#")).withFamily(Family.binomial());
            for (int j = 0; j < SLOPES; j++) {
                glm = glm.subjectTo("x" + j + " >= 0");
            }
            GlmFit fit = glm.fit(table(x, y));
            assertThat(fit.coefficientsOnBound()).isNotEmpty();
            assertOptimal(fit, x, y, (own, mean) -> own - mean, (own, mean) -> mean * (1 - mean), true);
        }
    }

    @Test
    void soDoCountsAndALinkThatIsNotCanonical() {
        double[][] x = correlated();
        double[] means = Vectors.map(Matrices.combine(Vectors.filled(SLOPES, 0.08), x, ROWS), Math::exp);
        double[] counts = Vectors.map(means, mean -> Samplers.poisson(random, mean));
        Glm glm = Glm.of(formula(SLOPES, "#"));
        assertOptimal(
                glm.withFamily(Family.poisson()).fit(table(x, counts)),
                x,
                counts,
                (y, mean) -> y - mean,
                (y, mean) -> mean,
                false);
        double[] costs = Vectors.map(means, mean -> mean * random.nextExponential());
        assertOptimal(
                glm.withFamily(Family.gamma().withLink(Link.LOG)).fit(table(x, costs)),
                x,
                costs,
                (y, mean) -> y / mean - 1,
                (y, mean) -> 1,
                false);
    }

    @Test
    void aSeparatedColumnIsStillFoundAndLeavesTheOtherRowsTheirOwnFit() {
        double[][] x = correlated();
        x[0] = Vectors.of(ROWS, i -> i < 40 ? 1 : 0);
        double[] y = events(x[1]);
        Arrays.fill(y, 0, 40, 0);
        Table table = table(x, y);
        GlmFit fit = Glm.of(formula(SLOPES, "#")).withFamily(Family.binomial()).fit(table);
        GlmFit rest = Glm.of(formula(SLOPES, "#").replace("x0 + ", ""))
                .withFamily(Family.binomial())
                .fit(table.select(IntStream.range(40, ROWS).toArray()));
        assertThat(fit.warnings()).anyMatch(warning -> warning.contains("separat"));
        assertThat(fit.deviance()).isCloseTo(rest.deviance(), within(1e-6));
        assertThat(fit.coefficients().get("x1")).isCloseTo(rest.coefficients().get("x1"), within(1e-7));
    }

    private Table curves(boolean binary) {
        double[][] x = Matrices.of(7, j -> random.doubles(ROWS).toArray());
        double[] eta = Vectors.of(
                ROWS,
                i -> IntStream.range(0, 7)
                                .mapToDouble(j -> 0.6 * Math.sin((3 + j) * x[j][i]))
                                .sum()
                        - 1);
        return table(x, binary ? events(eta) : Vectors.step(eta, 1, Samplers.normal(random, ROWS)));
    }

    /**
     * At the optimum of REML each penalty equals the dispersion times its curve's degrees of freedom to bend (Wood and
     * Fasiolo, 2017). Their difference is the slope in log λ, whose standard deviation is above 1.
     */
    @Test
    void manyCurvesGetTheSmoothingOfRemlToASmallShareOfItsError() {
        for (boolean binary : new boolean[] {false, true}) {
            GlmFit fit = Glm.of(formula(7, "smooth(#)"))
                    .withFamily(binary ? Family.binomial() : Family.gaussian())
                    .fit(curves(binary));
            Estimate estimate = fit.fit.estimate();
            double[] degrees = estimate.degreesOfFreedom();
            for (int a = 0; a < 7; a++) {
                double penalty = estimate.smoothness().strengths()[a]
                        * Math.pow(Vectors.norm(estimate.point().roughness()[a]), 2);
                double bends = Vectors.sum(estimate.predictor().part(a + 1, degrees)) - 1;
                assertThat(penalty / fit.dispersion()).isCloseTo(bends, within(0.1));
            }
        }
    }

    @Test
    void threadsChangeNoDigitAndTheOrderOfTheRowsOnlyRounding() throws InterruptedException, ExecutionException {
        Table table = curves(true);
        Table thrice =
                table.select(IntStream.range(0, 3 * ROWS).map(i -> i % ROWS).toArray());
        Glm glm = Glm.of(formula(7, "smooth(#)").replace("smooth(x0)", "increasing(x0)"))
                .withFamily(Family.binomial());
        GlmFit fit = glm.fit(thrice);
        ForkJoinPool one = new ForkJoinPool(1);
        assertThat(one.submit(() -> glm.fit(thrice).coefficients()).get()).isEqualTo(fit.coefficients());
        one.shutdown();
        GlmFit turned = glm.fit(thrice.select(
                IntStream.range(0, 3 * ROWS).map(i -> 3 * ROWS - 1 - i).toArray()));
        assertThat(turned.model().predict(table)).containsExactly(fit.model().predict(table), within(1e-7));
    }

    @Test
    void aRefitToOtherResponsesInTheSameRowsIsTheirOwnFit() {
        double[][] x = correlated();
        double[] others = events(Vectors.map(x[1], eta -> eta - 2));
        for (Family family : List.of(Family.gaussian(), Family.binomial())) {
            Glm glm = Glm.of(formula(SLOPES, "#")).withFamily(family);
            Fit fit = glm.fit(table(x, events(x[0]))).fit;
            Refit refit = fit.best().on(fit.local().orElseThrow().data().withResponses(others), List.of());
            assertThat(refit.beta())
                    .containsExactly(glm.fit(table(x, others)).fit.best().beta(), within(1e-7));
        }
    }

    /**
     * Under penalised quasi-likelihood the effects' sum of squares is their variance times their degrees of freedom
     * (Schall, 1991).
     */
    @Test
    void theVarianceOfManyGroupsSettlesUnderQuasiLikelihood() {
        double[] effects = Samplers.normal(random, 1200);
        Table table =
                Table.of("g", Vectors.of(ROWS, i -> i % 1200), "y", events(Vectors.of(ROWS, i -> effects[i % 1200])));
        GlmFit fit = Glm.of("y ~ (1 | g)").withFamily(Family.quasiBinomial()).fit(table);
        RandomEffect groups = fit.model().randomEffects().get("g");
        double squares = groups.effects().values().stream()
                .mapToDouble(effect -> effect * effect)
                .sum();
        assertThat(squares / (fit.edf() - 1))
                .isCloseTo(Math.pow(groups.standardDeviation(), 2), withinPercentage(0.01));
    }

    /** Minus twice the restricted log-likelihood of a mean, for series of equal length with a random intercept. */
    private static double restricted(double[][] series, double ratio, double rho) {
        int length = series[0].length;
        LUDecomposition factor = new LUDecomposition(MatrixUtils.createRealMatrix(Matrices.of(
                length, s -> Vectors.of(length, t -> ratio + Math.pow(rho, Math.abs(s - t))))));
        RealVector ofOnes = factor.getSolver().solve(MatrixUtils.createRealVector(Vectors.filled(length, 1)));
        double information = series.length * Vectors.sum(ofOnes.toArray());
        double squares = 0;
        double score = 0;
        for (double[] own : series) {
            RealVector y = MatrixUtils.createRealVector(own);
            squares += y.dotProduct(factor.getSolver().solve(y));
            score += y.dotProduct(ofOnes);
        }
        return (series.length * length - 1) * Math.log(squares - score * score / information)
                + series.length * Math.log(factor.getDeterminant())
                + Math.log(information);
    }

    @Test
    void manyGroupsAndTheirSerialErrorsAreFoundTogether() {
        double[][] series = Matrices.of(1100, g -> {
            double[] errors = Samplers.normal(random, 6);
            IntStream.range(1, 6).forEach(t -> errors[t] = 0.5 * errors[t - 1] + Math.sqrt(0.75) * errors[t]);
            return Vectors.step(errors, random.nextGaussian(), Vectors.filled(6, 1));
        });
        Table table = Table.builder()
                .add("g", Vectors.of(6600, i -> Math.floorDiv(i, 6)))
                .add("t", Vectors.of(6600, i -> i % 6))
                .add("y", Vectors.of(6600, i -> series[i / 6][i % 6]))
                .build();
        GlmFit fit =
                Glm.of("y ~ (1 | g)").withSerialErrors("t").withClusters("g").fit(table);
        double ratio = Math.pow(fit.model().randomEffects().get("g").standardDeviation(), 2) / fit.dispersion();
        double rho = fit.autocorrelation().orElseThrow();
        double least = restricted(series, ratio, rho);
        for (int a = -1; a <= 1; a++) {
            for (int b = -1; b <= 1; b++) {
                assertThat(restricted(series, ratio * (1 + 0.002 * a), rho + 0.0005 * b))
                        .isGreaterThanOrEqualTo(least);
            }
        }
    }

    @Test
    void aListenerHearsEachStageAndChangesNothing() {
        Table table = Table.of("x", new double[] {1, 2, 3, 4, 5, 6}, "y", new double[] {1, 3, 2, 5, 4, 7});
        Glm glm = Glm.of("y ~ increasing(x)");
        List<String> stages = new ArrayList<>();
        GlmFit fit = glm.fit(table, stages::add);
        int heard = stages.size();
        assertThat(stages).containsSubsequence("summing the rows", "choosing the smoothing", "taking step 1");
        assertThat(glm.fit(table).coefficients()).isEqualTo(fit.coefficients());
        assertThat(stages).hasSize(heard);
    }
}
