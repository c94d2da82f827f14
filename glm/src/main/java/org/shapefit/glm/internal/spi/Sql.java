package org.shapefit.glm.internal.spi;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/** The spelling of one SQL dialect. Every name and label passes through here, so each stays text whatever it holds. */
public enum Sql {
    /** As DuckDB and PostgreSQL read it. */
    ANSI,
    SQLITE,
    SPARK;

    /** SQLite's default limit on a statement, for many years. Other engines take minutes to plan one so long. */
    private static final int LONGEST = 1_000_000;

    /** A choice among more pieces than this is made in several steps, as a sum is, so that none is long or deep. */
    private static final int WIDEST = 32;

    /** Refuses an expression of about this many characters if that is too long. */
    public static void checkLength(double characters) {
        Checks.require(
                characters <= LONGEST,
                "the model is too large for one SQL expression, which is limited to " + LONGEST
                        + " characters; use fewer levels or knots, or smooth its terms");
    }

    /** Returns a double's literal. */
    public static String number(double value) {
        String digits = Double.toString(Checks.finite("a number in the model", value) + 0.0);
        String literal = digits.contains("E") ? digits : digits + "E0";
        return value < 0 ? "(" + literal + ")" : literal;
    }

    /** Returns a column's name. SQLite would take an unknown one in double quotes for text, so it gets backquotes. */
    public String name(String column) {
        Checks.require(
                column.indexOf(0) < 0 && !(this == SPARK && column.contains("${")),
                "the column " + Spelling.quote(column) + " cannot be named in this SQL; rename it");
        String quote = this == ANSI ? "\"" : "`";
        return quote + column.replace(quote, quote + quote) + quote;
    }

    /** Returns a literal of text. Spark reads backslashes, and would put its own variables in place of a dollar's. */
    public String text(String label) {
        Checks.require(label.indexOf(0) < 0, "the level " + Spelling.quote(label) + " cannot be written in SQL");
        return "'"
                + (this == SPARK
                        ? label.replace("\\", "\\\\").replace("'", "\\'").replace("$", "\\u0024")
                        : label.replace("'", "''"))
                + "'";
    }

    /** Returns a column as text. */
    public String asText(String column) {
        return "CAST(" + name(column) + " AS " + (this == SPARK ? "STRING" : this == SQLITE ? "TEXT" : "VARCHAR") + ")";
    }

    /** Returns a column as a double: for dates and times, the days since 1970. */
    public String asNumber(String column, boolean date) {
        String name = name(column);
        return switch (this) {
            case ANSI ->
                date ? "(EXTRACT(EPOCH FROM " + name + ") / 8.64E4)" : "CAST(" + name + " AS DOUBLE PRECISION)";
            case SQLITE ->
                date
                        ? "(ROUND((julianday(" + name + ") - 2440587.5) * 8.64E7) / 8.64E7)"
                        : "CAST(NULLIF(" + name + ", '') AS REAL)";
            case SPARK ->
                date
                        ? "(timestampdiff(MICROSECOND, TIMESTAMP_NTZ '1970-01-01 00:00:00', CAST(" + name
                                + " AS TIMESTAMP_NTZ)) / 8.64E10)"
                        : "CAST(" + name + " AS DOUBLE)";
        };
    }

    /** Returns the condition that a number is there. Where NaN exists, it is above every number. */
    public static String isPresent(String number) {
        return number + " <= 1.0E308";
    }

    /** Returns an expression that uses a value several times, under a name, and computes it once. */
    public String bound(String value, String name, UnaryOperator<String> use) {
        return this == SPARK
                ? "transform(array(" + value + "), " + name + " -> " + use.apply(name) + ")[0]"
                : "(SELECT " + use.apply(name) + " FROM (SELECT " + value + " AS " + name + ") AS " + name + "_row)";
    }

    /** Returns a value held between bounds, which may be infinite. GREATEST and LEAST would turn NULL into one. */
    public String clipped(String value, double least, double greatest) {
        BiFunction<String, Double, String> beyond =
                (test, edge) -> Double.isFinite(edge) ? " WHEN " + test + number(edge) + " THEN " + number(edge) : "";
        UnaryOperator<String> held = x ->
                "CASE" + beyond.apply(x + " < ", least) + beyond.apply(x + " > ", greatest) + " ELSE " + x + " END";
        return Double.isInfinite(least) && Double.isInfinite(greatest) ? value : bound(value, "shapefit_free", held);
    }

    /** Returns a sum. */
    public static String sum(List<String> terms) {
        if (terms.size() > WIDEST) {
            return sum(List.of(
                    sum(terms.subList(0, terms.size() / 2)), sum(terms.subList(terms.size() / 2, terms.size()))));
        }
        return terms.isEmpty() ? number(0) : terms.size() == 1 ? terms.get(0) : "(" + String.join(" + ", terms) + ")";
    }

    /** Returns a polynomial by Horner's rule, given its coefficients from the constant on. */
    public static String polynomial(double[] coefficients, String x) {
        int degree = coefficients.length - 1;
        while (degree > 0 && coefficients[degree] == 0) {
            degree--;
        }
        String sum = number(coefficients[degree]);
        for (int power = degree - 1; power >= 0; power--) {
            sum = "(" + sum + " * " + x + " + " + number(coefficients[power]) + ")";
        }
        return sum;
    }

    /**
     * Returns a function of x that is a polynomial between each two breaks.
     *
     * @param pieces each one's coefficients, in the share of the way from its break to the next
     */
    public static String piecewise(String x, double[] breaks, double[][] pieces, Extrapolation beyond) {
        checkLength(40.0 * breaks.length);
        int last = pieces.length - 1;
        double slope = Vectors.sum(Vectors.of(pieces[last].length, power -> power * pieces[last][power]));
        BiFunction<double[], Integer, String> outside = (line, end) -> beyond == Extrapolation.MISSING
                ? "NULL"
                : polynomial(
                        Arrays.copyOf(line, beyond == Extrapolation.LINEAR ? 2 : 1),
                        "(" + x + " - " + number(breaks[end]) + ")");
        return "CASE WHEN " + x + " < " + number(breaks[0]) + " THEN "
                + outside.apply(new double[] {pieces[0][0], pieces[0][1] / (breaks[1] - breaks[0])}, 0)
                + " WHEN " + x + " > " + number(breaks[last + 1]) + " THEN "
                + outside.apply(
                        new double[] {Vectors.sum(pieces[last]), slope / (breaks[last + 1] - breaks[last])}, last + 1)
                + " ELSE " + choice(x, breaks, pieces, 0, pieces.length) + " END";
    }

    private static String choice(String x, double[] breaks, double[][] pieces, int from, int to) {
        if (to - from == 1) {
            return polynomial(
                    pieces[from],
                    "((" + x + " - " + number(breaks[from]) + ") / " + number(breaks[to] - breaks[from]) + ")");
        }
        int stride = (to - from + WIDEST - 1) / WIDEST;
        StringBuilder text = new StringBuilder("CASE");
        for (int start = from; start < to; start += stride) {
            int end = Math.min(to, start + stride);
            text.append(end < to ? " WHEN " + x + " < " + number(breaks[end]) + " THEN " : " ELSE ")
                    .append(choice(x, breaks, pieces, start, end));
        }
        return text.append(" END").toString();
    }
}
