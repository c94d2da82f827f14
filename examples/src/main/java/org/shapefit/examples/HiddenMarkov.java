package org.shapefit.examples;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.Random;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.MonotoneMap;

/**
 * A hidden chain of two states with Poisson counts, by Baum and Welch's EM. The parameters are the chance of starting
 * in state 1, the chances of leaving states 0 and 1, and the two means. The recursions are scaled, or they would
 * underflow.
 */
record HiddenMarkov(int[] counts) implements MonotoneMap {
    static HiddenMarkov simulate(int length) {
        Random random = new Random(1);
        int[] counts = new int[length];
        for (int t = 0, state = 0; t < length; t++) {
            for (double time = random.nextExponential();
                    time < (state == 0 ? 1 : 5);
                    time += random.nextExponential()) {
                counts[t]++;
            }
            state = random.nextDouble() < (state == 0 ? 0.1 : 0.2) ? 1 - state : state;
        }
        return new HiddenMarkov(counts);
    }

    static double move(double[] theta, int from, int to) {
        return from == to ? 1 - theta[1 + from] : theta[1 + from];
    }

    /** Returns the chance of a count in a state, but for its factorial. */
    double emit(double[] theta, int t, int state) {
        return Math.exp(counts[t] * Math.log(theta[3 + state]) - theta[3 + state]);
    }

    /**
     * Returns, for each time, the chance of each state given the counts so far, and then the scale that was divided
     * out.
     */
    private double[][] forward(double[] theta) {
        double[][] filtered = new double[counts.length][3];
        for (int t = 0; t < counts.length; t++) {
            for (int s = 0; s < 2; s++) {
                double before = t == 0
                        ? (s == 1 ? theta[0] : 1 - theta[0])
                        : filtered[t - 1][0] * move(theta, 0, s) + filtered[t - 1][1] * move(theta, 1, s);
                filtered[t][s] = before * emit(theta, t, s);
                filtered[t][2] += filtered[t][s];
            }
            filtered[t][0] /= filtered[t][2];
            filtered[t][1] /= filtered[t][2];
        }
        return filtered;
    }

    @Override
    public boolean isInDomain(double[] theta) {
        return Arrays.stream(theta, 0, 3).allMatch(p -> p >= 0 && p <= 1) && theta[3] > 0 && theta[4] > 0;
    }

    @Override
    public double value(double[] theta) {
        return Arrays.stream(forward(theta))
                .mapToDouble(step -> Math.log(step[2]))
                .sum();
    }

    @Override
    public double[] update(double[] theta) {
        double[][] filtered = forward(theta);
        double[][] moves = new double[2][2];
        double[] time = new double[2];
        double[] total = new double[2];
        double[] backward = {1, 1};
        for (int t = counts.length - 1; t >= 0; t--) {
            double[] earlier = new double[2];
            for (int s = 0; s < 2; s++) {
                time[s] += filtered[t][s] * backward[s];
                total[s] += filtered[t][s] * backward[s] * counts[t];
                for (int r = 0; t > 0 && r < 2; r++) {
                    double onward = move(theta, r, s) * emit(theta, t, s) * backward[s] / filtered[t][2];
                    earlier[r] += onward;
                    moves[r][s] += filtered[t - 1][r] * onward;
                }
            }
            backward = t > 0 ? earlier : backward;
        }
        // The initial distribution becomes the first time's smoothed one; the slides misprint this.
        double first = filtered[0][1] * backward[1] / (filtered[0][0] * backward[0] + filtered[0][1] * backward[1]);
        return new double[] {
            first,
            moves[0][1] / (moves[0][0] + moves[0][1]),
            moves[1][0] / (moves[1][0] + moves[1][1]),
            total[0] / time[0],
            total[1] / time[1]
        };
    }

    static void run(PrintStream out) {
        out.println("truth     (0.0000, 0.1000, 0.2000, 1.0000, 5.0000)");
        out.println("estimate  "
                + Algebra.format(Em.of(simulate(5000)).fit(0.5, 0.5, 0.5, 2, 3).parameters()));
    }
}
