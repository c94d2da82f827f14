package org.shapefit.glm.internal.data;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;

/**
 * A number as people write it.
 *
 * @param value the number; for an ambiguous mark, read as a decimal
 * @param isAmbiguous whether its one mark could instead separate thousands, as in 1,234
 * @param mark the decimal mark that it shows or implies; the ambiguous mark; or 0
 * @param grouped whether a point or a comma certainly separates its thousands
 * @param unit {@link Notation#PERCENT}, a currency, or nothing
 */
public record Numeral(double value, boolean isAmbiguous, char mark, boolean grouped, String unit) {
    private static final int LONGEST = 400;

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
    /** Accountants write a negative amount in brackets, or with its sign last. A grade such as 2- has no fraction. */
    private static final Pattern NEGATIVE =
            Pattern.compile("(" + CURRENCY + ")? ?\\( ?([^-+()]+?) ?\\) ?(%|" + CURRENCY + ")?|([^-+()]*\\d[.,]\\d+)-");

    /** The accounting format of a spreadsheet shows 0 as a dash. */
    private static final Pattern NO_MONEY = Pattern.compile("(\\p{Sc}) *- *|- +(\\p{Sc})");

    private static final Pattern DIGITS = Pattern.compile("\\d*");

    /** Reads a cell, or returns null if it is no number. */
    public static @Nullable Numeral parse(String cell) {
        if (cell.length() > LONGEST || cell.chars().noneMatch(Character::isDigit)) {
            Matcher zero = cell.indexOf('-') < 0 ? null : NO_MONEY.matcher(cell);
            return zero != null && zero.matches() ? new Numeral(0, false, (char) 0, false, joined(zero)) : null;
        }
        // East Asian keyboards give digits and marks of full width.
        String text = (cell.chars().anyMatch(c -> c >= '\uFF10' && c <= '\uFF19')
                        ? Normalizer.normalize(cell, Normalizer.Form.NFKC)
                        : cell)
                .replace('\u2212', '-')
                .replace('\u2013', '-')
                .replace('\u2019', '\'')
                .replace('\u00A0', ' ')
                .replace('\u202F', ' ')
                .replace('\u2009', ' ');
        Matcher negative = text.indexOf('(') < 0 && !text.endsWith("-") ? null : NEGATIVE.matcher(text);
        return signed(negative != null && negative.matches() ? "-" + joined(negative) : text);
    }

    private static String joined(Matcher parts) {
        return String.join("", Lists.of(parts.groupCount(), k -> Objects.requireNonNullElse(parts.group(k + 1), "")));
    }

    /** Returns its value if an ambiguous mark separates thousands. */
    public double inThousands() {
        return isAmbiguous ? inThousands(value) : value;
    }

    /** Returns a number with its three decimals taken for units, without rounding. */
    public static double inThousands(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).movePointRight(3).doubleValue()
                : value;
    }

    private static @Nullable Numeral signed(String text) {
        Matcher form = FORM.matcher(text);
        if (!form.matches() || (!form.group(1).isEmpty() && !form.group(3).isEmpty())) {
            return null;
        }
        String sign = form.group(1) + form.group(3);
        String body = form.group(4);
        boolean percent = "%".equals(form.group(6));
        String unit = percent || form.group(2) == null ? Objects.requireNonNullElse(form.group(6), "") : form.group(2);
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
                    before.contains(".") || before.contains(","),
                    unit);
        }
        return Double.isNaN(whole) ? null : new Numeral(whole, false, mark == ',' ? '.' : ',', true, unit);
    }

    private static String digits(String text) {
        return text.replaceAll("\\D", "");
    }
}
