package org.shapefit.benchmarks;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.shapefit.core.em.Information;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.em.Score;
import org.shapefit.core.em.SurrogateCurvature;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Lange's Example 1 by its own surrogate, which is slow enough to be worth accelerating: team i beats j with chance
 * θᵢ/(θᵢ + θⱼ). Team 0 has strength 1, and the others' are the parameters.
 */
record LeagueSurrogate(double[][] wins) implements MonotoneMap, Score, Information, SurrogateCurvature {
    /**
     * Simulates a season as in Example 10: two games against each team of one's conference of ten, and three outside.
     */
    static LeagueSurrogate season(int teams) {
        double[][] wins = new double[teams][teams];
        Random random = new Random(1);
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
        return new LeagueSurrogate(wins);
    }

    private static double strength(double[] theta, int team) {
        return team == 0 ? 1 : theta[team - 1];
    }

    private double overTeams(IntToDoubleFunction term) {
        return Vectors.sum(Vectors.of(wins.length, term));
    }

    /** Returns the games of two teams over the sum of their strengths, or over its square. */
    private double games(double[] theta, int i, int j, boolean squared) {
        double total = strength(theta, i) + strength(theta, j);
        return (wins[i][j] + wins[j][i]) / (squared ? total * total : total);
    }

    @Override
    public boolean isInDomain(double[] theta) {
        return Arrays.stream(theta).allMatch(strength -> strength > 0);
    }

    @Override
    public double value(double[] theta) {
        return overTeams(i -> overTeams(
                j -> wins[i][j] == 0 ? 0 : -wins[i][j] * Math.log1p(strength(theta, j) / strength(theta, i))));
    }

    @Override
    public double[] update(double[] theta) {
        return Vectors.of(theta.length, k -> Vectors.sum(wins[k + 1]) / overTeams(j -> games(theta, k + 1, j, false)));
    }

    @Override
    public double[] score(double[] theta) {
        return Vectors.of(
                theta.length, k -> Vectors.sum(wins[k + 1]) / theta[k] - overTeams(j -> games(theta, k + 1, j, false)));
    }

    @Override
    public double[][] curvature(double[] theta) {
        return Matrices.of(
                theta.length,
                k -> Vectors.scaled(Vectors.sum(wins[k + 1]) / (theta[k] * theta[k]), Vectors.unit(theta.length, k)));
    }

    @Override
    public double[][] information(double[] theta) {
        return Matrices.step(
                curvature(theta),
                -1,
                Matrices.of(
                        theta.length,
                        k -> Vectors.of(
                                theta.length,
                                l -> k == l
                                        ? overTeams(j -> games(theta, k + 1, j, true))
                                        : games(theta, k + 1, l + 1, true))));
    }
}
