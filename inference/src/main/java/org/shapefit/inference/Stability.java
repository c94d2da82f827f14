package org.shapefit.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.RankedRows;
import org.shapefit.glm.internal.spi.TiedPredictions;
import org.shapefit.glm.internal.spi.Variable;
import org.shapefit.inference.internal.validation.Banding;
import org.shapefit.inference.internal.validation.FittedWeighting;

/**
 * Measures how far a population has moved between two tables, by the population stability index of a model's score and
 * of each variable. It needs no response. A row weighs its weight × count × trials × exposure. Immutable.
 *
 * <pre>{@code
 * double psi = Stability.of(model).run(development, recent).score().orElseThrow().psi();
 * }</pre>
 */
public final class Stability {
    private final @Nullable GlmModel model;
    private final @Nullable Function<Table, double[]> score;
    private final List<String> columns;
    private final Weighting weighting;
    private final @Nullable String exposure;
    private final int bands;

    /** The rows of one table that have a positive weight, and how many others have an unknown one. */
    private record Side(
            double[] weights, double[] scores, boolean hasExposure, List<Variable> variables, int dropped) {}

    private Stability(
            @Nullable GlmModel model,
            @Nullable Function<Table, double[]> score,
            List<String> columns,
            Weighting weighting,
            @Nullable String exposure,
            int bands) {
        this.model = model;
        this.score = score;
        this.columns = columns;
        this.weighting = weighting;
        this.exposure = exposure;
        this.bands = bands;
    }

    /**
     * Compares a model's prediction and its variables, with the fit's weights, counts and trials as far as each table
     * has them. With an offset such as log(exposure), the score is the rate and rows weigh their exposure.
     */
    public static Stability of(GlmModel model) {
        return new Stability(model, null, List.of(), Weighting.NONE, null, Banding.DEFAULT_BANDS);
    }

    /** Compares some columns. One of text is a factor. */
    public static Stability of(List<String> columns) {
        Checks.require(!columns.isEmpty(), "there is no column to compare");
        return new Stability(null, null, List.copyOf(columns), Weighting.NONE, null, Banding.DEFAULT_BANDS);
    }

    /** Compares those and any other model's predictions, such as {@code modelFile::predict}, with NaN for none. */
    public static Stability of(Function<Table, double[]> score, List<String> columns) {
        return new Stability(null, score, List.copyOf(columns), Weighting.NONE, null, Banding.DEFAULT_BANDS);
    }

    /** Also compares these columns, such as ones that the model does not read. */
    public Stability withColumns(List<String> more) {
        return new Stability(model, score, Lists.union(columns, more), weighting, exposure, bands);
    }

    /** Sets the number of bands of a number, at least 2; the default is 10. */
    public Stability withBands(int count) {
        return new Stability(model, score, columns, weighting, exposure, Checks.atLeast("bands", count, 2));
    }

    /** Names the column of weights in both tables. */
    public Stability withWeights(String column) {
        return new Stability(model, score, columns, weighting.withWeights(column), exposure, bands);
    }

    /** Names the column of how many identical rows each stands for. */
    public Stability withCounts(String column) {
        return new Stability(model, score, columns, weighting.withCounts(column), exposure, bands);
    }

    /** Names the column of binomial trials. */
    public Stability withTrials(String column) {
        return new Stability(model, score, columns, weighting.withTrials(column), exposure, bands);
    }

    /** Names the column of exposures. A model that has its own, as an offset, then refuses to run. */
    public Stability withExposure(String column) {
        return new Stability(model, score, columns, weighting, column, bands);
    }

    /**
     * Compares the tables, in bands that the baseline sets.
     *
     * @throws IllegalArgumentException naming the table, if a column is absent, a weight negative, or no row has weight
     */
    public StabilityResult run(Table baseline, Table current) {
        List<String> warnings = new ArrayList<>();
        Side before = side(baseline, "the baseline", warnings);
        Side after = side(current, "the current table", warnings);
        PopulationShift ofScore = model == null && score == null ? null : shiftOfScore(before, after);
        Map<String, PopulationShift> variables = new LinkedHashMap<>();
        for (int j = 0; j < before.variables.size(); j++) {
            Variable first = before.variables.get(j);
            Variable second = after.variables.get(j);
            if (first.levels().isEmpty() && hasValues(first) && hasValues(second)) {
                Checks.require(
                        kind(first).equals(kind(second)),
                        "column " + Spelling.quote(first.name()) + " holds " + kind(first) + " in the baseline, but "
                                + kind(second) + " in the current table");
            }
            variables.put(first.name(), new PopulationShift(first, before.weights, second, after.weights, bands));
        }
        List<String> resting = Stream.concat(Stream.ofNullable(ofScore), variables.values().stream())
                .filter(PopulationShift::restsOnEmptyBand)
                .map(shift -> Spelling.quote(shift.name()))
                .toList();
        if (!resting.isEmpty()) {
            warnings.add("A band is empty in one table for " + Spelling.list(resting) + ". Its share there is taken as "
                    + Spelling.rounded(PopulationShift.EMPTY_SHARE) + ", and the index depends on that choice.");
        }
        return new StabilityResult(
                ofScore,
                Collections.unmodifiableMap(variables),
                before.weights.length,
                after.weights.length,
                before.dropped + after.dropped,
                List.copyOf(warnings));
    }

    /** A score that is tied with one in the other table must fall in the same band. */
    private PopulationShift shiftOfScore(Side before, Side after) {
        double[] scores = TiedPredictions.restored(Vectors.concat(before.scores, after.scores));
        int first = before.scores.length;
        Function<double[], Variable> named =
                own -> Variable.of(before.hasExposure ? "predicted rate" : "prediction", new Column.Numbers(own));
        return new PopulationShift(
                named.apply(Arrays.copyOf(scores, first)),
                before.weights,
                named.apply(Arrays.copyOfRange(scores, first, scores.length)),
                after.weights,
                bands);
    }

    private static boolean hasValues(Variable variable) {
        Column column = variable.column();
        return Vectors.where(column.size(), column::isMissing).cardinality() < column.size();
    }

    private static String kind(Variable variable) {
        return variable.column() instanceof Column.Labels
                ? "text"
                : variable.column().dates() ? "dates" : "numbers";
    }

    private Side side(Table table, String called, List<String> warnings) {
        try {
            Frame frame = Access.get().frame(table);
            RankedRows ranked = model != null
                    ? Access.get().ranked(model, frame)
                    : RankedRows.of(
                            score == null
                                    ? new double[frame.size()]
                                    : Checks.length("the scores", score.apply(table), frame.size()),
                            List.of());
            Checks.require(
                    exposure == null || !ranked.hasExposure(),
                    "the model's offset is its exposure, so it takes no other");
            double[] weights = Vectors.product(weights(table, called, warnings), ranked.exposures());
            int[] rows = Vectors.which(weights.length, row -> weights[row] > 0);
            Checks.require(rows.length > 0, "no row has a positive weight");
            int dropped = Vectors.which(weights.length, row -> Double.isNaN(weights[row])).length;
            if (dropped > 0) {
                warnings.add("In " + called + ", the weight, count, trials or exposure of "
                        + Spelling.count(dropped, "row") + " is missing or impossible. The figures leave them out.");
            }
            int unscored = Vectors.which(rows.length, k -> Double.isNaN(ranked.rates()[rows[k]])).length;
            if (unscored > 0) {
                warnings.add("In " + called + ", " + Spelling.count(unscored, "row")
                        + " could not be scored, for a missing predictor, an unseen level or an impossible transform."
                        + " The score's index has them as its band of missing values.");
            }
            List<Variable> variables = new ArrayList<>(ranked.variables());
            for (String name : columns) {
                if (variables.stream().noneMatch(known -> known.name().equals(name))) {
                    variables.add(Variable.of(name, frame.column(name)));
                }
            }

            return new Side(
                    Vectors.select(weights, rows),
                    Vectors.select(ranked.rates(), rows),
                    ranked.hasExposure(),
                    Lists.map(variables, variable -> variable.select(rows)),
                    dropped);
        } catch (IllegalArgumentException fault) {
            throw new IllegalArgumentException("in " + called + ": " + fault.getMessage(), fault);
        }
    }

    /** Returns each row's weight × count × trials, times any exposure that was named; NaN if one is missing. */
    private double[] weights(Table table, String called, List<String> warnings) {
        Frame frame = Access.get().frame(table);
        List<String> named =
                Stream.concat(weighting.columns(), Stream.ofNullable(exposure)).toList();
        Weighting fitted = model == null
                ? Weighting.NONE
                : FittedWeighting.without(Access.get().view(model).inputs().weighting(), named);
        Weighting used = FittedWeighting.in(table, called, fitted, weighting.weights(), weighting.counts(), warnings);
        double[] weights = used.counts() == null ? frame.numbersOrOnes(null) : frame.counts(used.counts());
        for (String column : new @Nullable String[] {used.weights(), weighting.trials(), exposure}) {
            weights = column == null ? weights : Vectors.product(weights, frame.weights(column));
        }
        Expression trials = model == null || weighting.trials() != null
                ? null
                : Access.get().trials(model);
        if (trials == null
                || trials.columns()
                        .anyMatch(name -> ColumnNames.isAmong(name, named)
                                || FittedWeighting.present(table, called, name, warnings) == null)) {
            return weights;
        }
        trials.columns().forEach(frame::weights);
        return Vectors.product(weights, trials.compute(frame));
    }
}
