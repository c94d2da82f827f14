package org.shapefit.glm;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Lazy;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.RowReader;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.model.FittedModel;
import org.shapefit.glm.internal.scoring.Reasons;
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
    private final Lazy<Reasons> reasons;

    Scorer(FittedModel model) {
        this(model, new Lazy<>(() -> Optional.of(new Reasons(model.scoring(), null))));
    }

    private Scorer(FittedModel model, Lazy<Reasons> reasons) {
        this.reasons = reasons;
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
        return largestFirst(terms(), contributions(read(row)));
    }

    private static Map<String, Double> largestFirst(List<String> names, double[] parts) {
        Map<String, Double> reasons = new LinkedHashMap<>();
        IntStream.range(0, parts.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -Math.abs(parts[k])))
                .forEach(k -> reasons.merge(names.get(k), parts[k], Double::sum));
        return Collections.unmodifiableMap(reasons);
    }

    /**
     * Returns the scorer whose reasons are against a reference row, such as a typical approved applicant, and not
     * against the average of the fitted rows.
     *
     * @throws IllegalArgumentException also if the row has no score, or an {@linkplain #isUnbounded(Map) unbounded} one
     */
    public Scorer withBaseline(Map<String, ?> row) {
        return withBaseline(read(row));
    }

    /** Does the same with a table of one row. */
    public Scorer withBaseline(Table row) {
        Checks.require(row.rows() == 1, "the baseline must be one row, but the table has " + row.rows());
        return withBaseline(rows.row(model.predictor().matched(row.frame), 0));
    }

    private Scorer withBaseline(RowReader.Values row) {
        return new Scorer(model, Lazy.of(new Reasons(model.scoring(), row)));
    }

    private Reasons reasons() {
        return Objects.requireNonNull(reasons.get());
    }

    /**
     * Returns the linear predictor that reasons are measured from: a reference row's, or else the weighted mean over
     * the fitted rows, with any offsets and with random effects of 0.
     *
     * @throws IllegalArgumentException as {@link #reasons(Map)} does
     */
    public double baseline() {
        return reasons().baseline() + model.linkShift();
    }

    /**
     * Returns what each of the {@link #columns} adds to the linear predictor beyond the {@link #baseline}, the largest
     * in size first. All the terms and offsets in one column make one reason. One in several columns is shared among
     * them by Shapley's rule, so the reasons sum to the row's linear predictor less the baseline's. They are NaN for a
     * row that has no score.
     *
     * @throws IllegalArgumentException also for a term in over ten columns, or if an older model file does not hold the
     *     average that is needed
     */
    public Map<String, Double> reasons(Map<String, ?> row) {
        return largestFirst(columns, reasons().of(read(row)));
    }

    /** Returns the same in the order of the {@link #columns}. */
    public double[] reasons(double[] numbers, @Nullable String[] labels) {
        return reasons().of(reader.read(numbers, labels));
    }

    /** Returns the same for every row of a table, with a column of reasons for each of the {@link #columns}. */
    public Table reasons(Table table) {
        // This refuses a row as prediction does, with its place.
        double[] eta = model.etas(table.frame);
        Frame used = model.predictor().matched(table.frame);
        Reasons own = reasons();
        double[][] byColumn = Matrices.of(columns.size(), j -> Vectors.filled(eta.length, Double.NaN));
        Parallel.ranges(
                eta.length,
                Rows.BLOCK,
                (from, to) -> IntStream.range(from, to)
                        .filter(row -> !Double.isNaN(eta[row]))
                        .forEach(row -> {
                            double[] parts = own.of(rows.row(used, row));
                            IntStream.range(0, parts.length).forEach(j -> byColumn[j][row] = parts[j]);
                        }));
        Map<String, Column> named = new LinkedHashMap<>();
        IntStream.range(0, columns.size()).forEach(j -> named.put(columns.get(j), new Column.Numbers(byColumn[j])));
        return new Table(Frame.of(eta.length, named));
    }

    private RowReader.Values read(Map<String, ?> row) {
        return read(row, reader, columns);
    }

    /** Reads any of the formula's columns, given their reader. */
    RowReader.Values read(Map<String, ?> row, RowReader own, List<String> names) {
        return own.read(j -> {
            String name = names.get(j);
            return row.get(row.containsKey(name) ? name : key(name, List.copyOf(row.keySet())));
        });
    }

    private String key(String column, List<String> keys) {
        model.predictor().checkGiven(column, keys);
        return keys.get(ColumnNames.match(column, keys, model.predictor().variables()));
    }
}
