package org.shapefit.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Family;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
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
    private final Distribution law;
    private final Scored scored;
    private final int size;

    Evaluation(Distribution law, Scored scored, int size) {
        Checks.require(
                scored.rows().length > 0, "there is nothing to judge: no row has both a response and a prediction");
        this.law = law;
        this.scored = scored;
        this.size = size;
    }

    /**
     * Judges a model on a table with its response. A row with an unseen level is counted, not refused.
     *
     * @throws IllegalArgumentException if a column is absent, a response impossible, or no row can be scored
     */
    public static Evaluation of(GlmModel model, Table table) {
        return judged(model, table, null);
    }

    /** Does the same with the rows' weights in a column. */
    public static Evaluation of(GlmModel model, Table table, String weights) {
        return judged(model, table, weights);
    }

    private static Evaluation judged(GlmModel model, Table table, @Nullable String weights) {
        ModelView view = Access.get().view(model);
        return new Evaluation(view.law(), view.scored(Access.get().frame(table), weights), table.rows());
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
        int[] rows = IntStream.range(0, observed.length)
                .filter(i -> !Double.isNaN(observed[i] + predicted[i]))
                .toArray();
        for (int row : rows) {
            Checks.require(
                    law.fault(observed[row]) == null && !(law.takesTrials() && law.fault(predicted[row]) != null),
                    "row index " + row + " is impossible for the " + family + " family");
        }
        int responses =
                (int) Arrays.stream(observed).filter(y -> !Double.isNaN(y)).count();
        return new Evaluation(
                law,
                new Scored(
                        rows,
                        Vectors.select(observed, rows),
                        Vectors.filled(rows.length, 1),
                        Vectors.select(predicted, rows),
                        Vectors.of(
                                rows.length,
                                k -> law.deviance(observed[rows[k]], law.link().apply(predicted[rows[k]]))),
                        responses - rows.length),
                observed.length);
    }

    /** Returns the number of rows judged. */
    public int rows() {
        return scored.rows().length;
    }

    /**
     * Returns the number that have a response but could not be scored, for a missing predictor, an unseen level or an
     * impossible transform.
     */
    public int unscored() {
        return scored.unscored();
    }

    /** Returns each row's prediction; NaN if it was not judged. */
    public double[] predictions() {
        double[] all = Vectors.filled(size, Double.NaN);
        IntStream.range(0, rows()).forEach(k -> all[scored.rows()[k]] = scored.means()[k]);
        return all;
    }

    private double mean(IntToDoubleFunction value) {
        return Vectors.dot(scored.weights(), Vectors.of(rows(), value)) / Vectors.sum(scored.weights());
    }

    /** Returns the sum of the rows' deviances, or losses. */
    public double deviance() {
        return Vectors.dot(scored.weights(), scored.deviances());
    }

    /** Returns its mean. For a quantile that is the check loss. */
    public double meanDeviance() {
        return mean(k -> scored.deviances()[k]);
    }

    /** Returns the root mean squared error; empty for censored times. */
    public OptionalDouble rmse() {
        return law.isCensored()
                ? OptionalDouble.empty()
                : OptionalDouble.of(Math.sqrt(mean(k -> Math.pow(scored.responses()[k] - scored.means()[k], 2))));
    }

    private OptionalDouble ofProbabilities(DoubleBinaryOperator loss) {
        return law.takesTrials()
                ? OptionalDouble.of(mean(k -> loss.applyAsDouble(scored.responses()[k], scored.means()[k])))
                : OptionalDouble.empty();
    }

    /**
     * Returns the mean of minus the log probability of what happened, for a binomial or ordinal response. A binomial's
     * is kept 2⁻⁵² from 0 and 1.
     */
    public OptionalDouble logLoss() {
        DoubleUnaryOperator log = p -> Math.log(Math.max(Math.ulp(1.0), p));
        return law.levels().isEmpty()
                ? ofProbabilities((y, p) -> -y * log.applyAsDouble(p) - (1 - y) * log.applyAsDouble(1 - p))
                : OptionalDouble.of(meanDeviance() / 2);
    }

    /** Returns the mean squared error of a probability against its outcome, for a binomial response. */
    public OptionalDouble brierScore() {
        return ofProbabilities((y, p) -> y * (1 - p) * (1 - p) + (1 - y) * p * p);
    }

    /**
     * Returns the chance that an event has a higher prediction than a non-event, with ties as half; empty unless the
     * response is binomial and has both.
     */
    public OptionalDouble auc() {
        Sample sorted = Sample.of(scored.means(), scored.responses(), scored.weights());
        double below = 0;
        double events = 0;
        double wins = 0;
        for (int from = 0; from < sorted.size(); ) {
            Sample tied = sorted.slice(from, Vectors.floorIndex(sorted.x(), sorted.x()[from]) + 1);
            double own = Vectors.dot(tied.weights(), tied.y());
            double others = Vectors.sum(tied.weights()) - own;
            wins += own * (below + others / 2);
            below += others;
            events += own;
            from += tied.size();
        }
        return law.takesTrials() && events > 0 && below > 0
                ? OptionalDouble.of(wins / (events * below))
                : OptionalDouble.empty();
    }

    /**
     * Returns the reliability curve: the isotonic regression of the outcomes on the predicted probabilities
     * (Dimitriadis, Gneiting and Jordan, 2021).
     */
    public Optional<IsotonicModel> reliability() {
        return law.takesTrials()
                ? Optional.of(Isotonic.of(Shape.INCREASING)
                        .fit(scored.means(), scored.responses(), scored.weights())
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
