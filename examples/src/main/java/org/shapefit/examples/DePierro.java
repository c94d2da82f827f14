package org.shapefit.examples;

import static org.shapefit.examples.Algebra.matrix;
import static org.shapefit.examples.Algebra.sum;
import static org.shapefit.examples.Algebra.vector;

import java.io.PrintStream;
import java.util.Arrays;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.em.Objective;
import org.shapefit.core.em.Score;
import org.shapefit.core.em.SurrogateCurvature;
import org.shapefit.glm.Table;

/**
 * Lange's Examples 7 and 8: linear and Poisson regression by De Pierro's separation, whose surrogate has a diagonal
 * curvature. One Newton step maximises the linear model's surrogate exactly, and the Poisson's nearly.
 */
record DePierro(double[][] x, double[] y, boolean poisson) implements Objective, Score, SurrogateCurvature {
    private double[] means(double[] theta) {
        return Arrays.stream(Algebra.times(x, theta))
                .map(eta -> poisson ? Math.exp(eta) : eta)
                .toArray();
    }

    @Override
    public double value(double[] theta) {
        double[] means = means(theta);
        return sum(y.length, i -> poisson ? y[i] * Math.log(means[i]) - means[i] : -Math.pow(y[i] - means[i], 2) / 2);
    }

    @Override
    public double[] score(double[] theta) {
        double[] means = means(theta);
        return Algebra.transposeTimes(x, vector(y.length, i -> y[i] - means[i]));
    }

    /** Each row shares itself among its columns in proportion to |x|. */
    @Override
    public double[][] curvature(double[] theta) {
        double[] means = means(theta);
        double[] loads = vector(y.length, i -> (poisson ? means[i] : 1) * sum(theta.length, j -> Math.abs(x[i][j])));
        return matrix(
                theta.length,
                j -> vector(theta.length, k -> j == k ? sum(y.length, i -> loads[i] * Math.abs(x[i][j])) : 0));
    }

    static void run(PrintStream out) {
        Table teeth = SampleData.read("tooth_growth");
        Table claims = SampleData.read("insurance_claims");
        double[] holders = claims.numbers("holders");
        DePierro line = new DePierro(Algebra.design(teeth, "dose"), teeth.numbers("length"), false);
        DePierro counts = new DePierro(
                matrix(holders.length, i -> new double[] {1, Math.log(holders[i])}), claims.numbers("claims"), true);
        out.println("tooth length on dose     "
                + Algebra.format(
                        Em.of(MonotoneMap.oneStepNewton(line)).fit(0, 0).parameters()));
        out.println("claims on log of holders "
                + Algebra.format(
                        Em.of(MonotoneMap.oneStepNewton(counts)).fit(0, 0).parameters()));
    }
}
