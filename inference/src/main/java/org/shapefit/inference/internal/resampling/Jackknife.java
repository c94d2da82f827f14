package org.shapefit.inference.internal.resampling;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.inference.internal.simulation.Replicates;

/** The acceleration of BCa intervals, from the statistic without each unit, or each group of many units. */
public final class Jackknife {
    private static final int MOST_GROUPS = 200;

    /** Influences this small beside the values are rounding. */
    private static final double ROUNDING = 1e-12;

    private final double[] counts;
    private final UnaryOperator<double[]> ofCounts;
    private double @Nullable [][] values;

    /** Takes how many times each row, or cluster, occurs, and the statistic as a function of that. */
    public Jackknife(double[] counts, UnaryOperator<double[]> ofCounts) {
        this.counts = counts;
        this.ofCounts = ofCounts;
    }

    private int groups() {
        return (int) Math.min(Vectors.sum(counts), MOST_GROUPS);
    }

    /** Returns the counts without one group. The units' copies are dealt to the groups in turn. */
    private double[] without(int group, int groups) {
        double[] left = counts.clone();
        double before = groups - 1.0 - group;
        for (int i = 0; i < left.length; before += counts[i++]) {
            left[i] -= Math.floor((before + counts[i]) / groups) - Math.floor(before / groups);
        }
        return left;
    }

    /** Returns one value in each fit that gave it. */
    private synchronized double[] values(int index) {
        if (values == null) {
            int groups = groups();
            IntFunction<Optional<double[]>> fit = g -> Replicates.optional(() -> ofCounts.apply(without(g, groups)));
            values =
                    Parallel.map(groups, fit).stream().flatMap(Optional::stream).toArray(double[][]::new);
        }
        return Arrays.stream(values)
                .mapToDouble(row -> row[index])
                .filter(Double::isFinite)
                .toArray();
    }

    /** Returns how many of the fits failed, or lost one value. */
    public int failures(int index) {
        return groups() - values(index).length;
    }

    /** Returns the acceleration of one value. */
    public double acceleration(int index) {
        double[] own = values(index);
        double[] influence = Vectors.minus(Vectors.filled(own.length, Vectors.sum(own) / own.length), own);
        double size = Vectors.norm(influence);
        return size > ROUNDING * Vectors.largest(own)
                ? Arrays.stream(influence).map(u -> Math.pow(u / size, 3)).sum() / 6
                : 0;
    }
}
