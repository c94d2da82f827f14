package org.shapefit.glm.internal.terms;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Rows;

/** A factor: a variable and its labels, the baseline first. A column of numbers matches labels by their value. */
public record Levels(Expression variable, List<String> labels) implements Serializable {
    private static final Pattern LEADING_NUMBER = Pattern.compile("[-+]?(\\d+(\\.\\d+)?|\\.\\d+)([eE][-+]?\\d{1,3})?");

    /** Collects the labels that occur in a text column. */
    private record Collect(String column) implements Pass<TreeSet<String>> {
        @Override
        public TreeSet<String> empty() {
            return new TreeSet<>();
        }

        @Override
        public TreeSet<String> add(TreeSet<String> seen, Frame block) {
            Column.Labels text = (Column.Labels) block.column(column);
            Arrays.stream(text.codes())
                    .distinct()
                    .forEach(code -> seen.add(text.labels().get(code)));
            checkCount(column, seen.size());
            return seen;
        }

        @Override
        public TreeSet<String> merge(TreeSet<String> first, TreeSet<String> second) {
            first.addAll(second);
            checkCount(column, first.size());
            return first;
        }
    }

    private static void checkCount(String name, long count) {
        if (count > TermContext.MOST_COEFFICIENTS) {
            throw new IllegalArgumentException(Spelling.quote(name) + " has more than " + TermContext.MOST_COEFFICIENTS
                    + " levels, the limit for a factor; merge levels, or use it as a number");
        }
    }

    /** Returns the levels that occur, sorted by code unit or by value. */
    static Levels observed(Expression variable, TermContext context) {
        if (context.isText(variable, true)) {
            return new Levels(variable, List.copyOf(context.rows().aggregate(new Collect(variable.label()))));
        }
        Rows.Distinct distinct = context.rows().distinct(variable);
        checkCount(variable.label(), distinct.count());
        return new Levels(
                variable,
                Arrays.stream(distinct.all()).mapToObj(Spelling::exact).toList());
    }

    /** Returns the number with which a label begins, or NaN. */
    static double leadingNumber(String label) {
        Matcher number = LEADING_NUMBER.matcher(label);
        return number.lookingAt() ? Double.parseDouble(number.group()) + 0.0 : Double.NaN;
    }

    /** Returns the number that a label is, or NaN. */
    static double number(String label) {
        return LEADING_NUMBER.matcher(label).matches() ? leadingNumber(label) : Double.NaN;
    }

    /** Returns the number of levels. */
    public int size() {
        return labels.size();
    }

    /** Returns each complete row's level, or −1 for a value that is none of them. */
    public int[] find(Frame block) {
        if (variable instanceof Expression.Name name && block.column(name.name()) instanceof Column.Labels text) {
            Map<String, Integer> known = new HashMap<>();
            labels.forEach(label -> known.put(label, known.size()));
            int[] codes = new int[block.size()];
            Arrays.setAll(codes, row -> known.getOrDefault(text.labels().get(text.codes()[row]), -1));
            return codes;
        }
        Map<Double, Integer> known = new HashMap<>();
        for (int level = 0; level < size(); level++) {
            known.put(number(labels.get(level)), level);
        }
        return Arrays.stream(variable.compute(block))
                .mapToInt(value -> known.getOrDefault(value + 0.0, -1))
                .toArray();
    }

    /** Returns each complete row's level, and refuses one that the fit did not see. */
    int[] codes(Frame block) {
        int[] codes = find(block);
        for (int row = 0; row < codes.length; row++) {
            if (codes[row] < 0) {
                String value = variable instanceof Expression.Name name
                        ? String.valueOf(block.column(name.name()).label(row))
                        : Spelling.exact(variable.evaluate(block)[row]);
                throw block.error(
                        row,
                        "level " + Spelling.quote(value) + " of " + Spelling.quote(variable.label())
                                + " was not seen in fitting. The levels are: " + Spelling.list(labels));
            }
        }
        return codes;
    }
}
