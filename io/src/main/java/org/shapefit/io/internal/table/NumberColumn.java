package org.shapefit.io.internal.table;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.text.Spelling;

/** Collects a column's numbers in one pass, and settles at the end what a lone mark in 1,234 or 1.234 means. */
final class NumberColumn {
    private static final int POINT = 0;
    private static final int COMMA = 1;

    /** The digits that a double always keeps. */
    private static final int EXACT_DIGITS = 15;

    private double[] values = new double[0];
    private int size;
    private long count;

    /** By mark: the rows that are ambiguous, the first of them, and the first cell that proves it the decimal mark. */
    private final BitSet[] ambiguous = {new BitSet(), new BitSet()};

    private final @Nullable Seen[] doubtful = new Seen[2];
    private final @Nullable Seen[] proof = new Seen[2];

    /** The first cell with each currency, of which two are enough. */
    private final Map<String, Seen> currencies = new LinkedHashMap<>();

    private @Nullable Seen first;
    private @Nullable Seen infinite;
    private @Nullable Seen noPercent;
    private boolean percents;

    /** Returns how many cells were numbers. */
    long count() {
        return count;
    }

    void addMissing() {
        append(Double.NaN);
    }

    void add(double value, long line) {
        add(value, line, false);
    }

    private void add(double value, long line, boolean percent) {
        append(value);
        if (count++ == 0) {
            first = new Seen(line, Spelling.exact(value));
        }
        if (infinite == null && Double.isInfinite(value)) {
            infinite = new Seen(line, Spelling.exact(value));
        }
        if (noPercent == null && !percent && value != 0) {
            noPercent = new Seen(line, Spelling.exact(value));
        }
        percents |= percent;
    }

    private void append(double value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, size + size / 2 + 16);
        }
        values[size++] = value;
    }

    /**
     * Takes a cell that {@link Numeral#plain} has read, and says whether its value shows how it was spelt, as far as a
     * code could matter.
     */
    boolean addPlain(double value, Row row, int column) {
        char[] text = row.characters();
        int start = row.start(column) + (row.initial(column) == '-' ? 1 : 0);
        int to = row.start(column + 1);
        add(value, row.line());
        if (proof[POINT] != null && value != Math.rint(value) && (to - start < 5 || text[to - 4] != '.')) {
            // Most cells are such fractions, which show nothing new.
            return showsFraction(value, text, start, to);
        }
        int point = start;
        while (point < to && text[point] >= '0' && text[point] <= '9') {
            point++;
        }
        boolean fraction = point < to && text[point] == '.';
        if (fraction) {
            boolean either = to - point == 4
                    && point > start
                    && point - start <= 3
                    && text[start] != '0'
                    && text[point + 1] <= '9'
                    && text[point + 2] <= '9';
            if (isNews(POINT, either)) {
                note(POINT, either, new Seen(row.line(), row.text(column)));
            }
        }
        return fraction
                ? showsFraction(value, text, start, to)
                : point == to && to - start <= EXACT_DIGITS && (text[start] != '0' || to - start == 1);
    }

    /**
     * One of more digits than a double keeps is a measurement, not a code. Java writes those outside this range with an
     * exponent.
     */
    private static boolean showsFraction(double value, char[] text, int from, int to) {
        boolean padded = text[from] == '.' || (text[from] == '0' && text[from + 1] != '.') || text[to - 1] <= '0';
        return to - from > EXACT_DIGITS || (!padded && Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7);
    }

    void add(Numeral numeral, Seen cell) {
        add(numeral.value(), cell.line(), numeral.percent());
        int mark = numeral.mark() == '.' ? POINT : COMMA;
        if (numeral.mark() != 0 && isNews(mark, numeral.isAmbiguous())) {
            note(mark, numeral.isAmbiguous(), cell);
        }
        if (!numeral.currency().isEmpty() && currencies.size() < 2) {
            currencies.putIfAbsent(numeral.currency(), cell);
        }
    }

    /** Marks the last row if it is ambiguous, and says whether it is the first of its kind. */
    private boolean isNews(int mark, boolean isAmbiguous) {
        if (isAmbiguous) {
            ambiguous[mark].set(size - 1);
        }
        return (isAmbiguous ? doubtful : proof)[mark] == null;
    }

    private void note(int mark, boolean isAmbiguous, Seen cell) {
        (isAmbiguous ? doubtful : proof)[mark] = cell;
    }

    /** Returns the decimal marks that this column proves. */
    Stream<Character> provenMarks() {
        return IntStream.of(POINT, COMMA)
                .filter(mark -> proof[mark] != null)
                .mapToObj(mark -> mark == POINT ? '.' : ',');
    }

    void checkNone() throws Seen.Fault {
        if (first != null) {
            throw first.fault("is a number, but the column has dates or times");
        }
    }

    /** Returns the rule, given the user's decimal mark or 0, and what {@link ColumnReader#settle} is given. */
    Rule settle(char chosen, char separator, Set<Character> elsewhere, Consumer<String> notes) throws Seen.Fault {
        char mark = chosen != 0 ? chosen : provenMarks().findFirst().orElse((char) 0);
        Seen either = doubtful[COMMA] != null ? doubtful[COMMA] : doubtful[POINT];
        mark = mark == 0 && either != null ? borrowed(either, separator, elsewhere, notes) : mark;
        Seen odd = proof[mark == ',' ? POINT : COMMA];
        if (odd != null) {
            throw odd.fault("does not use the decimal mark '" + mark + "' "
                    + (chosen != 0 ? "that was asked for" : "of the other numbers"));
        }
        if (infinite != null) {
            throw new Seen.Fault(infinite.line(), "the number is too large for a double");
        }
        if (percents && noPercent != null) {
            throw noPercent.fault("has no percent sign, but other numbers in the column do");
        }
        List<Seen> money = List.copyOf(currencies.values());
        if (money.size() > 1) {
            throw money.get(1)
                    .fault("is in another currency than "
                            + Spelling.quote(money.get(0).text()));
        }
        return new Rule(
                Rule.Kind.NUMBERS,
                mark,
                false,
                currencies.keySet().stream().anyMatch(sign -> !sign.matches("[$€£¥]")),
                null);
    }

    /**
     * Other columns may be lists or codes, so they can only confirm the mark that goes with the separator, or keep a
     * mark a decimal one.
     */
    private char borrowed(Seen either, char separator, Set<Character> shown, Consumer<String> notes) throws Seen.Fault {
        char mark = shown.size() == 1 ? shown.iterator().next() : 0;
        if (doubtful[COMMA] == null && (shown.contains('.') || (shown.isEmpty() && separator != ';'))) {
            return '.';
        }
        boolean thousands = doubtful[mark == ',' ? POINT : COMMA] != null;
        if (mark == 0 || (thousands ? mark != (separator == ';' ? ',' : '.') : separator == ',')) {
            throw either.fault(
                    "is ambiguous: its mark may be a decimal mark or separate thousands. Name the decimal mark with --decimal . or --decimal , (withDecimalMark)");
        }
        if (thousands) {
            notes.accept("the mark in " + Spelling.quote(either.text())
                    + " is taken to separate thousands, as another column suggests; --decimal settles it.");
        }
        return mark;
    }

    double[] values(char mark) {
        double[] result = Arrays.copyOf(values, size);
        ambiguous[mark == ',' ? POINT : COMMA].stream()
                .filter(row -> Double.isFinite(result[row]))
                .forEach(row -> result[row] =
                        BigDecimal.valueOf(result[row]).movePointRight(3).doubleValue());
        return result;
    }

    void drop() {
        values = new double[0];
        size = 0;
        Arrays.stream(ambiguous).forEach(BitSet::clear);
    }
}
