package org.shapefit.glm.internal.response;

import java.util.Arrays;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Link;

/**
 * Which members of one matched set are its cases. That is the law of independent trials given their sum, whatever
 * constant is added to their log odds. With one that makes the sum likely, the recursion of Gail, Lubin and Rubinstein
 * (1981) runs on probabilities, which neither overflow nor vanish. It counts the cases, or the controls if they are
 * fewer.
 */
final class CaseDraw {
    /** In a set no larger than this, the sum's chance cannot underflow at the first guess of the constant. */
    private static final int SMALL = 100;

    /** Halvings that take the constant from the whole range of a double's logarithm to within 10⁻³. */
    private static final int HALVINGS = 22;

    /** 1 if the cases are counted, and −1 if the controls are. */
    private final int side;

    private final int counted;
    private final double[] y;

    /** Each trial's log odds of being counted, and its chances of that and of the opposite. */
    private final double[] trials;

    private final double[] yes;
    private final double[] no;

    /** The chance of each count among the first i trials, and among those from the i-th on. */
    private final double[][] before;

    private final double[][] after;

    /** Each member's chances of being counted and of not, given the sum. */
    private final double[] chosen;

    private final double[] passed;

    CaseDraw(double[] eta, double[] y) {
        this.y = y;
        int size = eta.length;
        int cases = (int) Vectors.sum(y);
        side = 2 * cases <= size ? 1 : -1;
        counted = Math.min(cases, size - cases);
        double[] signed = Vectors.scaled(side, eta);
        double constant = constant(signed, counted);
        trials = Vectors.map(signed, value -> value + constant);
        yes = Vectors.map(trials, Link.LOGIT::mean);
        no = Vectors.map(trials, value -> Link.LOGIT.mean(-value));
        before = new double[size + 1][];
        after = new double[size + 1][];
        before[0] = Vectors.unit(counted + 1, 0);
        after[size] = before[0];
        for (int i = 0; i < size; i++) {
            before[i + 1] = with(before[i], i);
            after[size - 1 - i] = with(after[size - i], size - 1 - i);
        }
        chosen = Vectors.of(size, i -> yes[i] * meeting(before[i], after[i + 1], counted - 1) / chance());
        passed = Vectors.of(size, i -> no[i] * meeting(before[i], after[i + 1], counted) / chance());
    }

    /** Returns a constant at which about the right number of trials are expected to be counted. */
    private static double constant(double[] logOdds, int counted) {
        double[] sorted = logOdds.clone();
        Arrays.sort(sorted);
        int size = sorted.length;
        if (size <= SMALL) {
            return -(sorted[size - counted] + sorted[size - counted - 1]) / 2;
        }
        double low = -sorted[size - 1] - Math.log(size);
        double high = -sorted[0] + Math.log(size);
        for (int step = 0; step < HALVINGS; step++) {
            double middle = (low + high) / 2;
            boolean few = Arrays.stream(sorted)
                            .map(value -> Link.LOGIT.mean(value + middle))
                            .sum()
                    < counted;
            low = few ? middle : low;
            high = few ? high : middle;
        }
        return low;
    }

    /** Returns the chance of the sum. */
    private double chance() {
        return after[0][counted];
    }

    /** Returns the chances of each count after one more trial. */
    private double[] with(double[] counts, int trial) {
        double[] next = new double[counts.length];
        for (int k = 0; k < next.length; k++) {
            next[k] = no[trial] * counts[k] + (k > 0 ? yes[trial] * counts[k - 1] : 0);
        }
        return next;
    }

    /** Returns the chance that two independent counts add up to a total. */
    private static double meeting(double[] first, double[] second, int total) {
        double sum = 0;
        for (int k = 0; k <= total; k++) {
            sum += first[k] * second[total - k];
        }
        return sum;
    }

    /** Returns minus the log-likelihood. */
    double loss() {
        double loss = Math.log(chance());
        for (int i = 0; i < y.length; i++) {
            loss += MatchedSets.softPlus((y[i] > 0) == (side > 0) ? -trials[i] : trials[i]);
        }
        return loss;
    }

    /** Returns each member's log odds of being a case, given the number of cases. */
    double[] logOdds() {
        return Vectors.of(
                y.length,
                i -> side
                        * Math.max(
                                PartialLaw.NEVER,
                                Math.min(-PartialLaw.NEVER, Math.log(chosen[i]) - Math.log(passed[i]))));
    }

    /** Returns minus each member's covariance with the sum of some values over the other members that are cases. */
    double[] absorbed(double[] values) {
        int size = values.length;
        // The same tables, with each outcome weighted by its sum of the values.
        double[][] later = new double[size + 1][];
        later[size] = new double[counted + 1];
        for (int i = size - 1; i >= 0; i--) {
            later[i] = weighted(later[i + 1], after[i + 1], i, values[i]);
        }
        double mean = later[0][counted] / chance();
        double[] earlier = later[size];
        double[] product = new double[size];
        for (int i = 0; i < size; i++) {
            double jointly = yes[i]
                    * (meeting(earlier, after[i + 1], counted - 1) + meeting(before[i], later[i + 1], counted - 1))
                    / chance();
            product[i] = chosen[i] * (mean - chosen[i] * values[i]) - jointly;
            earlier = weighted(earlier, before[i], i, values[i]);
        }
        return product;
    }

    private double[] weighted(double[] sums, double[] counts, int trial, double value) {
        double[] next = with(sums, trial);
        for (int k = 1; k < next.length; k++) {
            next[k] += yes[trial] * value * counts[k - 1];
        }
        return next;
    }
}
