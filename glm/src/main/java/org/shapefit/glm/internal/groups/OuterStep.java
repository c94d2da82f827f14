package org.shapefit.glm.internal.groups;

import java.util.Arrays;
import org.shapefit.core.internal.linalg.Eigen;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/** Newton's step in the outer parameters of an {@link Integral}, made safe where its information is not definite. */
final class OuterStep {
    /** A direction with less curvature than this, for a large change, is one of which the data say nothing. */
    private static final double FLAT = 1e-6;

    /** One with a curvature below minus this leads away from a saddle, as a variance of zero may be. */
    private static final double SADDLE = 1e-3;

    /** The step away from a saddle, and the longest step, as shares of a large change. */
    private static final double NUDGE = 0.2;

    private static final double LONGEST = 0.7;

    /** The rows R for which R'R inverts the information, with the signs of its curvatures dropped. */
    private final double[][] root;

    private final double[] scales;
    private final double[] nudge;

    OuterStep(Setting setting, Integral integral) {
        scales = setting.scales();
        int size = scales.length;
        root = new double[size][];
        nudge = new double[size];
        if (size == 0) {
            return;
        }
        Eigen eigen = Eigen.of(Matrices.mirror(Matrices.of(
                size, j -> Vectors.of(size, k -> scales[j] * integral.information()[j][k] * scales[k]))));
        for (int k = 0; k < size; k++) {
            double[] direction = Vectors.product(eigen.vectors()[k], scales);
            root[k] = Vectors.scaled(1 / Math.sqrt(Math.max(FLAT, Math.abs(eigen.values()[k]))), direction);
            if (eigen.values()[k] < -SADDLE) {
                Vectors.addScaled(
                        nudge,
                        Math.copySign(NUDGE, Vectors.dot(direction, Arrays.copyOf(integral.score(), size))),
                        direction);
            }
        }
    }

    /** Returns the step for some score, with the outer parameters' first. */
    double[] of(double[] score) {
        double[] step = Vectors.step(solve(score), 1, nudge);
        double length = Vectors.largest(Vectors.of(step.length, k -> step[k] / scales[k]));
        return length > LONGEST ? Vectors.scaled(LONGEST / length, step) : step;
    }

    /** Returns the inverse information times the outer part of a vector. */
    double[] solve(double[] vector) {
        return Matrices.combine(whiten(vector), root, root.length);
    }

    /** Returns R times that part. */
    double[] whiten(double[] vector) {
        return Matrices.times(root, Arrays.copyOf(vector, root.length));
    }

    /** Returns the changes in the outer parameters that are independent, and each of one standard error. */
    double[][] directions() {
        return root;
    }

    /** Returns what the log-likelihood would gain at the maximum; infinite at a saddle. */
    double gain(double[] score) {
        return isAtSaddle() ? Double.POSITIVE_INFINITY : Math.pow(Vectors.norm(whiten(score)), 2) / 2;
    }

    boolean isAtSaddle() {
        return Vectors.largest(nudge) > 0;
    }
}
