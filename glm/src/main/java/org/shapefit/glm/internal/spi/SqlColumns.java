package org.shapefit.glm.internal.spi;

import java.io.Serializable;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.data.CellText;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Levels;

/**
 * Reads a model's columns in SQL by the rules of {@code predict}. Every model's SQL gets its columns here, as variables
 * of {@link #steps}, and ends with {@link #expression}.
 */
public final class SqlColumns {
    /** The words of {@link CellText#isMissing}. */
    private static final List<String> MISSING =
            List.of("", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "NaT", "\\N");

    /** The further words of {@link CellText#isNoNumber}, in lower case. */
    private static final List<String> NO_NUMBER = List.of(
            "na", "n/a", "n.a.", "nan", "null", "none", "nil", "missing", "-", "--", "\u2013", "\u2014", ".", "..",
            "?");

    /** Each spelling of false and true, in lower case. */
    private static final List<List<String>> BOOLEANS =
            List.of(List.of("false", "true"), List.of("no", "yes"), List.of("f", "t"), List.of("n", "y"));

    /** From here on, a double no longer tells all whole numbers apart, so a code is found only by its text. */
    private static final double LONG_CODE = 1e15;

    /** With this setting at 0 or less, PostgreSQL rounds a double when it writes it, so the query ends and says why. */
    private static final String POSTGRES_KEEPS_DIGITS =
            "CAST(CASE WHEN CAST(current_setting('extra_float_digits') AS INTEGER) > 0 THEN 'true'"
                    + " ELSE 'this model needs SET extra_float_digits = 1' END AS BOOLEAN)";

    private final SqlTarget target;
    private final Sql sql;
    private final SqlSteps steps;
    private final SqlCells cells;
    private final Inputs inputs;

    /** For each of the model's columns, the labels that its factors and conditions name. */
    private final Map<String, List<String>> labels = new LinkedHashMap<>();

    /**
     * Takes a model's columns.
     *
     * @param levels gives the model's factors in a column
     */
    public SqlColumns(SqlTarget target, List<String> columns, Inputs inputs, Function<String, List<Levels>> levels) {
        target.check(columns);
        this.target = target;
        this.inputs = inputs;
        sql = target.sql();
        steps = new SqlSteps(sql);
        cells = new SqlCells(sql, steps);
        for (String column : columns) {
            labels.put(
                    column,
                    levels.apply(column).stream()
                            .flatMap(factor -> factor.labels().stream())
                            .distinct()
                            .toList());
        }
    }

    /** Returns the expression's variables. */
    public SqlSteps steps() {
        return steps;
    }

    private List<String> labels(String column) {
        return labels.getOrDefault(column, List.of());
    }

    /** Says whether a column holds text. A model file that does not say so shows it by a level that is no number. */
    public boolean isText(String column) {
        Inputs.Kind kind = inputs.kinds().get(column);
        return kind == null
                ? labels(column).stream().anyMatch(label -> Double.isNaN(Levels.number(label)))
                : kind == Inputs.Kind.TEXT;
    }

    private String cell(String column) {
        return steps.let(target.reference(column));
    }

    /** Returns a column's finite number, with its gaps filled if the model fills them; otherwise NULL. */
    public String number(String column) {
        Serializable fill = inputs.fills().get(column);
        if (fill == null) {
            return givenNumber(column);
        }
        double typical = fill instanceof Double number ? number : Frame.number(column, fill.toString());
        return steps.let("CASE " + missing(column) + " WHEN 0 THEN " + givenNumber(column) + " WHEN 1 THEN "
                + Sql.number(typical) + " END");
    }

    /** Returns a column's text, spelt as the model's levels are, and with its gaps filled if the model fills them. */
    public String label(String column) {
        Serializable fill = inputs.fills().get(column);
        return fill == null
                ? givenLabel(column)
                : steps.let("COALESCE(" + givenLabel(column) + ", " + sql.text(fill.toString()) + ")");
    }

    /** Returns 1 for a gap and 0 for a value. What is neither, such as a word among numbers, gives NULL. */
    public String missing(String column) {
        String cell = cell(column);
        String gap = isText(column)
                ? " ELSE "
                : " WHEN " + cell + " IS NULL OR "
                        + sql.bound(
                                cells.text(cell),
                                // DuckDB writes the sign of a NaN.
                                word -> "(" + isIn(word, Lists.concat(MISSING, List.of("-nan"))) + " OR "
                                        + isIn("LOWER(" + word + ")", NO_NUMBER) + ")")
                        + " THEN ";
        return steps.let("CASE WHEN " + (isText(column) ? givenLabel(column) : givenNumber(column))
                + " IS NOT NULL THEN " + sql.real(0) + gap + sql.real(1) + " END");
    }

    private String isIn(String text, Collection<String> words) {
        return words.stream().map(sql::text).collect(Collectors.joining(", ", text + " IN (", ")"));
    }

    private String givenNumber(String column) {
        String cell = cell(column);
        String number = inputs.isDate(column) ? cells.days(cell) : cells.number(cell, !isText(column));
        // An old model file does not say which columns held dates. Only SQLite can try both ways on one column.
        boolean mayBeDate = sql == Sql.SQLITE && !inputs.kinds().containsKey(column);
        return steps.let(
                Sql.finite(steps.let(mayBeDate ? "COALESCE(" + number + ", " + cells.days(cell) + ")" : number)));
    }

    private String givenLabel(String column) {
        String cell = cell(column);
        String text = steps.let(cells.text(cell));
        List<String> known = labels(column);
        Set<String> named = new HashSet<>(known);
        StringBuilder cases = new StringBuilder("CASE");
        // A table that a program built may have a level with blank ends.
        List<String> padded = Lists.filter(known, label -> !label.equals(CellText.tidy(label)));
        if (!padded.isEmpty()) {
            cases.append(" WHEN " + isIn(sql.asText(cell), padded) + " THEN " + sql.asText(cell));
        }
        // Not every engine can compose accents, so a level is also looked for with its accents apart.
        for (String label : known) {
            String apart = Normalizer.normalize(label, Normalizer.Form.NFD);
            if (!named.contains(apart)) {
                cases.append(" WHEN " + text + " = " + sql.text(apart) + " THEN " + sql.text(label));
            }
        }
        List<String> gaps = Lists.filter(MISSING, word -> !named.contains(word));
        cases.append(" WHEN " + (gaps.isEmpty() ? text + " IS NULL" : isIn(text, gaps)) + " THEN NULL");
        return steps.let(cases + whenNumeric(column) + " ELSE " + text + " END");
    }

    /**
     * Returns the cases in which a cell whose type is a number or a boolean finds its level by value, as 7 does 007.
     */
    private String whenNumeric(String column) {
        List<String> known = labels(column);
        Map<Double, String> byValue = new LinkedHashMap<>(booleans(known));
        Levels codes = new Levels(new Expression.Name(column), known);
        List<String> numerals = Lists.filter(known, label -> Math.abs(Levels.number(label)) < LONG_CODE);
        numerals.forEach(label -> byValue.put(Levels.number(label), known.get(codes.level(Levels.number(label)))));
        if (byValue.isEmpty()) {
            return "";
        }
        String number = steps.let(
                "CASE WHEN " + cells.isNumeric(cell(column)) + " THEN " + cells.number(cell(column), false) + " END");
        List<String> cases = new ArrayList<>();
        byValue.forEach((value, label) -> {
            // Whole numbers in their plain spelling share the last case, since there may be many thousands.
            if (!label.equals(Long.toString(value.longValue()))) {
                cases.add(" WHEN " + number + " = " + Sql.number(value) + " THEN " + sql.text(label));
            }
        });
        return String.join("", cases) + " WHEN ABS(" + number + ") < " + Sql.number(LONG_CODE) + " AND " + number
                + " = ROUND(" + number + ") THEN " + sql.asText("CAST(" + number + " AS BIGINT)");
    }

    /** Returns the labels for 0 and 1, if they hold both words of one spelling, or nothing but such words. */
    private static Map<Double, String> booleans(List<String> known) {
        List<String> lower = Lists.map(known, label -> label.toLowerCase(Locale.ROOT));
        Map<Double, String> found = new LinkedHashMap<>();
        for (List<String> pair : BOOLEANS) {
            if (lower.containsAll(pair) || pair.containsAll(lower)) {
                for (int truth = 0; truth < 2; truth++) {
                    int at = lower.indexOf(pair.get(truth));
                    if (at >= 0) {
                        found.putIfAbsent((double) truth, known.get(at));
                    }
                }
            }
        }
        return found;
    }

    /** Returns the finished SQL for a prediction, which is NULL if that is not finite or a column has no value. */
    public String expression(String prediction) {
        List<String> values = Lists.map(labels.keySet(), column -> isText(column) ? label(column) : number(column));
        String result = Sql.finite(steps.let(prediction));
        if (!values.isEmpty()) {
            String complete = (sql == Sql.POSTGRES ? POSTGRES_KEEPS_DIGITS + " AND " : "") + Sql.arePresent(values);
            result = "CASE WHEN " + steps.let(complete) + " THEN " + result + " END";
        }
        String whole =
                SqlComment.of(target, List.copyOf(labels.keySet()), inputs, this::isText) + steps.expression(result);
        // Reading the columns adds about a thousand characters for each, which only SQLite cannot afford.
        Sql.checkLength(sql == Sql.SQLITE ? whole.length() : 0);
        return whole;
    }
}
