package org.shapefit.models;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import org.shapefit.core.Constraints;
import org.shapefit.core.em.Acceleration;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/**
 * Ranks teams, players or products from games between two of them, by the Bradley–Terry model: the log odds of a win
 * over a loss are the difference in ability, plus any home advantage. Ties follow Davidson (1970). Immutable.
 *
 * <pre>{@code
 * Ranking ranking = PairedComparisons.of(home, away, results).withHomeAdvantage().fit();
 * double chance = ranking.chancesAtHome("Ash", "Birch")[0];
 * }</pre>
 *
 * <p>The parameters are named like {@code ability[Ash]}, and then {@code home} and {@code tie} if the model has them.
 * The abilities sum to 0, and {@code tie} is the logarithm of P(tie)/√(P(win) P(loss)). Teams' names must match
 * exactly.
 */
public final class PairedComparisons {
    /** Newton's method takes about ten steps, or forty towards an infinite estimate. */
    private static final int MOST_STEPS = 200;

    /** Log odds beyond this are a million to one. */
    private static final double EXTREME = 14;

    private final String[] first;
    private final String[] second;
    private final double[][] counts;
    private final Davidson model;
    private final Constraints constraints;

    private PairedComparisons(
            String[] first, String[] second, double[][] counts, Davidson model, Constraints constraints) {
        this.first = first;
        this.second = second;
        this.counts = counts;
        this.model = model;
        this.constraints = constraints;
    }

    /**
     * Takes one game in each row.
     *
     * @param results 1 if the first team won, 0 if it lost, and 0.5 for a tie
     * @throws IllegalArgumentException for any other result, and as {@link #ofCounts} does
     */
    public static PairedComparisons of(String[] first, String[] second, double[] results) {
        Checks.length("results", results, first.length);
        for (int row = 0; row < results.length; row++) {
            if (results[row] != 0 && results[row] != 0.5 && results[row] != 1) {
                throw new IllegalArgumentException("results[" + row + "] is " + results[row]
                        + ", but must be 1 for a win, 0.5 for a tie or 0 for a loss");
            }
        }
        DoubleFunction<double[]> count = result ->
                Arrays.stream(results).map(own -> own == result ? 1 : 0).toArray();
        return ofCounts(first, second, count.apply(1), count.apply(0.5), count.apply(0));
    }

    /**
     * Takes the first team's wins, ties and losses against the second. They need not be whole, so old games can count
     * for less.
     *
     * @throws IllegalArgumentException if a count is negative or a team plays itself; or if the league is not
     *     connected, or some teams won or lost all their games against the rest, whom it names
     */
    public static PairedComparisons ofCounts(
            String[] first, String[] second, double[] wins, double[] ties, double[] losses) {
        int rows = Checks.atLeast("the number of games", first.length, 1);
        Checks.require(
                second.length == rows, "there are " + rows + " first teams, but " + second.length + " second ones");
        for (int row = 0; row < rows; row++) {
            if (first[row] == null || second[row] == null || first[row].isBlank() || second[row].isBlank()) {
                throw new IllegalArgumentException("row index " + row + " lacks a team's name");
            }
            if (first[row].equals(second[row])) {
                throw new IllegalArgumentException(
                        "in row index " + row + ", " + Spelling.quote(first[row]) + " plays itself");
            }
        }
        double[][] counts = {
            Checks.nonNegative("wins", wins.clone(), rows),
            Checks.nonNegative("ties", ties.clone(), rows),
            Checks.nonNegative("losses", losses.clone(), rows)
        };
        League league = League.of(first, second, counts, new boolean[rows]);
        league.checkComparable();
        return new PairedComparisons(first.clone(), second.clone(), counts, new Davidson(league), Constraints.none(1));
    }

    /** Returns the model in which the first team of every row is at home. */
    public PairedComparisons withHomeAdvantage() {
        boolean[] all = new boolean[first.length];
        Arrays.fill(all, true);
        return withHomeAdvantage(all);
    }

    /**
     * Returns the model in which the first team is at home in some rows, and the other games are on neutral ground.
     *
     * @throws IllegalArgumentException unless there is one entry for each row, and no restriction has been added yet
     */
    public PairedComparisons withHomeAdvantage(boolean[] atHome) {
        Checks.require(
                atHome.length == first.length,
                "atHome has " + atHome.length + " entries, but there are " + first.length + " rows");
        Checks.require(
                constraints.size() == 0, "the home advantage adds a parameter, so set it before any restriction");
        return new PairedComparisons(
                first, second, counts, new Davidson(League.of(first, second, counts, atHome)), constraints);
    }

    /** Adds restrictions, such as an {@link #order}. Their cost is the cube of the number of teams. */
    public PairedComparisons subjectTo(Constraints more) {
        return new PairedComparisons(first, second, counts, model, constraints.and(more));
    }

    /**
     * Adds restrictions such as {@code ability[Ash] >= ability[Birch]; home >= 0}, as {@link Constraints#parse} takes
     * them.
     */
    public PairedComparisons subjectTo(String restrictions) {
        return subjectTo(Constraints.parse(restrictions, model.parameterNames()));
    }

    /**
     * Returns the statement that each of some teams is at least as able as the next, to impose or to test.
     *
     * @throws IllegalArgumentException for an unknown team, or fewer than two different ones
     */
    public Constraints order(String... bestFirst) {
        Checks.require(
                bestFirst.length > 1 && Set.copyOf(List.of(bestFirst)).size() == bestFirst.length,
                "an order needs two or more teams, each named once");
        int[] teams = Arrays.stream(bestFirst).mapToInt(model::find).toArray();
        return Constraints.atLeast(
                Matrices.of(
                        teams.length - 1,
                        k -> model.row(teams[k], teams[k + 1], false).dense(start().length)),
                new double[teams.length - 1]);
    }

    /**
     * Returns the log-likelihood, without any restrictions. {@code ConstrainedTest.of} takes it, with {@link #start},
     * to test an {@link #order}; {@link Em#of} takes it for a profile.
     */
    public MonotoneMap likelihood() {
        return model;
    }

    /** Returns the parameters at which all teams are equal. */
    public double[] start() {
        return model.start();
    }

    /**
     * Fits the model by maximum likelihood. Without restrictions the cost is nearly linear in the number of games.
     *
     * @throws IllegalArgumentException if the home advantage or the chance of a tie has no finite estimate
     * @throws org.shapefit.core.SolverException if the restrictions conflict
     */
    public Ranking fit() {
        Maximum best = Em.of(model)
                .withAcceleration(Acceleration.none())
                .subjectTo(constraints)
                .withMaxIterations(MOST_STEPS)
                .fit(start());
        double[] held = best.lastPoint();
        // Restrictions may hold what the games alone would not.
        if (constraints.size() == 0 || !best.converged() || Vectors.largest(held) > EXTREME) {
            model.checkDetermined(held);
        }
        return new Ranking(model, best);
    }
}
