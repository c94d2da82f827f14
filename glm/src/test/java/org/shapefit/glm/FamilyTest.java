package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.LawContractTest;
import org.shapefit.isotonic.Isotonic;

class FamilyTest {
    private static final Table SMALL = GlmTest.SMALL;
    private static final double[] X = SMALL.numbers("x");
    private static final Table OUTLIER =
            Table.of("x", X, "y", new double[] {2.1, 2.9, 12, 4.1, 6.3, 6.6, 7.2, 9.4}, "w", SMALL.numbers("w"));

    /**
     * R 4.2.2: glm(response ~ x, family(link), weights = w), gives the intercept, slope, deviance, logLik, dispersion
     * and the slope's error.
     */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            y | gamma | inverse | 0.3876548783 | -0.03620297608 | 0.2365406898 | -11.56348815 | 0.04043252113 | 0.005392
            y | gamma | log | 0.6868859378 | 0.194409227 | 0.1215383097 | -7.725033193 | 0.02185387871 | 0.02019
            y | gamma | identity | 1.147992648 | 0.8898960446 | 0.1100596956 | -7.153638628 | 0.01836365554 | 0.08688
            y | gamma | sqrt | 1.271157812 | 0.2133063152 | 0.09783262572 | -6.47547218 | 0.0171816083 | 0.01975
            y | inverse.gaussian | inverse_square | 0.1174575293 | -0.01375852108 | 0.1052727826 | -15.66821628 | 0.01657945042 | 0.002984
            y | inverse.gaussian | inverse | 0.4041271767 | -0.03935193227 | 0.06360826508 | -12.77130019 | 0.01090614407 | 0.006185
            y | inverse.gaussian | log | 0.6487872553 | 0.2042617877 | 0.02956780735 | -8.366471079 | 0.005505181407 | 0.0229
            y | inverse.gaussian | identity | 1.204944896 | 0.8685106147 | 0.0223711386 | -6.762712662 | 0.003767248503 | 0.08484
            y | gaussian | log | 0.7371226061 | 0.1844994031 | 2.524217258 | -5.841586436 | 0.4207028763 | 0.01816
            y | gaussian | inverse | 0.3633511192 | -0.03234903118 | 3.840652331 | -7.520431285 | 0.640108726 | 0.004417
            k | quasipoisson | log | -0.9457335263 | 0.4516393258 | 6.631186721 | NaN | 0.8834454503 | 0.07348
            k | poisson | sqrt | 0.04295310559 | 0.4237362546 | 7.569643755 | -19.19817956 | 1 | 0.06829
            cbind(k, n - k) | quasibinomial | probit | -2.652750006 | 0.4360128203 | 10.16089544 | NaN | 1.773752667 | 0.08366
            cbind(k, n - k) | quasibinomial | cloglog | -4.196840989 | 0.6110906548 | 8.369559174 | NaN | 1.26776034 | 0.09742
            """)
    void familiesAndLinksMatchR(org.junit.jupiter.params.aggregator.ArgumentsAccessor row) {
        GlmFit fit = Glm.of(row.getString(0) + " ~ x")
                .withFamily(Family.parse(row.getString(1)).withLink(Link.parse(row.getString(2))))
                .withWeights("w")
                .fit(SMALL);
        assertThat(Vectors.concat(GlmTest.values(fit), new double[] {fit.deviance(), fit.dispersion()}))
                .containsExactly(
                        IntStream.of(3, 4, 5, 7).mapToDouble(row::getDouble).toArray(), within(2e-7));
        assertThat(fit.logLikelihood()).isCloseTo(row.getDouble(6), within(1e-7));
        assertThat(fit.summary()).contains(row.getString(8));
    }

    @Test
    void negativeBinomialSizeMatchesR() {
        // MASS 7.3: glm.nb(z ~ x).
        GlmFit fit = Glm.of("z ~ x")
                .withFamily(Family.negativeBinomial())
                .fit(Table.of("x", X, "z", new double[] {0, 7, 1, 12, 2, 30, 4, 41}));
        assertThat(Vectors.concat(
                        GlmTest.values(fit),
                        new double[] {fit.model().family().size().orElseThrow(), fit.logLikelihood()}))
                .containsExactly(
                        new double[] {0.264356767747, 0.409408389947, 1.181112843748, -25.449578997767}, within(1e-7));
        assertThat(Glm.of("x ~ log(x)")
                        .withFamily(Family.negativeBinomial())
                        .fit(SMALL)
                        .warnings())
                .anyMatch(warning -> warning.contains("not overdispersed"));
    }

    @Test
    void robustLossesMatchR() {
        // MASS 7.3: rlm(y ~ x, scale.est = "Huber"), and quantreg 5.94: rq(y ~ x, 0.8, weights = w) with its weighted
        // loss.
        assertThat(GlmTest.values(Glm.of("y ~ x").withFamily(Family.huber()).fit(OUTLIER)))
                .containsExactly(new double[] {1.259730915043, 0.938366968953}, within(1e-8));
        GlmFit fit = Glm.of("y ~ x")
                .withFamily(Family.quantile(0.8))
                .withWeights("w")
                .fit(OUTLIER);
        assertThat(Vectors.concat(GlmTest.values(fit), new double[] {fit.deviance()}))
                .containsExactly(new double[] {1.05714285714, 1.04285714286, 7.58285714286}, within(1e-9));
    }

    @Test
    void anExpectileBalancesItsResiduals() {
        // 0.9 (10 − m) = 0.1 (m − 0) + 0.1 (m − 1).
        assertThat(Glm.of("y ~ 1")
                        .withFamily(Family.expectile(0.9))
                        .fit(Table.of("y", new double[] {0, 1, 10}))
                        .fitted()[0])
                .isCloseTo(9.1 / 1.1, within(1e-10));
    }

    @Property(tries = 60, seed = "1")
    void unsmoothedQuantileFitsReachTheExactLoss(@ForAll long seed) {
        Table table = Simulated.with(Simulated.table(seed, Family.gaussian()), "x", x -> Math.rint(20 * x));
        double level = 0.1 * (1 + Math.floorMod(seed, 9));
        double exact = Isotonic.of(Shape.INCREASING)
                .withQuantile(level)
                .fit(table.numbers("x"), table.numbers("y"), table.numbers("w"))
                .loss();
        assertThat(Glm.of("y ~ increasing(x, smooth=false)")
                        .withFamily(Family.quantile(level))
                        .withWeights("w")
                        .fit(table)
                        .deviance())
                .isCloseTo(exact, withinPercentage(1e-7));
    }

    @Test
    void aGivenCovarianceMatchesGeneralisedLeastSquares() {
        // nlme 3.1: gls(y ~ x, correlation = corAR1(0.6, fixed = TRUE), method = "ML").
        GlmFit fit = Glm.of("y ~ x")
                .withCovariance(Matrices.of(8, i -> Vectors.of(8, j -> 5 * Math.pow(0.6, Math.abs(i - j)))))
                .fit(SMALL);
        assertThat(Vectors.concat(GlmTest.values(fit), new double[] {fit.logLikelihood()}))
                .containsExactly(new double[] {0.917272727273, 1.013333333333, -8.456893907724}, within(1e-10));
    }

    @Test
    void theMeansRangeBecomesAConstraint() {
        // With the line through the origin, the Poisson maximum is Σy/Σx.
        GlmFit fit = Glm.of("y ~ x")
                .withFamily(Family.poisson().withLink(Link.IDENTITY))
                .fit(Table.of("x", new double[] {0, 1, 2, 3, 4}, "y", new double[] {0, 0, 1, 5, 14}));
        assertThat(fit.fitted()).containsExactly(new double[] {0, 2, 4, 6, 8}, within(1e-9));
        assertThat(fit.bindingConstraints()).containsExactly("the mean reaches 0, the edge of its range");
        assertThat(fit.model().predict(Table.of("x", new double[] {-3}))).containsExactly(0);
    }

    /** Under a monotone link, every family's unsmoothed monotone fit is the isotonic regression of the responses. */
    @Property(tries = 150, seed = "2")
    void everyLinkGivesThePooledMeans(@ForAll long seed) {
        List<Law> laws = LawContractTest.laws().filter(law -> !law.isLoss()).toList();
        Family family = new Family(laws.get(Math.floorMod(seed, laws.size())));
        Link link = family.link();
        Table table = Simulated.with(Simulated.table(seed, family), "x", x -> Math.rint(30 * x));
        Shape shape = link == Link.INVERSE || link == Link.INVERSE_SQUARE ? Shape.DECREASING : Shape.INCREASING;
        GlmFit fit = Glm.of(Formula.of("y", Term.shaped(shape, "x").withoutSmoothing()))
                .withFamily(family)
                .withWeights("w")
                .fit(table);
        assertThat(fit.fitted())
                .containsExactly(
                        Isotonic.of(Shape.INCREASING)
                                .fit(table.numbers("x"), table.numbers("y"), table.numbers("w"))
                                .fitted(),
                        within(1e-6));
    }
}
