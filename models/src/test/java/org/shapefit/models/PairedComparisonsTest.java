package org.shapefit.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.core.internal.linalg.Vectors;

/** The references are from R 4.2.2's glm, on contrasts of abilities that sum to 0. */
class PairedComparisonsTest {
    private static final String[] FIRST = "A A A B B B C C C D D D".split(" ");
    private static final String[] SECOND = "B C D A C D A B D A B C".split(" ");
    private static final double[] WINS = {5, 6, 7, 3, 4, 6, 2, 3, 5, 1, 2, 4};
    private static final double[] TIES = {1, 0, 1, 2, 1, 0, 1, 2, 1, 0, 1, 1};
    private static final double[] LOSSES = {2, 2, 1, 4, 3, 2, 5, 4, 3, 6, 5, 4};

    /** Takes games such as "A>B" or "A=B", the first team at home. */
    private static PairedComparisons league(String games) {
        String[] each = games.split(" ");
        return PairedComparisons.of(
                Arrays.stream(each).map(game -> game.substring(0, 1)).toArray(String[]::new),
                Arrays.stream(each).map(game -> game.substring(2)).toArray(String[]::new),
                Arrays.stream(each)
                        .mapToDouble(game -> "<=>".indexOf(game.charAt(1)) / 2.0)
                        .toArray());
    }

    @Test
    void withoutTiesItIsLogisticRegression() {
        // glm(cbind(wins, losses) ~ contrasts, binomial), whose intercept is the home advantage.
        Ranking fit = PairedComparisons.ofCounts(FIRST, SECOND, WINS, new double[12], LOSSES)
                .withHomeAdvantage()
                .fit();
        assertThat(fit.teams()).containsExactly("A", "B", "C", "D");
        assertThat(new double[] {
                    fit.ability("A"),
                    fit.ability("B"),
                    fit.ability("C"),
                    fit.homeAdvantage().orElseThrow(),
                    fit.logLikelihood()
                })
                .containsExactly(
                        new double[] {0.8412806541, 0.1724405284, -0.2727229385, 0.1486013657, -52.9888862},
                        within(1e-7));
        assertThat(Vectors.select(fit.maximum().standardErrors(), new int[] {0, 1, 4}))
                .containsExactly(new double[] {0.2657972768, 0.2435642649, 0.2348477291}, within(1e-7));
        assertThat(fit.toString()).contains("0.841281", "Home advantage");
    }

    @Test
    void withTiesItIsALogLinearModel() {
        // glm(count ~ 0 + contrasts/2 + side/2 + tie + pairing, poisson)
        Ranking fit = PairedComparisons.ofCounts(FIRST, SECOND, WINS, TIES, LOSSES)
                .withHomeAdvantage()
                .fit();
        int[] shown = {0, 1, 2, 4, 5};
        assertThat(fit.maximum().names())
                .containsExactly("ability[A]", "ability[B]", "ability[C]", "ability[D]", "home", "tie");
        assertThat(Vectors.select(fit.maximum().parameters(), shown))
                .containsExactly(
                        new double[] {0.864019588, 0.192744275, -0.283361775, 0.169486107, -1.287109174}, within(1e-8));
        assertThat(Vectors.select(fit.maximum().standardErrors(), shown))
                .containsExactly(
                        new double[] {0.265159047, 0.239029529, 0.238029179, 0.233219636, 0.323885103}, within(1e-7));
        assertThat(fit.chancesAtHome("A", "B"))
                .containsExactly(new double[] {0.6200772483, 0.1124326281, 0.2674901236}, within(1e-8));
        assertThat(fit.chances("A", "B")).containsExactly(Vectors.reversed(fit.chances("B", "A")), within(1e-15));
    }

    @Test
    void anOrderThatIsBrokenPoolsTwoTeams() {
        PairedComparisons league = PairedComparisons.ofCounts(FIRST, SECOND, WINS, new double[12], LOSSES);
        // glm with one column for B and C together, against D.
        for (Ranking fit : List.of(
                league.subjectTo(league.order("A", "C", "B", "D")).fit(),
                league.subjectTo("ability[C] >= ability[B]").fit())) {
            assertThat(Stream.of("A", "B", "C")
                            .mapToDouble(team -> fit.ability(team) - fit.ability("D"))
                            .toArray())
                    .containsExactly(new double[] {1.5731898058, 0.6800769504, 0.6800769504}, within(1e-7));
            assertThat(2 * (league.fit().logLikelihood() - fit.logLikelihood())).isCloseTo(1.3258856226, within(1e-7));
        }
        Ranking flat = league.subjectTo(league.order("D", "C", "B", "A")).fit();
        assertThat(flat.logLikelihood()).isCloseTo(league.likelihood().value(league.start()), within(1e-10));
        assertThat(flat.maximum().standardErrors()).containsOnly(new double[1], within(1e-9));
    }

    @Test
    void gamesOnNeutralGroundShowTheHomeAdvantageOfAPair() {
        // The odds are 3 at home and 1 on neutral ground.
        assertThat(league("A>B A>B A>B A<B A>B A<B")
                        .withHomeAdvantage(new boolean[] {true, true, true, true, false, false})
                        .fit()
                        .homeAdvantage()
                        .orElseThrow())
                .isCloseTo(Math.log(3), within(1e-9));
    }

    @Test
    void aLongLadderHasItsClosedForm() {
        int n = 400;
        Ranking fit = PairedComparisons.ofCounts(
                        IntStream.range(0, n).mapToObj(i -> "t" + i).toArray(String[]::new),
                        IntStream.range(0, n).mapToObj(i -> "t" + (i + 1)).toArray(String[]::new),
                        Vectors.filled(n, 3),
                        new double[n],
                        Vectors.filled(n, 1))
                .fit();
        assertThat(fit.ability("t0") - fit.ability("t400")).isCloseTo(n * Math.log(3), within(1e-7));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "A>B B>A C>D D>C|from 'A' to 'C', 'D'",
                "A>B B>A C>A|'C' won every game",
                "A>B B>A A>C|'C' lost every game",
                "A>B B>A C>D D>C C>A|'C', 'D' won every game against the other",
                "A>B B>A|home advantage has no finite estimate",
                "A>B A<B|home advantage has no finite estimate",
                "A=B B=A|chance of a tie",
                "A>B B<A A=B B=A|chance of a tie",
                "A>A|plays itself"
            })
    void aLeagueWithoutAnAnswerIsExplained(String games, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> league(games).withHomeAdvantage().fit())
                .withMessageContaining(cause);
    }

    @Test
    void badInputIsNamed() {
        assertThat(league("A>B B>A a>B B>a").fit().warnings())
                .singleElement()
                .asString()
                .contains("'A' and 'a'");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PairedComparisons.of(FIRST, SECOND, WINS))
                .withMessageContaining("results[0] is 5");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PairedComparisons.ofCounts(FIRST, SECOND, WINS, TIES, Vectors.scaled(-1, LOSSES)))
                .withMessageContaining("losses[0]");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> league("A>B B>A").order("A", "Z"))
                .withMessageContaining("'Z'");
    }
}
