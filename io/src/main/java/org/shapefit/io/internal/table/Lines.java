package org.shapefit.io.internal.table;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.data.Frame;

/** The line of a file on which each row began, stored only where the count jumps, and each column's heading. */
final class Lines implements Frame.Places {
    private static final long serialVersionUID = 1L;

    private final String file;
    private final Map<String, String> headings = new HashMap<>();
    private int[] rows = new int[8];
    private long[] lines = new long[8];
    private List<String> notes = List.of();
    private int jumps;
    private int size;

    Lines(String file) {
        this.file = file;
    }

    void add(long line) {
        if (jumps == 0 || line - lines[jumps - 1] != size - rows[jumps - 1]) {
            if (jumps == rows.length) {
                rows = Arrays.copyOf(rows, 2 * jumps);
                lines = Arrays.copyOf(lines, 2 * jumps);
            }
            rows[jumps] = size;
            lines[jumps++] = line;
        }
        if (++size % Parallel.CHUNK == 0) {
            Parallel.checkInterrupt();
        }
    }

    void name(String name, String heading) {
        headings.put(name, heading);
    }

    @Override
    public String heading(String name) {
        return headings.getOrDefault(name, name);
    }

    int size() {
        return size;
    }

    void note(List<String> sentences) {
        notes = sentences;
    }

    @Override
    public List<String> notes() {
        return notes;
    }

    @Override
    public String of(int row) {
        return file + ", line " + line(row);
    }

    long line(int row) {
        int found = Arrays.binarySearch(rows, 0, jumps, row);
        int jump = found >= 0 ? found : -found - 2;
        return lines[jump] + row - rows[jump];
    }
}
