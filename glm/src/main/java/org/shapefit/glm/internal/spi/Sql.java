package org.shapefit.glm.internal.spi;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;

/**
 * The spelling of one SQL dialect. Every name and label passes through here, so each stays text whatever it holds.
 *
 * <p>A number in the SQL is a double, which may be infinite, or NULL where Java has NaN. PostgreSQL ends a query when a
 * double overflows or underflows, so there sums of products are taken in NUMERIC: see {@link #wide}.
 */
public enum Sql {
    /** As DuckDB reads it. */
    ANSI("DuckDB"),
    SQLITE("SQLite"),
    SPARK("Spark SQL"),
    POSTGRES("PostgreSQL");

    /** SQLite's default limit on a statement, for many years. Other engines take minutes to plan one so long. */
    private static final int LONGEST = 1_000_000;

    /** A sum or a choice of more parts than this is made in several steps, since engines limit its depth. */
    static final int WIDEST = 32;

    /** PostgreSQL reads only so many bytes of a name. */
    static final int POSTGRES_NAME_BYTES = 63;

    /** The greatest double, less a margin for the rounding of an operation that is checked against it. */
    private static final String GREATEST = "1.797693134862E308";

    /** The least positive double. Only below half of it does a result round to 0. */
    private static final String LEAST = "4.9E-324";

    final String engine;

    Sql(String engine) {
        this.engine = engine;
    }

    /** Refuses an expression of about this many characters if that is too long. */
    public static void checkLength(double characters) {
        Checks.require(
                characters <= LONGEST,
                "the model is too large for one SQL expression, which is limited to " + LONGEST
                        + " characters; use fewer levels or knots, or smooth its terms");
    }

    /** Returns a finite number's literal. In PostgreSQL that is a NUMERIC, and becomes a double beside one. */
    public static String number(double value) {
        String digits = Double.toString(Checks.finite("a number in the model", value) + 0.0);
        String literal = digits.contains("E") ? digits : digits + "E0";
        return value < 0 ? "(" + literal + ")" : literal;
    }

    /** Returns any number as a double. */
    public String real(double value) {
        if (Double.isInfinite(value)) {
            return this == SQLITE ? (value > 0 ? "9E999" : "(-9E999)") : asDouble("'" + value + "'");
        }
        return Double.isNaN(value) ? asDouble("NULL") : this == POSTGRES ? asDouble(number(value)) : number(value);
    }

    /** Returns a column's name. SQLite would take an unknown one in double quotes for text, so it gets backquotes. */
    public String name(String column) {
        Checks.require(
                column.indexOf(0) < 0 && !(this == SPARK && column.contains("${")),
                "the column " + Spelling.quote(column) + " cannot be named in this SQL; rename it");
        String quote = this == SQLITE || this == SPARK ? "`" : "\"";
        return quote + column.replace(quote, quote + quote) + quote;
    }

    /** Returns what the engine tells a name by. Spark has a setting for letter case, and refuses an ambiguous name. */
    String identity(String column) {
        byte[] bytes = column.getBytes(StandardCharsets.UTF_8);
        if (this == POSTGRES) {
            // A character that is cut in two is dropped.
            return new String(bytes, 0, Math.min(bytes.length, POSTGRES_NAME_BYTES), StandardCharsets.UTF_8)
                    .replace("\uFFFD", "");
        }
        StringBuilder folded = new StringBuilder();
        column.chars().forEach(c -> folded.append((char) (c >= 'A' && c <= 'Z' ? Character.toLowerCase(c) : c)));
        return this == SPARK ? column : folded.toString();
    }

    /**
     * Returns a literal of text. Spark reads backslashes, and would put its own variables in place of a dollar's.
     * PostgreSQL has a setting for backslashes, on which E'…' does not depend.
     */
    public String text(String label) {
        Checks.require(label.indexOf(0) < 0, "the level " + Spelling.quote(label) + " cannot be written in SQL");
        if (this == SPARK) {
            return "'" + label.replace("\\", "\\\\").replace("'", "\\'").replace("$", "\\u0024") + "'";
        }
        String quoted = "'" + label.replace("'", "''") + "'";
        return this == POSTGRES && label.contains("\\") ? "E" + quoted.replace("\\", "\\\\") : quoted;
    }

    /** Returns the condition that some text is one of some words. */
    String isIn(String text, List<String> words) {
        return words.isEmpty() ? "1 = 0" : text + " IN (" + String.join(", ", Lists.map(words, this::text)) + ")";
    }

    /** Returns the condition that a number is one of at least one. */
    static String isIn(String number, double[] values) {
        return number + " IN (" + String.join(", ", Lists.of(values.length, k -> number(values[k]))) + ")";
    }

    /** Returns a value as text, which PostgreSQL then compares by its bytes. */
    String asText(String value) {
        return "CAST(" + value
                + (this == SPARK ? " AS STRING)" : this == POSTGRES ? " AS TEXT) COLLATE \"C\"" : " AS TEXT)");
    }

    String asDouble(String value) {
        return "CAST(" + value + " AS " + (this == POSTGRES ? "FLOAT8" : this == SQLITE ? "REAL" : "DOUBLE") + ")";
    }

    /** Returns a value if it is finite, and otherwise NULL. Where NaN exists, it is above every number. */
    public static String finite(String value) {
        return "CASE WHEN ABS(" + value + ") <= " + number(Double.MAX_VALUE) + " THEN " + value + " END";
    }

    /** Returns a double with NULL in place of NaN, as SQLite has it anyway. */
    public String withoutNan(String value) {
        return switch (this) {
            case SQLITE -> value;
            case SPARK -> "nanvl(" + value + ", NULL)";
            case ANSI, POSTGRES -> "NULLIF(" + value + ", " + asDouble("'NaN'") + ")";
        };
    }

    /**
     * Returns a double in a type whose arithmetic raises no error for a result's size. PostgreSQL's own cast to NUMERIC
     * would keep only 15 digits.
     */
    public String wide(String value) {
        return this == POSTGRES ? "CAST(CAST(" + value + " AS TEXT) AS NUMERIC)" : value;
    }

    /** Returns a {@link #wide} value as a double. */
    public String narrow(String wide) {
        return inRange(wide, this == POSTGRES ? asDouble(wide) : wide);
    }

    /** Returns an operation on doubles, which may overflow or underflow, given the same on {@link #wide} values. */
    public String inRange(String wide, String operation) {
        return withoutNan(
                this == POSTGRES
                        ? "CASE WHEN ABS(" + wide + ") > " + GREATEST + " THEN SIGN(" + wide + ") * "
                                + real(Double.POSITIVE_INFINITY) + " WHEN ABS(" + wide + ") < " + LEAST
                                + " THEN 0 ELSE " + operation + " END"
                        : operation);
    }

    /** Returns a value held between bounds, which may be infinite. GREATEST and LEAST would turn NULL into one. */
    public static String clipped(String value, double least, double greatest) {
        BiFunction<String, Double, String> beyond = (test, edge) ->
                Double.isFinite(edge) ? " WHEN " + value + test + number(edge) + " THEN " + number(edge) : "";
        String cases = beyond.apply(" < ", least) + beyond.apply(" > ", greatest);
        return cases.isEmpty() ? value : "CASE" + cases + " ELSE " + value + " END";
    }

    /** Returns an expression that uses a value several times, and computes it once and only if it is reached. */
    String bound(String value, UnaryOperator<String> use) {
        return switch (this) {
            case ANSI -> "[" + use.apply("w") + " FOR w IN [" + value + "]][1]";
            case SPARK -> "transform(array(" + value + "), w -> " + use.apply("w") + ")[0]";
            case SQLITE -> "(SELECT " + use.apply("w") + " FROM (SELECT " + value + " AS w))";
            case POSTGRES -> "(SELECT " + use.apply("w") + " FROM (SELECT " + value + " AS w OFFSET 0) AS w)";
        };
    }

    /** Returns a sum. */
    public static String sum(List<String> terms) {
        return terms.isEmpty() ? number(0) : joined(terms, " + ");
    }

    /** Returns the greatest or the least of some values. The engines differ on whether it is NULL if one of them is. */
    public String extreme(List<String> values, boolean greatest) {
        int part = (values.size() - 1) / WIDEST + 1;
        List<String> few = part == 1
                ? values
                : Lists.of(
                        (values.size() - 1) / part + 1,
                        k -> extreme(values.subList(k * part, Math.min(values.size(), (k + 1) * part)), greatest));
        String function = this == SQLITE ? (greatest ? "MAX" : "MIN") : greatest ? "GREATEST" : "LEAST";
        return few.size() == 1 ? few.get(0) : function + "(" + String.join(", ", few) + ")";
    }

    /** Returns the condition that none of some values is NULL. */
    public static String arePresent(List<String> values) {
        return joined(values.stream().map(value -> value + " IS NOT NULL").toList(), " AND ");
    }

    private static String joined(List<String> parts, String operator) {
        int half = parts.size() / 2;
        List<String> few = parts.size() <= WIDEST
                ? parts
                : List.of(
                        joined(parts.subList(0, half), operator), joined(parts.subList(half, parts.size()), operator));
        return few.size() == 1 ? few.get(0) : "(" + String.join(operator, few) + ")";
    }
}
