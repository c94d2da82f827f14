package org.shapefit.spark;

import java.io.Serializable;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.CellText;
import org.shapefit.glm.internal.data.ColumnNames;

/**
 * Where a Dataset holds one of a model's columns, and how that is read: as text, or as a double, with dates in days
 * since 1970 as in files.
 *
 * @param name as the model has it
 * @param path the column, and any fields within it
 * @param leaf the last of those
 * @param element the position in a vector or array, or −1
 * @param asCode whether whole numbers are read as text, which keeps all their digits
 */
record Field(String name, List<String> path, StructField leaf, int element, boolean asCode) implements Serializable {
    private static final Pattern ELEMENT = Pattern.compile("(?s)(.+)\\[(\\d{1,9})]");
    private static final double MICROSECONDS_A_DAY = 8.64e10;

    /** Finds a column, a nested field such as {@code a.b}, or an element such as {@code v[1]}, and checks its type. */
    static Field find(StructType schema, String name, List<String> variables) {
        Field field = locate(schema, name, variables);
        Checks.require(
                !isSequence(field.type()),
                "column " + Spelling.quote(field.heading()) + " is a vector or an array; name one element, as in `"
                        + name + "[0]`");
        Checks.require(
                field.isText() || field.isDate() || field.type() instanceof NumericType,
                "column " + Spelling.quote(field.heading()) + " is of type "
                        + field.type().simpleString() + ", but must hold numbers, text, booleans or dates");
        return field;
    }

    /** Returns the name of an element if a column is a vector or an array, and otherwise the column's. */
    static String element(StructType schema, String column, int index) {
        return isSequence(locate(schema, column, List.of()).type()) ? column + "[" + index + "]" : column;
    }

    private static boolean isSequence(DataType type) {
        return type instanceof ArrayType || type.equals(SQLDataTypes.VectorType());
    }

    private static Field locate(StructType schema, String name, List<String> variables) {
        List<Field> all = within(schema, List.of()).toList();
        List<Field> columns =
                all.stream().filter(field -> field.path.size() == 1).toList();
        Predicate<Field> exact = field -> field.heading().equals(name);
        boolean isColumn = columns.stream().anyMatch(exact)
                || (all.stream().noneMatch(exact)
                        && columns.stream()
                                .anyMatch(field -> ColumnNames.loose(field.name).equals(ColumnNames.loose(name))));
        Matcher indexed = ELEMENT.matcher(name);
        if (!isColumn && all.stream().noneMatch(exact) && indexed.matches()) {
            Field whole = locate(schema, indexed.group(1), List.of());
            Checks.require(
                    isSequence(whole.type()),
                    "column " + Spelling.quote(whole.heading()) + " is no vector or array, so there is no "
                            + Spelling.quote(name));
            return new Field(name, whole.path, whole.leaf, Integer.parseInt(indexed.group(2)), false);
        }
        List<Field> candidates = isColumn ? columns : all;
        return candidates
                .get(ColumnNames.match(
                        name, candidates.stream().map(Field::heading).toList(), variables))
                .named(name);
    }

    private static Stream<Field> within(StructType struct, List<String> above) {
        return Arrays.stream(struct.fields()).flatMap(field -> {
            List<String> path =
                    Stream.concat(above.stream(), Stream.of(field.name())).toList();
            return Stream.concat(
                    Stream.of(new Field(field.name(), path, field, -1, false)),
                    field.dataType() instanceof StructType inner ? within(inner, path) : Stream.empty());
        });
    }

    Field named(String other) {
        return new Field(other, path, leaf, element, asCode);
    }

    Field coded() {
        return new Field(name, path, leaf, element, true);
    }

    /** Returns its name in the Dataset. */
    String heading() {
        return String.join(".", path) + (element < 0 ? "" : "[" + element + "]");
    }

    DataType type() {
        return element < 0
                ? leaf.dataType()
                : leaf.dataType() instanceof ArrayType array ? array.elementType() : DataTypes.DoubleType;
    }

    boolean isString() {
        return type() instanceof StringType;
    }

    boolean isText() {
        return asCode || isString() || type() instanceof BooleanType;
    }

    boolean isDate() {
        return type() instanceof DateType || type() instanceof TimestampType || type() instanceof TimestampNTZType;
    }

    /** Says whether its type holds whole numbers of more digits than a double. */
    boolean isLong() {
        return type().equals(DataTypes.LongType) || (type() instanceof DecimalType decimal && decimal.scale() == 0);
    }

    /** Returns the expression whose values {@link #number} or {@link #text} reads. */
    Column column() {
        Column column = functions.col("`" + path.get(0).replace("`", "``") + "`");
        for (String inner : path.subList(1, path.size())) {
            column = column.getField(inner);
        }
        if (element >= 0 && !(leaf.dataType() instanceof ArrayType)) {
            return column;
        }
        column = element < 0 ? column : column.getItem(element);
        DataType type = type();
        if (type instanceof DateType) {
            return functions.unix_date(column).cast("double");
        }
        if (type instanceof TimestampType) {
            return functions.unix_micros(column).divide(MICROSECONDS_A_DAY);
        }
        // Spark's own arithmetic on a time without a zone would bring in the session's.
        if (type instanceof TimestampNTZType) {
            return column;
        }
        // Through its shortest decimal form, the float 0.1 is the double 0.1, as it would be in a file.
        return isText()
                ? column.cast("string")
                : (type instanceof FloatType ? column.cast("string") : column).cast("double");
    }

    /** Returns the number in a cell; NaN for null. */
    double number(@Nullable Object cell) {
        double value = Double.NaN;
        if (cell instanceof Double number) {
            value = number;
        } else if (cell instanceof LocalDateTime time) {
            value = (time.toEpochSecond(ZoneOffset.UTC) * 1e6 + time.get(ChronoField.MICRO_OF_SECOND))
                    / MICROSECONDS_A_DAY;
        } else if (cell instanceof Vector vector) {
            if (element >= vector.size()) {
                throw new IllegalArgumentException("there is no " + Spelling.quote(heading()) + " in a vector of "
                        + Spelling.count(vector.size(), "element"));
            }
            value = vector.apply(element);
        }
        if (Double.isInfinite(value)) {
            throw new IllegalArgumentException("column " + Spelling.quote(heading()) + " is infinite");
        }
        return value;
    }

    /** Returns the text in a cell, trimmed as in a file; null if there is none. */
    static @Nullable String text(@Nullable Object cell) {
        String text = cell == null ? "" : CellText.tidy(cell.toString());
        return text.isEmpty() ? null : text;
    }
}
