package org.shapefit.glm.internal.response;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Censored;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Ranked;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.data.Times;
import org.shapefit.glm.internal.data.Weighting;

/**
 * Reads the response, the weights and the counts of complete rows, and refuses values that the law cannot have.
 *
 * @param second the response's second column: for a binomial, the trials
 */
public record Outcome(Expression variable, @Nullable Expression second, Weighting weighting, Law law)
        implements Rows.Filter {
    private static final int MOST_SHOWN = 8;

    /** Returns the observations of rows that {@link #informative} has passed. */
    public Observations read(Frame block) {
        Times times = variable instanceof Censored censored ? censored.times(block) : null;
        double[] y = times == null ? variable.compute(block) : times.typical();
        double[] prior = block.numbersOrOnes(weighting.weights());
        double[] counts = weighting.columns().findAny().isEmpty() ? prior : block.numbersOrOnes(weighting.counts());
        double[] total = weighting.counts() == null ? prior : Vectors.product(prior, counts);
        if (second == null) {
            return new Observations(y, total, prior, weighting.weightsCountCases() ? total : counts, times);
        }
        double[] trials = second.evaluate(block);
        return new Observations(
                Vectors.of(y.length, i -> y[i] / trials[i]), Vectors.product(total, trials), trials, counts);
    }

    /** Returns the reader for another law. */
    public Outcome with(Law other) {
        return new Outcome(variable, second, weighting, other);
    }

    @Override
    public Frame informative(Frame complete) {
        String counts = weighting.counts();
        String weights = weighting.weights();
        Frame counted = counts == null ? complete : withoutZeros(complete, complete.counts(counts));
        Frame weighted = weights == null ? counted : withoutZeros(counted, counted.weights(weights));
        checkNotText(weighted);
        double[] y = variable.evaluate(weighted);
        double[] column = second == null ? null : second.evaluate(weighted);
        for (int row = 0; row < y.length; row++) {
            String fault = column == null ? law.fault(y[row]) : law.fault(y[row], column[row]);
            if (fault != null) {
                throw weighted.error(
                        row,
                        "the response " + Spelling.quote(variable.label()) + " is " + Spelling.exact(y[row]) + ", but "
                                + fault);
            }
        }
        return column == null ? weighted : withoutZeros(weighted, column);
    }

    /** Which of two labels is the event, or how several are ordered, is not for their spelling to decide. */
    private void checkNotText(Frame rows) {
        Expression plain =
                variable instanceof Ranked ranked && ranked.levels().isEmpty() ? ranked.variable() : variable;
        if (plain instanceof Expression.Name name
                && rows.column(name.name()) instanceof Column.Labels text
                && text.doubt() == null) {
            try {
                rows.numbers(name.name());
            } catch (IllegalArgumentException words) {
                List<String> labels = text.labels().stream().limit(MOST_SHOWN).toList();
                throw new IllegalArgumentException(
                        words.getMessage()
                                + (law.takesTrials() || labels.size() == 2
                                        ? "; name the event, as in I(" + name + " == "
                                                + Expression.quoted(labels.get(0), "'") + ")"
                                        : "")
                                + (law.takesTrials()
                                        ? ""
                                        : "; for the ordinal family give the order, as in ordered(" + name + ", levels="
                                                + Expression.list(labels) + ")"),
                        words);
            }
        }
    }

    private static Frame withoutZeros(Frame frame, double[] values) {
        return frame.without(Vectors.where(values.length, row -> values[row] == 0));
    }

    /** Returns the responses of all rows, with their moments from one pass. */
    public Responses of(Rows rows) {
        Moments moments = rows.aggregate(Moments.pass(block -> {
            Observations own = read(block);
            return Moments.of(own.y(), own.weights(), Vectors.sum(own.counts()));
        }));
        Checks.require(moments.count() > 0, "there is nothing to fit: no row is complete and has a positive weight");
        return new Responses(this, law.arranged(new Responses(this, rows, moments)), moments);
    }
}
