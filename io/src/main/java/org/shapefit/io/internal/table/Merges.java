package org.shapefit.io.internal.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The cells of a sheet that are merged downwards, as a label over its group's rows is. Those that are merged only
 * sideways are titles, and are left as they are.
 */
final class Merges {
    private static final Pattern MERGE = Pattern.compile("mergeCell\\s+ref=[\"']([^\"']{1,24})[\"']");

    /** The longest text that this can match, with room for blanks. */
    private static final int OVERLAP = 100;

    private static final int BUFFER = 1 << 16;

    private final Deque<Range> waiting;

    /** By column, the merge that has begun and the row that holds its value. */
    private final Map<Integer, Begun> begun = new HashMap<>();

    private final Row filled = new Row();

    private record Begun(Range range, Row first) {}

    /** Starts one scan of a sheet, given its merges from the top. */
    Merges(List<Range> ranges) {
        waiting = new ArrayDeque<>(ranges);
    }

    /**
     * Finds a sheet's merges. They follow its rows, so they are sought in its bytes, which is far quicker than parsing.
     */
    static List<Range> find(InputStream sheet) throws IOException {
        Set<Range> found = new HashSet<>();
        String rest = "";
        for (byte[] bytes = sheet.readNBytes(BUFFER); bytes.length > 0; bytes = sheet.readNBytes(BUFFER)) {
            String text = rest + new String(bytes, StandardCharsets.ISO_8859_1);
            if (text.contains("mergeCell")) {
                MERGE.matcher(text)
                        .results()
                        .forEach(merge -> Range.parse(merge.group(1)).ifPresent(found::add));
            }
            rest = text.substring(Math.max(0, text.length() - OVERLAP));
        }
        return found.stream()
                .filter(range -> range.bottom() > range.top())
                .sorted(Comparator.comparingLong(Range::top))
                .toList();
    }

    /**
     * Returns the next row with each merged cell's value below its first, or the row itself if that changes nothing.
     */
    Row fill(Row row, Cells.Sink sink) {
        while (!waiting.isEmpty() && waiting.getFirst().top() <= row.line()) {
            Range range = waiting.removeFirst();
            if (range.top() == row.line() && !row.isEmpty(range.left())) {
                begun.put(range.left(), new Begun(range, row.copy()));
            }
        }
        begun.values().removeIf(merge -> merge.range.bottom() < row.line());
        // A row that has nothing of its own only makes the one above it taller.
        if (row.extent() == 0 || begun.keySet().stream().allMatch(column -> !row.isEmpty(column))) {
            return row;
        }
        filled.begin(row.line());
        boolean wanted = false;
        for (int column = 0; column < Math.max(row.size(), Collections.max(begun.keySet()) + 1); column++) {
            Begun merge = row.isEmpty(column) ? begun.get(column) : null;
            filled.add(merge == null ? row : merge.first, column);
            wanted |= merge != null && sink.wants(column);
        }
        if (wanted) {
            sink.note(Notes.Kind.MERGED, row.line());
        }
        return filled;
    }
}
