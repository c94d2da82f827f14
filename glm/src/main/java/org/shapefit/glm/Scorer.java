package org.shapefit.glm;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.model.FittedModel;
import org.shapefit.glm.internal.scoring.RowModel;

/**
 * Scores one row at a time, as {@link GlmModel#predict} would, and gives the reasons for a score. Immutable, and safe
 * to share between threads. A missing value gives NaN, unless the model has missing levels.
 *
 * <pre>{@code
 * Scorer scorer = model.scorer();
 * double risk = scorer.score(Map.of("income", 52_000, "region", "north"));
 * }</pre>
 *
 * <p>A map may hold numbers, text, booleans, a {@link LocalDate}, {@link LocalDateTime} or {@link Instant}, and null
 * for missing. Arrays are in the order of {@link #columns}, with dates as days since 1970 and NaN for missing; a label
 * that is not null takes the place of its number. Every method throws {@link IllegalArgumentException} for an absent
 * column, an array of another length, or a value that {@code predict} refuses.
 */
public final class Scorer {
    private static final double MILLISECONDS_A_DAY = 86_400_000;

    private final FittedModel model;
    private final RowModel rows;
    private final List<String> columns;
    private final @Nullable String[] noLabels;
    private final int[] terms;
    private final double[] means;

    Scorer(FittedModel model) {
        this.model = model;
        rows = new RowModel(model.scoring());
        columns = model.predictor().columns();
        noLabels = new String[columns.size()];
        terms = Vectors.which(
                model.predictor().terms().size(),
                t -> !model.predictor().terms().get(t).variables().isEmpty());
        means = Vectors.of(terms.length, k -> model.term(terms[k]).mean());
    }

    /** Returns the columns that it reads, in the order that arrays must have. */
    public List<String> columns() {
        return columns;
    }

    /** Returns the labels of the terms, in the order of their contributions. */
    public List<String> terms() {
        return Arrays.stream(terms)
                .mapToObj(t -> model.predictor().terms().get(t).label())
                .toList();
    }

    /** Returns the mean for a row of numbers. */
    public double score(double[] numbers) {
        return score(numbers, noLabels);
    }

    /** Returns the mean for a row of numbers and labels. */
    public double score(double[] numbers, @Nullable String[] labels) {
        check(numbers, labels);
        return model.law().mean(rows.eta(numbers, labels));
    }

    /** Returns the mean for a row by its columns' names. */
    public double score(Map<String, ?> row) {
        @Nullable String[] labels = new String[columns.size()];
        return score(read(row, labels), labels);
    }

    /**
     * Returns what each of the {@link #terms} adds to the linear predictor, beyond its mean over the fitted rows, as
     * {@link FittedTerm} does.
     */
    public double[] contributions(double[] numbers, @Nullable String[] labels) {
        check(numbers, labels);
        return Vectors.of(terms.length, k -> rows.term(terms[k], numbers, labels) - means[k]);
    }

    /** Returns the same by the terms' labels, the largest in size first. */
    public Map<String, Double> contributions(Map<String, ?> row) {
        @Nullable String[] labels = new String[columns.size()];
        double[] parts = contributions(read(row, labels), labels);
        List<String> names = terms();
        Map<String, Double> reasons = new LinkedHashMap<>();
        IntStream.range(0, parts.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -Math.abs(parts[k])))
                .forEach(k -> reasons.merge(names.get(k), parts[k], Double::sum));
        return Collections.unmodifiableMap(reasons);
    }

    private void check(double[] numbers, @Nullable String[] labels) {
        if (numbers.length != noLabels.length || labels.length != noLabels.length) {
            throw new IllegalArgumentException(
                    "each array needs one entry for each of the columns " + Spelling.list(columns));
        }
    }

    private double[] read(Map<String, ?> row, @Nullable String[] labels) {
        double[] numbers = new double[labels.length];
        for (int j = 0; j < numbers.length; j++) {
            String name = columns.get(j);
            Object value = row.get(row.containsKey(name) ? name : key(name, List.copyOf(row.keySet())));
            labels[j] = value instanceof CharSequence || value instanceof Boolean || value instanceof Enum
                    ? value.toString()
                    : null;
            numbers[j] = value == null || labels[j] != null ? Double.NaN : number(name, value);
        }
        return numbers;
    }

    private String key(String column, List<String> keys) {
        return keys.get(ColumnNames.match(column, keys, model.predictor().variables()));
    }

    private static double number(String column, Object value) {
        if (value instanceof Number number) {
            return number.doubleValue();
        }
        if (value instanceof LocalDate date) {
            return (double) date.toEpochDay();
        }
        if (value instanceof LocalDateTime time) {
            return number(column, time.toInstant(ZoneOffset.UTC));
        }
        if (value instanceof Instant instant) {
            return instant.toEpochMilli() / MILLISECONDS_A_DAY;
        }
        throw new IllegalArgumentException(Spelling.quote(column) + " is a "
                + value.getClass().getName() + ", but must be a number, text, a boolean or a date");
    }
}
