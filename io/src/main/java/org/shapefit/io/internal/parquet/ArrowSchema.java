package org.shapefit.io.internal.parquet;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.arrow.flatbuf.Date;
import org.apache.arrow.flatbuf.DateUnit;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Time;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;
import org.shapefit.io.internal.parquet.Hint.Meaning;

/** The schema that pyarrow, R, Polars and other users of Arrow keep in a footer. */
final class ArrowSchema {
    /** Arrow's units of time, by their codes, as ticks in a second. */
    private static final long[] TICKS = {1, 1_000, 1_000_000, 1_000_000_000};

    private ArrowSchema() {}

    /** Returns a hint for each column and each field of a struct. */
    static Map<String, Hint> hints(String base64) {
        ByteBuffer message = Encodings.buffer(Base64.getMimeDecoder().decode(base64));
        // The message follows its length, which since Arrow 0.15 follows a -1.
        message.position(message.getInt(0) == -1 ? 2 * Integer.BYTES : Integer.BYTES);
        Schema schema = (Schema) Message.getRootAsMessage(message.slice()).header(new Schema());
        Map<String, Hint> hints = new HashMap<>();
        for (int k = 0; k < schema.fieldsLength(); k++) {
            add(schema.fields(k), "", 0, hints);
        }
        return hints;
    }

    private static void add(Field field, String parent, int nesting, Map<String, Hint> hints) {
        Fields.checkNesting(nesting);
        String name = parent + Objects.requireNonNullElse(field.name(), "");
        hints.put(name, hint(field));
        for (int k = 0; field.typeType() == Type.Struct_ && k < field.childrenLength(); k++) {
            add(field.children(k), name + ".", nesting + 1, hints);
        }
    }

    private static Hint hint(Field field) {
        Map<String, String> metadata = new HashMap<>();
        for (int k = 0; k < field.customMetadataLength(); k++) {
            metadata.put(field.customMetadata(k).key(), field.customMetadata(k).value());
        }
        String extension = metadata.getOrDefault("ARROW:extension:name", "");
        String polars = metadata.getOrDefault("_PL_ENUM_VALUES2", metadata.get("_PL_ENUM_VALUES"));
        if (extension.equals("pandas.period")) {
            return Hint.period(JsonValue.parse(metadata.getOrDefault("ARROW:extension:metadata", "{}"))
                    .get("freq")
                    .text());
        } else if (extension.equals("arrow.uuid")) {
            return new Hint(Meaning.UUID, 0);
        } else if (polars != null) {
            return new Hint(Meaning.ORDERED, 0, polarsLevels(polars));
        }
        return switch (field.typeType()) {
            case Type.Utf8, Type.LargeUtf8 ->
                field.dictionary() != null && field.dictionary().isOrdered() ? new Hint(Meaning.ORDERED, 0) : Hint.NONE;
            case Type.Binary, Type.LargeBinary, Type.BinaryView, Type.FixedSizeBinary -> new Hint(Meaning.BINARY, 0);
            case Type.Duration -> new Hint(Meaning.DURATION, TICKS[((Duration) field.type(new Duration())).unit()]);
            case Type.Time -> new Hint(Meaning.TIME, TICKS[((Time) field.type(new Time())).unit()]);
            case Type.Date -> new Hint(Meaning.DATE, ((Date) field.type(new Date())).unit() == DateUnit.DAY ? 0 : 1000);
            case Type.Timestamp -> {
                Timestamp stamp = (Timestamp) field.type(new Timestamp());
                boolean local = Objects.requireNonNullElse(stamp.timezone(), "").isEmpty();
                yield new Hint(local ? Meaning.LOCAL_TIMESTAMP : Meaning.INSTANT, TICKS[stamp.unit()]);
            }
            default -> Hint.NONE;
        };
    }

    /** Each level is its length in bytes, a semicolon, and its text. */
    private static List<String> polarsLevels(String listed) {
        List<String> levels = new ArrayList<>();
        ByteBuffer in = ByteBuffer.wrap(listed.getBytes(StandardCharsets.UTF_8));
        while (in.hasRemaining()) {
            int length = 0;
            for (int digit = in.get(); digit != ';'; digit = in.get()) {
                length = 10 * length + digit - '0';
            }
            levels.add(StandardCharsets.UTF_8.decode(Encodings.take(in, length)).toString());
        }
        return levels;
    }
}
