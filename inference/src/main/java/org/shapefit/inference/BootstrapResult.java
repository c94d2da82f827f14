package org.shapefit.inference;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.inference.internal.profile.Limit;
import org.shapefit.inference.internal.resampling.Jackknife;

/**
 * The replicates of a statistic, whose values are known by index, or for a GLM's coefficients also by name. Immutable.
 */
public final class BootstrapResult {
    private final List<String> names;
    private final double[] estimate;
    private final double[][] values;
    private final int attempted;
    private final List<String> warnings;
    private final @Nullable Jackknife jackknife;

    BootstrapResult(
            List<String> names,
            double[] estimate,
            double[][] values,
            int attempted,
            List<String> warnings,
            @Nullable Jackknife jackknife) {
        this.names = names.isEmpty()
                ? IntStream.range(0, estimate.length).mapToObj(String::valueOf).toList()
                : names;
        this.estimate = estimate.clone();
        this.values = values;
        this.attempted = attempted;
        this.warnings = List.copyOf(warnings);
        this.jackknife = jackknife;
    }

    /** Returns the values' names: a GLM's coefficients, or else the indices. */
    public List<String> names() {
        return names;
    }

    /**
     * Returns the index of a name.
     *
     * @throws IllegalArgumentException if there is none
     */
    public int indexOf(String name) {
        Checks.require(names.contains(name), Spelling.unknown("name", name, names));
        return names.indexOf(name);
    }

    /** Returns the statistic on the original data. */
    public double[] estimate() {
        return estimate.clone();
    }

    /** Returns one value's replicates, in the order drawn. */
    public double[] replicates(int index) {
        return Arrays.stream(values).mapToDouble(row -> row[index]).toArray();
    }

    /** Returns each value's standard deviation over the replicates. */
    public double[] standardErrors() {
        return Vectors.of(estimate.length, index -> {
            double[] own = replicates(index);
            return Vectors.norm(Vectors.minus(own, Vectors.filled(own.length, Vectors.sum(own) / own.length)))
                    / Math.sqrt(own.length - 1.0);
        });
    }

    /**
     * Returns a value's percentile interval.
     *
     * @throws IllegalArgumentException unless the level is strictly between 0 and 1
     */
    public Interval percentile(int index, double level) {
        return interval(index, level, z -> z);
    }

    /** Returns a named value's percentile interval. */
    public Interval percentile(String name, double level) {
        return percentile(indexOf(name), level);
    }

    /**
     * Returns a value's bias-corrected and accelerated interval (Efron, 1987). The first call costs up to 200 more
     * fits, for the jackknife. Where there are no independent rows to leave out, the interval is bias-corrected only.
     */
    public Interval bca(int index, double level) {
        double[] own = replicates(index);
        double below = Arrays.stream(own)
                        .map(value -> Math.signum(estimate[index] - value) + 1)
                        .sum()
                / 2;
        double bias = Normal.quantile(Math.max(0.5, Math.min(own.length - 0.5, below)) / own.length);
        double acceleration = jackknife == null ? 0 : jackknife.acceleration(index);
        return interval(index, level, z -> bias + (bias + z) / Math.max(1e-9, 1 - acceleration * (bias + z)));
    }

    /** Returns a named value's BCa interval. */
    public Interval bca(String name, double level) {
        return bca(indexOf(name), level);
    }

    private Interval interval(int index, double level, DoubleUnaryOperator adjust) {
        double z = Tails.multiplier(level, Double.POSITIVE_INFINITY);
        double[] own = replicates(index);
        DoubleFunction<Limit> end = side -> Limit.of(Tails.quantile(own, Normal.below(adjust.applyAsDouble(side))));
        return new Interval(estimate[index], end.apply(-z), end.apply(z), level);
    }

    /** Returns how many replicates failed and were left out. */
    public int failures() {
        return attempted - values.length;
    }

    /** Returns sentences on anything that limits trust in the result. */
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public String toString() {
        return Spelling.count(values.length, "replicate") + "; standard errors "
                + Spelling.list(Arrays.stream(standardErrors())
                        .mapToObj(error -> Spelling.rounded(error, 4))
                        .toList())
                + warnings.stream().map(warning -> "\nWarning: " + warning).collect(Collectors.joining());
    }
}
