package org.shapefit.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.data.Frame;

/**
 * How a model's columns are read from a Dataset: as text, or as doubles, with dates in days since 1970 as in files.
 *
 * @param names as the model has them
 * @param fields as the Dataset has them
 */
record Layout(List<String> names, List<StructField> fields) implements Serializable {
    static Layout of(StructType schema, List<String> names) {
        List<StructField> fields = names.stream()
                .map(name -> schema.fields()[ColumnNames.match(name, List.of(schema.fieldNames()), names)])
                .toList();
        for (StructField field : fields) {
            DataType type = field.dataType();
            Checks.require(
                    isText(field)
                            || type instanceof NumericType
                            || type instanceof DateType
                            || type instanceof TimestampType
                            || type instanceof TimestampNTZType,
                    "column " + Spelling.quote(field.name()) + " is of type " + type.simpleString()
                            + ", but must hold numbers, text, booleans or dates");
        }
        return new Layout(List.copyOf(names), fields);
    }

    /** Returns the schema with a prediction column added. */
    static StructType scored(StructType schema, List<String> names, String prediction) {
        of(schema, names);
        Checks.require(
                Arrays.stream(schema.fieldNames()).noneMatch(prediction::equalsIgnoreCase),
                "column " + Spelling.quote(prediction) + " exists already; choose another with setPredictionCol");
        return schema.add(prediction, DataTypes.DoubleType);
    }

    private static boolean isText(StructField field) {
        return field.dataType() instanceof StringType || field.dataType() instanceof BooleanType;
    }

    boolean isDate(String name) {
        DataType type = fields.get(names.indexOf(name)).dataType();
        return type instanceof DateType || type instanceof TimestampType || type instanceof TimestampNTZType;
    }

    boolean isText(String name) {
        return isText(fields.get(names.indexOf(name)));
    }

    /** Selects the model's columns, after all the Dataset's own if those are kept. */
    Dataset<Row> select(Dataset<?> data, boolean keep) {
        return data.select(Stream.concat(
                        keep ? Stream.of(functions.col("*")) : Stream.empty(),
                        fields.stream().map(Layout::converted))
                .toArray(org.apache.spark.sql.Column[]::new));
    }

    private static org.apache.spark.sql.Column converted(StructField field) {
        org.apache.spark.sql.Column column = functions.col("`" + field.name().replace("`", "``") + "`");
        DataType type = field.dataType();
        if (type instanceof DateType) {
            return functions.unix_date(column).cast("double");
        }
        if (type instanceof TimestampType || type instanceof TimestampNTZType) {
            return (type instanceof TimestampType
                            ? functions.unix_micros(column)
                            : functions.timestamp_diff(
                                    "MICROSECOND", functions.lit(java.time.LocalDateTime.of(1970, 1, 1, 0, 0)), column))
                    .divide(8.64e10);
        }
        // Through its shortest decimal form, the float 0.1 is the double 0.1, as it would be in a file.
        return isText(field)
                ? column.cast("string")
                : (type instanceof FloatType ? column.cast("string") : column).cast("double");
    }

    /** Where a batch of rows came from. */
    private record Places(Layout layout, int partition, long before) implements Frame.Places {
        @Override
        public String of(int row) {
            return "partition " + partition + ", row index " + (before + row);
        }

        @Override
        public String heading(String name) {
            return layout.fields.get(layout.names.indexOf(name)).name();
        }
    }

    /** Returns the last columns of some selected rows; the rest is for messages. */
    Frame frame(List<Row> rows, int partition, long before) {
        Map<String, Column> columns = new LinkedHashMap<>();
        Frame frame = new Frame(rows.size(), columns, new Places(this, partition, before));
        for (int j = 0; j < names.size(); j++) {
            int at = rows.get(0).size() - names.size() + j;
            String name = names.get(j);
            columns.put(
                    name,
                    isText(fields.get(j))
                            ? Column.Labels.of(
                                    rows.stream().map(row -> row.getString(at)).toArray(String[]::new))
                            : new Column.Numbers(Vectors.of(rows.size(), i -> {
                                double value = rows.get(i).isNullAt(at)
                                        ? Double.NaN
                                        : rows.get(i).getDouble(at);
                                if (Double.isInfinite(value)) {
                                    throw frame.error(i, "column " + Spelling.quote(name) + " is infinite");
                                }
                                return value;
                            })));
        }
        return frame;
    }
}
