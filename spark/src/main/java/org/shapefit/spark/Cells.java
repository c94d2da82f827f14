package org.shapefit.spark;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.BooleanType;
import org.shapefit.glm.internal.data.CellText;
import org.shapefit.glm.internal.data.ColumnRule;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Origin;
import org.shapefit.glm.internal.data.RowReader;

/** Reads a Dataset's row as a model does, by the rules of {@code shapefit predict}. */
final class Cells {
    private Cells() {}

    /** Reads a row, given the model's rule for each column. */
    static RowReader.Values of(Row row, Layout layout, List<ColumnRule> rules) {
        RowReader.Values values = RowReader.Values.missing(rules.size());
        for (int j = 0; j < rules.size(); j++) {
            Field field = layout.fields().get(j);
            if (!field.isText()) {
                values.set(j, rules.get(j).cell(field.number(row.get(j))));
            } else if (!row.isNullAt(j)) {
                values.set(j, text(row.getString(j), field, rules.get(j)));
            }
        }
        return values;
    }

    private static ColumnRule.Cell text(String given, Field field, ColumnRule rule) {
        String text = rule.isLevel(given) ? given : CellText.tidy(given);
        if (field.asCode() && !rule.isLevel(text) && Math.abs(Levels.number(text)) < Layout.LONG_CODE) {
            // By its value, 7 finds the level 007.
            return rule.cell(Levels.number(text));
        }
        // An older model shows how it spelt its booleans only by its levels.
        Stream<String> spellings = field.type() instanceof BooleanType
                ? Stream.of(text, text.toUpperCase(Locale.ROOT), text.equals("true") ? "True" : "False")
                : Stream.empty();
        return rule.cell(spellings.filter(rule::isLevel).findFirst().orElse(text), Origin.CELLS);
    }
}
