package org.shapefit.core.internal.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * The order in which a sparse symmetric matrix is factored, and where its factor is not zero. Variables are taken by
 * least degree, many at a time (Liu, 1985), until those left meet so many others that a dense <em>tail</em> is quicker.
 * It serves every matrix with the same entries.
 */
public final class FillPattern {
    /** A dense factorisation does some ten times the arithmetic a second, so it pays from a third of the rest on. */
    private static final double DENSE_SHARE = 1.0 / 3;

    /** A round takes variables of up to this multiple of the least degree. */
    private static final double SLACK = 1.5;

    /** A round that takes a smaller share of the variables shows that the rest meet too much for lists to be quick. */
    private static final double LEAST_SHARE = 1.0 / 16;

    /** Up to this many variables, a bit for each pair takes 50 MB. */
    private static final int MOST_IN_BITS = 20_000;

    final Compressed matrix;

    /** Each variable's place in the order. */
    final int[] place;

    /** For each place before the tail, the later places that its column reaches, rising. */
    final int[][] below;

    /** Keeps the last pattern, for a search whose matrices differ only in their values. */
    public static final class Memory {
        private volatile @Nullable FillPattern last;

        FillPattern of(Compressed matrix) {
            FillPattern known = last;
            if (known == null
                    || !Arrays.equals(known.matrix.start(), matrix.start())
                    || !Arrays.equals(
                            known.matrix.index(), 0, known.matrix.entries(), matrix.index(), 0, matrix.entries())) {
                known = new FillPattern(matrix);
                last = known;
            }
            return known;
        }
    }

    /** Analyses a matrix, of which both triangles are stored. */
    public FillPattern(Compressed matrix) {
        this.matrix = matrix;
        int size = matrix.rows();
        int[][] neighbours = new int[size][];
        Arrays.setAll(
                neighbours,
                v -> Arrays.stream(matrix.index(), matrix.start()[v], matrix.start()[v + 1])
                        .filter(other -> other != v)
                        .toArray());
        place = new int[size];
        Arrays.fill(place, -1);
        int[] open = IntStream.range(0, size).toArray();
        int[] seen = new int[size];
        List<int[]> columns = new ArrayList<>();
        while (open.length > 0) {
            Parallel.checkInterrupt();
            int least = Arrays.stream(open).map(v -> neighbours[v].length).min().orElseThrow();
            if (least > DENSE_SHARE * open.length) {
                break;
            }
            BitSet met = new BitSet(size);
            for (int v : open) {
                if (neighbours[v].length <= SLACK * least + 1 && !met.get(v)) {
                    place[v] = columns.size();
                    columns.add(neighbours[v]);
                    Arrays.stream(neighbours[v]).forEach(met::set);
                }
            }
            int[] joined = new int[open.length];
            met.stream().forEach(v -> neighbours[v] = joined(v, neighbours, seen, joined));
            int before = open.length;
            open = Arrays.stream(open).filter(v -> place[v] < 0).toArray();
            if (open.length <= MOST_IN_BITS && before - open.length < LEAST_SHARE * before) {
                open = placeSingly(open, neighbours, columns);
                break;
            }
        }
        Heap.require(
                "factoring " + open.length + " crossed levels", 3.0 * open.length * open.length, "use fewer levels");
        for (int k = 0; k < open.length; k++) {
            place[open[k]] = columns.size() + k;
        }
        below = columns.stream()
                .map(column -> Arrays.stream(column).map(v -> place[v]).sorted().toArray())
                .toArray(int[][]::new);
    }

    /**
     * Returns a variable's neighbours once those just placed have handed it their own. It leaves {@code seen} clear.
     */
    private int[] joined(int variable, int[][] neighbours, int[] seen, int[] joined) {
        int count = 0;
        seen[variable] = 1;
        for (int neighbour : neighbours[variable]) {
            for (int other : place[neighbour] < 0 ? new int[] {neighbour} : neighbours[neighbour]) {
                if (seen[other] == 0) {
                    seen[other] = 1;
                    joined[count++] = other;
                }
            }
        }
        seen[variable] = 0;
        for (int k = 0; k < count; k++) {
            seen[joined[k]] = 0;
        }
        return Arrays.copyOf(joined, count);
    }

    /** Factors the matrix with these values for its entries, or returns null if that is not positive definite. */
    public @Nullable SparseCholesky factor(double[] values) {
        return SparseCholesky.of(this, values);
    }

    /**
     * Places variables one at a time by least degree, with their neighbours held as bits, and returns those left for
     * the tail.
     */
    private int[] placeSingly(int[] open, int[][] neighbours, List<int[]> columns) {
        BitSet[] meets = new BitSet[open.length];
        double[] degree = new double[open.length];
        for (int k = 0; k < open.length; k++) {
            meets[k] = new BitSet(open.length);
            for (int other : neighbours[open[k]]) {
                meets[k].set(Arrays.binarySearch(open, other));
            }
            degree[k] = meets[k].cardinality();
        }
        for (int left = open.length; left > 0; left--) {
            Parallel.checkInterrupt();
            int pivot = Vectors.whichMin(degree);
            if (degree[pivot] > DENSE_SHARE * left) {
                break;
            }
            place[open[pivot]] = columns.size();
            degree[pivot] = Double.POSITIVE_INFINITY;
            int[] column = meets[pivot].stream().toArray();
            columns.add(Arrays.stream(column).map(k -> open[k]).toArray());
            for (int k : column) {
                meets[k].or(meets[pivot]);
                meets[k].clear(k);
                meets[k].clear(pivot);
                degree[k] = meets[k].cardinality();
            }
        }
        return Arrays.stream(open).filter(v -> place[v] < 0).toArray();
    }
}
