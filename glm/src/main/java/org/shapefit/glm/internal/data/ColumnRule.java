package org.shapefit.glm.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/** How a model reads one of its columns in new rows. Files, scorers and Spark all go through it. Immutable. */
public final class ColumnRule {
    private final String name;
    private final Inputs.@Nullable Kind kind;
    private final Notation notation;
    private final @Nullable Extent extent;
    private final List<Levels> factors;
    private final double[] missingCodes;

    /** Takes what the fit knew, of which an older model lacks the kind or the extent, and the column's factors. */
    ColumnRule(
            String name, Inputs.@Nullable Kind kind, Notation notation, @Nullable Extent extent, List<Levels> factors) {
        this.name = name;
        this.kind = kind;
        this.notation = notation;
        this.extent = extent;
        this.factors = factors;
        missingCodes = notation.missingCodes();
    }

    /** A cell as a model takes it: a label, or else a number or a date, with NaN for missing. */
    public record Cell(@Nullable String label, double number, boolean date) {
        static final Cell MISSING = of(Double.NaN);

        static Cell of(double number) {
            return new Cell(null, number, false);
        }

        static Cell of(String label) {
            return new Cell(label, Double.NaN, false);
        }
    }

    /** Returns a column whose labels may be numbers or dates, as those. */
    public static Column asQuantities(String name, Column column, Frame.Places places) {
        Origin origin = Objects.requireNonNull(column.origin());
        return new ColumnRule(name, null, Notation.NONE, null, List.of())
                .read(column, places, remark -> {})
                .with(origin.settled(origin.shown()));
    }

    /** Returns the column's name. */
    public String name() {
        return name;
    }

    /** Returns what it held, if the model knows. */
    public Inputs.@Nullable Kind kind() {
        return kind;
    }

    /** Returns how the fit's file wrote it. */
    public Notation notation() {
        return notation;
    }

    /** Returns the values that the fit saw, if the model knows. */
    public @Nullable Extent extent() {
        return extent;
    }

    /** Says whether some factor, group or condition has this label. */
    public boolean isLevel(String label) {
        for (Levels factor : factors) {
            if (factor.level(label) >= 0) {
                return true;
            }
        }
        return false;
    }

    /** Says whether a number can stand for a level: as a code, or as 0 or 1 for a boolean. */
    public boolean hasNumbersForLevels() {
        return !truths().isEmpty() || factors.stream().anyMatch(Levels::hasNumbers);
    }

    /** Says whether the model can score a cell of a file, as a value or as a gap. */
    public boolean accepts(String text) {
        try {
            String label = cell(text, Origin.CELLS).label();
            return label == null || isLevel(label) || truths().contains(label);
        } catch (IllegalArgumentException unreadable) {
            return false;
        }
    }

    private List<String> truths() {
        return extent == null ? List.of() : extent.truths();
    }

    private boolean isMissingCode(double value) {
        return missingCodes.length > 0 && Arrays.binarySearch(missingCodes, value + 0.0) >= 0;
    }

    /** Returns what one cell of text stands for, with no other cell to go by. A word among numbers is refused. */
    public Cell cell(String text, Origin origin) {
        boolean asLabel = kind == null ? factors.stream().anyMatch(Levels::hasWords) : kind == Inputs.Kind.TEXT;
        Cell cell;
        try {
            cell = cell(text, asLabel, new Quantities(notation, extent, origin, remark -> {}));
        } catch (IllegalArgumentException fault) {
            throw new IllegalArgumentException("column " + Spelling.quote(name) + ": " + fault.getMessage(), fault);
        }
        // Alone, and with nobody to warn, 1,5 may as well be a list.
        boolean comma = !asLabel
                && notation.decimalMark() != ','
                && !notation.grouped()
                && text.indexOf(',') >= 0
                && kind != Inputs.Kind.DATE
                && !Double.isNaN(cell.number());
        if (comma || (!asLabel && cell.label() != null && factors.isEmpty())) {
            throw new IllegalArgumentException("column " + Spelling.quote(name) + " must hold "
                    + (kind == Inputs.Kind.DATE ? "dates" : "numbers") + ", but has the text " + Spelling.quote(text));
        }
        return cell;
    }

    /** Returns what a number stands for that was never text. */
    public Cell cell(double value) {
        if (kind == Inputs.Kind.TEXT && (value == 0 || value == 1) && !truths().isEmpty()) {
            return Cell.of(truths().get((int) value));
        }
        return kind != Inputs.Kind.DATE && !notation.unit().equals(Notation.DAYS) && isMissingCode(value)
                ? Cell.MISSING
                : Cell.of(value);
    }

    private Cell cell(String text, boolean asLabel, Quantities quantities) {
        Origin origin = quantities.file();
        boolean level = asLabel && isLevel(text);
        boolean named = notation.missing().contains(text);
        if (origin.asked().missing().contains(text) && !(level && named)) {
            return Cell.MISSING;
        }
        if (level) {
            return Cell.of(text);
        }
        boolean blank = asLabel
                ? origin.source() != Origin.Source.VALUES && CellText.isMissing(text)
                : CellText.isNoNumber(text);
        if (named || blank || isMissingCode(Levels.number(text))) {
            return Cell.MISSING;
        }
        return asLabel ? label(text) : quantity(text, quantities);
    }

    private Cell label(String text) {
        double number = Levels.number(text);
        double truth = number == 0 || number == 1 ? number : CellText.truth(text);
        if (!truths().isEmpty() && !Double.isNaN(truth)) {
            return Cell.of(truths().get((int) truth));
        }
        // 1 and 1.0 are one level. An older model may have a level with the apostrophe that guards a spreadsheet.
        String other = number == Math.rint(number)
                ? (text.endsWith(".0") ? text.substring(0, text.length() - 2) : text + ".0")
                : extent == null ? "'" + text : text;
        return Cell.of(isLevel(other) ? other : text);
    }

    private Cell quantity(String text, Quantities quantities) {
        Numeral numeral = Numeral.parse(text);
        Moment moment = numeral == null ? Moment.parse(text) : null;
        if (numeral == null && moment == null) {
            double truth = CellText.truth(text);
            boolean binary = extent == null ? factors.isEmpty() && kind != Inputs.Kind.DATE : !truths().isEmpty();
            return binary && !Double.isNaN(truth) ? Cell.of(truth) : Cell.of(text);
        }
        boolean date = moment != null && moment.kind() != Moment.Kind.TIME_OF_DAY;
        checkKind(date, text);
        if (moment != null) {
            return new Cell(
                    null,
                    quantities.converted(
                            quantities.of(moment, text), moment.kind().unit(), text),
                    date);
        }
        double value = quantities.of(Objects.requireNonNull(numeral), text);
        return isMissingCode(value) ? Cell.MISSING : Cell.of(quantities.converted(value, numeral.unit(), text));
    }

    private void checkKind(boolean date, String text) {
        if (kind != null && date != (kind == Inputs.Kind.DATE)) {
            throw new IllegalArgumentException(Spelling.quote(text)
                    + (date
                            ? " is a date, but the model was fitted to numbers"
                            : " is a number, but the model was fitted to dates, such as 2025-01-31"));
        }
    }

    /**
     * Reads a user's column as the fit read its own.
     *
     * @param remarks takes the first cell, if any, that is unlike the fit's but can be read in one way only
     */
    public Column read(Column column, Frame.Places places, Consumer<String> remarks) {
        Origin origin = column.origin();
        if (origin == null) {
            return column;
        }
        if (origin.source() == Origin.Source.VALUES) {
            return values(column);
        }
        List<String> unlike = new ArrayList<>();
        Quantities quantities = new Quantities(notation, extent, origin, remark -> {
            if (unlike.isEmpty()) {
                unlike.add(remark);
            }
        });
        // The first version of the model file shows a column of text only by its levels.
        boolean asLabel = kind == null
                ? factors.stream().anyMatch(Levels::hasWords)
                        && (column instanceof Column.Labels || origin.look() != Origin.Look.PLAIN)
                : kind == Inputs.Kind.TEXT;
        if (!asLabel
                && column instanceof Column.Numbers
                && (kind == null || column.dates() == (kind == Inputs.Kind.DATE))
                && origin.ticks() == 0
                && quantities.agree()) {
            return values(column.with(origin.settled(notation)));
        }
        Map<String, Cell> known = new HashMap<>();
        Cell[] cells = new Cell[column.size()];
        for (int row = 0; row < cells.length; row++) {
            String spelt = origin.spellings().of(row);
            String text = spelt != null ? spelt : column.label(row);
            try {
                cells[row] = text == null
                        ? Cell.MISSING
                        : spelt == null && !asLabel && !origin.isText() && column instanceof Column.Numbers numbers
                                ? typed(numbers.values()[row], text, quantities)
                                : known.computeIfAbsent(text, key -> cell(key, asLabel, quantities));
            } catch (IllegalArgumentException fault) {
                throw new IllegalArgumentException(place(places, row) + fault.getMessage(), fault);
            }
        }
        unlike.forEach(remark -> remarks.accept("in column " + Spelling.quote(name) + ", " + remark + "."));
        return assembled(cells, asLabel, places).with(origin.settled(notation));
    }

    private Cell typed(double value, String text, Quantities quantities) {
        if (isMissingCode(value)) {
            return Cell.MISSING;
        }
        checkKind(false, text);
        return Cell.of(quantities.converted(value, quantities.file().ticks() > 0 ? Notation.SECONDS : "", text));
    }

    private String place(Frame.Places places, int row) {
        return places.of(row) + ", column " + Spelling.quote(places.heading(name)) + ": ";
    }

    /** Of a column whose values are settled, only the codes for missing and the booleans can mean something else. */
    private Column values(Column column) {
        boolean booleans = kind == Inputs.Kind.TEXT
                ? !truths().isEmpty()
                : column instanceof Column.Labels text && text.doubt() == null && !truths().isEmpty();
        if (column.dates() || (notation.missing().isEmpty() && !booleans)) {
            return column;
        }
        if (column instanceof Column.Numbers numbers && !booleans) {
            return new Column.Numbers(
                    Vectors.map(numbers.values(), value -> cell(value).number()), false, column.origin());
        }
        Map<String, Cell> known = new HashMap<>();
        Quantities quantities = new Quantities(notation, extent, Origin.PROGRAM, remark -> {});
        @Nullable String[] labels = new String[column.size()];
        for (int row = 0; row < labels.length; row++) {
            String text = column.label(row);
            labels[row] = text == null
                    ? null
                    : known.computeIfAbsent(text, key -> cell(key, true, quantities))
                            .label();
        }
        Column.Labels text = Column.Labels.of(labels);
        return kind != Inputs.Kind.TEXT && booleans && List.of("0", "1").containsAll(text.labels())
                ? new Column.Numbers(
                        Vectors.of(labels.length, row -> labels[row] == null ? Double.NaN : Levels.number(labels[row])),
                        false,
                        column.origin())
                : new Column.Labels(
                        text.codes(),
                        text.labels(),
                        column instanceof Column.Labels given ? given.doubt() : null,
                        column.origin());
    }

    /** A word among numbers is an unseen level of a factor, and an error for any other use. */
    private Column assembled(Cell[] cells, boolean asLabel, Frame.Places places) {
        int word = IntStream.range(0, cells.length)
                .filter(row -> cells[row].label() != null)
                .findFirst()
                .orElse(-1);
        if (word < 0 && !asLabel) {
            return new Column.Numbers(
                    Vectors.of(cells.length, row -> cells[row].number()),
                    kind == Inputs.Kind.DATE || Arrays.stream(cells).anyMatch(Cell::date));
        }
        Column.Labels text = Column.Labels.of(Arrays.stream(cells)
                .map(cell -> Double.isNaN(cell.number()) ? cell.label() : Spelling.exact(cell.number()))
                .toArray(String[]::new));
        return asLabel
                ? text
                : new Column.Labels(
                        text.codes(),
                        text.labels(),
                        place(places, word) + noQuantity(String.valueOf(cells[word].label())));
    }

    /** Returns the complaint about a word where the fit had numbers or dates. */
    private String noQuantity(String word) {
        return Spelling.quote(word) + " is not a " + (kind == Inputs.Kind.DATE ? "date" : "finite number")
                + ", as the fit's values were. Correct it, or name it as missing with --na";
    }
}
