package org.shapefit.glm.internal.spi;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.data.CellText;
import org.shapefit.glm.internal.data.ColumnRule;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Extent;
import org.shapefit.glm.internal.data.Levels;

/**
 * Finds the model's own spelling of a cell in a column of text.
 *
 * @param known the labels that the model's factors and conditions name
 */
record SqlLabels(SqlCells cells, String cell, ColumnRule rule, List<String> known) {
    /** Each spelling of false and true, in lower case. */
    private static final List<List<String>> BOOLEANS =
            List.of(List.of("false", "true"), List.of("no", "yes"), List.of("f", "t"), List.of("n", "y"));

    /** From here on, a double no longer tells all whole numbers apart, so a code is found only by its text. */
    private static final double LONG_CODE = 1e15;

    private Sql sql() {
        return cells.sql();
    }

    /** Returns a variable with the label, which is NULL for a word or code for missing that is no level. */
    String label(List<String> missing) {
        String text = cells.steps().let(cells.text(cell));
        StringBuilder cases = new StringBuilder("CASE");
        // A table that a program built may have a level with blank ends.
        List<String> padded = Lists.filter(known, label -> !label.equals(CellText.tidy(label)));
        if (!padded.isEmpty()) {
            cases.append(" WHEN " + sql().isIn(sql().asText(cell), padded) + " THEN " + sql().asText(cell));
        }
        Set<String> named = new HashSet<>(known);
        for (String label : known) {
            // Not every engine can compose accents, so they are also looked for apart. And 1 is the level 1.0.
            String other = isWholeWithPoint(label)
                    ? label.substring(0, label.length() - 2)
                    : Normalizer.normalize(label, Normalizer.Form.NFD);
            if (!named.contains(other)) {
                cases.append(" WHEN " + text + " = " + sql().text(other) + " THEN " + sql().text(label));
            }
        }
        cases.append(" WHEN " + sql().isIn(text, Lists.filter(missing, word -> !named.contains(word))) + " THEN NULL");
        return cells.steps()
                .let(cases + whenMissingCode() + whenBoolean() + whenNumber(text) + " ELSE " + text + " END");
    }

    private static boolean isWholeWithPoint(String label) {
        return label.endsWith(".0") && !Double.isNaN(Levels.number(label));
    }

    private Levels levels() {
        return new Levels(new Expression.Name(rule.name()), known);
    }

    private String number(boolean truths) {
        return cells.steps().let(cells.number(cell, word -> word, word -> truths ? SqlCells.whenTruth(word) : ""));
    }

    private String whenMissingCode() {
        Levels levels = levels();
        double[] codes = Arrays.stream(rule.notation().missingCodes())
                .filter(code -> levels.level(code) < 0)
                .toArray();
        return codes.length == 0 ? "" : " WHEN " + Sql.isIn(number(false), codes) + " THEN NULL";
    }

    /**
     * Where the fit saw only yes and no, every spelling of those is taken. An older model shows that only by its
     * labels: both words of one spelling, or nothing but such words. That is less sure, so it does not hold for a cell
     * of text.
     */
    private String whenBoolean() {
        Extent seen = rule.extent();
        List<String> lower = Lists.map(known, label -> label.toLowerCase(Locale.ROOT));
        List<String> truths = seen != null
                ? seen.truths()
                : BOOLEANS.stream()
                        .filter(pair -> lower.containsAll(pair) || pair.containsAll(lower))
                        .findFirst()
                        .map(pair ->
                                Lists.map(pair, word -> lower.contains(word) ? known.get(lower.indexOf(word)) : word))
                        .orElse(List.of());
        String when = " WHEN " + (seen == null ? cells.isNumeric(cell) + " AND " : "") + number(true) + " = ";
        return String.join(
                "", Lists.of(truths.size(), truth -> when + truth + " THEN " + sql().text(truths.get(truth))));
    }

    /** A cell whose type is a number finds its level by value, as 7 does 007. The text 1.0 is the level 1. */
    private String whenNumber(String text) {
        Levels levels = levels();
        Map<Double, String> byValue = new LinkedHashMap<>();
        known.stream()
                .mapToDouble(Levels::number)
                .filter(value -> Math.abs(value) < LONG_CODE)
                .forEach(value -> byValue.put(value, known.get(levels.level(value))));
        if (byValue.isEmpty()) {
            return "";
        }
        String typed = cells.steps().let("CASE WHEN " + cells.isNumeric(cell) + " THEN " + number(false) + " END");
        StringBuilder cases = new StringBuilder();
        byValue.forEach((value, label) -> {
            // Whole numbers in their plain spelling share one case, since there may be many thousands.
            if (!label.equals(Long.toString(value.longValue()))) {
                cases.append(" WHEN " + typed + " = " + Sql.number(value) + " THEN " + sql().text(label));
            }
        });
        return cases + " WHEN ABS(" + typed + ") < " + Sql.number(LONG_CODE) + " AND " + typed + " = ROUND(" + typed
                + ") THEN " + sql().asText("CAST(" + typed + " AS BIGINT)")
                + " WHEN " + number(false) + " IS NOT NULL AND " + text + " LIKE '%.0' AND NOT "
                + sql().isIn(text, Lists.filter(known, SqlLabels::isWholeWithPoint))
                + " THEN SUBSTR(" + text + ", 1, LENGTH(" + text + ") - 2)";
    }
}
