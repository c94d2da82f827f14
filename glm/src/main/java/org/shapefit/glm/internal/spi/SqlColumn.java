package org.shapefit.glm.internal.spi;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.data.CellText;
import org.shapefit.glm.internal.data.ColumnRule;
import org.shapefit.glm.internal.data.Extent;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Notation;

/** One of a model's columns, read in SQL as its {@link ColumnRule} reads it. What that refuses is NULL here. */
public final class SqlColumn {

    /** The words for a missing number, and DuckDB's NaN with a sign. */
    private static final List<String> NO_NUMBER = Lists.concat(CellText.NO_NUMBER, List.of("-nan"));

    private final SqlCells cells;
    private final Sql sql;
    private final SqlSteps steps;
    private final String cell;
    private final ColumnRule rule;
    private final List<String> labels;
    private final @Nullable Serializable fill;
    private final boolean text;

    /** Takes the variable that holds the cell, and the labels that the model's factors and conditions name. */
    SqlColumn(SqlCells cells, String cell, ColumnRule rule, List<String> labels, @Nullable Serializable fill) {
        this.cells = cells;
        this.cell = cell;
        this.rule = rule;
        this.labels = labels;
        this.fill = fill;
        sql = cells.sql();
        steps = cells.steps();
        text = rule.kind() == null
                ? labels.stream().anyMatch(label -> Double.isNaN(Levels.number(label)))
                : rule.kind() == Inputs.Kind.TEXT;
    }

    /** Says whether it holds text. A model file that does not say so shows it by a level that is no number. */
    public boolean isText() {
        return text;
    }

    /** Returns its finite number, with any gap filled if the model fills them. */
    public String number() {
        if (fill == null) {
            return givenNumber();
        }
        double typical = fill instanceof Double number ? number : Frame.number(rule.name(), fill.toString());
        return steps.let(
                "CASE " + missing() + " WHEN 0 THEN " + givenNumber() + " WHEN 1 THEN " + Sql.number(typical) + " END");
    }

    /** Returns its text, spelt as the model's levels are, and with any gap filled if the model fills them. */
    public String label() {
        return fill == null
                ? givenLabel()
                : steps.let("COALESCE(" + givenLabel() + ", " + sql.text(fill.toString()) + ")");
    }

    /** Returns 1 for a gap and 0 for a value. What is neither, such as a word among numbers, gives NULL. */
    public String missing() {
        String value = "CASE WHEN " + (text ? givenLabel() : givenNumber()) + " IS NOT NULL THEN " + sql.real(0);
        if (text) {
            return steps.let(value + " ELSE " + sql.real(1) + " END");
        }
        String isWord = sql.bound(
                cells.text(cell),
                word -> "(" + sql.isIn(word, CellText.MISSING) + " OR " + sql.isIn("LOWER(" + word + ")", NO_NUMBER)
                        + ")");
        List<String> gaps = Lists.concat(List.of(cell + " IS NULL", isWord), ownGaps());
        return steps.let(value + " WHEN " + String.join(" OR ", gaps) + " THEN " + sql.real(1) + " END");
    }

    private String givenLabel() {
        return new SqlLabels(cells, cell, rule, labels).label(Lists.union(CellText.MISSING, ownWords()));
    }

    private List<String> ownWords() {
        return List.copyOf(new TreeSet<>(rule.notation().missing()));
    }

    /** Returns the conditions that the cell is one of the fit's own words or codes for missing, such as −999. */
    private List<String> ownGaps() {
        if (ownWords().isEmpty()) {
            return List.of();
        }
        String isWord = sql.isIn(cells.text(cell), ownWords());
        double[] codes = rule.notation().missingCodes();
        // A code is a plain number: 0 does not stand for midnight, or for 1970-01-01.
        return codes.length == 0 || rule.kind() == Inputs.Kind.DATE
                ? List.of(isWord)
                : List.of(isWord, Sql.isIn(steps.let(cells.number(cell, numeral(), word -> "")), codes));
    }

    private String givenNumber() {
        String number =
                rule.kind() == Inputs.Kind.DATE ? cells.days(cell) : cells.number(cell, numeral(), this::whenOther);
        if (rule.kind() == null && sql == Sql.SQLITE) {
            // An old model file does not say which columns held dates. Only SQLite can try both ways on one column.
            number = "COALESCE(" + number + ", " + cells.days(cell) + ")";
        }
        String read = steps.let(number);
        List<String> none = Lists.concat(ownGaps(), offScale(read));
        return steps.let(
                none.isEmpty()
                        ? Sql.finite(read)
                        : "CASE WHEN " + String.join(" OR ", none) + " THEN NULL ELSE " + Sql.finite(read) + " END");
    }

    /** A percentage or a time of day is a fraction, so a bare number beyond both 1 and the data is on another scale. */
    private List<String> offScale(String number) {
        Extent seen = rule.extent();
        if (text
                || seen == null
                || !Arrays.asList(Notation.PERCENT, Notation.DAYS)
                        .contains(rule.notation().unit())) {
            return List.of();
        }
        return List.of("(" + cells.number(cell, word -> "REPLACE(" + word + ", ',', '.')", word -> "")
                + " IS NOT NULL AND " + number
                + " NOT BETWEEN " + Sql.number(Math.min(-1, seen.least())) + " AND "
                + Sql.number(Math.max(1, seen.greatest())) + ")");
    }

    /** Returns what makes a plain decimal of a number that is written as the fit's were, such as 12,5%. */
    private UnaryOperator<String> numeral() {
        Notation notation = rule.notation();
        return word -> {
            String bare = notation.unit().equals(Notation.PERCENT)
                    ? "REPLACE(REPLACE(" + word + ", ' %', '%'), '%', 'e-2')"
                    : word;
            // Beside decimal commas, the text 1.234 may be in thousands.
            return notation.decimalMark() != ','
                    ? bare
                    : "CASE WHEN " + cells.isNumeric(cell) + " OR RTRIM(REPLACE(" + word
                            + ", '%', '')) NOT LIKE '%.___' THEN REPLACE(" + bare + ", ',', '.') END";
        };
    }

    /** Returns the cases for a boolean or a time, where the model takes one. */
    private String whenOther(String word) {
        Extent seen = rule.extent();
        String truth = text || seen == null || !seen.truths().isEmpty() ? SqlCells.whenTruth(word) : "";
        return truth
                + switch (rule.notation().unit()) {
                    case "" -> text ? "" : cells.whenClock(word);
                    case Notation.DAYS -> cells.whenElapsed(word) + cells.whenClock(word);
                    case Notation.SECONDS ->
                        " ELSE " + SqlCells.DAY + " * CASE" + cells.whenElapsed(word) + cells.whenClock(word) + " END";
                    default -> "";
                };
    }
}
