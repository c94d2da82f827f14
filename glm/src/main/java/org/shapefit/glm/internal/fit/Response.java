package org.shapefit.glm.internal.fit;

import java.io.Serializable;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.family.Likelihood;

/** Reads the response and the weights of complete rows, and refuses values that the family cannot have. */
public record Response(
        Expression variable,
        @Nullable String weights,
        @Nullable Expression trials,
        Likelihood family) implements Serializable {
    /** A count may differ from a whole number by this much, as a proportion times its trials does. */
    private static final double WHOLE = 1e-7;

    /** Returns the response; with trials, the proportion. */
    public double[] values(Frame block) {
        double[] y = variable.compute(block);
        if (trials == null) {
            return y;
        }
        double[] totals = trials.evaluate(block);
        return Vectors.of(y.length, i -> y[i] / totals[i]);
    }

    /** Returns each row's weight times its trials. */
    public double[] prior(Frame block) {
        double[] given = weights == null ? Vectors.filled(block.size(), 1) : block.numbers(weights);
        return trials == null ? given : Vectors.product(given, trials.evaluate(block));
    }

    /** Returns each binomial row's trials; as in R, a proportion's weight counts as its trials. */
    public double[] trialCounts(Frame block) {
        return trials == null ? prior(block) : trials.evaluate(block);
    }

    /** Returns a column of weights, and refuses a negative one. */
    public static double[] weights(Frame frame, String column) {
        double[] values = frame.numbers(column);
        for (int row = 0; row < values.length; row++) {
            if (values[row] < 0) {
                throw frame.error(
                        row,
                        "the weight in column " + Spelling.quote(column) + " is " + Spelling.exact(values[row])
                                + ", but must not be negative");
            }
        }
        return values;
    }

    /** Checks complete rows, and returns those that carry weight. */
    public Frame informative(Frame complete) {
        Frame weighted = weights == null ? complete : withoutZeros(complete, weights(complete, weights));
        double[] y = variable.evaluate(weighted);
        double[] totals = trials == null ? null : trials.evaluate(weighted);
        for (int row = 0; row < y.length; row++) {
            String fault = totals == null ? fault(y[row]) : countFault(y[row], totals[row]);
            if (fault != null) {
                throw weighted.error(
                        row,
                        "the response " + Spelling.quote(variable.label()) + " is " + Spelling.exact(y[row]) + ", but "
                                + fault);
            }
        }
        return totals == null ? weighted : withoutZeros(weighted, totals);
    }

    private static Frame withoutZeros(Frame frame, double[] values) {
        BitSet zeros = new BitSet();
        IntStream.range(0, values.length).filter(row -> values[row] == 0).forEach(zeros::set);
        return frame.without(zeros);
    }

    private @Nullable String fault(double y) {
        return switch (family.law()) {
            case GAUSSIAN -> null;
            case BINOMIAL ->
                y >= 0 && y <= 1
                        ? null
                        : "a binomial response must be from 0 to 1; for counts of successes, name the column of trials";
            case POISSON, NEGATIVE_BINOMIAL -> y >= 0 ? null : "a count must not be negative";
            case GAMMA, INVERSE_GAUSSIAN -> y > 0 ? null : "the " + family.name() + " family needs it above zero";
        };
    }

    private @Nullable String countFault(double y, double total) {
        if (!(y >= 0 && y <= total)) {
            return "it must be from 0 to the row's trials, " + Spelling.exact(total);
        }
        return family.quasi() || (isWhole(y) && isWhole(total))
                ? null
                : "it and its trials (" + Spelling.exact(total)
                        + ") must be whole counts; for a proportion, give the trials as weights";
    }

    static boolean isWhole(double count) {
        return Math.abs(count - Math.rint(count)) <= WHOLE * Math.max(1, count);
    }
}
