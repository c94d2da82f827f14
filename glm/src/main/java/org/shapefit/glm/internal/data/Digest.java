package org.shapefit.glm.internal.data;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/**
 * A 64-bit fingerprint of some columns: the sum of a hash of each row. A sum does not depend on the order of the rows,
 * or on how they are split among threads or machines. It shows an accidental change, and is no defence against a
 * forger.
 */
public final class Digest {
    /** The start and the multiplier of Fowler, Noll and Vo's hash FNV-1a. */
    private static final long FNV_START = 0xcbf29ce484222325L;

    private static final long FNV_PRIME = 0x100000001b3L;

    /** The hash of a gap, in a column of any kind. */
    private static final long GAP = Double.doubleToLongBits(Double.NaN);

    private final long rows;
    private final long sum;

    private Digest(long rows, long sum) {
        this.rows = rows;
        this.sum = sum;
    }

    /** Returns the digest of some columns, in whatever order they are named, from one pass. */
    public static Digest of(List<String> columns, Rows rows) {
        List<String> sorted = columns.stream().distinct().sorted().toList();
        long[] found = rows.aggregate(Pass.inPlace(
                () -> new long[2],
                (totals, block) -> {
                    totals[0] += block.size();
                    totals[1] += sum(sorted, block);
                },
                (first, second) -> new long[] {first[0] + second[0], first[1] + second[1]}));
        return new Digest(found[0], found[1]);
    }

    /** Returns the number of rows. */
    public long rows() {
        return rows;
    }

    /** Returns it as 16 hexadecimal digits. */
    public String text() {
        return HexFormat.of().toHexDigits(sum);
    }

    private static long sum(List<String> columns, Frame block) {
        long[] hashes = new long[block.size()];
        for (String name : columns) {
            long ofName = hash(name);
            Column column = block.column(name);
            // A gap that has been filled still counts as a gap.
            double[] gaps = new Missing(name).compute(block);
            for (int row = 0; row < hashes.length; row++) {
                hashes[row] = mixed((hashes[row] + ofName) ^ mixed(gaps[row] == 1 ? GAP : hash(column, row)));
            }
        }
        return Arrays.stream(hashes).sum();
    }

    private static long hash(Column column, int row) {
        if (column instanceof Column.Numbers numbers) {
            return Double.doubleToLongBits(numbers.values()[row] + 0.0);
        }
        // A file's TRUE is a boolean to Spark, which spells it true.
        String label = String.valueOf(column.label(row));
        return hash(label.equalsIgnoreCase("true") ? "true" : label.equalsIgnoreCase("false") ? "false" : label);
    }

    private static long hash(String text) {
        long hash = FNV_START;
        for (int k = 0; k < text.length(); k++) {
            hash = (hash ^ text.charAt(k)) * FNV_PRIME;
        }
        return hash;
    }

    /** Spreads each bit over all 64, one to one, by the last step of SplitMix64 (Steele, Lea and Flood, 2014). */
    private static long mixed(long bits) {
        long z = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }
}
