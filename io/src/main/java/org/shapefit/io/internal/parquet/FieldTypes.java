package org.shapefit.io.internal.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import java.util.function.Function;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.shapefit.io.internal.parquet.Hint.Meaning;

/** Finds what a column holds, from its physical type, its annotation and its writer's hint. */
final class FieldTypes {
    static final FieldType BINARY = FieldType.refused("binary data");

    private static final String NUMBERS = "numbers";
    private static final String TEXT = "text";

    /** Bytes with no annotation, which Impala and Hive use for text. Reading fails on a value that is not text. */
    static final FieldType PERHAPS_TEXT = FieldType.data(TEXT, stored -> {
        String text = utf8(stored.bytes());
        if (text.chars().anyMatch(c -> Character.isISOControl(c) && "\t\n\r".indexOf(c) < 0)) {
            throw new NotText();
        }
        return Cell.text(text);
    });

    /** No decimal of a real database has nearly so many places, and working with many more takes very long. */
    private static final int MOST_PLACES = 1000;

    private FieldTypes() {}

    /** Bytes that should be text are not. */
    static final class NotText extends IllegalArgumentException {
        NotText() {
            super("a value is not text in UTF-8");
        }
    }

    /**
     * Returns the name of the logical type, or else of the older converted type; empty if there is none. Names serve
     * here because a program may have an older Parquet on its class path, which lacks some of the constants.
     */
    static String annotation(SchemaElement element) {
        if (element.isSetLogicalType() && element.getLogicalType().getSetField() != null) {
            return element.getLogicalType().getSetField().name();
        }
        return element.isSetConverted_type()
                ? element.getConverted_type().name()
                : element.isSetLogicalType() ? "NEWER" : "";
    }

    /** Returns the type of a column whose annotation is not read, or does not suit its physical type. */
    static FieldType unread(String annotation) {
        return FieldType.refused(
                switch (annotation) {
                    case "LIST" -> "lists";
                    case "MAP", "MAP_KEY_VALUE" -> "maps";
                    case "VARIANT" -> "variants";
                    case "BSON" -> "binary JSON";
                    case "GEOMETRY", "GEOGRAPHY" -> "geometries";
                    case "INTERVAL" -> "calendar intervals";
                    case "NEWER" -> "values of an unknown type";
                    default -> "an unknown form of " + annotation;
                });
    }

    static FieldType of(SchemaElement element, String name, Metadata metadata) {
        String annotation = annotation(element);
        Hint hint = metadata.hint(name);
        Type type = element.getType();
        if (annotation.equals("UNKNOWN")) {
            return FieldType.data(FieldType.NULLS, stored -> Cell.MISSING);
        } else if (type == Type.INT32 || type == Type.INT64) {
            return whole(element, annotation, hint, new Times(metadata.isJulian(false)));
        } else if (type == Type.BYTE_ARRAY || type == Type.FIXED_LEN_BYTE_ARRAY) {
            return bytes(element, annotation.isEmpty() && hint.meaning() == Meaning.UUID ? "UUID" : annotation, hint);
        } else if (!annotation.isEmpty()) {
            return unread(annotation);
        }
        return switch (type) {
            case BOOLEAN -> FieldType.data("booleans", stored -> Cell.of(String.valueOf(stored.number() != 0)));
            // Through its shortest decimal form, the float 0.1 is the double 0.1, as it would be in text.
            case FLOAT ->
                FieldType.data(
                        NUMBERS,
                        stored -> Cell.of(
                                Double.parseDouble(Float.toString(Float.intBitsToFloat((int) stored.number())))));
            case DOUBLE -> FieldType.data(NUMBERS, stored -> Cell.of(Double.longBitsToDouble(stored.number())));
            default -> new Times(metadata.isJulian(true)).int96();
        };
    }

    /** Returns the type of a column of whole numbers. */
    static FieldType signed() {
        return FieldType.data(NUMBERS, stored -> Cell.whole(stored.number()));
    }

    private static FieldType whole(SchemaElement element, String annotation, Hint hint, Times times) {
        return switch (annotation) {
            case "", "INT_8", "INT_16", "INT_32", "INT_64" -> hinted(hint, times);
            case "UINT_8", "UINT_16", "UINT_32", "UINT_64" -> unsigned(element);
            case "INTEGER" ->
                element.getLogicalType().getINTEGER().isIsSigned() ? hinted(hint, times) : unsigned(element);
            case "DECIMAL" -> decimal(element, stored -> BigInteger.valueOf(stored.number()));
            case "DATE" -> times.dates(1);
            case "TIME_MILLIS" -> time(1_000, hint);
            case "TIME_MICROS" -> time(1_000_000, hint);
            case "TIME" -> time(ticks(element.getLogicalType().getTIME().getUnit()), hint);
            case "TIMESTAMP_MILLIS" -> times.timestamps(1_000, true);
            case "TIMESTAMP_MICROS" -> times.timestamps(1_000_000, true);
            case "TIMESTAMP" ->
                times.timestamps(
                        ticks(element.getLogicalType().getTIMESTAMP().getUnit()),
                        element.getLogicalType().getTIMESTAMP().isIsAdjustedToUTC());
            default -> unread(annotation);
        };
    }

    /** Writers keep as plain whole numbers what Parquet has no type for, such as durations, or times in seconds. */
    private static FieldType hinted(Hint hint, Times times) {
        return switch (hint.meaning()) {
            case DURATION -> Times.durations(hint.ticks());
            case MONTHS -> unread("INTERVAL");
            case DATE -> times.dates(Math.max(1, hint.ticks() * Times.SECONDS_IN_A_DAY));
            case TIME -> Times.timesOfDay(hint.ticks());
            case LOCAL_TIMESTAMP, INSTANT -> times.timestamps(hint.ticks(), hint.meaning() == Meaning.INSTANT);
            case PERIOD -> Periods.of(hint.words().get(0));
            default -> signed();
        };
    }

    /** Fastparquet keeps a duration as a time of day. */
    private static FieldType time(long ticks, Hint hint) {
        return hint.meaning() == Meaning.DURATION ? Times.durations(ticks) : Times.timesOfDay(ticks);
    }

    /** Returns 0 for a unit that is not known. */
    private static long ticks(TimeUnit unit) {
        return unit.isSetMILLIS() ? 1_000 : unit.isSetMICROS() ? 1_000_000 : unit.isSetNANOS() ? 1_000_000_000 : 0;
    }

    private static FieldType unsigned(SchemaElement element) {
        long mask = element.getType() == Type.INT32 ? 0xFFFF_FFFFL : -1;
        return FieldType.data(NUMBERS, stored -> {
            long value = stored.number() & mask;
            return value >= 0 ? Cell.whole(value) : Cell.of(Long.toUnsignedString(value));
        });
    }

    private static FieldType decimal(SchemaElement element, Function<Stored, BigInteger> unscaled) {
        int scale = element.isSetLogicalType() && element.getLogicalType().isSetDECIMAL()
                ? element.getLogicalType().getDECIMAL().getScale()
                : element.getScale();
        return scale > MOST_PLACES || scale < -MOST_PLACES
                ? unread("DECIMAL")
                : FieldType.data(
                        NUMBERS,
                        unscaled.andThen(digits -> scale == 0
                                ? Cell.whole(digits)
                                : Cell.of(new BigDecimal(digits, scale).doubleValue())));
    }

    private static FieldType bytes(SchemaElement element, String annotation, Hint hint) {
        int length = element.getType() == Type.BYTE_ARRAY ? -1 : element.getType_length();
        return switch (annotation) {
            case "" -> length < 0 && hint.meaning() != Meaning.BINARY ? PERHAPS_TEXT : BINARY;
            case "STRING", "UTF8", "ENUM", "JSON" -> FieldType.data(TEXT, stored -> Cell.text(utf8(stored.bytes())));
            case "DECIMAL" -> decimal(element, stored -> new BigInteger(stored.bytes()));
            case "FLOAT16" ->
                length == Short.BYTES
                        ? FieldType.data(
                                NUMBERS,
                                stored -> Cell.of(
                                        half(Encodings.buffer(stored.bytes()).getShort())))
                        : unread(annotation);
            case "UUID" ->
                length == 2 * Long.BYTES
                        ? FieldType.data("UUIDs", stored -> uuid(ByteBuffer.wrap(stored.bytes())))
                                .used(FieldType.Use.CARRIED)
                        : unread(annotation);
            default -> unread(annotation);
        };
    }

    private static Cell uuid(ByteBuffer bytes) {
        return Cell.text(new UUID(bytes.getLong(), bytes.getLong()).toString());
    }

    /** Half precision has a sign, five bits of exponent with a bias of 15, and ten of fraction. */
    private static double half(int bits) {
        int exponent = (bits >> 10) & 0x1F;
        double fraction = bits & 0x3FF;
        double size = exponent == 0x1F
                ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
                : exponent == 0 ? Math.scalb(fraction, -24) : Math.scalb(0x400 + fraction, exponent - 25);
        return bits < 0 ? -size : size;
    }

    private static String utf8(byte[] bytes) {
        String text = new String(bytes, StandardCharsets.UTF_8);
        try {
            // The replacement character stands for a wrong byte, unless it was itself written.
            return text.indexOf('\uFFFD') < 0
                    ? text
                    : StandardCharsets.UTF_8
                            .newDecoder()
                            .decode(ByteBuffer.wrap(bytes))
                            .toString();
        } catch (CharacterCodingException fault) {
            throw new NotText();
        }
    }
}
