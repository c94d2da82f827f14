package org.shapefit.models;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.shapefit.core.Constraints;
import org.shapefit.core.em.Generative;
import org.shapefit.core.em.Information;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.em.OwnConstraints;
import org.shapefit.core.em.ParameterNames;
import org.shapefit.core.em.Score;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.core.internal.text.Spelling;

/**
 * The likelihood of paired comparisons. With η the first team's ability less the second's, plus any home advantage, a
 * win, a tie and a loss have chances in the ratio exp(η/2) : exp(τ) : exp(−η/2) (Davidson, 1970). It is concave. The
 * parameters are the abilities, which sum to 0, then the home advantage and τ, if the league has them.
 */
final class Davidson implements MonotoneMap, Score, Information, ParameterNames, OwnConstraints, Generative {
    /** Each Newton step is solved to this share of the score, so it gains about as many digits. */
    private static final double REDUCTION = 1e-6;

    private static final int MOST_HALVINGS = 50;

    /**
     * This share of a parameter's games is added to its information, so that one with none has a huge variance and not
     * an undefined one.
     */
    private static final double RIDGE = 1e-13;

    /** Beyond this variance of a log odds, times the number of games, they say nothing of it. */
    private static final double UNDETERMINED = 1e10;

    private final League league;
    private final int teams;
    private final int size;

    /** The positions of the home advantage and of τ, or −1. */
    final int home;

    final int tie;

    private final Map<String, Integer> positions = new HashMap<>();

    /** For each pairing, η as a row on the parameters. */
    private final SparseRow[] rows;

    Davidson(League league) {
        this(league, league.hasTies());
    }

    private Davidson(League league, boolean ties) {
        this.league = league;
        teams = league.teams().size();
        league.teams().forEach(team -> positions.put(team, positions.size()));
        home = league.hasHome() ? teams : -1;
        size = teams + (home < 0 ? 0 : 1) + (ties ? 1 : 0);
        tie = ties ? size - 1 : -1;
        rows = league.pairings().stream()
                .map(pairing -> row(pairing.first(), pairing.second(), pairing.atHome()))
                .toArray(SparseRow[]::new);
    }

    List<String> teams() {
        return league.teams();
    }

    int find(String team) {
        Integer index = positions.get(team);
        if (index == null) {
            throw new IllegalArgumentException(Spelling.unknown("team", team, teams()));
        }
        return index;
    }

    double[] start() {
        return new double[size];
    }

    SparseRow row(int first, int second, boolean atHome) {
        if (first == second) {
            return atHome && home >= 0 ? SparseRow.unit(home) : SparseRow.of(new double[0]);
        }
        int entries = atHome && home >= 0 ? 3 : 2;
        double sign = first < second ? 1 : -1;
        return new SparseRow(
                Arrays.copyOf(new int[] {Math.min(first, second), Math.max(first, second), home}, entries),
                Arrays.copyOf(new double[] {sign, -sign, 1}, entries));
    }

    /** Returns the logarithms of the chances of a win, a tie and a loss. */
    double[] logChances(SparseRow row, double[] theta) {
        double half = row.dot(theta) / 2;
        double tau = tie < 0 ? Double.NEGATIVE_INFINITY : theta[tie];
        double top = Math.max(Math.abs(half), tau);
        double total = Math.log1p(Math.exp(-Math.abs(half) - top) + Math.exp(Math.min(Math.abs(half), tau) - top));
        return new double[] {half - top - total, tau - top - total, -half - top - total};
    }

    private double[] chances(int pairing, double[] theta) {
        double[] chances = logChances(rows[pairing], theta);
        Arrays.setAll(chances, k -> Math.exp(chances[k]));
        return chances;
    }

    /** Plays every game again. */
    @Override
    public Davidson draw(double[] theta, RandomGenerator random) {
        List<League.Pairing> played = Lists.of(rows.length, k -> {
            League.Pairing pairing = league.pairings().get(k);
            double games = pairing.games();
            Checks.require(games % 1 == 0, "games can be simulated only if each pair played a whole number of them");
            double[] p = chances(k, theta);
            double ties = Samplers.binomial(random, (long) games, p[1]);
            double wins = Samplers.binomial(random, (long) (games - ties), p[0] / (p[0] + p[2]));
            return new League.Pairing(
                    pairing.first(), pairing.second(), pairing.atHome(), wins, ties, games - ties - wins);
        });
        return new Davidson(new League(league.teams(), played), tie >= 0);
    }

    @Override
    public List<String> parameterNames() {
        return IntStream.range(0, size)
                .mapToObj(j -> j == home
                        ? "home"
                        : j == tie ? "tie" : "ability[" + league.teams().get(j) + "]")
                .toList();
    }

    @Override
    public Constraints ownConstraints() {
        return Constraints.equalTo(new double[][] {Vectors.of(size, j -> j < teams ? 1 : 0)}, new double[1]);
    }

    @Override
    public double value(double[] theta) {
        Checks.length("theta", theta, size);
        return IntStream.range(0, rows.length)
                .mapToDouble(k -> {
                    League.Pairing pairing = league.pairings().get(k);
                    double[] logs = logChances(rows[k], theta);
                    return pairing.wins() * logs[0]
                            + (pairing.ties() > 0 ? pairing.ties() * logs[1] : 0)
                            + pairing.losses() * logs[2];
                })
                .sum();
    }

    @Override
    public double[] score(double[] theta) {
        double[] score = new double[size];
        for (int k = 0; k < rows.length; k++) {
            League.Pairing pairing = league.pairings().get(k);
            double[] p = chances(k, theta);
            rows[k].addTo(score, (pairing.wins() - pairing.losses() - pairing.games() * (p[0] - p[2])) / 2);
            if (tie >= 0) {
                score[tie] += pairing.ties() - pairing.games() * p[1];
            }
        }
        return score;
    }

    /** Returns each pairing's information: in η, between η and τ, and in τ. */
    private double[][] weights(double[] theta) {
        return Matrices.of(rows.length, k -> {
            double games = league.pairings().get(k).games();
            double[] p = chances(k, theta);
            return new double[] {
                games * (p[0] * p[2] + p[1] * (p[0] + p[2]) / 4),
                games * p[1] * (p[2] - p[0]) / 2,
                games * p[1] * (p[0] + p[2])
            };
        });
    }

    private double[] times(double[][] weights, double[] vector) {
        double[] product = new double[size];
        double tau = tie < 0 ? 0 : vector[tie];
        for (int k = 0; k < rows.length; k++) {
            double eta = rows[k].dot(vector);
            rows[k].addTo(product, weights[k][0] * eta + weights[k][1] * tau);
            if (tie >= 0) {
                product[tie] += weights[k][1] * eta + weights[k][2] * tau;
            }
        }
        return product;
    }

    @Override
    public double[][] information(double[] theta) {
        Heap.require(
                "the information of " + teams + " teams",
                8.0 * size * size,
                "do without restrictions and standard errors");
        double[][] weights = weights(theta);
        double[][] information = new double[size][size];
        for (int k = 0; k < rows.length; k++) {
            for (int at = 0; at < rows[k].size(); at++) {
                rows[k].addTo(information[rows[k].index()[at]], weights[k][0] * rows[k].value()[at]);
            }
        }
        if (tie >= 0) {
            information[tie] = times(weights, Vectors.unit(size, tie));
            IntStream.range(0, size).forEach(j -> information[j][tie] = information[tie][j]);
        }
        return information;
    }

    private double[] centred(double[] vector) {
        double mean = Arrays.stream(vector, 0, teams).sum() / teams;
        return Vectors.of(size, j -> j < teams ? vector[j] - mean : vector[j]);
    }

    /** Returns the inverse information times a vector, at a cost of some passes over the pairings. */
    double[] solve(double[] theta, double[] vector) {
        double[][] weights = weights(theta);
        double[] ridge = new double[size];
        double[] diagonal = new double[size];
        for (int k = 0; k < rows.length; k++) {
            double least = RIDGE * league.pairings().get(k).games();
            for (int j : rows[k].index()) {
                ridge[j] += least;
                diagonal[j] += weights[k][0];
            }
            if (tie >= 0) {
                ridge[tie] += least;
                diagonal[tie] += weights[k][2];
            }
        }
        double[] inverse = Vectors.of(size, j -> 1 / (diagonal[j] + ridge[j]));
        return NewtonSystem.solve(
                direction -> Vectors.step(times(weights, direction), 1, Vectors.product(ridge, direction)),
                residual -> centred(Vectors.product(inverse, centred(residual))),
                vector,
                REDUCTION,
                100 + 10 * size);
    }

    /** Takes a Newton step. Lange's MM update needs no solving, but thousands of rounds in a league of divisions. */
    @Override
    public double[] update(double[] theta) {
        double[] step = solve(theta, score(theta));
        double before = value(theta);
        for (int k = 0; k < MOST_HALVINGS; k++) {
            double[] trial = centred(Vectors.step(theta, Math.scalb(1.0, -k), step));
            if (value(trial) >= before - 8 * Vectors.EPSILON * Math.abs(before)) {
                return trial;
            }
        }
        return theta;
    }

    /**
     * Refuses a home advantage or a tie parameter that has no information, at a point where the likelihood has stopped
     * rising.
     */
    void checkDetermined(double[] theta) {
        double games =
                league.pairings().stream().mapToDouble(League.Pairing::games).sum();
        IntPredicate undetermined = j -> j >= 0 && !(games * solve(theta, Vectors.unit(size, j))[j] < UNDETERMINED);
        Checks.require(
                !undetermined.test(tie),
                "the chance of a tie has no finite estimate: every game was tied, or the wins follow one ranking without exception");
        Checks.require(
                !undetermined.test(home),
                "the home advantage has no finite estimate: one side always won, or the grounds cannot be told apart from the teams. Fit without it");
    }
}
