package org.shapefit.core.internal.linalg;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;

/**
 * A square matrix as a list of terms (row, column, value), which is how sparse sums of separate rows of data are added.
 * Terms at the same place are summed whenever the list has doubled, and before it is sent anywhere, so its size follows
 * the matrix and not the data.
 */
public final class Triplets implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A shorter list is not worth summing: it takes 16 MB. */
    private static final int FEWEST_SUMMED = 1 << 20;

    private final int size;
    private final ArrayList<Part> parts = new ArrayList<>();
    private long count;
    private long summed;

    /** Some terms; the arrays may be longer than their count. */
    public record Part(int[] rows, int[] columns, double[] values, int count) implements Serializable {}

    /** Starts the zero matrix of this order. */
    public Triplets(int size) {
        this.size = size;
    }

    /** Adds some terms. */
    public void add(Part part) {
        parts.add(part);
        count += part.count;
        if (count > Math.max(Math.max(FEWEST_SUMMED, size), 2 * summed)) {
            shorten();
        }
    }

    /** Adds another list. */
    public void add(Triplets other) {
        other.parts.forEach(this::add);
    }

    private void shorten() {
        Compressed matrix = sum();
        int entries = matrix.entries();
        int[] rows = new int[entries];
        for (int row = 0; row < size; row++) {
            Arrays.fill(rows, matrix.start()[row], matrix.start()[row + 1], row);
        }
        parts.clear();
        parts.add(new Part(
                rows, Arrays.copyOf(matrix.index(), entries), Arrays.copyOf(matrix.value(), entries), entries));
        count = entries;
        summed = entries;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        if (count > summed) {
            shorten();
        }
        out.defaultWriteObject();
    }

    /** Returns the matrix. The terms of each entry are added in the order in which they came. */
    public Compressed sum() {
        Heap.require("a sparse matrix of " + count + " entries", 5.0 * count, "use fewer levels or terms");
        int[] start = new int[size + 1];
        for (Part part : parts) {
            for (int k = 0; k < part.count; k++) {
                start[part.rows[k] + 1]++;
            }
        }
        for (int row = 0; row < size; row++) {
            start[row + 1] += start[row];
        }
        int[] next = Arrays.copyOf(start, size);
        int[] index = new int[start[size]];
        double[] value = new double[index.length];
        for (Part part : parts) {
            for (int k = 0; k < part.count; k++) {
                int at = next[part.rows[k]]++;
                index[at] = part.columns[k];
                value[at] = part.values[k];
            }
        }
        // Each row is summed in place, with a note of where each column last went.
        int[] place = next;
        Arrays.fill(place, -1);
        int kept = 0;
        for (int row = 0; row < size; row++) {
            int from = start[row];
            start[row] = kept;
            for (int at = from; at < start[row + 1]; at++) {
                if (place[index[at]] >= start[row]) {
                    value[place[index[at]]] += value[at];
                } else {
                    place[index[at]] = kept;
                    index[kept] = index[at];
                    value[kept++] = value[at];
                }
            }
        }
        start[size] = kept;
        return new Compressed(size, start, index, value);
    }
}
