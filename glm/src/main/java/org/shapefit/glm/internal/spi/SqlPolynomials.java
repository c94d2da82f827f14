package org.shapefit.glm.internal.spi;

import java.util.Arrays;
import java.util.function.BiFunction;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.linalg.Vectors;

/** Writes polynomials, whole or in pieces, as SQL. */
public final class SqlPolynomials {
    private SqlPolynomials() {}

    /** Returns a polynomial by Horner's rule, given its coefficients from the constant on. */
    public static String horner(double[] coefficients, String x) {
        int degree = coefficients.length - 1;
        while (degree > 0 && coefficients[degree] == 0) {
            degree--;
        }
        String sum = Sql.number(coefficients[degree]);
        for (int power = degree - 1; power >= 0; power--) {
            sum = "(" + sum + " * " + x + " + " + Sql.number(coefficients[power]) + ")";
        }
        return sum;
    }

    /**
     * Returns a function of a double that is a polynomial between each two breaks, as a {@link Sql#wide} value. The
     * caller must see that x is not NULL.
     *
     * @param pieces each one's coefficients, in the share of the way from its break to the next
     */
    public static String piecewise(Sql sql, String x, double[] breaks, double[][] pieces, Extrapolation beyond) {
        Sql.checkLength(40.0 * breaks.length);
        int last = pieces.length - 1;
        double slope = Vectors.sum(Vectors.of(pieces[last].length, power -> power * pieces[last][power]));
        BiFunction<double[], Integer, String> outside = (line, end) -> beyond == Extrapolation.MISSING
                ? "NULL"
                : horner(Arrays.copyOf(line, beyond == Extrapolation.LINEAR ? 2 : 1), past(sql, x, breaks[end]));
        return "CASE WHEN " + x + " < " + Sql.number(breaks[0]) + " THEN "
                + outside.apply(new double[] {pieces[0][0], pieces[0][1] / (breaks[1] - breaks[0])}, 0)
                + " WHEN " + x + " > " + Sql.number(breaks[last + 1]) + " THEN "
                + outside.apply(
                        new double[] {Vectors.sum(pieces[last]), slope / (breaks[last + 1] - breaks[last])}, last + 1)
                + " ELSE " + choice(sql, x, breaks, pieces, 0, pieces.length) + " END";
    }

    /** Returns a double less an origin, as a {@link Sql#wide} value. */
    public static String past(Sql sql, String x, double origin) {
        return origin == 0 ? sql.wide(x) : "(" + sql.wide(x) + " - " + Sql.number(origin) + ")";
    }

    private static String choice(Sql sql, String x, double[] breaks, double[][] pieces, int from, int to) {
        if (to - from == 1) {
            return horner(
                    pieces[from],
                    "(" + past(sql, x, breaks[from]) + " / " + Sql.number(breaks[to] - breaks[from]) + ")");
        }
        int stride = (to - from + Sql.WIDEST - 1) / Sql.WIDEST;
        StringBuilder text = new StringBuilder("CASE");
        for (int start = from; start < to; start += stride) {
            int end = Math.min(to, start + stride);
            text.append(end < to ? " WHEN " + x + " < " + Sql.number(breaks[end]) + " THEN " : " ELSE ")
                    .append(choice(sql, x, breaks, pieces, start, end));
        }
        return text.append(" END").toString();
    }
}
