package org.shapefit.io.internal.table;

import org.shapefit.core.internal.linalg.Vectors;

/** A number as programs write it, read without making a String. */
final class PlainNumber {
    private static final double[] TENS = Vectors.of(16, k -> Math.pow(10, k));

    private PlainNumber() {}

    /** Reads a plain decimal number, or returns NaN; this is the path that nearly all cells take. */
    static double read(char[] text, int from, int to) {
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

    static boolean is(String cell) {
        return !Double.isNaN(read(cell.toCharArray(), 0, cell.length()));
    }
}
