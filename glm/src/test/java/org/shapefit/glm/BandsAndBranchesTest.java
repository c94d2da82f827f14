package org.shapefit.glm;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.core.internal.linalg.Vectors;

/** The functions cut, pmin, pmax and ifelse. Values are from R 4.2.2 on the same table. */
class BandsAndBranchesTest {
    private static final int N = 120;
    private static final double[] X = Vectors.of(N, i -> i * 37 % 101);
    private static final double[] Z = Vectors.of(N, i -> i % 7 == 3 ? NaN : i * 13 % 29 / 4.0);
    private static final Table TABLE = Table.builder()
            .add("x", X)
            .add("z", Z)
            .add(
                    "g",
                    IntStream.range(0, N)
                            .mapToObj(i -> i % 11 == 5 ? null : "abc".substring(i % 3, i % 3 + 1))
                            .toArray(String[]::new))
            .add("k", Vectors.of(N, i -> i * i % 5 + Math.floor(X[i] / 20)))
            .add("band", Vectors.of(N, i -> X[i] <= 25 ? 1 : X[i] <= 40 ? 2 : 3))
            .add("capped", Vectors.map(X, x -> Math.min(x, 60)))
            .add("zband", Vectors.map(Z, z -> Double.isNaN(z) ? z : z <= 3 ? 1 : 2))
            .build();

    private static GlmFit fit(String formula) {
        return Glm.of(formula).fit(TABLE);
    }

    private static double[] coefficients(GlmFit fit) {
        return fit.coefficients().values().stream().mapToDouble(b -> b).toArray();
    }

    /** glm(formula, poisson), with nobs. */
    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '"', textBlock = """
        k ~ cut(x, c(-Inf, 25, 40, Inf)) + pmin(x, 60) # 120 # 0.481761411562 -0.526607315887 -0.753662266104 0.0327506757862
        k ~ cut(x, 3, right=FALSE) * pmax(z, 2, x/20) # 103 # 0.560884746632 0.984778104972 1.0813293961 0.076974997719 -0.106089103004 -0.0623172415814
        k ~ ifelse(is.na(z), 0, z) + is.na(z) + offset(log(pmax(x, 10))) # 120 # -2.54658227191 0.00495405463485 0.06428318553
        k ~ ifelse(g == 'a', z, 1) # 103 # 1.35186891304 0.0187405118494
        k ~ ifelse(is.na(g) | g == 'c', 'other', g) # 120 # 1.36581582978 0.0342718534759 0.0310606406741
        k ~ I(z > 3 & x < 50) + ifelse(!is.na(z), scale(z), 0) # 110 # 1.524844892 -0.461865211069 0.114866960125
        k ~ ifelse(x < 10, NA, x) # 108 # 0.682235042248 0.0126490755503
        pmin(k, 5) ~ cut(x, c(0, 20, 50, 100), c('out', 'mid', 'out'), include.lowest=TRUE) # 120 # 1.30252447805 -0.115358792045
        k ~ cut(x, seq(-1, 101, 17), labels=FALSE) # 120 # 0.576800494106 0.216943914116
        """)
    void fitsAsRDoes(String formula, int rows, String expected) {
        GlmFit fit = Glm.of(formula).withFamily(Family.poisson()).fit(TABLE);
        assertThat(N - fit.dropped()).isEqualTo(rows);
        assertThat(coefficients(fit))
                .containsExactly(
                        Stream.of(expected.split(" "))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(1e-8));
        assertThat(fit.model().predict(TABLE)).containsExactly(fit.fitted(), within(1e-12));
        assertThat(Formula.parse(fit.model().formula().toString()).spec).isEqualTo(Formula.parse(formula).spec);
    }

    /** glm(cut(k, c(-1, 3, 10)) ~ x, binomial) and MASS::polr(cut(k, 3) ~ x). */
    @Test
    void aCutIsAResponseWithLevels() {
        assertThat(coefficients(Glm.of("cut(k, c(-1, 3, 10)) ~ x")
                        .withFamily(Family.binomial())
                        .fit(TABLE)))
                .containsExactly(new double[] {-1.3330831081089, 0.0406859369233}, within(1e-8));
        GlmModel ordinal =
                Glm.of("cut(k, 3) ~ x").withFamily(Family.ordinal()).fit(TABLE).model();
        assertThat(ordinal.levels()).containsExactly("(-0.008,2.67]", "(2.67,5.33]", "(5.33,8.01]");
        assertThat(ordinal.coefficients().get("x")).isCloseTo(0.0425753480902, within(1e-6));
    }

    /** levels(cut(...)). */
    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
        cut(20 * x, c(-Inf, 0, 1000, Inf)) # (-Inf,0];(0,1e+03];(1e+03, Inf]
        cut(x^9/1e12, c(0, 1e-5, 0.0001234, 12345.5, Inf), right=F, include.lowest=T) # [0,1e-05);[1e-05,0.000123);[0.000123,1.23e+04);[1.23e+04,Inf]
        cut(x + 99.55, c(-Inf, 100.5, 100.6, 1e5)) # (-Inf,100];(100,101];(101,1e+05]
        cut(x + 1000, [1100, 999, 1001, 1002]) # (999,1001];(1001,1002];(1002,1100]
        cut(20 * x, c(-1, 1000, 2000), dig.lab=4) # (-1,1000];(1000,2000]
        cut(x, 4) # (-0.1,25];(25,50];(50,75];(75,100]
        """)
    void labelsAreRsInTheOrderOfTheIntervals(String cut, String labels) {
        assertThat(fit("k ~ 0 + " + cut).coefficients().keySet())
                .map(name -> name.substring(name.indexOf(")[") + 2, name.length() - 1))
                .containsExactly(labels.split(";"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '"', textBlock = """
        decreasing(cut(x, c(-Inf, 25, 40, Inf))) # decreasing(band, smooth=false)
        increasing(cut(x, c(-1, 25, 40, 100), labels=c('z', 'm', 'a'))) # increasing(band, smooth=false)
        increasing(ifelse(x > 40, 'hi', ifelse(x > 25, 'mid', 'lo')), levels=['lo', 'mid', 'hi']) # increasing(band, smooth=false)
        increasing(pmin(x, 60)) # increasing(capped)
        increasing(z, by=cut(x, c(-1, 25, 40, Inf)), k=4) # increasing(z, by=factor(band), k=4)
        (1 | cut(x, c(-1, 25, 40, Inf))) # (1 | band)
        x + cut(z, c(-1, 3, Inf)) # x + factor(zband)
        """)
    void aTermInAFunctionIsTheTermInItsColumn(String computed, String stored) {
        assertThat(fit("k ~ " + computed).fitted())
                .containsExactly(fit("k ~ " + stored).fitted(), within(1e-9));
        assertThat(Glm.of("k ~ " + computed).withMissingLevels().fit(TABLE).fitted())
                .containsExactly(
                        Glm.of("k ~ " + stored).withMissingLevels().fit(TABLE).fitted(), within(1e-9));
    }

    @Test
    void intervalsThatAColumnHoldsAsTextHaveAnOrder() {
        Table table = Table.builder()
                .add("age", new String[] {"(100, Inf]", "(25,100]", "(-Inf,25]"})
                .add("y", new double[] {3, 2, 1})
                .build();
        assertThat(Glm.of("y ~ increasing(age)").fit(table).fitted())
                .containsExactly(new double[] {3, 2, 1}, within(1e-12));
    }

    @Test
    void aConstraintNamesAnIntervalInAnySpellingOfItsCut() {
        String cut = "cut(x, [0,25,40,Inf], right=false)";
        GlmFit tied = Glm.of("k ~ " + cut)
                .subjectTo(cut + "[[25,40)] = " + cut + "[[0,25)]")
                .fit(TABLE);
        assertThat(tied.fitted()).containsExactly(fit("k ~ I(x >= 40)").fitted(), within(1e-9));
        GlmFit held = Glm.of("k ~ cut(x, 2) + pmin(x, 60)")
                .subjectTo("cut(x,2)[(50,100]] = 1; pmin(x,60.0) = 2")
                .fit(TABLE);
        assertThat(coefficients(held)).endsWith(new double[] {1, 2}, within(1e-9));
    }

    @Test
    void aRowOutsideTheBreaksIsNeverLostInSilence() {
        for (String formula : List.of("k ~ %s", "k ~ increasing(%s)", "k ~ (1 | %s)", "k ~ ifelse(x > 5, 'a', %s)")) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> fit(formula.formatted("cut(x, c(0, 50, 100))")))
                    .withMessageContainingAll("row index 0", "x = 0 is outside", "include.lowest=TRUE");
        }
        GlmModel model = fit("k ~ cut(x, 2)").model();
        Table far = Table.of("x", new double[] {100.05, 101}, "z", new double[2]);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model.predict(far))
                .withMessageContainingAll("row index 1", "x = 101 is outside", "(-0.1, 100.1]");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model.scorer().score(Map.of("x", 101)))
                .withMessageContaining("x = 101 is outside");
        assertThat(model.withUnseen(Unseen.MISSING).predict(far))
                .containsExactly(new double[] {model.scorer().score(Map.of("x", 51)), NaN}, within(1e-12));
    }

    @Test
    void slopesFollowTheBranchAndAreFromTheRightAtACorner() {
        GlmFit fit = fit("k ~ sqrt(pmax(pmin(x, 61), 12) - 12) + ifelse(is.na(z) | z < 2, 1, z^2)");
        double[] b = coefficients(fit);
        FittedTerm root = fit.model().term("x");
        assertThat(Vectors.map(new double[] {5, 16, 61, 80}, root::slopeAt))
                .containsExactly(new double[] {0, b[1] / 4, 0, 0}, within(1e-12));
        FittedTerm square = fit.model().term("z");
        assertThat(square.slopeAt(3)).isCloseTo(6 * b[2], within(1e-12));
        assertThat(square.at(3) - square.at(NaN)).isCloseTo(8 * b[2], within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '"', textBlock = """
        k ~ log(cut(x, 3)) # gives labels
        k ~ smooth(cut(x, 3)) # gives labels
        k ~ x + offset(ifelse(x > 1, 'a', 'b')) # gives labels
        cut(k, 3) ~ x # needs the family ordinal
        k ~ cut(x) # needs breaks
        k ~ cut(x, 1) # from 2 to 1000
        k ~ cut(0 * x, 2) # more than one distinct value
        k ~ cut(x, c(0, 5, 5)) # must all differ
        k ~ cut(x, 3, labels=c('a', 'b')) # 3 intervals, but 2 labels
        k ~ cut(x, quantile(x)) # written as numbers
        k ~ cut(x, c(0, 50), labels=FALSE) # is outside
        k ~ cut(log(x - 1), c(-Inf, 1, Inf)) # has no value at x = 0
        k ~ pmin(x) # pmin(x, 100)
        k ~ pmax(x, z, na.rm=TRUE) # ifelse(is.na(x)
        k ~ ifelse(x > 1, 2) # ifelse(condition, yes, no)
        k ~ ifelse(x > 1, g, 0) # must hold numbers
        k ~ ifelse(g == 'd', 1, 0) # unknown level
        k ~ ifelse(is.na(z), log(-x), 1) # is NaN at z = NA
        k ~ increasing(ifelse(x > 50, 'high', 'low')) # order of the text labels
        """)
    void misuseIsExplained(String formula, String cause) {
        assertThatIllegalArgumentException().isThrownBy(() -> fit(formula)).withMessageContaining(cause);
    }
}
