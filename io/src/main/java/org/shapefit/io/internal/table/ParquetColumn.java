package org.shapefit.io.internal.table;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.PrimitiveType;

/**
 * One column of a Parquet file, whose values become cells.
 *
 * @param index its place among all the schema's leaves
 * @param depth the definition level of a value that is not null
 */
record ParquetColumn(String name, int index, SchemaElement element, int depth, boolean repeated) {
    /** The Julian day of 1970-01-01. */
    private static final long EPOCH_DAY = 2_440_588;

    /** A whole number this large may lose digits as a double, so it is kept as text too. */
    private static final long LONG_CODE = 1_000_000_000_000_000L;

    private LogicalType logical() {
        return element.isSetLogicalType() ? element.getLogicalType() : new LogicalType();
    }

    boolean isReadable() {
        return !repeated && !logical().isSetFLOAT16();
    }

    /** Returns what adds its next value to a row. */
    Consumer<Row> reader(PageReader pages) {
        PrimitiveType type = new PrimitiveType(
                org.apache.parquet.schema.Type.Repetition.OPTIONAL,
                element.getType() == Type.BYTE_ARRAY
                        ? PrimitiveType.PrimitiveTypeName.BINARY
                        : PrimitiveType.PrimitiveTypeName.valueOf(
                                element.getType().name()),
                element.getType_length(),
                name);
        ColumnReaderImpl values = new ColumnReaderImpl(
                new ColumnDescriptor(new String[] {name}, type, 0, depth), pages, new PrimitiveConverter() {}, null);
        Consumer<Row> present = cells(values);
        return row -> {
            if (values.getCurrentDefinitionLevel() == depth) {
                present.accept(row);
            } else {
                row.add(Double.NaN);
            }
            values.consume();
        };
    }

    private Consumer<Row> cells(ColumnReaderImpl values) {
        return switch (element.getType()) {
            case BOOLEAN -> row -> row.add(String.valueOf(values.getBoolean()));
            case DOUBLE -> row -> row.add(values.getDouble());
            // Through its shortest decimal form, the float 0.1 is the double 0.1, as it would be in text.
            case FLOAT -> row -> row.add(Double.parseDouble(Float.toString(values.getFloat())));
            case INT32 ->
                row -> addWhole(row, isUnsigned() ? Integer.toUnsignedLong(values.getInteger()) : values.getInteger());
            case INT64 -> row -> addWhole(row, values.getLong());
            case INT96 ->
                row -> {
                    ByteBuffer stamp =
                            ByteBuffer.wrap(values.getBinary().getBytes()).order(ByteOrder.LITTLE_ENDIAN);
                    row.add(LocalDate.ofEpochDay(stamp.getInt(Long.BYTES) - EPOCH_DAY)
                            .atStartOfDay()
                            .plusNanos(stamp.getLong(0))
                            .toString());
                };
            case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY ->
                row -> {
                    if (is(ConvertedType.DECIMAL)) {
                        addDecimal(row, new BigInteger(values.getBinary().getBytes()));
                    } else {
                        row.add(
                                element.getType() == Type.BYTE_ARRAY
                                        ? values.getBinary().toStringUsingUTF8()
                                        : HexFormat.of()
                                                .formatHex(values.getBinary().getBytes()));
                    }
                };
        };
    }

    private boolean is(ConvertedType type) {
        return element.getConverted_type() == type;
    }

    private boolean isUnsigned() {
        return is(ConvertedType.UINT_32) || is(ConvertedType.UINT_64);
    }

    private void addWhole(Row row, long value) {
        LogicalType logical = logical();
        if (is(ConvertedType.DECIMAL)) {
            addDecimal(row, BigInteger.valueOf(value));
        } else if (is(ConvertedType.DATE) || logical.isSetDATE()) {
            row.add(LocalDate.ofEpochDay(value).toString());
        } else if (logical.isSetTIMESTAMP()
                || is(ConvertedType.TIMESTAMP_MILLIS)
                || is(ConvertedType.TIMESTAMP_MICROS)) {
            row.add(LocalDate.EPOCH.atStartOfDay().plus(value, unit())
                    + (!logical.isSetTIMESTAMP() || logical.getTIMESTAMP().isIsAdjustedToUTC() ? "Z" : ""));
        } else if (logical.isSetTIME() || is(ConvertedType.TIME_MILLIS) || is(ConvertedType.TIME_MICROS)) {
            row.add(LocalTime.MIDNIGHT.plus(value, unit()).toString());
        } else if (value < LONG_CODE && value > (isUnsigned() ? -1 : -LONG_CODE)) {
            row.add((double) value);
        } else {
            row.add(isUnsigned() ? Long.toUnsignedString(value) : Long.toString(value));
        }
    }

    private ChronoUnit unit() {
        TimeUnit unit = logical().isSetTIMESTAMP()
                ? logical().getTIMESTAMP().getUnit()
                : logical().isSetTIME() ? logical().getTIME().getUnit() : new TimeUnit();
        return unit.isSetNANOS()
                ? ChronoUnit.NANOS
                : unit.isSetMILLIS() || is(ConvertedType.TIMESTAMP_MILLIS) || is(ConvertedType.TIME_MILLIS)
                        ? ChronoUnit.MILLIS
                        : ChronoUnit.MICROS;
    }

    private void addDecimal(Row row, BigInteger unscaled) {
        if (element.getScale() == 0) {
            row.add(unscaled.toString());
        } else {
            row.add(new BigDecimal(unscaled, element.getScale()).doubleValue());
        }
    }
}
