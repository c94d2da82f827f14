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
import org.shapefit.glm.internal.data.CellText;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Spellings;

/** Reads one column's cells. What they show of its {@link Rule} is kept when their values are taken or dropped. */
final class ColumnReader {

    /** With more different values than this, a mix of numbers and words is surely no factor. */
    private static final int MOST_MIXED_LABELS = 100_000;

    private final ReadOptions options;
    private final double[] missingCodes;
    private final @Nullable Rule asText;
    private final NumberColumn numbers = new NumberColumn();
    private final DateColumn dates = new DateColumn();
    private final Map<String, Integer> labels = new LinkedHashMap<>();
    private final BitSet noNumber = new BitSet();
    private Spellings.Builder spellings = new Spellings.Builder();

    /** Each row's label plus 1, or 0. */
    private int[] codes = new int[0];

    private int size;
    private boolean hasLabels;
    private @Nullable Seen firstWord;
    private @Nullable Seen formula;

    /** Reads by a rule from an earlier reading, or else to find one. */
    ColumnReader(ReadOptions options, @Nullable Rule rule) {
        this.options = options;
        asText = rule != null && rule.kind() == Rule.Kind.TEXT ? rule : null;
        missingCodes = options.missing().stream()
                .mapToDouble(Levels::number)
                .filter(Double::isFinite)
                .toArray();
    }

    /** Says whether a cell would be missing among numbers. */
    static boolean isGap(String cell, ReadOptions options) {
        return CellText.isNoNumber(cell) || options.missing().contains(cell);
    }

    void add(Row row, int column) {
        int from = row.start(column);
        int to = row.start(column + 1);
        double number = from == to
                ? row.number(column)
                : asText == null ? Numeral.plain(row.characters(), from, to) : Double.NaN;
        if (isMissingCode(number) || (from == to && Double.isNaN(number))) {
            numbers.addMissing();
        } else if (asText != null || Double.isNaN(number)) {
            add(new Seen(row.line(), row.text(column)));
        } else if (from == to) {
            numbers.add(number, row.line());
        } else if (!numbers.addPlain(number, row, column)) {
            spellings.add(size, new String(row.characters(), from, to - from));
        }
        size++;
    }

    private boolean isMissingCode(double number) {
        for (double code : missingCodes) {
            if (code == number) {
                return true;
            }
        }
        return false;
    }

    private void add(Seen cell) {
        String text = cell.text();
        Integer code = labels.get(text);
        boolean unknown = code == null && asText == null;
        Numeral numeral = unknown ? Numeral.parse(text) : null;
        Moment moment = unknown && numeral == null ? Moment.parse(text) : null;
        if (code == null
                && (CellText.isMissing(text)
                        || options.missing().contains(text)
                        || (numeral != null && !numeral.isAmbiguous() && isMissingCode(numeral.value())))) {
            numbers.addMissing();
        } else if (numeral != null) {
            numbers.add(numeral, cell);
        } else {
            numbers.addMissing();
            if (moment != null) {
                dates.add(size, moment, cell);
            } else if (!addLabel(cell, code)) {
                return;
            }
        }
        spellings.add(size, text);
    }

    /** Says whether the label would be missing among numbers. */
    private boolean addLabel(Seen cell, @Nullable Integer known) {
        int code = known == null ? labels.size() : known;
        if (known == null) {
            labels.put(cell.text(), code);
            hasLabels = true;
            noNumber.set(code, isGap(cell.text(), options));
            firstWord = firstWord == null && !noNumber.get(code) ? cell : firstWord;
            formula = formula == null && cell.text().matches("(?s)=.*[\\w(].*") ? cell : formula;
            if (asText != null && asText.doubt() != null && code == MOST_MIXED_LABELS) {
                throw new IllegalArgumentException(asText.doubt());
            }
        }
        if (size >= codes.length) {
            codes = Arrays.copyOf(codes, size + size / 2 + 16);
        }
        codes[size] = code + 1;
        return noNumber.get(code);
    }

    Stream<Character> provenMarks() {
        return firstWord == null ? numbers.provenMarks() : Stream.empty();
    }

    /**
     * Returns the rule for all the cells so far.
     *
     * @param elsewhere the decimal marks that the file's columns prove
     * @param notes takes what had to be assumed
     */
    Rule settle(char separator, Set<Character> elsewhere, Consumer<String> notes) throws Seen.Fault {
        if (formula != null) {
            throw formula.fault(
                    "is a formula that was never calculated; open the file in a spreadsheet and save it, or if the column holds labels, use factor()");
        }
        if (numbers.count() + dates.count() == 0 && hasLabels) {
            return Rule.text(null);
        }
        if (firstWord != null) {
            throw firstWord.fault(
                    (dates.count() == 0
                                    ? "is not a finite number, but the column has "
                                            + Spelling.count(numbers.count(), "number")
                                    : "is not a date or a time, but the column has " + dates.count() + " of those")
                            + ". Correct it, or name it as missing with --na; if the column holds labels, use factor() or levels=");
        }
        if (dates.count() > 0) {
            numbers.checkNone();
            return dates.settle(options.dayFirst(), notes);
        }
        return numbers.settle(options.decimalMark(), separator, elsewhere, notes);
    }

    /**
     * Returns the cells since the last were taken or dropped. Text that had numbers needs a reader that was given its
     * rule.
     */
    Column take(Rule rule) {
        Spellings spelt = spellings.build(rule.wordy());
        Column column = switch (rule.kind()) {
            case TEXT ->
                new Column.Labels(
                        IntStream.range(0, size)
                                .map(row -> row < codes.length ? codes[row] - 1 : -1)
                                .toArray(),
                        List.copyOf(labels.keySet()),
                        rule.doubt(),
                        spelt);
            case NUMBERS -> new Column.Numbers(numbers.values(rule.mark()), false, spelt);
            case DATES, TIMES ->
                new Column.Numbers(dates.values(size, rule.dayFirst()), rule.kind() == Rule.Kind.DATES, spelt);
        };
        drop();
        return column;
    }

    void drop() {
        numbers.drop();
        dates.drop();
        labels.clear();
        spellings = new Spellings.Builder();
        codes = new int[0];
        size = 0;
    }
}
