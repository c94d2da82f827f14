package org.shapefit.inference.internal.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.spi.Variable;
import org.shapefit.isotonic.internal.Sample;

/**
 * Rows dealt into bands of one variable. Equal values always share a band, so the order of the rows plays no part.
 * Missing values are the last band, and no band is without rows.
 *
 * @param ofRow each row's band
 * @param lower each band's least value; NaN for a level and for missing values
 * @param upper likewise its greatest
 */
public record Banding(int[] ofRow, List<String> labels, double[] lower, double[] upper) {
    /** Deciles. */
    public static final int DEFAULT_BANDS = 10;

    private static final String MISSING = "(missing)";

    /** A value this near the edge of a band, in bands, is on it. Rounding in a sum of weights must not decide. */
    private static final double ON_EDGE = 1e-9;

    /** The digits that tell any two doubles apart. */
    private static final int MOST_DIGITS = 17;

    /** The band of new levels names this many, and counts any more. */
    private static final int MOST_NEW_NAMED = 3;

    /**
     * Bands a variable that comes in several runs of rows.
     *
     * @param weights of all those rows in turn. They set the bands; a row of weight 0 is only placed in one
     */
    public static Banding of(List<Variable> runs, double[] weights, int count) {
        Checks.atLeast("bands", count, 2);
        // A column that has no value at all is of either kind.
        boolean numbers = runs.stream()
                .allMatch(run -> run.levels().isEmpty()
                        && (run.column() instanceof Column.Numbers
                                || IntStream.range(0, run.column().size()).allMatch(run.column()::isMissing)));
        if (!numbers) {
            return ofLevels(runs, weights);
        }
        double[] values = runs.stream()
                .flatMapToDouble(run -> Arrays.stream(
                        run.column() instanceof Column.Numbers own
                                ? own.values()
                                : Vectors.filled(run.column().size(), Double.NaN)))
                .toArray();
        return ofNumbers(
                values,
                weights,
                count,
                runs.stream().anyMatch(run -> run.column().dates()));
    }

    /** Bands numbers, from the least up. */
    public static Banding ofNumbers(double[] values, double[] weights, int count, boolean dates) {
        double[] cuts = cuts(values, weights, Checks.atLeast("bands", count, 2));
        int missing = cuts.length + 1;
        double[] lower = Vectors.filled(missing + 1, Double.NaN);
        double[] upper = lower.clone();
        boolean[] used = new boolean[missing + 1];
        int[] bands = new int[values.length];
        for (int row = 0; row < values.length; row++) {
            double value = values[row] + 0.0;
            int band = Double.isNaN(value) ? missing : Vectors.floorIndex(cuts, Math.nextDown(value)) + 1;
            lower[band] = used[band] ? Math.min(lower[band], value) : value;
            upper[band] = used[band] ? Math.max(upper[band], value) : value;
            used[band] = true;
            bands[row] = band;
        }
        int[] kept = Vectors.which(used.length, band -> used[band]);
        Arrays.setAll(bands, row -> Arrays.binarySearch(kept, bands[row]));
        double[] least = Vectors.select(lower, kept);
        double[] greatest = Vectors.select(upper, kept);
        return new Banding(bands, ranges(least, greatest, dates), least, greatest);
    }

    /**
     * Returns the greatest value of each band but the last. A value goes to the band that holds the middle of its
     * weight, unless there are bands enough for each to have its own.
     */
    private static double[] cuts(double[] values, double[] weights, int count) {
        int[] rows = Vectors.which(values.length, row -> weights[row] > 0 && !Double.isNaN(values[row]));
        if (rows.length == 0) {
            return new double[0];
        }
        Sample distinct = Sample.sorted(
                        Vectors.select(values, rows), new double[rows.length], Vectors.select(weights, rows))
                .withoutTies();
        double[] x = distinct.x();
        if (x.length == 1) {
            // With one band, no move away from a constant would show.
            return new double[] {Math.nextDown(x[0]), x[0]};
        }
        if (x.length <= count) {
            return Arrays.copyOf(x, x.length - 1);
        }
        double total = Vectors.sum(distinct.weights());
        DoubleStream.Builder cuts = DoubleStream.builder();
        double below = 0;
        int last = 0;
        for (int k = 0; k < x.length; k++) {
            double middle = (below + distinct.weights()[k] / 2) / total;
            int band = Math.min(count - 1, (int) (count * middle + ON_EDGE));
            if (k > 0 && band != last) {
                cuts.add(x[k - 1]);
            }
            last = band;
            below += distinct.weights()[k];
        }
        return cuts.build().toArray();
    }

    /** Names each band by its ends, with as many digits as keep the names apart. */
    private static List<String> ranges(double[] lower, double[] upper, boolean dates) {
        for (int digits = Layouts.DIGITS; ; digits++) {
            List<String> labels = new ArrayList<>();
            for (int band = 0; band < lower.length; band++) {
                String from = dates ? Spelling.date(lower[band]) : Layouts.number(lower[band], digits);
                String to = dates ? Spelling.date(upper[band]) : Layouts.number(upper[band], digits);
                labels.add(Double.isNaN(lower[band]) ? MISSING : from.equals(to) ? from : from + " to " + to);
            }
            if (digits == MOST_DIGITS || Set.copyOf(labels).size() == labels.size()) {
                return List.copyOf(labels);
            }
        }
    }

    /** Gives each level a band, in the model's order and then by value or spelling. Those with no weight share one. */
    private static Banding ofLevels(List<Variable> runs, double[] weights) {
        @Nullable String[] cells = new String[weights.length];
        Map<String, Double> totals = new HashMap<>();
        int row = 0;
        for (Variable run : runs) {
            for (int k = 0; k < run.column().size(); k++, row++) {
                String label = run.column().label(k);
                cells[row] = label;
                if (label != null) {
                    totals.merge(label, weights[row], Double::sum);
                }
            }
        }
        // A fold's model may lack some levels, and its order then says nothing of those.
        List<String> weighted = Lists.filter(totals.keySet(), label -> totals.getOrDefault(label, 0.0) > 0);
        Set<String> order = runs.stream()
                .map(run -> new LinkedHashSet<>(run.levels()))
                .filter(levels -> levels.containsAll(weighted))
                .findFirst()
                .orElseGet(LinkedHashSet::new);
        totals.keySet().stream()
                .sorted(Comparator.comparingDouble(Levels::number).thenComparing(Comparator.naturalOrder()))
                .forEach(order::add);
        List<String> labels = new ArrayList<>(Lists.filter(order, label -> totals.getOrDefault(label, 0.0) > 0));
        List<String> added = Lists.filter(order, label -> totals.getOrDefault(label, 1.0) == 0);
        Map<String, Integer> bandOf = new HashMap<>();
        labels.forEach(label -> bandOf.put(label, bandOf.size()));
        if (!added.isEmpty()) {
            added.forEach(label -> bandOf.put(label, labels.size()));
            labels.add(
                    added.size() > MOST_NEW_NAMED
                            ? "(" + added.size() + " new levels)"
                            : "(new: " + Spelling.list(added) + ")");
        }
        int missing = labels.size();
        if (Arrays.stream(cells).anyMatch(Objects::isNull)) {
            labels.add(MISSING);
        }
        int[] bands = Arrays.stream(cells)
                .mapToInt(label -> bandOf.getOrDefault(label, missing))
                .toArray();
        double[] none = Vectors.filled(labels.size(), Double.NaN);
        return new Banding(bands, List.copyOf(labels), none, none);
    }

    /** Returns the same bands, from the last to the first. */
    public Banding reversed() {
        int last = labels.size() - 1;
        return new Banding(
                Arrays.stream(ofRow).map(band -> last - band).toArray(),
                Lists.of(last + 1, band -> labels.get(last - band)),
                Vectors.reversed(lower),
                Vectors.reversed(upper));
    }

    /** Returns the sum in each band of a value for each row. */
    public double[] sums(double[] values) {
        double[] sums = new double[labels.size()];
        for (int row = 0; row < ofRow.length; row++) {
            sums[ofRow[row]] += values[row];
        }
        return sums;
    }
}
