package org.shapefit.glm.internal.data;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;

/** Evaluates the expressions whose values are labels: {@code cut}, and {@code ifelse} with text in its branches. */
public final class Texts {
    /** Stands for the label of a row that lies outside the breaks of a cut. It is no level of any factor. */
    private static final String OUTSIDE = Frame.MARK + "outside";

    private Texts() {}

    /** Says whether an expression gives labels in some rows, and is more than a column. */
    public static boolean isComputed(Expression variable, Frame rows) {
        return !(variable instanceof Expression.Name)
                && variable.isText(column -> rows.column(column) instanceof Column.Labels);
    }

    /** Returns the error for labels where a number is needed. */
    static IllegalArgumentException noNumber(Expression text) {
        return new IllegalArgumentException(text.label()
                + " gives labels, but a number is needed here. It can be a factor, a group, or an ordered factor as in"
                + " increasing(); as a response it needs factor() or ordered(), with the levels");
    }

    /** Returns each row's label, or null where a value is missing or impossible. */
    static @Nullable String[] labels(Expression variable, Frame rows) {
        @Nullable String[] labels = new String[rows.size()];
        if (variable instanceof Comparison.Text text) {
            Arrays.fill(labels, text.text());
        } else if (variable instanceof Expression.Name name) {
            Arrays.setAll(labels, rows.column(name.name())::label);
        } else if (variable instanceof IfElse choice) {
            double[] test = choice.condition().compute(rows);
            @Nullable String[] yes = labels(choice.yes(), rows);
            @Nullable String[] no = labels(choice.no(), rows);
            for (int row = 0; row < labels.length; row++) {
                labels[row] = Double.isNaN(test[row]) ? null : test[row] != 0 ? yes[row] : no[row];
            }
        } else if (variable instanceof Cut cut && cut.isText()) {
            double[] x = cut.argument().compute(rows);
            List<String> names = Lists.concat(List.of(OUTSIDE), cut.labels());
            for (int row = 0; row < labels.length; row++) {
                labels[row] = Double.isNaN(x[row]) ? null : names.get(1 + cut.interval(x[row]));
            }
        } else {
            double[] x = variable.compute(rows);
            for (int row = 0; row < labels.length; row++) {
                labels[row] = Double.isFinite(x[row]) ? Spelling.exact(x[row]) : null;
            }
        }
        return labels;
    }

    /** Returns each complete row's label, and refuses a row with an impossible value. */
    static List<String> evaluate(Expression variable, Frame rows) {
        @Nullable String[] labels = labels(variable, rows);
        return Lists.of(labels.length, row -> {
            String label = labels[row];
            if (label == null) {
                throw rows.error(row, variable.label() + " has no value at " + variable.given(rows, row));
            }
            return label;
        });
    }

    /** Returns the complaint that a row lies outside the breaks of the cut that it reaches, or null if it does not. */
    static @Nullable String outside(Expression variable, Frame rows, int row) {
        if (variable instanceof IfElse choice) {
            return outside(choice.branch(choice.condition().compute(rows)[row]), rows, row);
        }
        if (variable instanceof Cut cut) {
            double x = cut.argument().compute(rows)[row];
            return Double.isNaN(x) || cut.interval(x) >= 0 ? null : cut.outside(x);
        }
        return null;
    }

    /**
     * Returns the labels that occur in the rows: those of intervals in their order, and then the others sorted. It
     * refuses a row that has none.
     */
    public static List<String> observed(Expression variable, Rows rows, int limit, String tooMany) {
        Pass.OfBlock<Stream<String>> own = block -> {
            List<String> labels = evaluate(variable, block);
            int row = labels.indexOf(OUTSIDE);
            if (row >= 0) {
                throw block.error(row, Objects.requireNonNull(outside(variable, block, row)));
            }
            return labels.stream();
        };
        Set<String> observed = new TreeSet<>(rows.aggregate(Pass.union(own, limit, tooMany)));
        List<String> intervals = variable.parts()
                .flatMap(part -> order(part).stream())
                .filter(observed::contains)
                .distinct()
                .toList();
        return Lists.union(intervals, List.copyOf(observed));
    }

    /** Returns a cut's levels in the order of its intervals; none for any other expression, or before its breaks. */
    public static List<String> order(Expression variable) {
        return variable instanceof Cut cut && cut.isText() && !cut.breaks().isEmpty()
                ? cut.labels().stream().distinct().toList()
                : List.of();
    }
}
