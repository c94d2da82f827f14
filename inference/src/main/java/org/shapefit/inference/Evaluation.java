package org.shapefit.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Family;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.glm.internal.spi.Scored;
import org.shapefit.isotonic.Isotonic;
import org.shapefit.isotonic.IsotonicModel;
import org.shapefit.isotonic.internal.Sample;

/**
 * How well predictions match responses that the model was not fitted to. Each mean is weighted as the rows are, and a
 * binomial row counts as its trials. Immutable.
 *
 * <pre>{@code
 * double auc = CrossValidation.of(glm).run(table).auc().orElseThrow();
 * }</pre>
 */
public final class Evaluation {
    /** The rows that each model scored: one model's, or those of each fold's. */
    private final List<Scored> parts;

    private final Distribution law;
    private final int size;
    private final List<String> notes;

    Evaluation(List<Scored> parts, int size, List<String> notes) {
        this.parts = parts;
        this.size = size;
        this.notes = notes;
        law = parts.get(0).law();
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
        Weighting fitted = view.inputs().weighting();
        List<String> notes = new ArrayList<>();
        Function<@Nullable String, @Nullable String> present = column -> {
            if (column == null
                    || table.names().stream().map(ColumnNames::loose).anyMatch(ColumnNames.loose(column)::equals)) {
                return column;
            }
            notes.add("The fit weighted or counted its rows by " + Spelling.quote(column)
                    + ", which this table lacks, so here each has 1.");
            return null;
        };
        // A column that is named now serves only as it is named.
        String weighted =
                weights != null || Objects.equals(fitted.weights(), counts) ? weights : present.apply(fitted.weights());
        String counted =
                counts != null || Objects.equals(fitted.counts(), weights) ? counts : present.apply(fitted.counts());
        Weighting used = fitted.withWeights(weighted).withCounts(counted);
        return new Evaluation(List.of(view.scored(Access.get().frame(table), used)), table.rows(), notes);
    }

    /**
     * Judges any predicted means, with NaN for missing, by a family's deviance.
     *
     * @throws IllegalArgumentException if the lengths differ, a value is impossible, or the family is ordinal, censored
     *     or has a size to fit
     */
    public static Evaluation of(double[] predicted, double[] observed, Family family) {
        Distribution law = Access.get().law(family);
        Checks.require(
                !law.countsCases() && !(law.hasKnownDispersion() && law.ownParameters() > 0),
                "the " + family + " family needs a fitted model to be judged by");
        Checks.length("observed", observed, predicted.length);
        int[] rows = Vectors.which(observed.length, i -> !Double.isNaN(observed[i] + predicted[i]));
        for (int row : rows) {
            Checks.require(
                    law.fault(observed[row]) == null && !(law.takesTrials() && law.fault(predicted[row]) != null),
                    "row index " + row + " is impossible for the " + family + " family");
        }
        double[] y = Vectors.select(observed, rows);
        double[] eta = Vectors.of(y.length, k -> law.link().apply(predicted[rows[k]]));
        double[] ones = Vectors.filled(y.length, 1);
        double[] deviances = Vectors.of(y.length, k -> law.deviance(y[k], eta[k]));
        double[] losses =
                Vectors.of(y.length, k -> law.logLoss(y[k], eta[k], law.hasKnownDispersion() ? 1 : Double.NaN));
        int[] unscored = Vectors.which(observed.length, i -> !Double.isNaN(observed[i]) && Double.isNaN(predicted[i]));
        Scored scored =
                new Scored(law, rows, y, ones, Vectors.select(predicted, rows), deviances, losses, ones, unscored);
        return new Evaluation(List.of(scored), observed.length, List.of());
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
        parts.forEach(part -> Arrays.stream(rows.apply(part)).forEach(all::set));
        return all.cardinality();
    }

    private double[] all(Function<Scored, double[]> column) {
        return parts.stream().map(column).flatMapToDouble(Arrays::stream).toArray();
    }

    /** Returns each row's prediction, or the mean of those of its counted observations; NaN if it was not judged. */
    public double[] predictions() {
        double[] means = Vectors.filled(size, Double.NaN);
        double[] weights = new double[size];
        for (Scored part : parts) {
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
        double[] y = all(Scored::responses);
        double[] means = all(Scored::means);
        double[] weights = all(Scored::weights);
        return Vectors.dot(weights, Vectors.of(y.length, k -> function.applyAsDouble(y[k], means[k])))
                / Vectors.sum(weights);
    }

    /** Returns the sum of the rows' deviances, or losses. */
    public double deviance() {
        return Vectors.dot(all(Scored::weights), all(Scored::deviances));
    }

    /** Returns its mean. For a quantile that is the check loss. */
    public double meanDeviance() {
        return deviance() / Vectors.sum(all(Scored::weights));
    }

    /** Returns the root mean squared error; empty for censored times. */
    public OptionalDouble rmse() {
        return law.isCensored()
                ? OptionalDouble.empty()
                : OptionalDouble.of(Math.sqrt(mean((y, mean) -> (y - mean) * (y - mean))));
    }

    /**
     * Returns minus the mean log-likelihood of an observation, at the fitted dispersion; empty for a loss, and for the
     * quasi-Poisson family. A binomial observation is one trial, whose chance is kept 2⁻⁵² from 0 and 1.
     */
    public OptionalDouble logLoss() {
        double mean = Vectors.dot(all(Scored::observations), all(Scored::logLosses)) / observations();
        return Double.isNaN(mean) ? OptionalDouble.empty() : OptionalDouble.of(mean);
    }

    double observations() {
        return Vectors.sum(all(Scored::observations));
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
        double wins = 0;
        double pairs = 0;
        for (Scored part : Lists.filter(parts, own -> law.takesTrials() && own.rows().length > 0)) {
            Sample sorted =
                    Sample.of(part.means(), part.responses(), part.weights()).withoutTies();
            double below = 0;
            for (int k = 0; k < sorted.size(); k++) {
                double events = sorted.weights()[k] * sorted.y()[k];
                wins += events * (below + (sorted.weights()[k] - events) / 2);
                below += sorted.weights()[k] - events;
            }
            pairs += below * Vectors.dot(sorted.weights(), sorted.y());
        }
        return pairs > 0 ? OptionalDouble.of(wins / pairs) : OptionalDouble.empty();
    }

    /** Returns sentences on anything that limits trust in the figures. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(notes);
        if (unscored() > 0) {
            warnings.add(
                    Spelling.count(unscored(), "row")
                            + " could not be scored, for a missing predictor, an unseen level or an impossible transform. The figures leave them out.");
        }
        if (law.takesTrials() && parts.size() > 1 && auc().isEmpty()) {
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
                        .fit(all(Scored::means), all(Scored::responses), all(Scored::weights))
                        .model())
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
        BiConsumer<String, OptionalDouble> add =
                (name, value) -> value.ifPresent(number -> table.add(List.of(name, Spelling.rounded(number))));
        add.accept("RMSE", rmse());
        add.accept("Log loss", logLoss());
        add.accept("Brier score", brierScore());
        add.accept("AUC", auc());
        return Spelling.columns(table);
    }
}
