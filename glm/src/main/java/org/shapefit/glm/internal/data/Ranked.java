package org.shapefit.glm.internal.data;

import java.util.List;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/**
 * A response with levels in a given order, as a number.
 *
 * @param ordered whether it is {@code ordered}, whose levels count from 1, or a {@code factor}, whose first level is 0
 *     and any other 1, as in R's binomial family
 * @param levels empty until the rows have shown them
 */
public record Ranked(Expression variable, boolean ordered, List<String> levels) implements Expression {
    private boolean isCut() {
        return variable instanceof Cut && variable.isText();
    }

    /** Returns the levels that were given, or else a cut's own. */
    private List<String> known() {
        return levels.isEmpty() ? Texts.order(variable) : levels;
    }

    @Override
    public double[] compute(Frame frame) {
        if (known().isEmpty()) {
            // A cut that has yet to choose its breaks has one interval.
            return isCut() ? Vectors.filled(frame.size(), 1) : variable.compute(frame);
        }
        int[] codes = new Levels(variable, known()).find(frame);
        return Vectors.of(codes.length, row -> {
            if (codes[row] < 0) {
                // A row of weight 0 may hold a level that was not fitted.
                return Double.NaN;
            }
            return ordered ? codes[row] + 1 : Math.min(1, codes[row]);
        });
    }

    @Override
    public double[] evaluate(Frame frame) {
        double[] values = levels.isEmpty() && !isCut() ? variable.evaluate(frame) : compute(frame);
        for (int row = 0; row < values.length; row++) {
            if (Double.isNaN(values[row])) {
                String outside = Texts.outside(variable, frame, row);
                throw frame.error(
                        row,
                        outside != null
                                ? outside
                                : "the response has the level " + Spelling.quote(Levels.labelOf(variable, frame, row))
                                        + ", which is not in levels: " + Spelling.list(levels));
            }
        }
        return values;
    }

    @Override
    public List<Expression> operands() {
        return List.of(variable);
    }

    @Override
    public Expression map(UnaryOperator<Expression> change) {
        return change.apply(new Ranked(variable.map(change), ordered, levels));
    }

    @Override
    public String label() {
        return variable.label();
    }

    @Override
    public String toString() {
        return (ordered ? "ordered(" : "factor(") + variable
                + (levels.isEmpty() ? "" : ", levels=" + Expression.list(levels)) + ")";
    }
}
