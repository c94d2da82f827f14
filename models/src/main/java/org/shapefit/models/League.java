package org.shapefit.models;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.shapefit.core.internal.text.Spelling;

/**
 * The games of a league, summed for each pairing.
 *
 * @param teams in order of first appearance
 */
record League(List<String> teams, List<Pairing> pairings) {
    /** The first team's wins, ties and losses against the second, at its own ground or else at a neutral one. */
    record Pairing(int first, int second, boolean atHome, double wins, double ties, double losses) {
        double games() {
            return wins + ties + losses;
        }
    }

    /** Takes each row's wins, ties and losses as three arrays. */
    static League of(String[] first, String[] second, double[][] counts, boolean[] atHome) {
        Map<String, Integer> numbers = new LinkedHashMap<>();
        Map<Long, Pairing> pairings = new LinkedHashMap<>();
        for (int row = 0; row < first.length; row++) {
            int i = numbers.computeIfAbsent(first[row], name -> numbers.size());
            int j = numbers.computeIfAbsent(second[row], name -> numbers.size());
            pairings.merge(
                    (2L * first.length * i + j) * 2 + (atHome[row] ? 1 : 0),
                    new Pairing(i, j, atHome[row], counts[0][row], counts[1][row], counts[2][row]),
                    (a, b) -> new Pairing(i, j, a.atHome, a.wins + b.wins, a.ties + b.ties, a.losses + b.losses));
        }
        return new League(
                List.copyOf(numbers.keySet()),
                pairings.values().stream()
                        .filter(pairing -> pairing.games() > 0)
                        .toList());
    }

    boolean hasTies() {
        return pairings.stream().anyMatch(pairing -> pairing.ties > 0);
    }

    boolean hasHome() {
        return pairings.stream().anyMatch(Pairing::atHome);
    }

    /**
     * The abilities are finite only if, however the teams are split in two, each side has taken something from the
     * other (Ford, 1957).
     */
    void checkComparable() {
        Links played = new Links(teams.size());
        Links beat = new Links(teams.size());
        Links lostTo = new Links(teams.size());
        boolean[] hasWon = new boolean[teams.size()];
        boolean[] hasLost = new boolean[teams.size()];
        BiConsumer<Integer, Integer> took = (winner, loser) -> {
            beat.add(winner, loser);
            lostTo.add(loser, winner);
            hasWon[winner] = true;
            hasLost[loser] = true;
        };
        for (Pairing pairing : pairings) {
            played.addBoth(pairing.first, pairing.second);
            if (pairing.wins + pairing.ties > 0) {
                took.accept(pairing.first, pairing.second);
            }
            if (pairing.losses + pairing.ties > 0) {
                took.accept(pairing.second, pairing.first);
            }
        }
        refuse(
                played.beyond(IntStream.of(0)),
                "the league is not connected: no chain of games leads from " + Spelling.quote(teams.get(0))
                        + " to %s. Fit each part on its own");
        String advice =
                ", so the abilities have no finite estimate. Leave those games out, or give every team a drawn pair of games with one made-up opponent";
        refuse(IntStream.range(0, teams.size()).filter(team -> !hasLost[team]).toArray(), "%s won every game" + advice);
        refuse(IntStream.range(0, teams.size()).filter(team -> !hasWon[team]).toArray(), "%s lost every game" + advice);
        refuse(beat.beyond(IntStream.of(0)), "%s won every game against the other teams" + advice);
        refuse(lostTo.beyond(IntStream.of(0)), "%s lost every game against the other teams" + advice);
    }

    private void refuse(int[] named, String sentence) {
        if (named.length > 0) {
            int at = sentence.lastIndexOf("%s");
            throw new IllegalArgumentException(sentence.substring(0, at)
                    + Spelling.list(Arrays.stream(named)
                            .mapToObj(team -> Spelling.quote(teams.get(team)))
                            .toList())
                    + sentence.substring(at + 2));
        }
    }
}
