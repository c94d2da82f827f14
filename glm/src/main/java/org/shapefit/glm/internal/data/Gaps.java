package org.shapefit.glm.internal.data;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.splines.internal.DistinctValues;

/**
 * Finds the rows in which a variable is missing. As in R, that is not always where one of its columns is:
 * {@code is.na(x)} has a value in every row, {@code ifelse} needs only the branch that it takes, an interval only one
 * end, and one side may settle an "and" or an "or". So a complete row may still have a gap in a column that it does not
 * need.
 */
public final class Gaps {
    private Gaps() {}

    /** Says whether a variable's gaps may differ from those of its columns. */
    public static boolean areConditional(Expression variable) {
        return variable.parts()
                .anyMatch(part -> part instanceof Missing
                        || part instanceof IfElse
                        || part instanceof IntervalCensored
                        || (part instanceof Comparison comparison && comparison.isLogical()));
    }

    /** Returns the rows that miss one of some variables, or a column that none of them reads. */
    public static BitSet incomplete(Frame rows, List<Expression> variables) {
        List<Expression> conditional = Lists.filter(
                variables, own -> areConditional(own) && own.columns().allMatch(rows.columns()::containsKey));
        if (conditional.isEmpty()) {
            return rows.incomplete();
        }
        Set<String> needed = columns(variables.stream().filter(own -> !conditional.contains(own)));
        Map<String, Column> plain = new HashMap<>(rows.columns());
        columns(conditional.stream()).stream()
                .filter(name -> !needed.contains(name))
                .forEach(plain::remove);
        BitSet incomplete = Frame.of(rows.size(), plain).incomplete();
        conditional.forEach(variable -> incomplete.or(of(variable, rows)));
        return incomplete;
    }

    private static Set<String> columns(Stream<Expression> variables) {
        return variables.flatMap(Expression::columns).collect(Collectors.toSet());
    }

    /** Returns the rows in which a variable is missing. One that is impossible, as log(−1) is, is not among them. */
    public static BitSet of(Expression variable, Frame rows) {
        if (variable instanceof Expression.Name name) {
            return Vectors.where(rows.size(), rows.column(name.name())::isMissing);
        }
        if (variable instanceof IfElse choice) {
            BitSet ofTest = of(choice.condition(), rows);
            BitSet ofYes = of(choice.yes(), rows);
            BitSet ofNo = of(choice.no(), rows);
            if (ofYes.isEmpty() && ofNo.isEmpty()) {
                return ofTest;
            }
            double[] test = choice.condition().compute(rows);
            return Vectors.where(
                    rows.size(),
                    row -> ofTest.get(row) || (!Double.isNaN(test[row]) && (test[row] != 0 ? ofYes : ofNo).get(row)));
        }
        if (variable instanceof IntervalCensored interval) {
            BitSet both = of(interval.lower(), rows);
            both.and(of(interval.upper(), rows));
            return both;
        }
        BitSet gaps = new BitSet();
        gaps.set(0, variable.equals(IfElse.NA) ? rows.size() : 0);
        variable.operands().forEach(operand -> gaps.or(of(operand, rows)));
        if (!gaps.isEmpty() && variable instanceof Comparison comparison && comparison.isLogical()) {
            double[] values = comparison.compute(rows);
            gaps.and(Vectors.where(values.length, row -> Double.isNaN(values[row])));
        }
        return gaps;
    }

    /** Returns the rows of a block in which a variable is not missing. */
    static Frame present(Expression variable, Frame block) {
        return block.without(of(variable, block));
    }

    /** Returns the moments of a number where it is not missing, given any column of counts. */
    static Moments moments(Expression number, Rows rows, @Nullable String counts) {
        return rows.aggregate(Moments.pass(block -> {
            Frame own = present(number, block);
            double[] copies = own.numbersOrOnes(counts);
            return own.size() == 0 ? Moments.NONE : Moments.of(number.evaluate(own), copies, Vectors.sum(copies));
        }));
    }

    /** Returns the distinct values of a number where it is not missing. */
    public static DistinctValues distinct(Expression number, Rows rows) {
        Moments seen = moments(number, rows, null);
        return rows.distinct(new Filled(number, seen.count() == 0 ? 0 : seen.least()));
    }

    /** A number with one of its own values in its gaps, which adds no distinct value. */
    private record Filled(Expression number, double value) implements Expression {
        @Override
        public double[] compute(Frame frame) {
            return Vectors.map(number.compute(frame), x -> Double.isNaN(x) ? value : x);
        }
    }
}
