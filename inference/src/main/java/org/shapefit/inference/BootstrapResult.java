package org.shapefit.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.inference.internal.profile.Limit;
import org.shapefit.inference.internal.resampling.Jackknife;
import org.shapefit.inference.internal.resampling.Widening;

/** The replicates of a statistic, whose values are known by index, and a GLM's coefficients also by name. Immutable. */
public final class BootstrapResult {
    private final List<String> names;
    private final double[] estimate;
    private final double[][] values;
    private final int attempted;
    private final List<String> warnings;
    private final @Nullable Jackknife jackknife;
    private final IntFunction<Widening> widening;

    BootstrapResult(
            List<String> names,
            double[] estimate,
            double[][] values,
            int attempted,
            List<String> warnings,
            @Nullable Jackknife jackknife,
            IntFunction<Widening> widening) {
        this.widening = widening;
        this.names = names.isEmpty() ? Lists.of(estimate.length, String::valueOf) : names;
        this.estimate = estimate.clone();
        this.values = values;
        this.attempted = attempted;
        this.warnings = Lists.concat(warnings, lost());
        this.jackknife = jackknife;
    }

    private List<String> lost() {
        List<String> counts = IntStream.range(0, estimate.length)
                .filter(index -> replicates(index).length < values.length)
                .mapToObj(index -> names.get(index) + " (" + (values.length - replicates(index).length) + ")")
                .toList();
        return counts.isEmpty()
                ? List.of()
                : List.of("Some replicates did not determine these values, and were left out for them alone: "
                        + Spelling.list(counts) + ".");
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

    /** Returns one value's replicates, in the order drawn, without those that did not determine it. */
    public double[] replicates(int index) {
        return Arrays.stream(values)
                .mapToDouble(row -> row[index])
                .filter(Double::isFinite)
                .toArray();
    }

    /** Returns each value's standard deviation over the replicates. */
    public double[] standardErrors() {
        return Vectors.of(estimate.length, index -> {
            double[] own = replicates(index);
            return own.length < 2
                    ? Double.NaN
                    : Vectors.norm(Vectors.minus(own, Vectors.filled(own.length, Vectors.sum(own) / own.length)))
                            / Math.sqrt(own.length - 1.0);
        });
    }

    /**
     * Returns a value's percentile interval.
     *
     * @throws IllegalArgumentException unless the level is strictly between 0 and 1
     * @throws SolverException if fewer than a quarter of the replicates determined the value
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
        double[] own = enough(index);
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

    /** Returns how many of the jackknife's fits for {@link #bca} were left out, having failed or lost a value. */
    public int jackknifeFailures(int index) {
        return jackknife == null ? 0 : jackknife.failures(Objects.checkIndex(index, estimate.length));
    }

    /** A contrast of two levels with one row each survives in two fifths of the samples of cases. */
    private double[] enough(int index) {
        double[] own = replicates(index);
        if (own.length < Math.max(2, attempted / 4)) {
            throw new SolverException("only " + own.length + " of " + attempted + " replicates determined "
                    + names.get(index) + ", too few to be trusted");
        }
        return own;
    }

    private Interval interval(int index, double level, DoubleUnaryOperator adjust) {
        double[] own = enough(index);
        double z = widening.apply(index).reached(level, own.length);
        double stretch = widening.apply(index).wanted(level) / z - 1;
        DoubleFunction<Limit> end = side -> {
            double percentile = Tails.quantile(own, Normal.below(adjust.applyAsDouble(side)));
            return Limit.of(percentile + stretch * (percentile - estimate[index]));
        };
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
