package org.shapefit.io.internal.table;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.CellText;
import org.shapefit.glm.internal.data.Moment;
import org.shapefit.glm.internal.data.Numeral;

/** One row's cells without their padding, in a buffer that is used again, so that a number never becomes a String. */
final class Row {
    private char[] characters = new char[256];
    private int[] ends = new int[16];

    /** The value of a cell that its source holds as a number, or NaN. */
    private double[] numbers = new double[16];

    /** The cells that their source declares to be text, and those that it declares to be totals. */
    private final BitSet texts = new BitSet();

    private final BitSet totals = new BitSet();
    private final BitSet hidden = new BitSet();
    private int size;
    private long line;
    private boolean quotedStart;

    void begin(long at) {
        line = at;
        size = 0;
        quotedStart = false;
        texts.clear();
        totals.clear();
    }

    void add(char[] text, int from, int to, boolean quoted) {
        int start = from;
        int end = to;
        while (start < end && CellText.isBlank(text[start])) {
            start++;
        }
        while (end > start && CellText.isBlank(text[end - 1])) {
            end--;
        }
        int at = start(size);
        if (at + end - start > characters.length) {
            characters = Arrays.copyOf(characters, 2 * (at + end - start));
        }
        System.arraycopy(text, start, characters, at, end - start);
        quotedStart |= quoted && size == 0;
        append(at + end - start, Double.NaN);
    }

    /** Adds a cell that its source holds as text. */
    void add(String text) {
        addSpelt(text);
        markText();
    }

    /** Adds a date, a boolean or the like, spelt as a text file would have it. */
    void addSpelt(String text) {
        add(text.toCharArray(), 0, text.length(), true);
    }

    /** Declares the last cell to be text. */
    void markText() {
        texts.set(size - 1);
    }

    boolean isText(int cell) {
        return texts.get(cell);
    }

    /** Declares a cell to be part of a row of totals. */
    void markTotal(int cell) {
        totals.set(cell);
    }

    boolean isTotal(int cell) {
        return totals.get(cell);
    }

    boolean hasTotals() {
        return !totals.isEmpty();
    }

    /** Has a cell read as missing, though its text is still copied. */
    void hide(int cell) {
        hidden.set(cell);
    }

    boolean isHidden(int cell) {
        return hidden.get(cell);
    }

    /** Adds a cell of another row. */
    void add(Row other, int cell) {
        if (Double.isNaN(other.number(cell))) {
            add(other.characters, other.start(cell), other.start(cell + 1), true);
        } else {
            add(other.number(cell));
        }
        texts.set(size - 1, other.isText(cell));
        totals.set(size - 1, other.isTotal(cell));
    }

    /** Adds a number, or for NaN an empty cell. */
    void add(double number) {
        append(start(size), number);
    }

    private void append(int end, double number) {
        if (size == ends.length) {
            ends = Arrays.copyOf(ends, 2 * size + 1);
            numbers = Arrays.copyOf(numbers, ends.length);
        }
        ends[size] = end;
        numbers[size++] = number;
    }

    Row copy() {
        Row copy = new Row();
        copy.characters = Arrays.copyOf(characters, start(size));
        copy.ends = Arrays.copyOf(ends, size);
        copy.numbers = Arrays.copyOf(numbers, size);
        copy.texts.or(texts);
        copy.hidden.or(hidden);
        copy.totals.or(totals);
        copy.size = size;
        copy.line = line;
        copy.quotedStart = quotedStart;
        return copy;
    }

    long line() {
        return line;
    }

    int size() {
        return size;
    }

    boolean hasQuotedStart() {
        return quotedStart;
    }

    char[] characters() {
        return characters;
    }

    /** Returns where a cell begins among the characters. Cells beyond the last are empty. */
    int start(int cell) {
        int before = Math.min(cell, size);
        return before == 0 ? 0 : ends[before - 1];
    }

    double number(int cell) {
        return cell < size ? numbers[cell] : Double.NaN;
    }

    boolean isEmpty(int cell) {
        return start(cell) == start(cell + 1) && Double.isNaN(number(cell));
    }

    /** Returns a cell's first character, or 0. */
    char initial(int cell) {
        return start(cell) == start(cell + 1) ? 0 : characters[start(cell)];
    }

    /** Returns the number of cells up to the last that is not empty. */
    int extent() {
        int extent = size;
        while (extent > 0 && isEmpty(extent - 1)) {
            extent--;
        }
        return extent;
    }

    IntStream filled() {
        return IntStream.range(0, size).filter(cell -> !isEmpty(cell));
    }

    /** Returns a cell's text, with accents composed. */
    String text(int cell) {
        return Double.isNaN(number(cell))
                ? Normalizer.normalize(
                        new String(characters, start(cell), start(cell + 1) - start(cell)), Normalizer.Form.NFC)
                : Spelling.exact(number(cell));
    }

    /** Says whether a cell is a number or a date. */
    boolean isQuantity(int cell) {
        if (!Double.isNaN(number(cell))) {
            return true;
        }
        String text = text(cell);
        return PlainNumber.is(text) || Numeral.parse(text) != null || Moment.parse(text) != null;
    }
}
