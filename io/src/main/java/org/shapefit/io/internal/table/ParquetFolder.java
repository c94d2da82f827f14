package org.shapefit.io.internal.table;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.io.internal.Outputs;

/** Finds the parts of a table that is a folder, as Spark, Hive, Arrow and DuckDB write them. */
public final class ParquetFolder {
    /** What marks a folder whose files are not simply its table, and why. */
    private static final Map<String, String> MARKS = Map.of(
            "_delta_log", "it is a Delta table, whose files may hold deleted rows; export it as plain Parquet",
            ".hoodie", "it is a Hudi table, whose files may hold deleted rows; export it as plain Parquet",
            "_spark_metadata", "it is a stream's output, whose files may repeat rows; export it as plain Parquet",
            "_temporary", "it holds _temporary, so the job that writes it has not finished");

    /** Checksums, marks of success and summaries. A partition's key may begin with an underscore too. */
    private static final Pattern BESIDE_THE_PARTS = Pattern.compile("\\..*|_[^=]*|.*\\.crc|.*_\\$folder\\$");

    private static final Pattern DIGITS = Pattern.compile("\\d+");

    /** The digits of the largest long. */
    private static final int MOST_DIGITS = 19;

    private final Path root;
    private final List<Part> parts = new ArrayList<>();

    /** The folders and the parts, any of which may be a link to somewhere else. */
    private final List<Path> visited = new ArrayList<>();

    /**
     * One file of a table.
     *
     * @param keys the columns that its {@code key=value} folders give, outermost first
     */
    record Part(Source source, Map<String, String> keys) {}

    private ParquetFolder(Path root) {
        this.root = root;
    }

    /** Returns at least one part, in the order of their names. */
    static List<Part> parts(Path root) throws IOException {
        ParquetFolder folder = new ParquetFolder(root);
        folder.add(root, Map.of());
        if (folder.parts.isEmpty()) {
            throw folder.refusal("it holds no Parquet files");
        }
        Part first = folder.parts.get(0);
        for (Part part : folder.parts) {
            if (!part.keys.keySet().equals(first.keys.keySet())) {
                throw folder.refusal(first.source.name() + " and " + part.source.name() + " lie under different keys");
            }
        }
        return List.copyOf(folder.parts);
    }

    /** Says whether writing to a real path would replace one of a folder's parts, or add a file among them. */
    public static boolean isChangedBy(Path root, Path output) throws IOException {
        ParquetFolder folder = new ParquetFolder(root);
        folder.add(root, Map.of());
        for (Path visited : folder.visited) {
            if (Outputs.isSame(visited, output) || output.startsWith(visited.toRealPath())) {
                return true;
            }
        }
        return false;
    }

    private FileSystemException refusal(String reason) {
        return new FileSystemException(
                root.toString(),
                null,
                "it is a folder, not a file, and cannot be read as one Parquet table: " + reason);
    }

    private static String name(Path entry) {
        return String.valueOf(entry.getFileName());
    }

    /** Pads numbers, so that part-2 comes before part-10. */
    private static String sortKey(Path entry) {
        return DIGITS.matcher(name(entry))
                .replaceAll(number ->
                        "0".repeat(Math.max(0, MOST_DIGITS - number.group().length())) + number.group());
    }

    private void add(Path folder, Map<String, String> keys) throws IOException {
        visited.add(folder);
        List<Path> entries;
        try (Stream<Path> listed = Files.list(folder)) {
            entries = listed.sorted(Comparator.comparing(ParquetFolder::sortKey).thenComparing(ParquetFolder::name))
                    .toList();
        }
        for (Path entry : entries) {
            String reason = MARKS.get(name(entry));
            if (reason != null) {
                throw refusal(reason);
            }
        }
        for (Path entry : entries) {
            if (BESIDE_THE_PARTS.matcher(name(entry)).matches()) {
                continue;
            }
            if (Files.isDirectory(entry)) {
                add(entry, withKey(keys, entry));
                continue;
            }
            Source source = Files.isRegularFile(entry) ? Source.of(entry) : null;
            if (source == null || !Parquet.begins(source)) {
                throw refusal(shown(entry) + " is not a Parquet file");
            }
            visited.add(entry);
            parts.add(new Part(source, keys));
        }
    }

    private String shown(Path entry) {
        return Spelling.quote(root.relativize(entry).toString());
    }

    private Map<String, String> withKey(Map<String, String> keys, Path folder) throws FileSystemException {
        String[] pair = name(folder).split("=", 2);
        if (pair.length < 2 || pair[0].isEmpty()) {
            throw refusal("the folder " + shown(folder) + " is not named key=value");
        }
        Map<String, String> more = new LinkedHashMap<>(keys);
        if (more.put(unescaped(pair[0]), unescaped(pair[1])) != null) {
            throw refusal("the folder " + shown(folder) + " repeats a key");
        }
        return more;
    }

    /** Undoes escapes such as %2F. A plus, or a percent sign that begins no escape, stands for itself. */
    private static String unescaped(String name) {
        return URLDecoder.decode(
                name.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
    }
}
