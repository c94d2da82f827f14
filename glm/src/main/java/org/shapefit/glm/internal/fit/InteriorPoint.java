package org.shapefit.glm.internal.fit;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.parallel.Progress;
import org.shapefit.core.internal.text.Spelling;

/**
 * Minimises, over one vector x for each of several levels, the sum of ½x'Hx + c'x and of the check losses of some
 * {@link BarrierRows}, subject to others that are inequalities. It is Mehrotra's predictor-corrector method. A row
 * involves one level or the difference of two neighbours, so the normal equations are block tridiagonal, and a step's
 * cost is linear in the levels and in the rows. The units are such that a typical residual and the rows' total weight
 * are 1.
 */
final class InteriorPoint {
    /** The steps end when every row's products and excess, and the gradient of the Lagrangian, are all below this. */
    private static final double CONVERGED = 1e-11;

    /** Rounding in the normal equations can stop them sooner. The best point must then be within this. */
    private static final double ACCEPTABLE = 1e-7;

    /** Rounding has taken over when this many steps find no better point than an acceptable one. */
    private static final int MOST_IDLE = 3;

    /** Several times what the largest tables take. */
    private static final int MOST_STEPS = 500;

    /** A step goes this share of the way to the boundary. */
    private static final double TO_BOUNDARY = 0.99;

    /** A pivot below this share of its diagonal entry is rounding, and its variable stays where it is for one step. */
    private static final double SINGULAR = 1e-15;

    /** A matrix G, whose product with some variables gives the changes in the values of some rows. */
    interface Matrix {
        /** Returns Gx. */
        double[] times(double[] x);

        /** Returns G'v. */
        double[] transposedTimes(double[] v);

        /** Returns G'WG. */
        double[][] gram(double[] weights);
    }

    /** Some rows in the variables of one level, or in their difference from those of the level below. */
    record Group(BarrierRows rows, Matrix matrix, int level, boolean difference) {
        double[] change(double[][] x) {
            return matrix.times(difference ? Vectors.minus(x[level], x[level - 1]) : x[level]);
        }
    }

    private final double[][] hessian;
    private final double[] slope;
    private final List<Group> groups;
    private final int levels;
    private final Cholesky[] factors;

    /** For each level but the first, minus its block of the Cholesky factor in the rows of the level below. */
    private final double[][][] links;

    /** Takes H, c and the rows, of which one group for each level but the first is a difference. */
    InteriorPoint(double[][] hessian, double[] slope, List<Group> groups, int levels) {
        this.hessian = hessian;
        this.slope = slope;
        this.groups = groups;
        this.levels = levels;
        factors = new Cholesky[levels];
        links = new double[levels][][];
    }

    /** Returns each level's x, once its optimality conditions have been checked. */
    double[][] solve() {
        double weight = sum(BarrierRows::weight);
        double[][] x = new double[levels][slope.length];
        double[][] best = x;
        double least = Double.POSITIVE_INFINITY;
        for (int count = 0, idle = 0; count < MOST_STEPS && idle < MOST_IDLE; count++) {
            Progress.begin("fitting the centiles together, step " + (count + 1));
            Parallel.checkInterrupt();
            double[][] here = x;
            double excess = Collections.max(each(group -> group.rows.measure(group.change(here))));
            double[][] descent = descent(x);
            double product = Collections.max(each(group -> group.rows.largestProduct()));
            double error = Math.max(Math.max(product, excess), imbalance(descent, x));
            idle = error < least || least > ACCEPTABLE ? 0 : idle + 1;
            if (error < least) {
                least = error;
                best = x;
            }
            if (!(error > CONVERGED)) {
                break;
            }
            factor();
            double mu = sum(rows -> rows.gap(0)) / weight;
            double reach = Math.min(1, room(step(descent, 0, 1, false)));
            double centring = Math.min(1, Math.pow(sum(rows -> rows.gap(reach)) / weight / mu, 3));
            // The excesses fall no faster than μ, which keeps the multipliers bounded where the constraints leave no
            // interior, as an equality does.
            double[][] step = step(descent, centring * mu, 1 - centring, true);
            double length = Math.min(1, TO_BOUNDARY * room(step));
            Parallel.forEach(groups.size(), g -> groups.get(g).rows.advance(length));
            x = Matrices.step(x, length, step);
        }
        if (least > ACCEPTABLE) {
            throw new SolverException("the centiles did not converge: their optimality conditions hold only to "
                    + Spelling.rounded(least, 2));
        }
        return best;
    }

    private <T> List<T> each(Function<Group, T> task) {
        return Parallel.map(groups.size(), g -> task.apply(groups.get(g)));
    }

    private double sum(ToDoubleFunction<BarrierRows> term) {
        return each(group -> term.applyAsDouble(group.rows)).stream()
                .mapToDouble(Double::doubleValue)
                .sum();
    }

    /** Adds G' times a vector on each group's rows to the levels' sums, and returns those. */
    private double[][] gather(double[][] sums, Function<BarrierRows, double[]> terms) {
        List<double[]> parts = each(group -> group.matrix.transposedTimes(terms.apply(group.rows)));
        for (int g = 0; g < groups.size(); g++) {
            Group group = groups.get(g);
            Vectors.addScaled(sums[group.level], 1, parts.get(g));
            if (group.difference) {
                Vectors.addScaled(sums[group.level - 1], -1, parts.get(g));
            }
        }
        return sums;
    }

    /** Returns minus the gradient of the Lagrangian. */
    private double[][] descent(double[][] x) {
        return gather(
                Matrices.of(levels, k -> Vectors.of(slope.length, j -> -slope[j] - Vectors.dot(hessian[j], x[k]))),
                BarrierRows::multipliers);
    }

    /** Returns its largest entry, relative to the rows' weight plus the penalty's terms in that entry. */
    private double imbalance(double[][] descent, double[][] x) {
        double largest = 0;
        for (int k = 0; k < levels; k++) {
            for (int j = 0; j < slope.length; j++) {
                double terms = 1 + Math.abs(slope[j]) + Vectors.largest(Vectors.product(hessian[j], x[k]));
                largest = Math.max(largest, Math.abs(descent[k][j]) / terms);
            }
        }
        return largest;
    }

    /** Forms the normal equations, and factors them level by level. */
    private void factor() {
        List<double[][]> grams = each(group -> group.matrix.gram(group.rows.curvatures()));
        double[][][] blocks = new double[levels][][];
        Arrays.fill(blocks, hessian);
        for (int g = 0; g < groups.size(); g++) {
            int level = groups.get(g).level;
            blocks[level] = Matrices.step(blocks[level], 1, grams.get(g));
            if (groups.get(g).difference) {
                blocks[level - 1] = Matrices.step(blocks[level - 1], 1, grams.get(g));
                links[level] = grams.get(g);
            }
        }
        for (int k = 0; k < levels; k++) {
            double[] diagonal = Matrices.diagonal(blocks[k]);
            if (k > 0) {
                links[k] = factors[k - 1].forward(links[k]);
                blocks[k] = Matrices.step(blocks[k], -1, Matrices.gram(links[k]));
            }
            factors[k] = Cholesky.revealing(blocks[k], SINGULAR, diagonal);
        }
    }

    /** Returns Newton's step towards the path at some μ, which removes a share of the excesses and the gradient. */
    private double[][] step(double[][] descent, double mu, double share, boolean corrected) {
        double[][] step = gather(Matrices.scaled(share, descent), rows -> rows.aim(mu, share, corrected));
        for (int k = 0; k < levels; k++) {
            if (k > 0) {
                Vectors.addScaled(step[k], 1, Matrices.combine(step[k - 1], links[k], slope.length));
            }
            step[k] = factors[k].forward(step[k]);
        }
        for (int k = levels - 1; k >= 0; k--) {
            if (k < levels - 1) {
                Vectors.addScaled(step[k], 1, Matrices.times(links[k + 1], step[k + 1]));
            }
            step[k] = factors[k].backward(step[k]);
        }
        return step;
    }

    /** Completes a step in every row, and returns the length at which it meets the boundary. */
    private double room(double[][] step) {
        return Collections.min(each(group -> group.rows.complete(group.change(step))));
    }
}
