package org.shapefit.glm.internal.scoring;

import java.util.Locale;
import org.shapefit.glm.internal.spi.Sql;
import org.shapefit.glm.internal.spi.SqlSteps;

/**
 * Java's arithmetic on doubles, in SQL: an infinity where Java has one, NULL for NaN, and never an error. Each method
 * takes variables or literals, and returns a variable.
 */
record SqlFunctions(Sql sql, SqlSteps steps) {
    /** The logarithm of the greatest double, rounded down. */
    private static final String LOG_GREATEST = Sql.number(709.782712893);

    /** Below this, exp rounds to 0 or to the least double. */
    private static final String LOG_LEAST = Sql.number(-745);

    /** From here on, 1 + x is x. */
    private static final String ABSORBS_ONE = Sql.number(0x1p54);

    private String infinity() {
        return sql.real(Double.POSITIVE_INFINITY);
    }

    /** Returns one of + − * / ^. */
    String apply(String a, char operator, String b) {
        if (operator == '^') {
            return steps.let(sql.withoutNan(power(a, b)));
        }
        String between = " " + operator + " ";
        String result = sql.inRange(sql.wide(a) + between + sql.wide(b), "(" + a + between + b + ")");
        return steps.let(
                operator == '/'
                        ? "CASE WHEN " + b + " = 0 THEN NULLIF(" + a + ", 0) * " + infinity() + " ELSE " + result
                                + " END"
                        : result);
    }

    private String power(String a, String b) {
        String plain = "POWER(" + a + ", " + b + ")";
        if (sql != Sql.POSTGRES) {
            return plain;
        }
        String logarithm = "NULLIF(" + sql.wide(b) + " * " + sql.wide("LN(ABS(" + a + "))") + ", 'NaN')";
        return "CASE WHEN " + a + " = 0 AND " + b + " < 0 THEN " + infinity()
                + " WHEN " + a + " = 0 THEN " + plain
                + " WHEN " + a + " < 0 AND " + b + " <> FLOOR(" + b + ") THEN NULL"
                + " WHEN " + logarithm + " > " + LOG_GREATEST + " THEN POWER(SIGN(" + a + "), " + b + ") * "
                + infinity()
                + " WHEN " + logarithm + " < " + LOG_LEAST + " THEN 0 ELSE " + plain + " END";
    }

    /** Returns a function that a formula may call, by its name there. */
    String apply(String function, String x) {
        return switch (function) {
            case "", "I" -> x;
            case "-" -> steps.let("(- " + x + ")");
            case "!" -> chosen(x, sql.real(0), sql.real(1));
            case "log" -> logarithm(x, "LN(" + x + ")");
            case "log2" -> logarithm(x, "LN(" + x + ") / " + Sql.number(Math.log(2)));
            case "log10" -> logarithm(x, "LOG10(" + x + ")");
            case "log1p" -> log1p(x);
            case "exp" ->
                steps.let("CASE WHEN " + x + " > " + LOG_GREATEST + " THEN " + infinity() + " WHEN " + x + " < "
                        + LOG_LEAST + " THEN 0 ELSE EXP(" + x + ") END");
            case "sqrt" -> steps.let("CASE WHEN " + x + " >= 0 THEN SQRT(" + x + ") END");
            case "abs" -> steps.let("ABS(" + x + ")");
            case "sin", "cos" -> steps.let(function.toUpperCase(Locale.ROOT) + "(" + Sql.finite(x) + ")");
            default -> throw new IllegalStateException(function + " has no SQL");
        };
    }

    /** Returns the greater or the lesser of two numbers. GREATEST and LEAST would pass over a NULL. */
    String extreme(boolean greatest, String a, String b) {
        return steps.let("CASE WHEN " + a + " > " + b + " THEN " + (greatest ? a : b) + " WHEN " + a + " <= " + b
                + " THEN " + (greatest ? b : a) + " END");
    }

    /** Returns one value where a condition is not 0, and another where it is. */
    String chosen(String condition, String yes, String no) {
        return steps.let(
                "CASE WHEN " + condition + " <> 0 THEN " + yes + " WHEN " + condition + " = 0 THEN " + no + " END");
    }

    /** Returns an "and" or an "or", which in SQL as in R one side can settle. */
    String logical(boolean and, String a, String b) {
        String holds = "(" + a + " <> 0" + (and ? " AND " : " OR ") + b + " <> 0)";
        return steps.let(
                "CASE WHEN " + holds + " THEN " + sql.real(1) + " WHEN NOT " + holds + " THEN " + sql.real(0) + " END");
    }

    private String logarithm(String x, String ofPositive) {
        return steps.let("CASE WHEN " + x + " > 0 THEN " + ofPositive + " WHEN " + x + " = 0 THEN "
                + sql.real(Double.NEGATIVE_INFINITY) + " END");
    }

    /** With u = 1 + x as it is rounded, log(u)·x/(u − 1) keeps the digits of a small x. */
    private String log1p(String x) {
        String u = "(1 + " + x + ")";
        return logarithm(
                u,
                "CASE WHEN " + u + " = 1 THEN " + x + " WHEN " + x + " > " + ABSORBS_ONE + " THEN LN(" + x + ") ELSE LN"
                        + u + " * (" + x + " / (" + u + " - 1)) END");
    }
}
