package org.shapefit.io.internal.table;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * A number as people write it.
 *
 * @param value the number; for an ambiguous mark, read as a decimal
 * @param isAmbiguous whether its one mark could instead separate thousands, as in 1,234
 * @param mark the decimal mark that it shows or implies; the ambiguous mark; or 0
 */
record Numeral(double value, boolean isAmbiguous, char mark, boolean percent, String currency) {
    private static final int LONGEST = 400;
    private static final double[] TENS = Vectors.of(16, k -> Math.pow(10, k));

    /**
     * Any sign, and the common codes and abbreviations. Codes that are also words, such as PEN and TOP, would turn
     * labels into numbers.
     */
    private static final String CURRENCY =
            "(?:US|[ACRS]|AU|CA|HK|MX|NT|NZ)?\\p{Sc}|USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|RMB|HKD|SGD|INR|KRW|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR"
                    + "|UAH|THB|IDR|MYR|NGN|KES|AED|ILS|[Kk]r\\.?|zł|Kč|Ft|Rs\\.?";

    private static final Pattern FORM = Pattern.compile("([-+]?)(?:(" + CURRENCY
            + ") ?| )?([-+]?)([0-9.,][0-9.,' ]*?)(?:[eE]([-+]?\\d{1,6}))? ?(%|" + CURRENCY + ")?");
    private static final Pattern GROUPS =
            Pattern.compile("[1-9]\\d{0,2}([.,' ])(\\d{3}(\\1\\d{3})*|(\\d{2}\\1)+\\d{3})");
    private static final Pattern DIGITS = Pattern.compile("\\d*");

    /** Reads a plain decimal number, or returns NaN; this is the path that nearly all cells take. */
    static double plain(char[] text, int from, int to) {
        int start = from < to && text[from] == '-' ? from + 1 : from;
        long whole = 0;
        int point = -1;
        int end = start;
        for (; end < to; end++) {
            int digit = text[end] - '0';
            if (digit >= 0 && digit <= 9) {
                whole = 10 * whole + digit;
            } else if (text[end] == '.' && point < 0) {
                point = end;
            } else {
                break;
            }
        }
        point = point < 0 ? end : point;
        if (end - start <= (end > point ? 1 : 0) || (end < to && !isExponent(text, end, to))) {
            return Double.NaN;
        }
        // Up to 15 digits and their power of ten are exact, so the quotient is rounded correctly (Clinger, 1990).
        return end == to && end - start < TENS.length
                ? (start > from ? -1.0 : 1.0) * (double) whole / TENS[Math.max(0, end - point - 1)]
                : com.fasterxml.jackson.core.io.NumberInput.parseDouble(text, from, to - from, true);
    }

    private static boolean isExponent(char[] text, int from, int to) {
        int digits = from + 1 < to && (text[from + 1] == '-' || text[from + 1] == '+') ? from + 2 : from + 1;
        int end = digits;
        while (end < to && text[end] >= '0' && text[end] <= '9') {
            end++;
        }
        return (text[from] == 'e' || text[from] == 'E') && digits < to && end == to;
    }

    static boolean isPlain(String cell) {
        return !Double.isNaN(plain(cell.toCharArray(), 0, cell.length()));
    }

    /** Reads a cell, or returns null if it is no number. */
    static @Nullable Numeral parse(String cell) {
        if (cell.length() > LONGEST || cell.chars().noneMatch(Character::isDigit)) {
            return null;
        }
        Matcher form = FORM.matcher(cell.replace('\u2212', '-')
                .replace('\u2013', '-')
                .replace('\u2019', '\'')
                .replace('\u00A0', ' ')
                .replace('\u202F', ' ')
                .replace('\u2009', ' '));
        if (!form.matches() || (!form.group(1).isEmpty() && !form.group(3).isEmpty())) {
            return null;
        }
        String sign = form.group(1) + form.group(3);
        String body = form.group(4);
        boolean percent = "%".equals(form.group(6));
        String currency =
                Objects.requireNonNullElse(form.group(2), percent || form.group(6) == null ? "" : form.group(6));
        String exponent = "e" + ((form.group(5) == null ? 0 : Integer.parseInt(form.group(5))) - (percent ? 2 : 0));
        int at = Math.max(body.lastIndexOf('.'), body.lastIndexOf(','));
        char mark = at < 0 ? 0 : body.charAt(at);
        double whole = form.group(5) == null && GROUPS.matcher(body).matches()
                ? Double.parseDouble(sign + digits(body) + exponent)
                : Double.NaN;
        String before = at < 0 ? body : body.substring(0, at);
        String after = at < 0 ? "" : body.substring(at + 1);
        boolean decimal = DIGITS.matcher(after).matches()
                && before.length() + after.length() > 0
                && before.indexOf(mark) < 0
                && (DIGITS.matcher(before).matches() || GROUPS.matcher(before).matches());
        if (decimal) {
            return new Numeral(
                    Double.parseDouble(sign + digits(before) + "." + after + exponent),
                    at >= 0 && !Double.isNaN(whole),
                    mark,
                    percent,
                    currency);
        }
        return Double.isNaN(whole) ? null : new Numeral(whole, false, mark == ',' ? '.' : ',', percent, currency);
    }

    private static String digits(String text) {
        return text.replaceAll("\\D", "");
    }
}
