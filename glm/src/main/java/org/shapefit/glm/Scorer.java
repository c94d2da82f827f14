package org.shapefit.glm;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.data.RowReader;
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
 * <p>A map holds what each column held in the fit: numbers, text, booleans, or dates of {@code java.time}, with null
 * for missing. Text is read as the fit read its file. Arrays are in the order of {@link #columns}, with dates as days
 * since 1970 and NaN for missing; a label that is not null takes the place of its number. Every method throws
 * {@link IllegalArgumentException} for an absent column, an array of another length, a value of the wrong type, or one
 * that {@code predict} refuses.
 */
public final class Scorer {

    private final FittedModel model;
    private final RowModel rows;
    private final RowReader reader;
    private final List<String> columns;
    private final @Nullable String[] noLabels;
    private final int[] terms;
    private final double[] means;

    Scorer(FittedModel model) {
        this.model = model;
        rows = new RowModel(model.scoring());
        columns = model.predictor().columns();
        reader = new RowReader(Lists.map(columns, model::rule));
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
        return score(reader.read(numbers, labels));
    }

    /** Returns the mean for a row by its columns' names. */
    public double score(Map<String, ?> row) {
        return score(read(row));
    }

    private double score(RowReader.Values row) {
        return model.law().mean(rows.eta(row.numbers(), row.labels()));
    }

    /**
     * Says whether a row has a number or a date outside those that the model was fitted to, so that its score is
     * extrapolated. It is false for a row that has no score because of a gap. An older model file knows only the ranges
     * of its curves.
     */
    public boolean isBeyondData(double[] numbers, @Nullable String[] labels) {
        return isBeyondData(reader.read(numbers, labels));
    }

    /** Says the same of a row by its columns' names. */
    public boolean isBeyondData(Map<String, ?> row) {
        return isBeyondData(read(row));
    }

    private boolean isBeyondData(RowReader.Values row) {
        return model.beyondData(row.frame(columns))[0] == 1;
    }

    /**
     * Says whether a row's score rests on a coefficient that has no finite estimate, as that of a level with no events
     * does. Such a score is at its limit only because the fit stopped there. An older model file does not know.
     */
    public boolean isUnbounded(double[] numbers, @Nullable String[] labels) {
        return rows.isUnbounded(reader.read(numbers, labels));
    }

    /** Says the same of a row by its columns' names. */
    public boolean isUnbounded(Map<String, ?> row) {
        return rows.isUnbounded(read(row));
    }

    /**
     * Returns what each of the {@link #terms} adds to the linear predictor, beyond its mean over the fitted rows, as
     * {@link FittedTerm} does. Rows that are fitted at an infinite linear predictor are left out of that mean.
     */
    public double[] contributions(double[] numbers, @Nullable String[] labels) {
        return contributions(reader.read(numbers, labels));
    }

    private double[] contributions(RowReader.Values row) {
        BitSet whole = rows.unboundedTerms(row);
        return Vectors.of(
                terms.length, k -> rows.term(terms[k], whole.get(terms[k]), row.numbers(), row.labels()) - means[k]);
    }

    /** Returns the same by the terms' labels, the largest in size first. */
    public Map<String, Double> contributions(Map<String, ?> row) {
        double[] parts = contributions(read(row));
        List<String> names = terms();
        Map<String, Double> reasons = new LinkedHashMap<>();
        IntStream.range(0, parts.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -Math.abs(parts[k])))
                .forEach(k -> reasons.merge(names.get(k), parts[k], Double::sum));
        return Collections.unmodifiableMap(reasons);
    }

    private RowReader.Values read(Map<String, ?> row) {
        return reader.read(j -> {
            String name = columns.get(j);
            return row.get(row.containsKey(name) ? name : key(name, List.copyOf(row.keySet())));
        });
    }

    private String key(String column, List<String> keys) {
        return keys.get(ColumnNames.match(column, keys, model.predictor().variables()));
    }
}
