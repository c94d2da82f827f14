package org.shapefit.io.internal.table;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.shapefit.glm.internal.data.CellText;
import org.shapefit.io.internal.parquet.Cell;
import org.shapefit.io.internal.parquet.Field;
import org.shapefit.io.internal.parquet.FieldType;
import org.shapefit.io.internal.parquet.FieldType.Use;
import org.shapefit.io.internal.parquet.ParquetFile;

/**
 * One column of a Parquet table, through all its parts.
 *
 * @param what it completes "the column holds"
 * @param fields its field in each part; empty if it has no cells, or comes from the folders' names
 * @param constants its value in each part if it comes from the folders' names; otherwise empty
 */
record ParquetColumn(String name, String what, Use use, List<Field> fields, List<Cell> constants) {
    /** How Hive and DuckDB name the folder for nulls. */
    private static final Set<String> NULL_KEYS = Set.of("__HIVE_DEFAULT_PARTITION__", "NULL", "");

    /** A number as a program prints it. With a leading zero or more digits, it is a code. */
    private static final Pattern NUMBER =
            Pattern.compile("-?(0|[1-9]\\d{0,14})(\\.\\d+([eE][-+]?\\d\\d?)?|e[-+]\\d\\d)?");

    /** A file of the table, with its footer. */
    record Part(Source source, Map<String, String> keys, ParquetFile file) {}

    /** Matches the parts' columns by name. Those from the folders' names come last, unless the files have them too. */
    static List<ParquetColumn> of(List<Part> parts) {
        Map<String, List<List<Field>>> named = new LinkedHashMap<>();
        for (int k = 0; k < parts.size(); k++) {
            for (Field field : parts.get(k).file.fields()) {
                List<List<Field>> byPart = named.computeIfAbsent(
                        field.name(),
                        unused -> parts.stream()
                                .<List<Field>>map(part -> new ArrayList<>(1))
                                .toList());
                byPart.get(k).add(field);
            }
        }
        List<ParquetColumn> columns = new ArrayList<>();
        named.forEach((name, byPart) -> columns.add(merged(name, byPart, parts)));
        parts.get(0).keys.keySet().stream()
                .filter(key -> !named.containsKey(key))
                .forEach(key -> columns.add(partition(key, parts)));
        return columns;
    }

    private static ParquetColumn refused(String name, String what) {
        return new ParquetColumn(name, what, Use.REFUSED, List.of(), List.of());
    }

    private static ParquetColumn merged(String name, List<List<Field>> byPart, List<Part> parts) {
        for (int k = 0; k < parts.size(); k++) {
            if (byPart.get(k).size() != 1) {
                return refused(
                        name,
                        byPart.get(k).isEmpty()
                                ? "nothing in " + parts.get(k).source.name()
                                : "several columns under one name");
            }
        }
        List<Field> fields = byPart.stream().map(one -> one.get(0)).toList();
        int first = 0;
        for (int k = 1; k < parts.size(); k++) {
            String known = fields.get(first).type().what();
            String what = fields.get(k).type().what();
            if (known.equals(FieldType.NULLS)) {
                first = k;
            } else if (!what.equals(known) && !what.equals(FieldType.NULLS)) {
                return refused(
                        name,
                        known + " in " + parts.get(first).source.name() + " but " + what + " in "
                                + parts.get(k).source.name());
            }
        }
        FieldType type = fields.get(first).type();
        return new ParquetColumn(name, type.what(), type.use(), fields, List.of());
    }

    /** A folder's name has no type, so the values are numbers only if all of them can be, and stay distinct. */
    private static ParquetColumn partition(String key, List<Part> parts) {
        List<String> values = parts.stream()
                .map(part -> Objects.requireNonNull(part.keys.get(key)))
                .toList();
        Set<String> distinct = new HashSet<>(values);
        distinct.removeAll(NULL_KEYS);
        boolean numbers = distinct.stream()
                        .filter(NUMBER.asMatchPredicate())
                        .map(Double::valueOf)
                        .distinct()
                        .count()
                == distinct.size();
        return new ParquetColumn(
                key,
                numbers ? "numbers" : "text",
                Use.DATA,
                List.of(),
                values.stream()
                        .map(value -> NULL_KEYS.contains(value)
                                ? Cell.MISSING
                                : numbers ? Cell.of(Double.parseDouble(value)) : Cell.text(value))
                        .toList());
    }

    /** Says whether it can be copied to an output. */
    boolean hasCells() {
        return use != Use.STRUCT && use != Use.REFUSED;
    }

    /** Says whether a model may name it. */
    boolean isUsable() {
        return use == Use.DATA || use == Use.INDEX;
    }

    ParquetFile.Cursor cells(List<Part> parts, int part, SeekableByteChannel channel) {
        return fields.isEmpty()
                ? () -> constants.get(part)
                : parts.get(part).file.cells(fields.get(part), channel);
    }

    Declared declared(List<Part> parts) throws IOException {
        long ticks =
                fields.stream().mapToLong(field -> field.type().ticks()).max().orElse(0);
        return new Declared(what.equals("text") ? order(parts) : List.of(), (double) ticks);
    }

    /** Returns the longest list of levels, if every part is ordered and no other list adds to it or contradicts it. */
    private List<String> order(List<Part> parts) throws IOException {
        Set<List<String>> lists = new LinkedHashSet<>();
        for (int k = 0; k < fields.size(); k++) {
            Part part = parts.get(k);
            if (fields.get(k).type().what().equals(FieldType.NULLS)) {
                continue;
            }
            try (SeekableByteChannel channel = part.source.channel()) {
                Set<List<String>> own = part.file.levels(fields.get(k), channel);
                if (own.isEmpty()) {
                    return List.of();
                }
                lists.addAll(own);
            }
        }
        List<String> longest =
                lists.stream().max(Comparator.comparingInt(List::size)).orElse(List.of());
        return lists.stream()
                        .allMatch(list -> longest.stream()
                                .filter(Set.copyOf(list)::contains)
                                .toList()
                                .equals(list))
                ? longest.stream()
                        .map(CellText::tidy)
                        .filter(level -> !level.isEmpty())
                        .distinct()
                        .toList()
                : List.of();
    }
}
