package org.shapefit.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.CentileModel;
import org.shapefit.glm.Family;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.CentileView;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.glm.internal.spi.Scored;
import org.shapefit.glm.internal.spi.Variable;
import org.shapefit.inference.internal.validation.Banding;
import org.shapefit.inference.internal.validation.FittedWeighting;
import org.shapefit.inference.internal.validation.GivenPredictions;
import org.shapefit.inference.internal.validation.JudgedRows;
import org.shapefit.inference.internal.validation.Layouts;
import org.shapefit.isotonic.BrierParts;
import org.shapefit.isotonic.Isotonic;
import org.shapefit.isotonic.IsotonicModel;

/**
 * How well predictions match responses that the model was not fitted to. Each mean is weighted as the rows are, and a
 * binomial row counts as its trials. Immutable.
 *
 * <pre>{@code
 * double auc = CrossValidation.of(glm).run(table).auc().orElseThrow();
 * }</pre>
 */
public final class Evaluation {
    private final JudgedRows judged;
    private final Distribution law;
    private final int size;
    private final List<String> notes;

    Evaluation(List<Scored> parts, int size, List<String> notes) {
        judged = new JudgedRows(parts);
        this.size = size;
        this.notes = notes;
        law = judged.law();
        Checks.require(rows() > 0, "there is nothing to judge: no row has both a response and a prediction");
    }

    /**
     * Judges a model on a table with its response, and with the columns of weights and counts that it was fitted with,
     * as far as the table has them. A row with an unseen level is counted, not refused.
     *
     * @throws IllegalArgumentException if a column is absent, a response impossible, or no row can be scored
     */
    public static Evaluation of(GlmModel model, Table table) {
        return of(model, table, null, null);
    }

    /** Does the same with the rows' weights in a column. */
    public static Evaluation of(GlmModel model, Table table, String weights) {
        return of(model, table, weights, null);
    }

    /** Does the same with their weights, their counts or both in other columns than the fit's; null is the fit's. */
    public static Evaluation of(GlmModel model, Table table, @Nullable String weights, @Nullable String counts) {
        ModelView view = Access.get().view(model);
        List<String> notes = new ArrayList<>();
        Weighting used = FittedWeighting.in(table, "this table", view.inputs().weighting(), weights, counts, notes);
        return new Evaluation(List.of(view.scored(Access.get().frame(table), used)), table.rows(), notes);
    }

    /**
     * Judges each level of some centiles, lowest first, on a table with their response. The columns of weights and
     * counts are the fit's where they are null. It throws as {@link #of(GlmModel, Table)} does.
     */
    public static List<Evaluation> ofCentiles(
            CentileModel model, Table table, @Nullable String weights, @Nullable String counts) {
        CentileView view = Access.get().centiles(model);
        List<String> notes = new ArrayList<>();
        Weighting used =
                FittedWeighting.in(table, "this table", view.terms().inputs().weighting(), weights, counts, notes);
        return Lists.map(
                view.scored(Access.get().frame(table), used),
                level -> new Evaluation(List.of(level), table.rows(), notes));
    }

    /**
     * Judges any predicted means, with NaN for missing, by a family's deviance.
     *
     * @throws IllegalArgumentException if the lengths differ, a value is impossible, or the family is ordinal, censored
     *     or has a size or a power to fit
     */
    public static Evaluation of(double[] predicted, double[] observed, Family family) {
        return of(predicted, observed, Vectors.filled(predicted.length, 1), family);
    }

    /**
     * Does the same with a weight for each row: the product of any weight, count and trials. With trials, the observed
     * value is the share of successes. A row of weight 0 is no row.
     */
    public static Evaluation of(double[] predicted, double[] observed, double[] weights, Family family) {
        return new Evaluation(
                List.of(GivenPredictions.scored(predicted, observed, weights, family)), observed.length, List.of());
    }

    /** Returns the number of rows judged. */
    public int rows() {
        return distinct(Scored::rows);
    }

    /**
     * Returns the number that have a response but could not be scored, for a missing predictor, an unseen level or an
     * impossible transform.
     */
    public int unscored() {
        return distinct(Scored::unscored);
    }

    private int distinct(Function<Scored, int[]> rows) {
        BitSet all = new BitSet();
        judged.parts().forEach(part -> Arrays.stream(rows.apply(part)).forEach(all::set));
        return all.cardinality();
    }

    /** Returns each row's prediction, or the mean of those of its counted observations; NaN if it was not judged. */
    public double[] predictions() {
        double[] means = Vectors.filled(size, Double.NaN);
        double[] weights = new double[size];
        for (Scored part : judged.parts()) {
            for (int k = 0; k < part.rows().length; k++) {
                int row = part.rows()[k];
                weights[row] += part.weights()[k];
                means[row] = Double.isNaN(means[row])
                        ? part.means()[k]
                        : means[row] + (part.means()[k] - means[row]) * part.weights()[k] / weights[row];
            }
        }
        return means;
    }

    /** Returns the weighted mean of a function of the response and its prediction. */
    private double mean(DoubleBinaryOperator function) {
        double[] y = judged.all(Scored::responses);
        double[] means = judged.all(Scored::means);
        double[] weights = judged.all(Scored::weights);
        return Vectors.dot(weights, Vectors.of(y.length, k -> function.applyAsDouble(y[k], means[k])))
                / Vectors.sum(weights);
    }

    /**
     * Returns the share of the responses that lie strictly below their predictions; a quantile's should be its level.
     */
    public double shareBelow() {
        return mean((y, predicted) -> y < predicted ? 1 : 0);
    }

    /** Returns the sum of the rows' deviances, or losses. */
    public double deviance() {
        return Vectors.dot(judged.all(Scored::weights), judged.all(Scored::deviances));
    }

    /** Returns its mean. For a quantile that is the check loss. */
    public double meanDeviance() {
        return deviance() / Vectors.sum(judged.all(Scored::weights));
    }

    /** Returns the root mean squared error; empty for censored times and matched sets. */
    public OptionalDouble rmse() {
        return law.isCensored() || law.isPartial()
                ? OptionalDouble.empty()
                : OptionalDouble.of(Math.sqrt(mean((y, mean) -> (y - mean) * (y - mean))));
    }

    /**
     * Returns minus the mean log-likelihood of an observation, at the fitted dispersion; empty for a loss, and for the
     * quasi-Poisson family. A binomial observation is one trial, whose chance is kept 2⁻⁵² from 0 and 1.
     */
    public OptionalDouble logLoss() {
        double mean = Vectors.dot(judged.all(Scored::observations), judged.all(Scored::logLosses)) / observations();
        return Double.isNaN(mean) ? OptionalDouble.empty() : OptionalDouble.of(mean);
    }

    double observations() {
        return Vectors.sum(judged.all(Scored::observations));
    }

    /** Returns the mean squared error of a probability against its outcome, for a binomial response. */
    public OptionalDouble brierScore() {
        return law.takesTrials()
                ? OptionalDouble.of(mean((y, p) -> y * (1 - p) * (1 - p) + (1 - y) * p * p))
                : OptionalDouble.empty();
    }

    /**
     * Returns the chance that an event has a higher prediction than a non-event, with ties as half; empty unless the
     * response is binomial and has both. Only the rows of one fold are compared, since to leave out more events lowers
     * all of a fold's predictions (Forman and Scholz, 2010).
     */
    public OptionalDouble auc() {
        double area = law.takesTrials() ? judged.auc() : Double.NaN;
        return Double.isNaN(area) ? OptionalDouble.empty() : OptionalDouble.of(area);
    }

    /**
     * Returns {@link org.shapefit.glm.GlmFit#concordance}, from the pairs within each fold; empty unless the family is
     * Cox or conditional.
     */
    public OptionalDouble concordance() {
        double[] pairs = judged.parts().stream()
                .map(Scored::pairs)
                .reduce((first, second) -> Vectors.step(first, 1, second))
                .orElseThrow();
        return pairs[1] > 0 ? OptionalDouble.of(pairs[0] / pairs[1]) : OptionalDouble.empty();
    }

    /**
     * Returns the gains curve of all the rows together. A binomial response is ranked by its probability, and any other
     * by its rate. It is empty for an ordinal or censored response, if one is negative, or if all are 0.
     */
    public Optional<Gains> gains() {
        return Gains.of(judged);
    }

    /**
     * Returns the Gini coefficient. For a binomial response it is 2 {@link #auc} − 1. For counts and amounts it is
     * twice the area between the {@link #gains} curve and the diagonal. Over folds, it is the {@link #normalisedGini}
     * times the greatest Gini that all the rows allow, and it is empty when that is.
     */
    public OptionalDouble gini() {
        return normalisedGini().stream()
                .map(share -> law.takesTrials() ? share : share * Gains.greatestGini(judged))
                .findAny();
    }

    /**
     * Returns the Gini as a share of what ranking by the responses themselves would give, which the binomial one is
     * already. Like the AUC it compares only rows of one fold. It is empty without {@link #gains}, or if no fold has
     * two different responses.
     */
    public OptionalDouble normalisedGini() {
        return law.takesTrials() ? auc().stream().map(area -> 2 * area - 1).findAny() : Gains.normalisedGini(judged);
    }

    /**
     * Returns the Kolmogorov–Smirnov statistic: the widest gap between the distributions of the prediction among events
     * and among non-events. It is empty unless the response is binomial and has both.
     */
    public OptionalDouble ks() {
        return law.takesTrials() ? gains().map(Gains::ks).orElse(OptionalDouble.empty()) : OptionalDouble.empty();
    }

    /**
     * Returns actual against expected, and the lift, in this many bands of the predicted rate, the highest first.
     *
     * @throws IllegalArgumentException for censored times, or fewer than 2 bands
     */
    public ActualExpected byPrediction(int bands) {
        Banding rising = Banding.ofNumbers(judged.rates(), judged.exposures(), bands, false);
        return new ActualExpected(
                judged.hasExposure() ? "predicted rate" : "prediction", judged, rising.reversed(), true);
    }

    /** Returns the same for each column that the model's terms read. It throws as {@link #byPrediction} does. */
    public Map<String, ActualExpected> byVariable(int bands) {
        Map<String, ActualExpected> tables = new LinkedHashMap<>();
        judged.variables().forEach(runs -> tables.put(runs.get(0).name(), by(runs, bands)));
        return Collections.unmodifiableMap(tables);
    }

    /**
     * Returns the same for any column of the table that was judged, such as one that the model leaves out.
     *
     * @throws IllegalArgumentException also if the table has another number of rows, or no such column
     */
    public ActualExpected byColumn(Table table, String column, int bands) {
        Checks.require(
                table.rows() == size,
                "the table has " + Spelling.count(table.rows(), "row") + ", but the one judged had " + size);
        Variable whole = Variable.of(column, Access.get().frame(table).column(column));
        return by(Lists.map(judged.parts(), part -> whole.select(part.rows())), bands);
    }

    private ActualExpected by(List<Variable> runs, int bands) {
        return new ActualExpected(runs.get(0).name(), judged, Banding.of(runs, judged.exposures(), bands), false);
    }

    /** Returns the figures of each fold that has a row to judge, by its number from 1. A single model has no folds. */
    public Map<Integer, Evaluation> folds() {
        List<Scored> parts = judged.parts();
        Map<Integer, Evaluation> folds = new LinkedHashMap<>();
        for (int k = 0; parts.size() > 1 && k < parts.size(); k++) {
            if (parts.get(k).rows().length > 0) {
                folds.put(k + 1, new Evaluation(List.of(parts.get(k)), size, List.of()));
            }
        }
        return Collections.unmodifiableMap(folds);
    }

    /** Returns sentences on anything that limits trust in the figures. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(notes);
        int contradicted =
                judged.parts().stream().mapToInt(Scored::contradicted).sum();
        if (contradicted > 0) {
            warnings.add(
                    "The fit rules out the outcome of " + Spelling.count(contradicted, "row")
                            + ", since a coefficient is at infinity. So the deviance and log loss are truly infinite, and their figures arbitrary. Use Firth's penalty, or join rare levels.");
        }
        if (unscored() > 0) {
            warnings.add(
                    Spelling.count(unscored(), "row")
                            + " could not be scored, for a missing predictor, an unseen level or an impossible transform. The figures leave them out.");
        }
        if (law.takesTrials() && judged.parts().size() > 1 && auc().isEmpty()) {
            warnings.add("There is no AUC, since no fold has both an event and a non-event; use fewer folds.");
        }
        return warnings;
    }

    /**
     * Returns the reliability curve: the isotonic regression of the outcomes on the predicted probabilities
     * (Dimitriadis, Gneiting and Jordan, 2021).
     */
    public Optional<IsotonicModel> reliability() {
        return law.takesTrials()
                ? Optional.of(Isotonic.of(Shape.INCREASING)
                        .fit(judged.all(Scored::means), judged.all(Scored::responses), judged.all(Scored::weights))
                        .model())
                : Optional.empty();
    }

    /** Returns the parts of the Brier score that go with that curve, for a binomial response. */
    public Optional<BrierParts> brierParts() {
        return law.takesTrials()
                ? Optional.of(BrierParts.of(
                        judged.all(Scored::means), judged.all(Scored::responses), judged.all(Scored::weights)))
                : Optional.empty();
    }

    /** Returns the figures that suit the family, as a table. The layout may change. */
    @Override
    public String toString() {
        List<List<String>> table = new ArrayList<>(List.of(
                List.of("Rows judged", String.valueOf(rows())),
                List.of("Rows that could not be scored", String.valueOf(unscored())),
                List.of(law.isLoss() ? "Loss" : "Deviance", Spelling.rounded(deviance())),
                List.of(law.isLoss() ? "Mean loss" : "Mean deviance", Spelling.rounded(meanDeviance()))));
        table.addAll(Layouts.figureRows(this));
        return Spelling.columns(table);
    }
}
