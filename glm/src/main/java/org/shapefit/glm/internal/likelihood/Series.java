package org.shapefit.glm.internal.likelihood;

import java.time.LocalDate;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Frame;

/**
 * Rows in the order of time within each of some series.
 *
 * @param order the rows, one series after another
 * @param gaps in that order, the steps since the row before; infinite where a series begins
 * @param step the length of a step, with its unit if the times are dates
 * @param whole whether every gap is a whole number of steps, so that ρ may be negative
 */
record Series(int[] order, double[] gaps, String step, boolean whole) {
    /**
     * A gap within this share of a step of a whole number of steps is that number. Months written as years to two
     * decimals are 0.08 or 0.09 apart, which misses a twelfth by 0.08 of it.
     */
    private static final double WHOLE = 0.125;

    /** Beyond this many of the shortest gaps in a typical one, the times are as good as continuous. */
    private static final double MOST_STEPS = 100;

    /** A number of days beyond any date. */
    private static final double NO_DATE = 1e8;

    /** Orders some rows, and refuses a time that occurs twice in one series. */
    static Series of(Frame rows, String time, @Nullable String clusters) {
        double[] given = rows.numbers(time);
        boolean monthly = rows.column(time).dates() && isMonthly(given);
        double[] times = monthly
                ? Vectors.map(
                        given, day -> (double) LocalDate.ofEpochDay((long) day).getLong(ChronoField.PROLEPTIC_MONTH))
                : given;
        int[][] series =
                clusters == null ? new int[][] {IntStream.range(0, rows.size()).toArray()} : rows.groups(clusters);
        int[] order = new int[rows.size()];
        double[] gaps = new double[order.length];
        int at = 0;
        for (int[] members : series) {
            int[] sorted = Arrays.stream(members)
                    .boxed()
                    .sorted(Comparator.comparingDouble(row -> times[row]))
                    .mapToInt(Integer::intValue)
                    .toArray();
            for (int k = 0; k < sorted.length; k++, at++) {
                order[at] = sorted[k];
                gaps[at] = k == 0 ? Double.POSITIVE_INFINITY : times[sorted[k]] - times[sorted[k - 1]];
                if (gaps[at] == 0) {
                    throw rows.error(
                            sorted[k],
                            "the time " + Spelling.quote(time) + " is the same as in "
                                    + rows.places().of(sorted[k - 1])
                                    + (clusters == null
                                            ? "; if there are several series, name their column as the clusters"
                                            : ", in the same series of " + Spelling.quote(clusters)));
                }
            }
        }
        double[] finite = Arrays.stream(gaps).filter(Double::isFinite).sorted().toArray();
        Checks.require(
                finite.length > 1,
                "serial errors need series with more than one row, but there are "
                        + Spelling.count(finite.length, "pair") + " of neighbours");
        double median = finite[finite.length / 2];
        // Rounding errors cancel in the mean of the gaps of one step, and then in the sum of them all.
        double single = Arrays.stream(finite)
                .filter(gap -> gap < 1.5 * finite[0])
                .average()
                .orElseThrow();
        double shortest = Vectors.sum(finite)
                / Arrays.stream(finite).map(gap -> Math.rint(gap / single)).sum();
        boolean whole = median <= MOST_STEPS * shortest
                && Arrays.stream(finite).allMatch(gap -> Math.abs(gap / shortest - Math.rint(gap / shortest)) <= WHOLE);
        double step = whole ? shortest : median;
        return new Series(
                order,
                Vectors.map(gaps, gap -> whole ? Math.rint(gap / step) : gap / step),
                Spelling.rounded(step)
                        + (monthly ? " months" : rows.column(time).dates() ? " days" : ""),
                whole);
    }

    /** Months differ in length, but dates on one day of each, or on each one's last, are evenly spaced in them. */
    private static boolean isMonthly(double[] days) {
        IntFunction<IntStream> daysOfMonth = later -> Arrays.stream(days)
                .mapToInt(day -> LocalDate.ofEpochDay((long) day + later).getDayOfMonth());
        return Arrays.stream(days).allMatch(day -> day == Math.rint(day) && Math.abs(day) < NO_DATE)
                && Stream.of(0, 1)
                        .anyMatch(later -> daysOfMonth.apply(later).distinct().count() == 1);
    }
}
