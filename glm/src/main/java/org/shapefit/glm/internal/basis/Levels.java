package org.shapefit.glm.internal.basis;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;

/** A factor: a variable and its labels, the baseline first. A column of numbers matches labels by their value. */
public record Levels(Expression variable, List<String> labels) implements Serializable {
    private static final Pattern LEADING_NUMBER = Pattern.compile("[-+]?(\\d+(\\.\\d+)?|\\.\\d+)([eE][-+]?\\d{1,3})?");

    /** Returns the number with which a label begins, or NaN. */
    public static double leadingNumber(String label) {
        Matcher number = LEADING_NUMBER.matcher(label);
        return number.lookingAt() ? Double.parseDouble(number.group()) + 0.0 : Double.NaN;
    }

    /** Returns the number that a label is, or NaN. */
    public static double number(String label) {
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
