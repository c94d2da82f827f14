package org.shapefit.inference.internal.bands;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Extent;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.isotonic.internal.Sample;

/**
 * The values that a model knows of one column, found without its rows: the levels of a factor, or a range of numbers.
 */
public final class ColumnRange {
    /** A curve is followed on this many intervals of its range. */
    private static final int GRID = 200;

    /** A table has at most about this many round values. */
    private static final int ROUND = 12;

    /** An unsmoothed curve is tabled at its own values if they are at most this many. */
    private static final int FEW_CORNERS = 25;

    /** It is drawn through them if they are at most this many. */
    private static final int MOST_CORNERS = 2000;

    private final String name;
    private final boolean dates;
    private final boolean text;

    /** A separated curve has corners that are no values of the data. */
    private final boolean separated;

    private final Extent extent;
    private final double[] corners;

    /** The term that reads the column as a factor, if all do. */
    private final @Nullable Effect factor;

    private final List<String> levels;

    /** Takes the terms that matter; at least one reads the column. */
    public ColumnRange(ModelView model, List<Effect> terms, String name) {
        this.name = name;
        Inputs.Kind kind = model.inputs().kinds().get(name);
        dates = kind == Inputs.Kind.DATE;
        separated = model.hasUnbounded();
        extent = model.inputs()
                .extents()
                .getOrDefault(name, new Extent(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, List.of()));
        List<Effect> readers = Lists.filter(terms, term -> term.columns().contains(name));
        corners = Sample.distinct(readers.stream()
                .flatMapToDouble(term -> Arrays.stream(term.corners(name)))
                .toArray());
        Frame none = Frame.of(
                0,
                Map.of(
                        name,
                        kind == Inputs.Kind.TEXT
                                ? Column.Labels.of(new String[0])
                                : new Column.Numbers(new double[0], dates)));
        factor = readers.stream().allMatch(term -> term.levels(name, none).isPresent()) ? readers.get(0) : null;
        levels = factor == null
                ? extent.truths()
                : factor.levels(name, none).orElseThrow().labels();
        // An old model file does not say what its columns held.
        text = kind == null
                ? levels.stream().map(Levels::number).anyMatch(number -> number.isNaN())
                : kind == Inputs.Kind.TEXT;
    }

    /** Says whether it has levels, which may be bins, or no and yes. */
    public boolean isFactor() {
        return text || !levels.isEmpty();
    }

    /** Says whether the model knows its levels or its range. */
    public boolean isKnown() {
        return !levels.isEmpty() || extent.least() <= extent.greatest();
    }

    /** Returns values as a user wrote them. */
    public Column read(List<String> values) {
        return text
                ? Column.Labels.of(values.toArray(String[]::new))
                : numbers(values.stream().mapToDouble(this::number).toArray());
    }

    private double number(String value) {
        double number = Levels.number(value.strip());
        try {
            return Checks.finite(
                    name,
                    dates && Double.isNaN(number)
                            ? (double) LocalDate.parse(value.strip()).toEpochDay()
                            : number);
        } catch (DateTimeParseException | IllegalArgumentException other) {
            throw new IllegalArgumentException(
                    Spelling.quote(name) + " takes " + (dates ? "a date such as 2025-01-31" : "a number") + ", not "
                            + Spelling.quote(value),
                    other);
        }
    }

    private Column numbers(double[] values) {
        return new Column.Numbers(values, dates);
    }

    /** Returns one value in each level, in the model's order; or a few numbers that suit a table. */
    public List<String> usual() {
        if (!isFactor()) {
            return texts(!separated && corners.length > 1 && corners.length <= FEW_CORNERS ? corners : round());
        }
        Checks.require(
                !levels.isEmpty(),
                "the model does not know the labels of " + Spelling.quote(name)
                        + "; give them (--values, or Ratios.over)");
        if (text || factor == null) {
            return levels;
        }
        // A level of numbers is named by its value, and a bin is found by halving the range.
        Map<Integer, Double> examples = new TreeMap<>();
        DoubleStream.concat(
                        levels.stream().mapToDouble(Levels::number).filter(x -> Double.isFinite(x) && !isOutside(x)),
                        Arrays.stream(grid(List.of())))
                .forEach(x -> examples.putIfAbsent(level(x), x));
        examples.remove(-1);
        for (int k = 1; k < levels.size() - 1; k++) {
            if (!examples.containsKey(k)) {
                examples.put(k, inBin(k));
            }
        }
        return texts(examples.values().stream().mapToDouble(Double::doubleValue).toArray());
    }

    private boolean isOutside(double x) {
        return extent.least() <= extent.greatest() && extent.isBeyond(x);
    }

    private int level(double x) {
        return Objects.requireNonNull(factor)
                .levels(name, Frame.of(1, Map.of(name, numbers(new double[] {x}))))
                .orElseThrow()
                .codes()[0];
    }

    private double inBin(int bin) {
        double low = extent.least();
        double high = extent.greatest();
        for (double middle = low / 2 + high / 2; low < middle && middle < high; middle = low / 2 + high / 2) {
            int found = level(middle);
            if (found == bin) {
                return middle;
            }
            low = found < bin ? middle : low;
            high = found < bin ? high : middle;
        }
        throw new IllegalArgumentException("no value of " + Spelling.quote(name) + " was found for the level "
                + Spelling.quote(levels.get(bin)) + "; give the values (--values, or Ratios.over)");
    }

    /** Returns the ends of the range, and between them the multiples of 1, 2 or 5 times a power of ten. */
    private double[] round() {
        Checks.require(
                extent.least() <= extent.greatest(),
                "this model file does not keep the range of " + Spelling.quote(name)
                        + "; give the values (--values, or Ratios.over)");
        double least = Math.max(dates ? 1 : Double.MIN_NORMAL, (extent.greatest() - extent.least()) / ROUND);
        BigDecimal power = BigDecimal.ONE.scaleByPowerOfTen((int) Math.floor(Math.log10(least)));
        BigDecimal step = power.multiply(BigDecimal.valueOf(IntStream.of(1, 2, 5)
                .filter(k -> k * power.doubleValue() >= least)
                .findFirst()
                .orElse(10)));
        long first = (long) Math.ceil(extent.least() / step.doubleValue());
        DoubleStream inner = IntStream.rangeClosed(0, ROUND)
                .mapToDouble(k -> step.multiply(BigDecimal.valueOf(first + k)).doubleValue());
        return Sample.distinct(DoubleStream.concat(
                        DoubleStream.of(extent.least(), extent.greatest()), inner.filter(x -> !extent.isBeyond(x)))
                .toArray());
    }

    /** Returns some numbers with an even grid over them and the data's range, and any corners, all rising. */
    public double[] grid(List<String> values) {
        double[] given = values.stream().mapToDouble(this::number).toArray();
        double low = Arrays.stream(given).reduce(extent.least(), Math::min);
        double high = Arrays.stream(given).reduce(extent.greatest(), Math::max);
        double[] even = Vectors.of(low <= high ? GRID + 1 : 0, k -> k == GRID ? high : low + (high - low) * k / GRID);
        return Sample.distinct(
                Vectors.concat(Vectors.concat(given, even), corners.length <= MOST_CORNERS ? corners : new double[0]));
    }

    /** Returns numbers as text that reads back to them. */
    public static List<String> texts(double[] values) {
        return Arrays.stream(values).mapToObj(Spelling::exact).toList();
    }

    /** Returns each value's place among the levels, or else the number itself. */
    public double[] positions(Column values) {
        if (factor == null && values instanceof Column.Numbers numbers) {
            return numbers.values();
        }
        int[] codes = factor == null
                ? IntStream.range(0, values.size())
                        .map(i -> levels.isEmpty()
                                ? ((Column.Labels) values).codes()[i]
                                : levels.indexOf(values.label(i)))
                        .toArray()
                : factor.levels(name, Frame.of(values.size(), Map.of(name, values)))
                        .orElseThrow()
                        .codes();
        for (int i = 0; i < codes.length; i++) {
            if (codes[i] < 0) {
                throw new IllegalArgumentException(Spelling.quote(name) + ": "
                        + Spelling.unknown("level", String.valueOf(values.label(i)), levels));
            }
        }
        return Vectors.of(codes.length, i -> codes[i]);
    }

    /** Returns values as a table shows them: those of a factor by their levels' names. */
    public Column shown(Column values) {
        if (!isFactor()) {
            return values;
        }
        double[] at = positions(values);
        return Column.Labels.of(IntStream.range(0, at.length)
                .mapToObj(i -> factor == null ? String.valueOf(values.label(i)) : levels.get((int) at[i]))
                .map(label ->
                        dates && Double.isFinite(Levels.number(label)) ? Spelling.date(Levels.number(label)) : label)
                .toArray(String[]::new));
    }
}
