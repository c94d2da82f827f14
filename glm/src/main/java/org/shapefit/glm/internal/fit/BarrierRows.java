package org.shapefit.glm.internal.fit;

import org.shapefit.core.internal.linalg.Vectors;

/**
 * Some rows of a primal-dual interior-point method, each with a value t that is linear in the variables. Either t is a
 * fitted quantile less its response, and costs its check loss, or it is an inequality and may not be negative.
 *
 * <p>A row's value is split as t = s − u, with s, u ≥ 0. For a loss, their dual slacks z and p sum to 1, and the row's
 * multiplier is z − (1 − τ). An inequality has no u, and its multiplier is z. On the central path s·z = u·p = μ. A
 * row's weight multiplies its barrier as well as its loss, so a light row is fitted as exactly as a heavy one, and a
 * count of m follows the same path as m rows do.
 */
final class BarrierRows {
    private final double[] origin;
    private final double[] weights;

    private final double level;
    private final boolean loss;
    private final double[] s;
    private final double[] z;
    private final double[] u;
    private final double[] p;
    private final double[] ds;
    private final double[] dz;
    private final double[] du;

    /** By how much t exceeds s − u. */
    private final double[] excess;

    /** The change in t at which a step would leave z as it is. */
    private final double[] neutral;

    /** The μ at which the present step aims. */
    private double target;

    /** Whether it allows for the second-order terms of the step before. */
    private boolean correcting;

    /** Starts on the central path at some μ, but for the multipliers' balance and an inequality's excess. */
    private BarrierRows(double[] origin, double[] weights, double level, double mu) {
        this.origin = origin;
        this.weights = weights;
        this.level = level;
        loss = !Double.isNaN(level);
        int size = origin.length;
        s = Vectors.map(origin, t -> loss ? centred(t, mu) : mu + Math.max(0, t));
        u = Vectors.of(loss ? size : 0, i -> centred(-origin[i], mu));
        z = Vectors.map(s, part -> mu / part);
        p = Vectors.map(u, part -> mu / part);
        ds = new double[size];
        dz = new double[size];
        du = new double[u.length];
        excess = new double[size];
        neutral = new double[size];
    }

    /** Returns the s for which m/s + m/(s − t) = 1, without cancellation. */
    private static double centred(double t, double m) {
        double larger = (Math.hypot(t, 2 * m) + Math.abs(t)) / 2;
        return m + (t > 0 ? larger : m * (m / larger));
    }

    /** Returns rows with the check loss of a level, given their values where the variables are 0. */
    static BarrierRows ofLoss(double[] origin, double[] weights, double level, double mu) {
        return new BarrierRows(origin, weights, level, mu);
    }

    /** Returns inequalities, given the same. */
    static BarrierRows ofInequalities(double[] origin, double[] weights, double mu) {
        return new BarrierRows(origin, weights, Double.NaN, mu);
    }

    /**
     * Takes each value's change from its origin, and returns the largest excess, relative to 1 plus the row's parts.
     */
    double measure(double[] change) {
        double largest = 0;
        for (int i = 0; i < s.length; i++) {
            double negative = loss ? u[i] : 0;
            excess[i] = origin[i] + change[i] - s[i] + negative;
            largest = Math.max(largest, Math.abs(excess[i]) / (1 + s[i] + negative));
        }
        return largest;
    }

    /** Returns the multipliers, times the weights. */
    double[] multipliers() {
        return Vectors.of(s.length, i -> weights[i] * (loss ? z[i] - (1 - level) : z[i]));
    }

    /** Returns the rate at which a row's multiplier falls as its value rises. */
    private double curvature(int i) {
        return loss ? z[i] * p[i] / (s[i] * p[i] + u[i] * z[i]) : z[i] / s[i];
    }

    /** Returns the rows' weights in the normal equations. */
    double[] curvatures() {
        return Vectors.of(s.length, i -> weights[i] * curvature(i));
    }

    /**
     * Begins a step, and returns the rows' terms in the right side of its normal equations.
     *
     * @param mu the point of the path to aim at
     * @param share how much of the excess the step is to remove
     * @param corrected whether to allow for the second-order terms of the step that was last found
     */
    double[] aim(double mu, double share, boolean corrected) {
        target = mu;
        correcting = corrected;
        double[] terms = new double[s.length];
        for (int i = 0; i < s.length; i++) {
            neutral[i] = wantedOfS(i) / z[i] - (loss ? wantedOfU(i) / p[i] : 0) - share * excess[i];
            terms[i] = weights[i] * curvature(i) * neutral[i];
        }
        return terms;
    }

    /** Returns the change in s·z that the step is to make. */
    private double wantedOfS(int i) {
        return target - s[i] * z[i] - (correcting ? ds[i] * dz[i] : 0);
    }

    /** Returns that in u·p. */
    private double wantedOfU(int i) {
        return target - u[i] * p[i] + (correcting ? du[i] * dz[i] : 0);
    }

    /** Completes that step from the change in each value, and returns the length at which a part would reach 0. */
    double complete(double[] change) {
        double fastest = 0;
        for (int i = 0; i < s.length; i++) {
            double dual = curvature(i) * (neutral[i] - change[i]);
            ds[i] = (wantedOfS(i) - s[i] * dual) / z[i];
            fastest = Math.max(fastest, Math.max(-ds[i] / s[i], -dual / z[i]));
            if (loss) {
                du[i] = (wantedOfU(i) + u[i] * dual) / p[i];
                fastest = Math.max(fastest, Math.max(-du[i] / u[i], dual / p[i]));
            }
            dz[i] = dual;
        }
        return 1 / fastest;
    }

    /** Returns the sum of the products s·z and u·p after some length of the step: the duality gap. */
    double gap(double length) {
        double sum = 0;
        for (int i = 0; i < s.length; i++) {
            double products = (s[i] + length * ds[i]) * (z[i] + length * dz[i]);
            sum += weights[i] * (loss ? products + (u[i] + length * du[i]) * (p[i] - length * dz[i]) : products);
        }
        return sum;
    }

    /** Returns the largest of those products now, in which a light row counts as much as any. */
    double largestProduct() {
        double largest = 0;
        for (int i = 0; i < s.length; i++) {
            largest = Math.max(largest, Math.max(s[i] * z[i], loss ? u[i] * p[i] : 0));
        }
        return largest;
    }

    /** Returns the total weight of those products. */
    double weight() {
        return (loss ? 2 : 1) * Vectors.sum(weights);
    }

    /** Takes some length of the step. */
    void advance(double length) {
        Vectors.addScaled(s, length, ds);
        Vectors.addScaled(z, length, dz);
        if (loss) {
            Vectors.addScaled(u, length, du);
            Vectors.addScaled(p, -length, dz);
        }
    }
}
