package org.shapefit.glm.internal.scorecard;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.ColumnRule;
import org.shapefit.glm.internal.data.RowReader;
import org.shapefit.glm.internal.model.FittedModel;
import org.shapefit.glm.internal.scoring.RowModel;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * The sum of some terms, as a function of the one or two columns that they read. A table is got from this alone, so it
 * knows no kind of term.
 */
record TermSum(FittedModel model, RowModel rows, List<String> columns, List<Integer> terms) {
    /** Returns the model's terms by the columns that they read, single columns first. */
    static List<TermSum> of(FittedModel model) {
        Predictor predictor = model.predictor();
        List<String> order = predictor.columns();
        Map<List<String>, List<Integer>> sums = new LinkedHashMap<>();
        for (int[] linked : predictor.linkedTerms()) {
            List<String> all = Lists.filter(
                    order,
                    column -> Arrays.stream(linked)
                            .anyMatch(t -> predictor.alone(t).columns().contains(column)));
            for (int t : linked) {
                List<String> own = Lists.filter(order, predictor.alone(t).columns()::contains);
                Checks.require(
                        own.size() <= 2,
                        predictor.terms().get(t).label() + " cannot be tabled: it reads " + own.size()
                                + " columns, and a table has at most two");
                // A cell with no events can make both main effects infinite, which cancels only in one table.
                sums.computeIfAbsent(model.hasUnbounded() && all.size() == 2 ? all : own, unused -> new ArrayList<>())
                        .add(t);
            }
        }
        RowModel rows = new RowModel(model.scoring());
        return sums.entrySet().stream()
                .map(sum -> new TermSum(model, rows, sum.getKey(), sum.getValue()))
                .sorted(Comparator.comparingInt(sum -> sum.columns.size()))
                .toList();
    }

    String label() {
        return Spelling.list(
                Lists.map(terms, t -> model.predictor().terms().get(t).label()));
    }

    /** Returns each term by itself. */
    List<TermSum> each() {
        return Lists.map(terms, t -> new TermSum(model, rows, columns, List.of(t)));
    }

    /** Returns the column that is not this one, if it has two. */
    Optional<String> partner(String column) {
        return columns.stream().filter(other -> !other.equals(column)).findFirst();
    }

    /** Returns the function that gives its values at one value of a column, and at each of some of any other. */
    Function<Serializable, double[]> along(String column, List<Serializable> others, boolean whole) {
        List<String> order = model.predictor().columns();
        int own = order.indexOf(column);
        int other = partner(column).map(order::indexOf).orElse(-1);
        RowReader.Values row = RowReader.Values.missing(order.size());
        return value -> {
            row.set(own, cell(value));
            return Vectors.of(others.size(), j -> {
                if (other >= 0) {
                    row.set(other, cell(others.get(j)));
                }
                return at(row, whole);
            });
        };
    }

    /** Returns the same function for the side, −1 or 1, to which it is unbounded; 0 where it is finite. */
    Function<Serializable, double[]> unboundedSides(String column, List<Serializable> others) {
        if (!model.hasUnbounded()) {
            return value -> new double[others.size()];
        }
        Function<Serializable, double[]> whole = along(column, others, true);
        Function<Serializable, double[]> finite = along(column, others, false);
        double tolerance = model.unbounded().tolerance(model.predictor());
        return value -> Vectors.map(
                Vectors.minus(whole.apply(value), finite.apply(value)),
                part -> Math.abs(part) > tolerance ? Math.signum(part) : 0);
    }

    private static ColumnRule.Cell cell(Serializable value) {
        return value instanceof Double number
                ? new ColumnRule.Cell(null, number, false)
                : new ColumnRule.Cell(value.toString(), Double.NaN, false);
    }

    /** Gives NaN for values that the model would refuse, as between the levels of a factor. */
    private double at(RowReader.Values row, boolean whole) {
        try {
            double sum = 0;
            for (int t : terms) {
                sum += rows.term(t, whole, row.numbers(), row.labels());
            }
            return sum;
        } catch (IllegalArgumentException undefined) {
            return Double.NaN;
        }
    }
}
