package org.shapefit.io.internal.table;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number as people write it.
 *
 * @param value the number; for an ambiguous mark, read as a decimal
 * @param isAmbiguous whether its one mark could instead separate thousands, as in 1,234
 * @param mark the decimal mark that it shows or implies; the ambiguous mark; or 0
 */
record Numeral(double value, boolean isAmbiguous, char mark, boolean percent) {
    private static final int LONGEST = 400;
    private static final Pattern FORM =
            Pattern.compile("([-+]?)[$€£¥]? ?([-+]?)([0-9.,][0-9.,' ]*?)(?:[eE]([-+]?\\d{1,6}))? ?(%|[$€£¥])?");
    private static final Pattern GROUPS =
            Pattern.compile("[1-9]\\d{0,2}([.,' ])(\\d{3}(\\1\\d{3})*|(\\d{2}\\1)+\\d{3})");
    private static final Pattern DIGITS = Pattern.compile("\\d*");

    /** Reads a cell, or returns null if it is no number. */
    static @Nullable Numeral parse(String cell) {
        if (cell.length() > LONGEST) {
            return null;
        }
        Matcher form = FORM.matcher(cell.replace('\u2212', '-')
                .replace('\u2013', '-')
                .replace('\u2019', '\'')
                .replace('\u00A0', ' ')
                .replace('\u202F', ' ')
                .replace('\u2009', ' '));
        if (!form.matches() || (!form.group(1).isEmpty() && !form.group(2).isEmpty())) {
            return null;
        }
        String sign = form.group(1) + form.group(2);
        String body = form.group(3);
        boolean percent = "%".equals(form.group(5));
        String exponent = "e" + ((form.group(4) == null ? 0 : Integer.parseInt(form.group(4))) - (percent ? 2 : 0));
        int at = Math.max(body.lastIndexOf('.'), body.lastIndexOf(','));
        char mark = at < 0 ? 0 : body.charAt(at);
        double whole = form.group(4) == null && GROUPS.matcher(body).matches()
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
                    percent);
        }
        return Double.isNaN(whole) ? null : new Numeral(whole, false, mark == ',' ? '.' : ',', percent);
    }

    private static String digits(String text) {
        return text.replaceAll("\\D", "");
    }
}
