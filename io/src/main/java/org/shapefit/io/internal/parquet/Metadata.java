package org.shapefit.io.internal.parquet;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.shapefit.io.internal.parquet.Hint.Meaning;

/** What Arrow, pandas and Spark say of a file's columns in its footer. */
final class Metadata {
    private static final Pattern NUMPY_TYPE = Pattern.compile("(timedelta64|period)\\[(.*)]");
    private static final Map<String, Long> NUMPY_TICKS =
            Map.of("s", 1L, "ms", 1_000L, "us", 1_000_000L, "ns", 1_000_000_000L);

    private final Map<String, String> entries = new HashMap<>();
    private final Map<String, Hint> hints = new HashMap<>();
    private final JsonValue pandas;
    private final String writer;

    /** An index of pandas that is not stored, since it is start, start + step and so on. */
    record Range(String name, long start, long step) {}

    Metadata(FileMetaData footer) {
        for (KeyValue entry : Objects.requireNonNullElse(footer.getKey_value_metadata(), List.<KeyValue>of())) {
            entries.put(entry.getKey(), Objects.requireNonNullElse(entry.getValue(), ""));
        }
        writer = Objects.requireNonNullElse(footer.getCreated_by(), "");
        pandas = JsonValue.parse(entries.getOrDefault("pandas", ""));
        // Arrow's schema is always current, while the other two outlive a change of type in Arrow.
        String arrow = entries.getOrDefault("ARROW:schema", "");
        if (arrow.isEmpty()) {
            pandas.get("columns").items().forEach(this::addPandas);
            addSpark(JsonValue.parse(entries.getOrDefault("org.apache.spark.sql.parquet.row.metadata", "")), "");
        } else {
            try {
                hints.putAll(ArrowSchema.hints(arrow));
            } catch (RuntimeException fault) {
                throw new IllegalArgumentException("its Arrow schema cannot be read", fault);
            }
        }
    }

    private void addPandas(JsonValue column) {
        String name = column.get(column.get("field_name").text().isEmpty() ? "name" : "field_name")
                .text();
        Matcher type = NUMPY_TYPE.matcher(column.get("numpy_type").text());
        if (type.matches()) {
            hints.put(
                    name,
                    type.group(1).equals("period")
                            ? Hint.period(type.group(2))
                            : new Hint(Meaning.DURATION, NUMPY_TICKS.getOrDefault(type.group(2), 0L)));
        } else if (column.get("pandas_type").text().equals("bytes")) {
            hints.put(name, new Hint(Meaning.BINARY, 0));
        } else if (column.get("metadata").get("ordered").text().equals("true")) {
            hints.put(name, new Hint(Meaning.ORDERED, 0));
        }
    }

    private void addSpark(JsonValue struct, String parent) {
        for (JsonValue field : struct.get("fields").items()) {
            String name = parent + field.get("name").text();
            String type = field.get("type").text();
            if (type.equals("binary")) {
                hints.put(name, new Hint(Meaning.BINARY, 0));
            } else if (type.matches("interval (year|month).*")) {
                hints.put(name, new Hint(Meaning.MONTHS, 0));
            } else if (type.startsWith("interval ")) {
                hints.put(name, new Hint(Meaning.DURATION, 1_000_000));
            }
            addSpark(field.get("type"), name + ".");
        }
    }

    Hint hint(String column) {
        return hints.getOrDefault(column, Hint.NONE);
    }

    /**
     * Says whether a category's dictionary is its list of levels. Other writers list values as they first meet them.
     */
    boolean keepsDictionaries() {
        return writer.matches("(parquet-cpp|fastparquet).*");
    }

    /**
     * Says whether Spark counted the days before 15 October 1582 in the Julian calendar, as it did before version 3.
     */
    boolean isJulian(boolean int96) {
        String version = entries.get("org.apache.spark.version");
        return entries.containsKey(int96 ? "org.apache.spark.legacyINT96" : "org.apache.spark.legacyDateTime")
                || (version != null && version.matches(int96 ? "([12]|3\\.0)\\..*" : "[12]\\..*"));
    }

    /** Returns pandas' index if it is a named range, and still has one value for each row. */
    Optional<Range> range(long rows) {
        return pandas.get("index_columns").items().stream()
                .filter(index -> index.get("kind").text().equals("range")
                        && !index.get("name").text().isEmpty()
                        && Math.abs(index.get("start").number())
                                        + Math.abs(index.get("stop").number())
                                < 0x1p53
                        && Math.ceil((index.get("stop").number()
                                                - index.get("start").number())
                                        / index.get("step").number())
                                == (double) rows)
                .map(index -> new Range(
                        index.get("name").text(), (long) index.get("start").number(), (long)
                                index.get("step").number()))
                .findFirst();
    }
}
