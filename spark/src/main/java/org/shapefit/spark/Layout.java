package org.shapefit.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;

/** How all of a model's columns are read from a Dataset. */
record Layout(List<Field> fields) implements Serializable {
    /** A double holds every whole number below this. */
    static final double LONG_CODE = 1e15;

    static Layout of(StructType schema, List<String> names) {
        return new Layout(
                names.stream().map(name -> Field.find(schema, name, names)).toList());
    }

    /**
     * Returns the layout for fitting in which some columns of labels are read as text, if their numbers are too long
     * for a double.
     */
    Layout withLongCodes(Dataset<?> data, List<String> labels) {
        List<Field> doubtful = fields.stream()
                .filter(field -> field.isLong() && labels.contains(field.name()))
                .toList();
        if (doubtful.isEmpty()) {
            return this;
        }
        Row largest = data.select(doubtful.stream()
                        .map(field -> functions.max(functions.abs(field.column())))
                        .toArray(org.apache.spark.sql.Column[]::new))
                .first();
        return new Layout(fields.stream()
                .map(field ->
                        doubtful.contains(field) && field.number(largest.get(doubtful.indexOf(field))) >= LONG_CODE
                                ? field.coded()
                                : field)
                .toList());
    }

    /**
     * Returns the layout for scoring, and refuses dates for numbers or the reverse, as {@code shapefit predict} does.
     */
    Layout matching(Inputs inputs) {
        for (Field field : fields) {
            Inputs.Kind kind = inputs.kinds().get(field.name());
            Checks.require(
                    kind == null || (kind == Inputs.Kind.DATE) == field.isDate(),
                    "column " + Spelling.quote(field.heading()) + " is of type "
                            + field.type().simpleString() + ", but the model was fitted to "
                            + (kind == Inputs.Kind.DATE
                                    ? "dates; cast it to date or timestamp_ntz"
                                    : kind == Inputs.Kind.TEXT
                                            ? "text; cast it to string"
                                            : "numbers; if those were days since 1970, use unix_date"));
        }
        return new Layout(fields.stream()
                .map(field ->
                        field.isLong() && inputs.kinds().get(field.name()) == Inputs.Kind.TEXT ? field.coded() : field)
                .toList());
    }

    Field field(String name) {
        return fields.stream()
                .filter(field -> field.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** Returns the expressions to read, under names that cannot clash. */
    org.apache.spark.sql.Column[] columns() {
        return IntStream.range(0, fields.size())
                .mapToObj(j -> fields.get(j).column().as("c" + j))
                .toArray(org.apache.spark.sql.Column[]::new);
    }

    Dataset<Row> select(Dataset<?> data) {
        return data.select(columns());
    }

    /**
     * Selects the columns with each cluster's rows together. They are sorted by their values too, so that a retried
     * task changes no digit.
     */
    Dataset<Row> selectBy(Dataset<?> data, String clusters) {
        Field field = field(clusters);
        UDF1<Object, @Nullable String> label =
                cell -> field.isText() ? Field.text(cell) : Double.toString(field.number(cell) + 0.0);
        org.apache.spark.sql.Column key = functions.col("key");
        return select(data)
                .withColumn(
                        "key",
                        functions.udf(label, DataTypes.StringType).apply(functions.col("c" + fields.indexOf(field))))
                .repartition(key)
                .sortWithinPartitions(Stream.concat(
                                Stream.of(key),
                                IntStream.range(0, fields.size()).mapToObj(j -> functions.col("c" + j)))
                        .toArray(org.apache.spark.sql.Column[]::new));
    }

    /** Where a batch of rows came from. */
    private record Places(Layout layout, int partition, long before) implements Frame.Places {
        @Override
        public String of(int row) {
            return "partition " + partition + ", row index " + (before + row);
        }

        @Override
        public String heading(String name) {
            return layout.field(name).heading();
        }
    }

    /** Returns some selected rows as columns; the rest is for messages. */
    Frame frame(List<Row> rows, int partition, long before) {
        Map<String, Column> columns = new LinkedHashMap<>();
        Frame frame = new Frame(rows.size(), columns, new Places(this, partition, before));
        for (int j = 0; j < fields.size(); j++) {
            int at = j;
            Field field = fields.get(j);
            columns.put(
                    field.name(),
                    field.isText()
                            ? Column.Labels.of(rows.stream()
                                    .map(row -> Field.text(row.get(at)))
                                    .toArray(String[]::new))
                            : new Column.Numbers(
                                    Vectors.of(rows.size(), i -> {
                                        try {
                                            return field.number(rows.get(i).get(at));
                                        } catch (IllegalArgumentException fault) {
                                            throw frame.error(i, String.valueOf(fault.getMessage()));
                                        }
                                    }),
                                    field.isDate()));
        }
        return frame;
    }

    /** Returns the rows of some frames as one, which keeps no label that it does not use. */
    Frame joined(List<Frame> parts) {
        Map<String, Column> columns = new LinkedHashMap<>();
        for (Field field : fields) {
            String name = field.name();
            columns.put(
                    name,
                    field.isText()
                            ? Column.Labels.of(parts.stream()
                                    .flatMap(part ->
                                            IntStream.range(0, part.size()).mapToObj(part.column(name)::label))
                                    .toArray(String[]::new))
                            : new Column.Numbers(
                                    parts.stream()
                                            .flatMapToDouble(part -> Arrays.stream(part.numbers(name)))
                                            .toArray(),
                                    field.isDate()));
        }
        return Frame.of(parts.stream().mapToInt(Frame::size).sum(), columns);
    }
}
