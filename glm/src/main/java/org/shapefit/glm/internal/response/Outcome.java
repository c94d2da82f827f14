package org.shapefit.glm.internal.response;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Ranked;
import org.shapefit.glm.internal.data.Rows;

/**
 * Reads the response and the weights of complete rows, and refuses values that the law cannot have.
 *
 * @param second the response's second column: for a binomial, the trials
 */
public record Outcome(
        Expression variable,
        @Nullable Expression second,
        @Nullable String weights,
        Law law) implements Rows.Filter {
    private static final int MOST_SHOWN = 8;

    /** Returns the observations of rows that {@link #informative} has passed. */
    public Observations read(Frame block) {
        double[] y = variable.compute(block);
        double[] given = weights == null ? Vectors.filled(block.size(), 1) : block.numbers(weights);
        if (second == null) {
            return new Observations(y, given, given);
        }
        double[] column = second.evaluate(block);
        return law.takesTrials()
                ? new Observations(Vectors.of(y.length, i -> y[i] / column[i]), Vectors.product(given, column), column)
                : new Observations(y, given, column);
    }

    @Override
    public Frame informative(Frame complete) {
        Frame weighted = weights == null ? complete : withoutZeros(complete, complete.weights(weights));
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
        return column != null && law.takesTrials() ? withoutZeros(weighted, column) : weighted;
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
        BitSet zeros = new BitSet();
        IntStream.range(0, values.length).filter(row -> values[row] == 0).forEach(zeros::set);
        return frame.without(zeros);
    }

    /** Returns the responses of all rows, with their moments from one pass. */
    public Responses of(Rows rows) {
        Moments.OfBlock pass = block -> {
            Observations observations = read(block);
            return Moments.of(observations.y(), observations.weights());
        };
        Moments moments = rows.aggregate(pass);
        Checks.require(moments.count() > 0, "there is nothing to fit: no row is complete and has a positive weight");
        return new Responses() {
            @Override
            public Moments moments() {
                return moments;
            }

            @Override
            public double sum(OfRow function) {
                return rows.aggregate(summing(function));
            }

            @Override
            public double[] totals(int count, Classes classes) {
                return rows.aggregate(new Totals(Outcome.this, count, classes));
            }
        };
    }

    private record Totals(Outcome outcome, int count, Responses.Classes classes) implements Pass<double[]> {
        @Override
        public double[] empty() {
            return new double[count];
        }

        @Override
        public double[] add(double[] totals, Frame block) {
            Observations rows = outcome.read(block);
            for (int i = 0; i < rows.size(); i++) {
                totals[classes.of(rows.y()[i])] += rows.weights()[i];
            }
            return totals;
        }

        @Override
        public double[] merge(double[] first, double[] second) {
            return Vectors.step(first, 1, second);
        }
    }

    private Pass.Sum summing(Responses.OfRow function) {
        return block -> {
            Observations rows = read(block);
            double sum = 0;
            for (int i = 0; i < rows.size(); i++) {
                sum += function.of(rows.y()[i], rows.weights()[i], rows.second()[i]);
            }
            return sum;
        };
    }
}
