package org.shapefit.core.internal.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * Symmetric Gaussian elimination of the sparse variables of a semidefinite matrix, which leaves a dense <em>core</em>
 * (the Schur complement) for other code to solve. Each round takes variables of which no two meet, fewest entries
 * first, so its block is diagonal. One round removes a factor, two a nested one, and log n a tridiagonal block. Of
 * crossed factors it removes the largest, and the others stay in the core, or if they have a prior and are many, are
 * factored apart.
 */
public final class Elimination {
    /** A pivot below this share of its first diagonal entry is the rounding in a sum over up to millions of rows. */
    public static final double SINGULAR = 1e-11;

    /** A round that would take a smaller share of the sparse variables shows that the rest are nearly dense. */
    private static final int LEAST_SHARE = 16;

    /**
     * Where iteration is allowed, only this many sparse variables join the core, and a round may multiply the entries
     * by the second.
     */
    private static final int FEW = 300;

    private static final int GROWTH = 3;

    private final double[] original;
    private final double[] pivots;
    private final BitSet singular = new BitSet();

    /** For each round, each of its variables' row over its pivot; other rows are empty. */
    private final List<Compressed> rounds = new ArrayList<>();

    private final int[] core;
    private final int[] place;
    private final Compressed rest;
    private final @Nullable Together together;
    private int remaining;

    /**
     * What is done with crossed variables that have a prior: up to some number join the core, and more are factored
     * apart.
     */
    public record Crossing(int mostInCore, FillPattern.Memory patterns) {
        /** For a matrix without a prior. */
        public static final Crossing NONE = new Crossing(Integer.MAX_VALUE, new FillPattern.Memory());
    }

    /** Variables that meet, and are eliminated as one block. */
    interface Together {
        /** Returns them, rising. */
        int[] variables();

        /** Returns the block's solution for its part of a right-hand side on all the variables. */
        double[] solve(double[] whole);
    }

    /**
     * Eliminates what it can.
     *
     * @param kept the variables that must stay in the core
     * @param definite those whose own block is positive definite, as under a prior. If many are left, they become a
     *     {@link #block}, and their pivots are 1
     * @param least the smallest pivot, which a variable without any curvature gets
     * @param mayIterate whether many variables that meet may be eliminated together, by iteration. That is exact for
     *     solutions and for the core, but their {@link #pivots} are then only their diagonal entries
     */
    public Elimination(
            Compressed matrix, BitSet kept, BitSet definite, double least, boolean mayIterate, Crossing crossing) {
        original = matrix.diagonal();
        pivots = new double[original.length];
        remaining = pivots.length;
        Compressed left = matrix;
        int[] open = IntStream.range(0, pivots.length).filter(v -> !kept.get(v)).toArray();
        while (open.length > 0) {
            Parallel.checkInterrupt();
            BitSet chosen = apart(left, open);
            if (chosen.cardinality() * (long) LEAST_SHARE < open.length) {
                break;
            }
            if (mayIterate
                    && open.length - chosen.cardinality() > FEW
                    && fill(left, chosen) > (double) GROWTH * left.entries()) {
                break;
            }
            left = eliminate(left, chosen, kept, least);
            open = Arrays.stream(open).filter(v -> !chosen.get(v)).toArray();
        }
        int[] crossed = Arrays.stream(open).filter(definite::get).toArray();
        if (crossed.length > crossing.mostInCore) {
            together = new FactoredBlock(left, crossed, crossing.patterns);
            Arrays.stream(crossed).forEach(v -> pivots[v] = 1);
        } else {
            together = mayIterate && open.length > FEW
                    ? new ConjugateGradients(left, open, raised(left, open, least))
                    : null;
        }
        rest = together == null
                ? left
                : eliminateTogether(left, Vectors.where(pivots.length, v -> pivots[v] == 0), together);
        core = IntStream.range(0, pivots.length).filter(v -> pivots[v] == 0).toArray();
        place = new int[pivots.length];
        Arrays.fill(place, -1);
        for (int k = 0; k < core.length; k++) {
            place[core[k]] = k;
        }
    }

    /** Returns variables of which no two meet, taking those with the fewest entries first. */
    private static BitSet apart(Compressed matrix, int[] open) {
        int[] before = new int[matrix.rows() + 2];
        for (int v : open) {
            before[matrix.length(v) + 1]++;
        }
        for (int length = 1; length < before.length; length++) {
            before[length] += before[length - 1];
        }
        int[] order = new int[open.length];
        for (int v : open) {
            order[before[matrix.length(v)]++] = v;
        }
        BitSet chosen = new BitSet(matrix.rows());
        boolean[] met = new boolean[matrix.rows()];
        for (int v : order) {
            if (!met[v]) {
                chosen.set(v);
                for (int at = matrix.start()[v]; at < matrix.start()[v + 1]; at++) {
                    met[matrix.index()[at]] = true;
                }
            }
        }
        return chosen;
    }

    private Compressed eliminate(Compressed matrix, BitSet chosen, BitSet kept, double least) {
        int size = matrix.rows();
        double[] diagonal = rounds.isEmpty() ? original : matrix.diagonal();
        Compressed.Builder ratios = new Compressed.Builder(size, matrix.entries() / 2);

        for (int v = 0; v < size; v++) {
            if (chosen.get(v)) {
                double floor = Math.max(least, SINGULAR * original[v]);
                singular.set(v, !(diagonal[v] > floor));
                pivots[v] = Math.max(diagonal[v], floor);
                for (int at = matrix.start()[v]; at < matrix.start()[v + 1]; at++) {
                    ratios.add(matrix.index()[at], chosen.get(matrix.index()[at]) ? 0 : matrix.value()[at] / pivots[v]);
                }
            }
            ratios.endRow();
        }
        Compressed round = ratios.build();
        rounds.add(round);
        Heap.require(
                "eliminating these levels",
                4 * Math.min(fill(matrix, chosen), Math.pow(size - chosen.cardinality(), 2)),
                "use fewer levels");
        Compressed.Builder complement = new Compressed.Builder(size, size);
        RowSum sum = new RowSum(size);
        int[] dense = kept.stream().toArray();
        double[][] corner = chosen.cardinality() + dense.length == remaining ? corner(round, chosen, dense) : null;
        for (int row = 0, k = 0; row < size; row++) {
            for (int at = matrix.start()[row]; !chosen.get(row) && at < matrix.start()[row + 1]; at++) {
                if (!chosen.get(matrix.index()[at])) {
                    sum.add(matrix.index()[at], matrix.value()[at]);
                } else if (corner == null) {
                    sum.add(round, matrix.index()[at], -matrix.value()[at]);
                }
            }
            if (corner != null && kept.get(row)) {
                for (int j = 0; j < dense.length; j++) {
                    sum.add(dense[j], -corner[k][j]);
                }
                k++;
            }
            sum.moveTo(complement);
        }
        remaining -= chosen.cardinality();
        return complement.build();
    }

    /** Returns a bound on the entries that eliminating some variables would make. */
    private static double fill(Compressed matrix, BitSet chosen) {
        return chosen.stream().mapToDouble(v -> Math.pow(matrix.length(v), 2)).sum();
    }

    private double[] raised(Compressed matrix, int[] open, double least) {
        double[] diagonal = matrix.diagonal();
        for (int v : open) {
            pivots[v] = Math.max(diagonal[v], Math.max(least, SINGULAR * original[v]));
        }
        return pivots;
    }

    /** Makes the last round, whose multipliers are the block's solutions for each column of the core. */
    private Compressed eliminateTogether(Compressed matrix, BitSet kept, Together block) {
        int size = matrix.rows();
        Compressed.Builder solutions = new Compressed.Builder(size, size);
        for (int v = 0; v < size; v++) {
            if (kept.get(v)) {
                solutions.addRow(new SparseRow(
                        block.variables(), block.solve(matrix.row(v).dense(size))));
            } else {
                solutions.endRow();
            }
        }
        Compressed round = solutions.build().transpose();
        rounds.add(round);
        Compressed.Builder complement = new Compressed.Builder(size, size);
        RowSum sum = new RowSum(size);
        for (int row = 0; row < size; row++) {
            for (int at = matrix.start()[row]; kept.get(row) && at < matrix.start()[row + 1]; at++) {
                if (kept.get(matrix.index()[at])) {
                    sum.add(matrix.index()[at], matrix.value()[at]);
                } else {
                    sum.add(round, matrix.index()[at], -matrix.value()[at]);
                }
            }
            sum.moveTo(complement);
        }
        return complement.build();
    }

    /**
     * Returns what a last round takes from the dense variables, in one walk through its rows and not one for each of
     * them.
     */
    private double[][] corner(Compressed round, BitSet chosen, int[] dense) {
        int[] places = new int[round.rows()];
        for (int k = 0; k < dense.length; k++) {
            places[dense[k]] = k;
        }
        double[][] corner = new double[dense.length][dense.length];
        int[] index = new int[dense.length];
        for (int v = chosen.nextSetBit(0); v >= 0; v = chosen.nextSetBit(v + 1)) {
            int from = round.start()[v];
            int length = round.length(v);
            for (int k = 0; k < length; k++) {
                index[k] = places[round.index()[from + k]];
            }
            for (int k = 0; k < length; k++) {
                double[] row = corner[index[k]];
                double factor = pivots[v] * round.value()[from + k];
                row[index[k]] += factor * round.value()[from + k] / 2;
                for (int j = k + 1; j < length; j++) {
                    row[index[j]] += factor * round.value()[from + j];
                }
            }
        }
        // Each pair was added on one side of the diagonal only.
        return Matrices.step(corner, 1, Matrices.transpose(corner));
    }

    /** Returns the variables of the core, rising. */
    public int[] core() {
        return core;
    }

    /** Returns the core's matrix. */
    public double[][] coreMatrix() {
        double[][] matrix = new double[core.length][core.length];
        for (int k = 0; k < core.length; k++) {
            for (int at = rest.start()[core[k]]; at < rest.start()[core[k] + 1]; at++) {
                matrix[k][place[rest.index()[at]]] = rest.value()[at];
            }
        }
        return Matrices.mirror(matrix);
    }

    /** Returns the core's diagonal before the elimination, by which its pivots must be judged. */
    public double[] coreScales() {
        return Vectors.select(original, core);
    }

    /** Returns each variable's pivot, or 0 if it is in the core. */
    public double[] pivots() {
        return pivots;
    }

    /** Returns the variables that were factored together, if any were. */
    public @Nullable FactoredBlock block() {
        return together instanceof FactoredBlock block ? block : null;
    }

    /** Returns the eliminated variables that depend on earlier ones, and whose pivots were raised. */
    public BitSet singular() {
        return singular;
    }

    /** Carries a right-hand side through the elimination. Its entries in the core are then the core's own. */
    public double[] forward(double[] given) {
        double[] b = given.clone();
        for (Compressed round : rounds) {
            for (int v = 0; v < b.length; v++) {
                round.addRowTo(v, b, -b[v]);
            }
        }
        return b;
    }

    /** Does the same for a sparse one. */
    public SparseRow forward(SparseRow given) {
        SparseRow b = given;
        for (Compressed round : rounds) {
            b = b.plus(-1, round.combine(b), 0);
        }
        return b;
    }

    /** Returns the core's entries of a sparse vector, numbered by their place in it. */
    public SparseRow inCore(SparseRow row) {
        int[] index = new int[row.size()];
        double[] value = new double[row.size()];
        int count = 0;
        for (int k = 0; k < row.size(); k++) {
            index[count] = place[row.index()[k]];
            value[count] = row.value()[k];
            count += index[count] < 0 ? 0 : 1;
        }
        return new SparseRow(Arrays.copyOf(index, count), Arrays.copyOf(value, count));
    }

    /** Returns the whole solution, given that of the core and the right-hand side after {@link #forward}. */
    public double[] backward(double[] inCore, double[] forwarded) {
        double[] x = new double[pivots.length];
        for (int v = 0; v < x.length; v++) {
            x[v] = place[v] >= 0 ? inCore[place[v]] : forwarded[v] / pivots[v];
        }
        if (together != null) {
            double[] solved = together.solve(forwarded);
            for (int k = 0; k < solved.length; k++) {
                x[together.variables()[k]] = solved[k];
            }
        }
        for (int r = rounds.size() - 1; r >= 0; r--) {
            for (int v = 0; v < x.length; v++) {
                x[v] -= rounds.get(r).dot(v, x);
            }
        }
        return x;
    }

    /**
     * Returns the map from a move of some variables to that move with the earlier variables adjusting at least cost.
     */
    public UnaryOperator<SparseRow> adjustment() {
        List<Compressed> columns = rounds.stream().map(Compressed::transpose).toList();
        return move -> {
            SparseRow x = move;
            for (int r = columns.size() - 1; r >= 0; r--) {
                x = x.plus(-1, columns.get(r).combine(x), 0);
            }
            return x;
        };
    }
}
