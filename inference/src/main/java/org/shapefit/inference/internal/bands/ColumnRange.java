package org.shapefit.inference.internal.bands;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

    /** If every term reads the column as a factor, the one with the most levels. */
    private final @Nullable Effect factor;

    private final List<String> levels;

    /** Whether those levels are values of a function of the column, and so do not name its own. */
    private final boolean transformed;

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
        // Two bandings of one number cut it more finely than either, so it is then followed as a number.
        boolean leveled = Stream.concat(Stream.of(model.linearPredictor()), readers.stream())
                .allMatch(term -> term.levels(name, none).isPresent());
        Function<Effect, List<String>> labels =
                term -> term.levels(name, none).orElseThrow().labels();
        factor = leveled
                ? Collections.max(
                        readers,
                        Comparator.comparingInt(term -> labels.apply(term).size()))
                : null;
        levels = factor == null ? extent.truths() : labels.apply(factor);
        transformed = factor != null && factor.hasLevelsOfTransform(name);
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
        return text ? knowsLabels() : !levels.isEmpty() || hasRange();
    }

    private boolean hasRange() {
        return extent.least() <= extent.greatest();
    }

    /** The levels of a function of a text will do as its labels only if each gives itself back. */
    private boolean knowsLabels() {
        return !levels.isEmpty()
                && (!transformed
                        || Arrays.equals(
                                codes(read(levels)),
                                IntStream.range(0, levels.size()).toArray()));
    }

    /** Returns values as a user wrote them. */
    public Column read(List<String> values) {
        return text
                ? Column.Labels.of(values.toArray(String[]::new))
                : numbers(values.stream().mapToDouble(this::number).toArray());
    }

    private double number(String value) {
        return HeldRow.number(name, value, dates);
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
                isKnown(),
                "the model does not know the labels of " + Spelling.quote(name)
                        + "; give them (--values or --at, or Ratios.over or Ratios.at)");
        if (text || factor == null) {
            return levels;
        }
        // A level of numbers is named by its value, and a bin is found by halving the range.
        Map<Integer, Double> examples = new TreeMap<>();
        DoubleStream.concat(
                        levels.stream()
                                .mapToDouble(Levels::number)
                                .filter(x -> Double.isFinite(x) && !(hasRange() && extent.isBeyond(x))),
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

    private int level(double x) {
        return codes(numbers(new double[] {x}))[0];
    }

    /** Returns each value's level in the factor, or −1. */
    private int[] codes(Column values) {
        return Objects.requireNonNull(factor)
                .levels(name, Frame.of(values.size(), Map.of(name, values)))
                .orElseThrow()
                .codes();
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
                hasRange(),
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
                : codes(values);
        for (int i = 0; i < codes.length; i++) {
            if (codes[i] < 0) {
                throw new IllegalArgumentException(Spelling.quote(name) + ": "
                        + Spelling.unknown("level", String.valueOf(values.label(i)), levels));
            }
        }
        return Vectors.of(codes.length, i -> codes[i]);
    }

    /** Returns values as a table shows them: by the names of their levels, if those are the column's own. */
    public Column shown(Column values) {
        if (!isFactor()) {
            return values;
        }
        double[] at = positions(values);
        return Column.Labels.of(IntStream.range(0, at.length)
                .mapToObj(
                        i -> factor == null || transformed ? String.valueOf(values.label(i)) : levels.get((int) at[i]))
                .map(label ->
                        dates && Double.isFinite(Levels.number(label)) ? Spelling.date(Levels.number(label)) : label)
                .toArray(String[]::new));
    }
}
