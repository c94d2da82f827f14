package org.shapefit.examples;

import static org.shapefit.examples.Algebra.matrix;
import static org.shapefit.examples.Algebra.sum;
import static org.shapefit.examples.Algebra.vector;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.shapefit.core.em.Acceleration;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.Information;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.em.Score;
import org.shapefit.core.em.SurrogateCurvature;

/**
 * Lange's Example 1: team i beats team j with chance θ_i/(θ_i + θ_j). Team 0 has strength 1, and the rest are the
 * parameters.
 */
public final class BradleyTerry implements MonotoneMap, Score, Information, SurrogateCurvature {
    final double[][] wins;
    private final int teams;

    /**
     * Simulates a season as in Example 10: two games against each team of one's conference of ten, and three outside.
     */
    public BradleyTerry(int teams, long seed) {
        this.teams = teams;
        wins = new double[teams][teams];
        Random random = new Random(seed);
        double[] strengths = random.doubles(teams, 0.5, 1).toArray();
        for (int i = 0; i < teams; i++) {
            for (int j = 0; j < i; j++) {
                boolean crossing = i - j == 10 || i - j == teams - 10 || i - j == teams / 2;
                for (int game = i / 10 == j / 10 ? 2 : crossing ? 1 : 0; game > 0; game--) {
                    boolean won = random.nextDouble() < strengths[i] / (strengths[i] + strengths[j]);
                    wins[won ? i : j][won ? j : i]++;
                }
            }
        }
    }

    /** Returns equal strengths. */
    public double[] start() {
        return vector(teams - 1, k -> 1);
    }

    static double strength(double[] theta, int team) {
        return team == 0 ? 1 : theta[team - 1];
    }

    private double won(int team) {
        return sum(teams, j -> wins[team][j]);
    }

    /** Returns the games of two teams over the sum of their strengths, to a power. */
    private double games(double[] theta, int i, int j, int power) {
        double total = strength(theta, i) + strength(theta, j);
        return (wins[i][j] + wins[j][i]) / (power == 1 ? total : total * total);
    }

    @Override
    public boolean isInDomain(double[] theta) {
        return Arrays.stream(theta).allMatch(strength -> strength > 0);
    }

    @Override
    public double value(double[] theta) {
        return sum(
                teams,
                i -> sum(
                        teams,
                        j -> wins[i][j] == 0 ? 0 : -wins[i][j] * Math.log1p(strength(theta, j) / strength(theta, i))));
    }

    @Override
    public double[] update(double[] theta) {
        return vector(theta.length, k -> won(k + 1) / sum(teams, j -> games(theta, k + 1, j, 1)));
    }

    @Override
    public double[] score(double[] theta) {
        return vector(theta.length, k -> won(k + 1) / theta[k] - sum(teams, j -> games(theta, k + 1, j, 1)));
    }

    @Override
    public double[][] curvature(double[] theta) {
        return matrix(theta.length, k -> vector(theta.length, l -> k == l ? won(k + 1) / (theta[k] * theta[k]) : 0));
    }

    @Override
    public double[][] information(double[] theta) {
        return matrix(
                theta.length,
                k -> vector(
                        theta.length,
                        l -> k == l
                                ? won(k + 1) / (theta[k] * theta[k]) - sum(teams, j -> games(theta, k + 1, j, 2))
                                : -games(theta, k + 1, l + 1, 2)));
    }

    static void run(PrintStream out) {
        BradleyTerry league = new BradleyTerry(30, 1);
        Maximum best =
                Em.of(league).withAcceleration(Acceleration.quasiNewton()).fit(league.start());
        double[] theta = best.parameters();
        out.println(best + "\nteam  wins  strength");
        IntStream.range(0, 30)
                .boxed()
                .sorted(Comparator.comparingDouble(team -> -strength(theta, team)))
                .limit(5)
                .forEach(team ->
                        out.printf(Locale.ROOT, "%4d  %4.0f  %8.3f%n", team, league.won(team), strength(theta, team)));
    }
}
