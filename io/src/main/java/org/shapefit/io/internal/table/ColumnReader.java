package org.shapefit.io.internal.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.CellText;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Moment;
import org.shapefit.glm.internal.data.Notation;
import org.shapefit.glm.internal.data.Numeral;
import org.shapefit.glm.internal.data.Origin;
import org.shapefit.glm.internal.data.Spellings;

/** Reads one column's cells. What they show of its {@link Rule} is kept when their values are taken or dropped. */
final class ColumnReader {

    /** With more different values than this, a mix of numbers and words is surely no factor. */
    private static final int MOST_MIXED_LABELS = 100_000;

    private final ReadOptions options;
    private final Cells cells;
    private final Declared declared;
    private final double[] missingCodes;
    private final @Nullable Rule asText;
    private final NumberColumn numbers = new NumberColumn();
    private final DateColumn dates = new DateColumn();
    private final CodeShapes shapes = new CodeShapes();
    private final Map<String, Integer> labels = new LinkedHashMap<>();
    private final BitSet noNumber = new BitSet();
    private Spellings.Builder spellings = new Spellings.Builder();

    /** Each row's label plus 1, or 0. */
    private int[] codes = new int[0];

    private int size;
    private boolean hasLabels;
    private @Nullable Seen firstWord;
    private @Nullable Seen formula;
    private @Nullable Seen keptGap;

    /** Reads by a rule from an earlier reading, or else to find one. */
    ColumnReader(ReadOptions options, Cells cells, int column, @Nullable Rule rule) {
        this.options = options;
        this.cells = cells;
        declared = cells.declared(column);
        asText = rule != null && rule.isText()
                ? rule
                : declared.order().isEmpty() ? null : new Rule(Rule.Kind.TEXT, Notation.NONE, Origin.Look.PLAIN, null);
        missingCodes = options.asked().missingCodes();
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
                : asText == null && !row.isText(column) ? PlainNumber.read(row.characters(), from, to) : Double.NaN;
        if (isMissingCode(number) || (from == to && Double.isNaN(number)) || row.isHidden(column)) {
            numbers.addMissing();
        } else if (asText != null || Double.isNaN(number)) {
            add(new Seen(row.line(), row.text(column)), row.isText(column));
        } else {
            shapes.addPlain();
            if (from == to) {
                numbers.add(number, row.line());
            } else if (!numbers.addPlain(number, row, column)) {
                spellings.add(size, new String(row.characters(), from, to - from));
            }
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

    private void add(Seen cell, boolean heldAsText) {
        String text = cell.text();
        Integer code = labels.get(text);
        boolean unknown = code == null && asText == null;
        Numeral numeral = unknown ? Numeral.parse(text) : null;
        Moment moment = unknown && numeral == null ? Moment.parse(text) : null;
        if (code == null
                && ((CellText.isMissing(text) && !cells.isBare())
                        || options.missing().contains(text)
                        || (numeral != null && !numeral.isAmbiguous() && isMissingCode(numeral.value())))) {
            numbers.addMissing();
        } else if (numeral != null) {
            numbers.add(numeral, cell);
            shapes.add(text, heldAsText && cells.separator() == 0 && !(cells.isBare() && text.matches("-?\\d{16,}")));
        } else {
            numbers.addMissing();
            if (moment != null) {
                dates.add(size, moment, cell);
                shapes.add(text, false);
            } else if (!addLabel(cell, code, heldAsText)) {
                return;
            }
        }
        spellings.add(size, text);
    }

    /** Says whether the label would be missing among numbers. */
    private boolean addLabel(Seen cell, @Nullable Integer known, boolean heldAsText) {
        int code = known == null ? labels.size() : known;
        if (known == null) {
            labels.put(cell.text(), code);
            hasLabels = true;
            noNumber.set(code, isGap(cell.text(), options));
            firstWord = firstWord == null && !noNumber.get(code) ? cell : firstWord;
            keptGap = keptGap == null && CellText.isMissing(cell.text()) ? cell : keptGap;
            formula = formula == null && !heldAsText && cell.text().matches("(?s)=.*[\\w(].*") ? cell : formula;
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
     * @param place gives the words for the place of a fault, given its line
     */
    Rule settle(Set<Character> elsewhere, Consumer<String> notes, LongFunction<String> place) {
        Notation notation = (dates.count() > 0
                        ? dates.notation(options.dayFirst())
                        : numbers.notation(options.decimalMark(), cells.separator(), elsewhere))
                .withMissing(options.missing());
        boolean words = numbers.count() + dates.count() == 0 && hasLabels;
        if (formula == null && (words || shapes.areLabels())) {
            if (keptGap != null && !declared.order().contains(keptGap.text())) {
                notes.accept(Spelling.quote(keptGap.text())
                        + " is a label, since the file has nulls of its own; if it means missing, name it with --na.");
            }
            return new Rule(
                    words ? Rule.Kind.TEXT : Rule.Kind.MIXED_TEXT,
                    words ? Notation.NONE.withMissing(options.missing()) : notation,
                    words || firstWord != null ? Origin.Look.PLAIN : Origin.Look.CODED,
                    null);
        }
        try {
            checkNoWords();
            return quantities(notation, elsewhere, notes);
        } catch (Seen.Fault fault) {
            return new Rule(
                    Rule.Kind.MIXED_TEXT, notation, Origin.Look.PLAIN, place.apply(fault.line) + fault.getMessage());
        }
    }

    private void checkNoWords() throws Seen.Fault {
        if (formula != null) {
            throw formula.fault(
                    "is a formula that was never calculated; open the file in a spreadsheet and save it, or if the column holds labels, use factor()");
        }
        if (firstWord != null) {
            throw firstWord.fault(
                    (dates.count() == 0
                                    ? "is not a finite number, but the column has "
                                            + Spelling.count(numbers.count(), "number")
                                    : "is not a date or a time, but the column has " + dates.count() + " of those")
                            + ". Correct it, or name it as missing with --na; if the column holds labels, use factor() or levels=");
        }
    }

    private Rule quantities(Notation notation, Set<Character> elsewhere, Consumer<String> notes) throws Seen.Fault {
        Origin.Look look = shapes.mayBeLabels(dates.count() > 0)
                ? Origin.Look.CODED
                : numbers.isWordy() || dates.isWordy() ? Origin.Look.WORDY : Origin.Look.PLAIN;
        if (dates.count() > 0) {
            numbers.checkNone();
            dates.check(options.dayFirst(), notes);
            return new Rule(
                    notation.unit().equals(Notation.DAYS) ? Rule.Kind.TIMES : Rule.Kind.DATES, notation, look, null);
        }
        numbers.check(notation, options.decimalMark() != 0, cells.separator(), elsewhere, notes);
        if (declared.ticks() > 0) {
            notes.accept("the durations are read in seconds.");
        }
        return new Rule(
                Rule.Kind.NUMBERS, declared.ticks() > 0 ? notation.withUnit(Notation.SECONDS) : notation, look, null);
    }

    /**
     * Returns the cells since the last were taken or dropped. Text that had numbers needs a reader that was given its
     * rule.
     */
    Column take(Rule rule) {
        char mark = rule.notation().decimalMark();
        Spellings spelt = spellings.build();
        if (rule.kind() == Rule.Kind.NUMBERS && !numbers.inThousands(mark).isEmpty()) {
            spelt = spelt.with(numbers.inThousands(mark), row -> Spelling.exact(numbers.face(row)));
        }
        Origin.Source source = cells.separator() == 0
                ? Origin.Source.CONTAINER
                : cells.separator() == ';' ? Origin.Source.SEMICOLONS : Origin.Source.TEXT;
        Origin origin = new Origin(
                source, rule.notation(), options.asked(), spelt, rule.look(), declared.order(), declared.ticks());
        Column column = switch (rule.kind()) {
            case TEXT, MIXED_TEXT ->
                new Column.Labels(
                        IntStream.range(0, size)
                                .map(row -> row < codes.length ? codes[row] - 1 : -1)
                                .toArray(),
                        List.copyOf(labels.keySet()),
                        rule.doubt(),
                        origin);
            case NUMBERS -> {
                double[] values = numbers.values(mark);
                if (missingCodes.length > 0) {
                    // Only now is it known whether 9,999 is the code 9999.
                    Arrays.setAll(values, row -> isMissingCode(values[row]) ? Double.NaN : values[row]);
                }
                yield new Column.Numbers(values, false, origin);
            }
            case DATES, TIMES ->
                new Column.Numbers(
                        dates.values(size, !Boolean.FALSE.equals(rule.notation().dayFirst())),
                        rule.kind() == Rule.Kind.DATES,
                        origin);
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
