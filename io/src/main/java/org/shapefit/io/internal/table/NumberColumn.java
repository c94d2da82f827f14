package org.shapefit.io.internal.table;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/** Collects a column's numbers in one pass, and settles at the end what a lone mark in 1,234 or 1.234 means. */
final class NumberColumn {
    private static final int POINT = 0;
    private static final int COMMA = 1;
    private static final double[] TENS = Vectors.of(16, k -> Math.pow(10, k));

    private double[] values = new double[1024];
    private int size;
    private int count;

    /** By mark: the rows that are ambiguous, the first of them, and the first cell that proves it the decimal mark. */
    private final BitSet[] ambiguous = {new BitSet(), new BitSet()};

    private final @Nullable Seen[] doubtful = new Seen[2];
    private final @Nullable Seen[] proof = new Seen[2];
    private final BitSet percents = new BitSet();

    /** A cell, for messages. */
    record Seen(int row, String text) {}

    /** A column's numbers cannot be read, for a reason that shows in one row. */
    static final class Fault extends Exception {
        private static final long serialVersionUID = 1L;

        final int row;

        Fault(int row, String cause) {
            super(cause);
            this.row = row;
        }
    }

    /** Returns how many cells were numbers. */
    int count() {
        return count;
    }

    void addMissing() {
        append(Double.NaN);
    }

    void add(double value) {
        append(value);
        count++;
    }

    private void append(double value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, size + size / 2);
        }
        values[size++] = value;
    }

    /** Takes the cell if it is a plain decimal number; this is the path that nearly all cells take. */
    boolean addPlain(char[] text, int from, int to) {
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
        if (end - start <= (end > point ? 1 : 0)) {
            return false;
        }
        if (end < to) {
            int digits = end + 1 < to && (text[end + 1] == '-' || text[end + 1] == '+') ? end + 2 : end + 1;
            if ((text[end] != 'e' && text[end] != 'E') || digits == to || skipDigits(text, digits, to) < to) {
                return false;
            }
        }
        if (end > point) {
            note(
                    POINT,
                    end == to && end - point == 4 && point > start && point - start <= 3 && text[start] != '0',
                    text,
                    from,
                    to);
        }
        // Up to 15 digits and their power of ten are exact doubles, so the quotient is rounded correctly (Clinger,
        // 1990).
        add(
                end == to && end - start < TENS.length
                        ? (start > from ? -1.0 : 1.0) * (double) whole / TENS[Math.max(0, end - point - 1)]
                        : com.fasterxml.jackson.core.io.NumberInput.parseDouble(text, from, to - from, true));
        return true;
    }

    private static int skipDigits(char[] text, int from, int to) {
        int at = from;
        while (at < to && text[at] >= '0' && text[at] <= '9') {
            at++;
        }
        return at;
    }

    void add(Numeral numeral, String cell) {
        if (numeral.mark() != 0) {
            note(numeral.mark() == '.' ? POINT : COMMA, numeral.isAmbiguous(), cell.toCharArray(), 0, cell.length());
        }
        percents.set(size, numeral.percent());
        add(numeral.value());
    }

    private void note(int mark, boolean isAmbiguous, char[] text, int from, int to) {
        @Nullable Seen[] first = isAmbiguous ? doubtful : proof;
        if (first[mark] == null) {
            first[mark] = new Seen(size, new String(text, from, to - from));
        }
        if (isAmbiguous) {
            ambiguous[mark].set(size);
        }
    }

    /** Returns the decimal marks that this column proves. */
    Stream<Character> provenMarks() {
        return IntStream.of(POINT, COMMA)
                .filter(mark -> proof[mark] != null)
                .mapToObj(mark -> mark == POINT ? '.' : ',');
    }

    /**
     * Returns the numbers.
     *
     * @param chosen the user's decimal mark, or 0
     * @param likely the decimal mark that the rest of the file shows, or 0
     * @param pointIsUsual whether 1.234 is a decimal if nothing says otherwise
     */
    double[] finish(char chosen, char likely, boolean pointIsUsual) throws Fault {
        char mark = chosen != 0 ? chosen : provenMarks().findFirst().orElse(likely);
        if (mark == 0 && doubtful[COMMA] == null && pointIsUsual) {
            mark = '.';
        }
        if (mark == 0) {
            Seen cell = doubtful[COMMA] != null ? doubtful[COMMA] : doubtful[POINT];
            if (cell != null) {
                throw new Fault(
                        cell.row,
                        Spelling.quote(cell.text)
                                + " is ambiguous: its mark may be a decimal mark or separate thousands. Name the decimal mark with --decimal . or --decimal , (withDecimalMark)");
            }
        }
        int other = mark == ',' ? POINT : COMMA;
        Seen odd = proof[other];
        if (odd != null) {
            throw new Fault(
                    odd.row,
                    Spelling.quote(odd.text) + " does not use the decimal mark '" + mark + "' "
                            + (chosen != 0 ? "that was asked for" : "of the other numbers"));
        }
        double[] result = Arrays.copyOf(values, size);
        ambiguous[other].stream()
                .forEach(row -> result[row] =
                        BigDecimal.valueOf(result[row]).movePointRight(3).doubleValue());
        for (int row = 0; row < size; row++) {
            if (Double.isInfinite(result[row])) {
                throw new Fault(row, "the number is too large for a double");
            }
            if (!percents.isEmpty() && !percents.get(row) && Math.abs(result[row]) > 0) {
                throw new Fault(
                        row, Spelling.exact(result[row]) + " has no percent sign, but other numbers in the column do");
            }
        }
        return result;
    }
}
