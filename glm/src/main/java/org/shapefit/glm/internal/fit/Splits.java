package org.shapefit.glm.internal.fit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.design.Chain;
import org.shapefit.isotonic.Isotonic;
import org.shapefit.isotonic.IsotonicFit;
import org.shapefit.isotonic.internal.Blocks;
import org.shapefit.isotonic.internal.Polyline;

/** Finds, in linear time, where a chain should gain knots and where it must lose them. */
final class Splits {
    /** A knot is not worth making if it would move the curve by less than this share of its size and a row's unit. */
    private static final double NO_MOVE = 1e-12;

    private Splits() {}

    /**
     * Returns better knots for the working model, or none but the present ones if they are the best.
     *
     * @param gradient minus half that of the Lagrangian, at the minimum on the present knots
     * @param weights the diagonal of X'WX
     */
    static BitSet proposed(Chain chain, BitSet knots, double[] beta, double[] gradient, double[] weights, double unit) {
        if (chain.bends()) {
            BitSet more = (BitSet) knots.clone();
            for (int from = 0; from < chain.size() - 1; from = chain.after(knots, from)) {
                more.set(bestCorner(chain, from, chain.after(knots, from), beta, gradient, weights, unit));
            }
            return more;
        }
        Polyline fit = isotonic(chain, targets(chain, beta, gradient, weights), weights);
        BitSet steps = new BitSet();
        for (int k = 1; k < fit.x().length; k++) {
            int knot = (int) fit.x()[k];
            double least = knots.get(knot) ? 0 : NO_MOVE * (unit + Math.abs(fit.y()[k]));
            steps.set(knot, Math.abs(fit.y()[k] - fit.y()[k - 1]) > least);
        }
        return steps;
    }

    /** Returns β with each of a chain's values where it would go if it alone moved. */
    private static double[] targets(Chain chain, double[] beta, double[] gradient, double[] weights) {
        double[] targets = beta.clone();
        for (int j = chain.first(); j < chain.first() + chain.size(); j++) {
            targets[j] += weights[j] > Double.MIN_NORMAL ? gradient[j] / weights[j] : 0;
        }
        return targets;
    }

    /**
     * Returns the corners of the curve that would be best if a chain with a bend alone moved. They are only a guess,
     * which saves rounds.
     */
    static Optional<BitSet> corners(Chain chain, double[] beta, double[] gradient, double[] weights) {
        int end = chain.first() + chain.size();
        try {
            BitSet corners = new BitSet();
            double[] wanted = Arrays.copyOfRange(targets(chain, beta, gradient, weights), chain.first(), end);
            IsotonicFit fit =
                    Isotonic.of(chain.shape()).fit(chain.x(), wanted, Arrays.copyOfRange(weights, chain.first(), end));
            Arrays.stream(fit.model().breakpoints()).forEach(x -> corners.set(Vectors.floorIndex(chain.x(), x)));
            return Optional.of(corners);
        } catch (SolverException | IllegalArgumentException weightsTooUneven) {
            return Optional.empty();
        }
    }

    private static Polyline isotonic(Chain chain, double[] values, double[] weights) {
        Blocks blocks = new Blocks(chain.shape().direction());
        for (int k = 0; k < chain.size(); k++) {
            blocks.add(k, values[chain.first() + k], Math.max(Double.MIN_NORMAL, weights[chain.first() + k]));
        }
        return blocks.curve();
    }

    /**
     * Returns the value between two knots at which a corner would gain most, or else the first knot. The corner is a
     * hat that is 1 there and 0 at the knots, whose sums come from running ones on either side (Groeneboom, Jongbloed
     * and Wellner, 2008).
     */
    private static int bestCorner(
            Chain chain, int from, int to, double[] beta, double[] gradient, double[] weights, double unit) {
        double[] x = chain.x();
        double width = x[to] - x[from];
        int first = chain.first();
        double[] pulls = new double[to - from];
        double[] curvatures = new double[to - from];
        double pull = 0;
        double curvature = 0;
        for (int k = to - 1; k > from; k--) {
            double share = (x[to] - x[k]) / width;
            pulls[k - from] = pull / share;
            curvatures[k - from] = curvature / share / share;
            pull += gradient[first + k] * share;
            curvature += weights[first + k] * share * share;
        }
        pull = 0;
        curvature = 0;
        int best = from;
        double most = 0;
        for (int k = from + 1; k < to; k++) {
            double share = (x[k] - x[from]) / width;
            pull += gradient[first + k] * share;
            curvature += weights[first + k] * share * share;
            double slope = -chain.shape().curvature() * (pull / share + pulls[k - from]);
            double move = slope / (curvature / share / share + curvatures[k - from]);
            if (move > NO_MOVE * (unit + Math.abs(beta[first + k])) && move * slope >= most) {
                most = move * slope;
                best = k;
            }
        }
        return best;
    }

    /**
     * Returns the knots at which a curve on their face has the shape; a monotone one also loses those that pooling
     * reaches.
     */
    static BitSet keepingShape(Chain chain, BitSet knots, double[] beta, double[] weights) {
        BitSet kept = (BitSet) knots.clone();
        knots.stream()
                .filter(knot ->
                        chain.isInner(knot) && chain.condition(knots, knot).dot(beta) < 0)
                .forEach(kept::clear);
        if (!chain.bends() && !kept.equals(knots)) {
            kept.and(pool(chain, knots, beta.clone(), weights));
        }
        return kept;
    }

    /** Replaces a monotone chain's values by their isotonic regression, and returns the knots where it steps. */
    static BitSet pool(Chain chain, BitSet knots, double[] beta, double[] weights) {
        Polyline fit = isotonic(chain, beta, weights);
        BitSet steps = new BitSet();
        for (int k = 0; k < fit.x().length; k++) {
            int end = k + 1 < fit.x().length ? (int) fit.x()[k + 1] : chain.size();
            Arrays.fill(beta, chain.first() + (int) fit.x()[k], chain.first() + end, fit.y()[k]);
            steps.set((int) fit.x()[k], k > 0 && fit.y()[k] != fit.y()[k - 1]);
        }
        steps.and(knots);
        return steps;
    }

    /**
     * Returns, by knot, the share of the way from a feasible curve to another at which that knot vanishes; 1 if it does
     * not.
     *
     * @param used the knots at which the feasible curve may turn; at any other its condition is only rounding
     */
    static double[] vanishing(
            Chain chain, BitSet knots, BitSet guarded, BitSet used, double[] feasible, double[] goal) {
        double[] shares = Vectors.filled(chain.size(), 1);
        knots.stream().filter(knot -> !guarded.get(knot)).forEach(knot -> {
            SparseRow condition = chain.condition(knots, knot);
            double now = used.get(knot) ? Math.max(0, condition.dot(feasible)) : 0;
            double then = condition.dot(goal);
            shares[knot] = then < 0 ? Math.min(Math.nextDown(1.0), now / (now - then)) : 1;
        });
        return shares;
    }
}
