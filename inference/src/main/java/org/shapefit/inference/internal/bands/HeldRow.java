package org.shapefit.inference.internal.bands;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.spi.ModelView;

/** The values at which a user holds some of a model's predictors. */
public final class HeldRow {
    private HeldRow() {}

    /** Returns the name by which a model knows a column. */
    public static String column(ModelView model, String name) {
        List<String> columns = model.linearPredictor().columns();
        return columns.get(ColumnNames.match(name, columns, List.of()));
    }

    /** Returns one complete row under those names, with any text that stands for a number or a date read as that. */
    public static Frame of(ModelView model, Frame given) {
        Checks.require(
                given.size() == 1 && given.incomplete().isEmpty(), "the other predictors must be one complete row");
        Map<String, Column> named = new HashMap<>();
        given.columns().forEach((spelt, value) -> {
            String name = column(model, spelt);
            Inputs.Kind kind = model.inputs().kinds().getOrDefault(name, Inputs.Kind.TEXT);
            boolean date = kind == Inputs.Kind.DATE;
            named.put(
                    name,
                    value instanceof Column.Labels text && kind != Inputs.Kind.TEXT
                            ? new Column.Numbers(new double[] {number(name, String.valueOf(text.label(0)), date)}, date)
                            : value);
        });
        return Frame.of(1, named);
    }

    /** Returns a column's value as a user wrote it: a number, or for a column of dates also a date. */
    static double number(String name, String value, boolean date) {
        double number = Levels.number(value.strip());
        try {
            return Checks.finite(
                    name,
                    date && Double.isNaN(number)
                            ? (double) LocalDate.parse(value.strip()).toEpochDay()
                            : number);
        } catch (DateTimeParseException | IllegalArgumentException other) {
            throw new IllegalArgumentException(
                    Spelling.quote(name) + " takes " + (date ? "a date such as 2025-01-31" : "a number") + ", not "
                            + Spelling.quote(value),
                    other);
        }
    }
}
