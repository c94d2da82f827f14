package org.shapefit.io.internal.table;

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
import org.shapefit.glm.internal.data.Notation;
import org.shapefit.glm.internal.data.Numeral;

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
    private boolean grouped;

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
     * Takes a cell that {@link PlainNumber#read} has read, and says whether its value shows how it was spelt, as far as
     * a code could matter.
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
        boolean percent = numeral.unit().equals(Notation.PERCENT);
        add(numeral.value(), cell.line(), percent);
        grouped |= numeral.grouped();
        int mark = numeral.mark() == '.' ? POINT : COMMA;
        if (numeral.mark() != 0 && isNews(mark, numeral.isAmbiguous())) {
            note(mark, numeral.isAmbiguous(), cell);
        }
        if (!percent && !numeral.unit().isEmpty() && currencies.size() < 2) {
            currencies.putIfAbsent(numeral.unit(), cell);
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

    /**
     * Returns what the file shows of the numbers, even if they cannot all be read so.
     *
     * @param chosen the user's decimal mark, or 0
     * @param elsewhere the decimal marks that the file's columns prove
     */
    Notation notation(char chosen, char separator, Set<Character> elsewhere) {
        char mark = chosen != 0 ? chosen : provenMarks().findFirst().orElseGet(() -> borrowed(separator, elsewhere));
        String unit = percents
                ? Notation.PERCENT
                : currencies.keySet().stream().findFirst().orElse("");
        return new Notation(
                mark,
                grouped || (mark != 0 && doubtful[mark == ',' ? POINT : COMMA] != null),
                null,
                false,
                unit,
                Set.of());
    }

    /** Refuses numbers that cannot all be read in that notation, and notes what had to be assumed. */
    void check(Notation notation, boolean chosen, char separator, Set<Character> elsewhere, Consumer<String> notes)
            throws Seen.Fault {
        char mark = notation.decimalMark();
        Seen either = doubtful[COMMA] != null ? doubtful[COMMA] : doubtful[POINT];
        if (mark == 0 && either != null && (doubtful[COMMA] != null || separator == ';' || !elsewhere.isEmpty())) {
            throw either.fault(
                    "is ambiguous: its mark may be a decimal mark or separate thousands. Name the decimal mark with --decimal . or --decimal , (withDecimalMark)");
        }
        Seen odd = proof[mark == ',' ? POINT : COMMA];
        if (odd != null) {
            throw odd.fault("does not use the decimal mark '" + mark + "' "
                    + (chosen ? "that was asked for" : "of the other numbers"));
        }
        if (infinite != null) {
            throw new Seen.Fault(infinite.line(), "the number is infinite, or too large for a double");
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
        if (either != null
                && notation.grouped()
                && !chosen
                && provenMarks().findAny().isEmpty()) {
            notes.accept("the mark in " + Spelling.quote(either.text())
                    + " is taken to separate thousands, as another column suggests; --decimal settles it.");
        }
    }

    /** Says whether some currency is named in letters, or is a rare sign. */
    boolean isWordy() {
        return currencies.keySet().stream().anyMatch(sign -> !sign.matches("[$€£¥]"));
    }

    /**
     * Returns the decimal mark that other columns lend, or 0. They may be lists or codes, so they can only confirm the
     * mark that goes with the separator, or keep a mark a decimal one.
     */
    private char borrowed(char separator, Set<Character> shown) {
        if (doubtful[COMMA] == null && doubtful[POINT] != null && shown.contains('.')) {
            return '.';
        }
        char mark = shown.size() == 1 ? shown.iterator().next() : 0;
        boolean thousands = doubtful[mark == ',' ? POINT : COMMA] != null;
        return (thousands ? mark == (separator == ';' ? ',' : '.') : separator != ',') ? mark : 0;
    }

    /** Returns the rows whose mark separates thousands, given the decimal mark. */
    BitSet inThousands(char mark) {
        return ambiguous[mark == ',' ? POINT : COMMA];
    }

    /** Returns a row's value with its mark taken for a decimal one. */
    double face(int row) {
        return values[row];
    }

    double[] values(char mark) {
        double[] result = Arrays.copyOf(values, size);
        inThousands(mark).stream().forEach(row -> result[row] = Numeral.inThousands(result[row]));
        return result;
    }

    void drop() {
        values = new double[0];
        size = 0;
        Arrays.stream(ambiguous).forEach(BitSet::clear);
    }
}
