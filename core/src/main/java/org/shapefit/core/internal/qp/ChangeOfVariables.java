package org.shapefit.core.internal.qp;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/** Methods that solve an equivalent problem in other variables, or with more rows. */
public final class ChangeOfVariables {
    private ChangeOfVariables() {}

    /** Builds a method for an objective and rows, given a typical target. */
    @FunctionalInterface
    public interface Factory {
        /** Returns the method. */
        Method of(ScaledProblem problem, double[] typical);
    }

    /** Tan's (6.3): the new variables are the rows' values, and then the last old variables that complete a basis. */
    public static Method toBox(Quadratic objective, Polyhedron set, double[] typical, Factory factory) {
        int n = set.dimension();
        Heap.require("the reduction to a box in " + n + " variables", 6.0 * n * n, "leave the reduction out");
        double[][] toNew = completed(Matrices.of(set.size(), i -> set.rows()[i].dense(n)), n);
        DMatrixRMaj inverse = new DMatrixRMaj(toNew);
        CommonOps_DDRM.invert(inverse);
        double[][] map = Matrices.of(n, i -> Arrays.copyOfRange(inverse.getData(), i * n, (i + 1) * n));
        Polyhedron box = new Polyhedron(
                n,
                IntStream.range(0, set.size()).mapToObj(SparseRow::unit).toArray(SparseRow[]::new),
                set.lower(),
                set.upper());
        Method method = factory.of(new ScaledProblem(objective.mapped(map), box), objective.mappedTarget(typical, map));
        return (given, start) -> {
            Method.Optimum found = method.solve(
                    objective.mappedTarget(given, map),
                    start == null ? null : new Answer(Matrices.times(toNew, start.point()), start.multipliers(), 0));
            return restricted(found, Matrices.times(map, found.answer().point()), set.size());
        };
    }

    /** Returns independent rows, followed by the unit rows of the last variables that complete them to a basis. */
    private static double[][] completed(double[][] rows, int n) {
        RowSpace span = RowSpace.of(rows, n);
        for (int i = 0; span.rank() < rows.length; i++) {
            Checks.require(
                    RowSpace.of(Arrays.copyOf(rows, i + 1), n).rank() > i,
                    "the reduction to a box needs constraints of full row rank, but row " + i
                            + " depends on earlier rows; leave the reduction out");
        }
        // While any direction is left, some unit row has at least 1/n of its squared length outside the span.
        double enough = 0.1 / n;
        double[][] outside = Matrices.of(n, k -> Vectors.reversed(span.residual(Vectors.unit(n, n - 1 - k))));
        for (int k = 0; k < n; k++) {
            outside[k][k] = outside[k][k] > enough ? outside[k][k] : 0;
        }
        double[][] factor = Cholesky.skipping(outside, enough).upper();
        return Stream.concat(
                        Arrays.stream(rows),
                        IntStream.range(0, n).filter(k -> factor[k][k] != 0).mapToObj(k -> Vectors.unit(n, n - 1 - k)))
                .toArray(double[][]::new);
    }

    /** Σ|θ| ≤ radius exactly, through n more variables t with −t ≤ θ ≤ t and Σt ≤ radius. */
    public static Method inL1Ball(Quadratic objective, Polyhedron set, double radius, double[] typical) {
        int n = set.dimension();
        double[][] map = Matrices.of(n, j -> Vectors.unit(2 * n, j));
        SparseRow[] rows = new SparseRow[2 * n + 1];
        Arrays.setAll(
                rows,
                i -> i < 2 * n
                        ? new SparseRow(new int[] {i / 2, n + i / 2}, new double[] {i % 2 == 0 ? 1 : -1, -1})
                        : new SparseRow(IntStream.range(n, 2 * n).toArray(), Vectors.filled(n, 1)));
        Polyhedron lifted = new Polyhedron(2 * n, set.rows(), set.lower(), set.upper())
                .and(new Polyhedron(
                        2 * n,
                        rows,
                        Vectors.filled(rows.length, Double.NEGATIVE_INFINITY),
                        Vectors.scaled(radius, Vectors.unit(rows.length, 2 * n))));
        Method method =
                new ExactMethod(new ScaledProblem(objective.mapped(map), lifted), objective.mappedTarget(typical, map));
        return withinRows(set.size(), (given, start) -> {
            Method.Optimum found = method.solve(objective.mappedTarget(given, map), null);
            BitSet active = new BitSet();
            Arrays.stream(found.activeRows()).forEach(active::set);
            return restricted(
                    found,
                    Vectors.of(
                            n,
                            j -> active.get(set.size() + 2 * j) && active.get(set.size() + 2 * j + 1)
                                    ? 0
                                    : found.answer().point()[j]),
                    set.size());
        });
    }

    /** Hides the rows beyond the user's own. */
    public static Method withinRows(int rows, Method method) {
        return (given, start) -> {
            try {
                Method.Optimum found = method.solve(given, start);
                return restricted(found, found.answer().point(), rows);
            } catch (InfeasibleException conflict) {
                int[] own = Arrays.stream(conflict.rows()).filter(i -> i < rows).toArray();
                throw own.length == conflict.rows().length
                        ? conflict
                        : new InfeasibleException(
                                "infeasible constraints: the convex set has no point"
                                        + (own.length == 0
                                                ? ""
                                                : " that meets rows "
                                                        + Spelling.list(Arrays.stream(own)
                                                                .boxed()
                                                                .toList()) + " (rows count from 0)"),
                                own);
            }
        };
    }

    private static Method.Optimum restricted(Method.Optimum found, double[] point, int rows) {
        return new Method.Optimum(
                new Answer(
                        point,
                        Arrays.copyOf(found.answer().multipliers(), rows),
                        found.answer().iterations()),
                found.objective(),
                Arrays.stream(found.activeRows()).filter(i -> i < rows).toArray());
    }
}
