package org.shapefit.spark;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.BooleanType;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.CellText;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Levels;

/**
 * One row as a model reads it, by the rules of {@code shapefit predict}.
 *
 * @param numbers NaN where a cell is missing or has a label
 */
record Cells(double[] numbers, @Nullable String[] labels) {
    /** Reads a row, given for each column the test of whether the model has a level. */
    static Cells of(Row row, Layout layout, Inputs inputs, List<Predicate<String>> isLevel) {
        int size = layout.fields().size();
        Cells cells = new Cells(Vectors.filled(size, Double.NaN), new String[size]);
        for (int j = 0; j < size; j++) {
            Field field = layout.fields().get(j);
            if (!field.isText()) {
                cells.numbers[j] = field.number(row.get(j));
            } else if (!row.isNullAt(j)) {
                cells.read(j, row.getString(j), field, inputs.kinds().get(field.name()), isLevel.get(j));
            }
        }
        return cells;
    }

    private void read(int at, String given, Field field, Inputs.@Nullable Kind kind, Predicate<String> isLevel) {
        String text = isLevel.test(given) ? given : CellText.tidy(given);
        if (isLevel.test(text)) {
            labels[at] = text;
        } else if (kind == Inputs.Kind.NUMBER) {
            numbers[at] = CellText.isNoNumber(text) ? Double.NaN : Frame.number(field.heading(), text);
        } else if (field.asCode() && Math.abs(Levels.number(text)) < Layout.LONG_CODE) {
            // By its value, 7 finds the level 007.
            numbers[at] = Levels.number(text);
        } else if (field.type() instanceof BooleanType) {
            labels[at] = Stream.of(text.toUpperCase(Locale.ROOT), text.equals("true") ? "True" : "False")
                    .filter(isLevel)
                    .findFirst()
                    .orElse(text);
        } else if (!CellText.isMissing(text)) {
            labels[at] = text;
        }
    }

    /** Returns the row with each label read as a number. */
    Cells asNumbers(List<String> names) {
        return new Cells(
                Vectors.of(numbers.length, j -> labels[j] == null ? numbers[j] : Frame.number(names.get(j), labels[j])),
                new String[numbers.length]);
    }

    /** Returns the row as a table. */
    Frame frame(List<String> names) {
        Map<String, Column> columns = new LinkedHashMap<>();
        for (int j = 0; j < numbers.length; j++) {
            columns.put(
                    names.get(j),
                    labels[j] == null
                            ? new Column.Numbers(new double[] {numbers[j]})
                            : Column.Labels.of(new String[] {labels[j]}));
        }
        return Frame.of(1, columns);
    }
}
