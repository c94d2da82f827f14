package org.shapefit.examples;

import static org.shapefit.examples.Algebra.sum;
import static org.shapefit.examples.Algebra.vector;

import java.io.PrintStream;
import java.util.Arrays;
import org.apache.commons.math3.linear.MatrixUtils;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.Information;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.em.Score;
import org.shapefit.core.em.SurrogateCurvature;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;

/** Lange's Example 3: logistic regression by Böhning and Lindsay's bound X'X/4, which is inverted only once. */
public final class QuadraticBound implements MonotoneMap, Score, Information, SurrogateCurvature {
    private final double[][] x;
    private final double[] y;
    private final double[][] bound;
    private final double[][] inverse;

    /** Takes a design by rows, and responses of 0 or 1. */
    public QuadraticBound(double[][] x, double[] y) {
        this.x = x;
        this.y = y;
        bound = Algebra.gram(x, vector(y.length, i -> 0.25));
        inverse = MatrixUtils.inverse(MatrixUtils.createRealMatrix(bound)).getData();
    }

    private double[] chances(double[] theta) {
        return Arrays.stream(Algebra.times(x, theta)).map(Link.LOGIT::mean).toArray();
    }

    @Override
    public double value(double[] theta) {
        double[] eta = Algebra.times(x, theta);
        return sum(y.length, i -> y[i] * eta[i] - Math.log1p(Math.exp(eta[i])));
    }

    @Override
    public double[] score(double[] theta) {
        double[] chances = chances(theta);
        return Algebra.transposeTimes(x, vector(y.length, i -> y[i] - chances[i]));
    }

    @Override
    public double[] update(double[] theta) {
        double[] step = Algebra.times(inverse, score(theta));
        return vector(theta.length, j -> theta[j] + step[j]);
    }

    @Override
    public double[][] curvature(double[] theta) {
        return bound;
    }

    @Override
    public double[][] information(double[] theta) {
        return Algebra.gram(
                x, Arrays.stream(chances(theta)).map(p -> p * (1 - p)).toArray());
    }

    static void run(PrintStream out) {
        Table births = SampleData.read("low_birth_weight");
        Maximum best = Em.of(new QuadraticBound(Algebra.design(births, "weight", "smoke"), births.numbers("low")))
                .fit(0, 0, 0);
        out.println("intercept, weight, smoke " + Algebra.format(best.parameters()) + "\nstandard errors          "
                + Algebra.format(best.standardErrors()));
    }
}
