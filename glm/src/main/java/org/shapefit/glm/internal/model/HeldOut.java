package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Polynomial;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.design.ColumnUse;
import org.shapefit.glm.internal.design.CompleteRows;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.formula.FormulaParser;
import org.shapefit.glm.internal.formula.FormulaSpec;
import org.shapefit.glm.internal.response.Comparisons;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.Scored;
import org.shapefit.glm.internal.spi.TiedPredictions;

/** Sets a fitted model's predictions beside the responses of other rows. */
public final class HeldOut {
    private static final String POSITION = Frame.MARK + Frame.MARK;

    /**
     * A row at an infinite η has a deviance of nearly 0 if its outcome is the predicted one, and else far above this.
     */
    private static final double CONTRADICTED = 1;

    private HeldOut() {}

    /** Returns the model of the response alone. */
    static ModelSpec response(FittedModel model, Weighting weighting) {
        ModelSpec spec = response(model);
        Checks.require(
                spec.formula().response().parts().noneMatch(Polynomial.class::isInstance),
                "a model of a scaled response cannot be judged on other rows; scale the column beforehand");
        return spec.withResponse(model.law(), weighting);
    }

    private static ModelSpec response(FittedModel model) {
        FormulaSpec formula = FormulaParser.parse(model.formula());
        return ModelSpec.of(formula.withIntercept(true).withTerms(List.of()).withOffsets(List.of()), model.law());
    }

    /** Returns the levels that a model's response names in a column. */
    static List<Levels> responseLevels(FittedModel model, String column) {
        return ColumnUse.namedLevels(response(model), column);
    }

    /** Returns each row's response, as the formula transforms it; NaN where it is missing. */
    static double[] responses(FittedModel model, Frame table) {
        ModelSpec spec = response(model, Weighting.NONE);
        Frame used = read(model, spec, table.only(spec.columns()));
        BitSet missing = CompleteRows.of(spec).incomplete(used);
        return Frame.spread(spec.outcome().variable().evaluate(used.without(missing)), missing);
    }

    private static Frame read(FittedModel model, ModelSpec response, Frame columns) {
        return ColumnUse.read(
                response,
                model.inputs().matched(columns, column -> ColumnUse.namedLevels(response, column)),
                new ArrayList<>());
    }

    /** Returns the trials of a model's fitted rows, if they had any. */
    public static @Nullable Expression trials(FittedModel model) {
        return response(model)
                .withResponse(model.law(), model.inputs().weighting())
                .trials();
    }

    /** Scores some rows of a table, but for those that the model cannot, or that a function of each block names. */
    static Scored of(
            FittedModel model, Frame table, int[] chosen, Weighting weighting, Function<Frame, BitSet> unknown) {
        Checks.require(
                !RatedRows.predictsPoints(model),
                "a scorecard's points are no prediction of the response; judge its banded model instead (--save-banded, or Scorecard.model)");
        ModelSpec spec = response(model, weighting);
        Outcome outcome = spec.outcome();
        Law law = model.law();
        Frame used = read(model, spec, table.only(spec.columns()).select(chosen))
                .with(POSITION, new Column.Numbers(Vectors.of(chosen.length, k -> chosen[k])));
        Frame complete = used.without(CompleteRows.of(spec).incomplete(used));
        // A level of the response that the fit did not see has no probability.
        double[] codes = law.levels().isEmpty()
                ? new double[complete.size()]
                : outcome.variable().compute(complete);
        Frame known = outcome.informative(complete.select(where(codes, false)));
        Frame rows = table.select(positions(known));
        double[] eta = model.etas(rows, unknown);
        int[] scored = where(eta, false);
        Frame judged = known.select(scored);
        Frame scoredRows = rows.select(scored);
        Observations observed = outcome.read(judged);
        double[] y = observed.y();
        double[] own = Vectors.select(eta, scored);
        double[] means = Vectors.map(own, law::mean);
        // Under least squares the effect of an unseen group is one more normal error.
        Effect whole = model.linearPredictor();
        double[] added = law.isLeastSquares() && whole.isRandom()
                ? model.predictor().map(scoredRows, whole::unseenVariances)
                : new double[y.length];
        boolean perWeight = law.hasKnownDispersion() || law.takesTrials();
        double[] dispersions =
                Vectors.of(y.length, k -> perWeight ? 1 : model.dispersion() / observed.weightOfOne(k) + added[k]);
        // Rows that are compared within sets are compared with the other held-out rows.
        Optional<Comparisons> sets = y.length == 0 ? Optional.empty() : law.comparisons(judged, observed);
        Optional<double[]> losses = sets.map(found -> found.at(own).losses())
                .map(all -> Vectors.of(y.length, k -> all[k] / observed.weights()[k]));
        double[] deviances = losses.map(each -> Vectors.scaled(2, each))
                .orElseGet(() -> Vectors.of(y.length, k -> law.deviance(observed, k, own[k])));
        IntStream unscored = Stream.of(complete.select(where(codes, true)), known.select(where(eta, true)))
                .flatMapToInt(part -> Arrays.stream(positions(part)));
        return new Scored(
                law,
                positions(judged),
                y,
                observed.weights(),
                // Binomial rows are ranked by their means, and all others by their rates.
                law.takesTrials() ? TiedPredictions.restored(means) : means,
                deviances,
                losses.orElseGet(() -> Vectors.of(y.length, k -> law.logLoss(observed, k, own[k], dispersions[k]))),
                perWeight ? observed.weights() : observed.counts(),
                unscored.toArray(),
                Exposure.ranked(model, scoredRows, own),
                (int) Arrays.stream(model.unboundedRows(scoredRows))
                        .filter(k -> deviances[k] > CONTRADICTED && (!law.isPartial() || own[k] < 0))
                        .count(),
                sets.map(found -> found.concordance(own)).orElse(new double[2]));
    }

    private static int[] where(double[] values, boolean missing) {
        return Vectors.which(values.length, row -> Double.isNaN(values[row]) == missing);
    }

    private static int[] positions(Frame rows) {
        return Arrays.stream(rows.numbers(POSITION)).mapToInt(row -> (int) row).toArray();
    }
}
