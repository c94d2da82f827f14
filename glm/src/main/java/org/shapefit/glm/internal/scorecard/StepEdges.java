package org.shapefit.glm.internal.scorecard;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Vectors;

/** Finds by bisection where a function of one number steps, to the last digit, or that it is no step function. */
final class StepEdges {
    private final Function<Serializable, double[]> function;
    private final double tolerance;
    private final int most;
    private final List<Double> edges = new ArrayList<>();

    /** How often a middle differed from both ends, which on a curve is always. */
    private int splits;

    private StepEdges(Function<Serializable, double[]> function, double tolerance, int most) {
        this.function = function;
        this.tolerance = tolerance;
        this.most = most;
    }

    /**
     * Returns the least number of each step but the first, or nothing if there are more than the most.
     *
     * @param probes rising; a step that begins and ends between two of them is not seen
     * @param tolerance values that differ by less are the same
     */
    static Optional<double[]> of(
            Function<Serializable, double[]> function, double[] probes, double tolerance, int most) {
        StepEdges search = new StepEdges(function, tolerance, most);
        double[] left = function.apply(probes[0]);
        for (int k = 1; k < probes.length && !search.hasFailed(); k++) {
            double[] right = function.apply(probes[k]);
            search.bisect(probes[k - 1], left, probes[k], right);
            left = right;
        }
        return search.hasFailed()
                ? Optional.empty()
                : Optional.of(
                        search.edges.stream().mapToDouble(edge -> edge + 0.0).toArray());
    }

    private boolean hasFailed() {
        return Math.max(splits, edges.size()) > most;
    }

    private void bisect(double low, double[] left, double high, double[] right) {
        if (hasFailed() || !differ(left, right)) {
            return;
        }
        double middle = low < 0 && high > 0 ? 0 : low + (high - low) / 2;
        if (middle <= low || middle >= high) {
            edges.add(high);
            return;
        }
        double[] found = function.apply(middle);
        // A stretch that the model cannot score, such as an interval that had no rows, joins the step below.
        double[] value = Vectors.of(found.length, j -> Double.isNaN(found[j]) ? left[j] : found[j]);
        splits += differ(left, value) && differ(value, right) ? 1 : 0;
        bisect(low, left, middle, value);
        bisect(middle, value, high, right);
    }

    private boolean differ(double[] first, double[] second) {
        return IntStream.range(0, first.length).anyMatch(j -> Math.abs(first[j] - second[j]) > tolerance);
    }
}
