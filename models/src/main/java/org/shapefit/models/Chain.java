package org.shapefit.models;

import java.util.Arrays;
import java.util.Comparator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.core.internal.probability.Samplers;

/**
 * One hidden Markov chain, and its recursions. They work in logarithms, with each step scaled by its largest term, so
 * that neither a long sequence nor a wild value underflows.
 *
 * @param deviations the states' standard deviations; empty if they emit Poisson counts
 */
record Chain(double[] initial, double[][] transitions, double[] means, double[] deviations) {
    /** A scaled sum below this may have lost its terms to underflow, so it is taken again in logarithms. */
    private static final double TINY = 1e-250;

    /** A derivative in a probability of 0 may be beyond any double; its logarithm is held to this. */
    private static final double HUGE_LOG = 500;

    int states() {
        return means.length;
    }

    boolean isNormal() {
        return deviations.length > 0;
    }

    /** Draws a sequence of the same length as another, with the same values missing. */
    double[] draw(double[] like, RandomGenerator random) {
        double[] values = new double[like.length];
        double[] chances = initial;
        for (int t = 0; t < like.length; t++) {
            int k = Samplers.category(random, chances);
            values[t] = Double.isNaN(like[t])
                    ? Double.NaN
                    : isNormal()
                            ? means[k] + deviations[k] * random.nextGaussian()
                            : Samplers.poisson(random, means[k]);
            chances = transitions[k];
        }
        return values;
    }

    /**
     * Returns the log density of each value in each state, less any {@link #constant}; 0 where the value is missing.
     */
    double[][] emissions(double[] values) {
        double[] logs =
                Arrays.stream(isNormal() ? deviations : means).map(Math::log).toArray();
        return Matrices.of(
                values.length,
                t -> Vectors.of(states(), k -> {
                    double y = values[t];
                    double z = isNormal() ? (y - means[k]) / deviations[k] : 0;
                    // A count's is taken from its saturated value, so that large ones lose no digits in the sum.
                    return Double.isNaN(y)
                            ? 0
                            : isNormal()
                                    ? -z * z / 2 - logs[k]
                                    : y == 0 ? -means[k] : y * Math.log(means[k] / y) + y - means[k];
                }));
    }

    /** Returns the part of the log-likelihood that no parameter changes. */
    static double constant(double[] values, boolean normal) {
        return Arrays.stream(values)
                .filter(y -> !Double.isNaN(y))
                .map(y -> normal ? -Normal.LOG_ROOT_TWO_PI : y == 0 ? 0 : y * Math.log(y) - y - LogGamma.value(y + 1))
                .sum();
    }

    static double largest(double[] values) {
        double top = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            top = Math.max(top, value);
        }
        return top;
    }

    static double logSum(double[] logs) {
        double top = largest(logs);
        double sum = 0;
        for (double log : logs) {
            sum += Math.exp(log - top);
        }
        return Double.isInfinite(top) ? top : top + Math.log(sum);
    }

    /** Returns log(M exp(v)). */
    private static double[] logTimes(double[][] matrix, double[] logs) {
        double top = largest(logs);
        double[] scaled = Vectors.of(logs.length, k -> Math.exp(logs[k] - top));
        return Vectors.of(logs.length, i -> {
            double sum = Vectors.dot(matrix[i], scaled);
            return sum > TINY
                    ? top + Math.log(sum)
                    : logSum(Vectors.of(logs.length, j -> Math.log(matrix[i][j]) + logs[j]));
        });
    }

    /**
     * The forward recursion.
     *
     * @param filtered at each time, the log chance of each state given the values so far
     * @param steps the log density of each value given those before it
     */
    record Forward(double[][] emissions, double[][] filtered, double[] steps) {
        double logLikelihood() {
            return Arrays.stream(steps).sum();
        }
    }

    Forward forward(double[] values) {
        double[][] emissions = emissions(values);
        double[][] into = Matrices.transpose(transitions);
        double[][] filtered = new double[values.length][];
        double[] steps = new double[values.length];
        for (int t = 0; t < values.length; t++) {
            double[] joint = Vectors.step(
                    t == 0 ? Arrays.stream(initial).map(Math::log).toArray() : logTimes(into, filtered[t - 1]),
                    1,
                    emissions[t]);
            double total = logSum(joint);
            steps[t] = total;
            filtered[t] = Vectors.of(states(), k -> joint[k] - total);
        }
        return new Forward(emissions, filtered, steps);
    }

    /**
     * What a whole sequence says of its states.
     *
     * @param chances of each state at each time
     * @param moves the expected number of moves from each state to each
     * @param slopes the log-likelihood's derivative in each transition probability, with a last row for the initial
     *     ones
     */
    record Smoothed(double[][] chances, double[][] moves, double[][] slopes) {}

    Smoothed smoothed(double[] values) {
        Forward forward = forward(values);
        int states = states();
        Smoothed result =
                new Smoothed(new double[values.length][], new double[states][states], new double[states + 1][states]);
        double[] backward = new double[states];
        for (int t = values.length - 1; t >= 0; t--) {
            result.chances[t] = Vectors.step(forward.filtered[t], 1, backward);
            double[] chances = result.chances[t];
            Arrays.setAll(chances, k -> Math.exp(chances[k]));
            double[] onward = Vectors.step(backward, 1, forward.emissions[t]);
            for (int j = 0; j < states; j++) {
                onward[j] -= forward.steps[t];
                if (t == 0) {
                    result.slopes[states][j] = Math.exp(Math.min(HUGE_LOG, onward[j]));
                }
                for (int i = 0; t > 0 && i < states; i++) {
                    double log = forward.filtered[t - 1][i] + onward[j];
                    double slope = Math.exp(Math.min(HUGE_LOG, log));
                    result.slopes[i][j] += slope;
                    result.moves[i][j] +=
                            log < HUGE_LOG ? transitions[i][j] * slope : Math.exp(log + Math.log(transitions[i][j]));
                }
            }
            backward = logTimes(transitions, onward);
        }
        return result;
    }

    /** Returns the most likely path of states, by Viterbi's recursion. */
    int[] path(double[] values) {
        double[][] emissions = emissions(values);
        double[][] logs = Matrices.of(
                states(), i -> Arrays.stream(transitions[i]).map(Math::log).toArray());
        int[][] from = new int[values.length][states()];
        double[] best = Vectors.of(states(), k -> Math.log(initial[k]) + emissions[0][k]);
        for (int t = 1; t < values.length; t++) {
            double[] before = best;
            best = new double[states()];
            for (int j = 0; j < states(); j++) {
                for (int i = 1; i < states(); i++) {
                    from[t][j] = before[i] + logs[i][j] > before[from[t][j]] + logs[from[t][j]][j] ? i : from[t][j];
                }
                best[j] = before[from[t][j]] + logs[from[t][j]][j] + emissions[t][j];
            }
        }
        int[] path = new int[values.length];
        for (int k = 1; k < states(); k++) {
            path[path.length - 1] = best[k] > best[path[path.length - 1]] ? k : path[path.length - 1];
        }
        for (int t = path.length - 1; t > 0; t--) {
            path[t - 1] = from[t][path[t]];
        }
        return path;
    }

    /** Returns the same chain with its states numbered by rising mean. */
    Chain sorted() {
        int[] order = IntStream.range(0, states())
                .boxed()
                .sorted(Comparator.comparingDouble(k -> means[k]))
                .mapToInt(Integer::intValue)
                .toArray();
        return new Chain(
                Vectors.select(initial, order),
                Matrices.select(transitions, order),
                Vectors.select(means, order),
                isNormal() ? Vectors.select(deviations, order) : deviations);
    }
}
