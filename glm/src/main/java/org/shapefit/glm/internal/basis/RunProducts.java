package org.shapefit.glm.internal.basis;

import java.util.ArrayList;
import java.util.List;
import org.shapefit.core.internal.linalg.Fused;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * X'WX for a block of rows. One pair of runs is taken at a time, so the sums stay within one small tile of the matrix,
 * however large that is. Only the upper triangle is of use afterwards.
 */
final class RunProducts {

    private RunProducts() {}

    /** Adds the products of some runs, which rise in column within every row. */
    static void add(List<Run> runs, double[] weights, double[][] gram) {
        List<Run> columns = new ArrayList<>();
        List<Run> weightedColumns = new ArrayList<>();
        for (int a = 0; a < runs.size(); a++) {
            Run own = runs.get(a);
            Run left = new Run(
                    own.first(),
                    own.places(),
                    Matrices.of(own.length(), k -> Vectors.product(weights, own.values()[k])));
            if (left.isColumn()) {
                columns.add(own);
                weightedColumns.add(left);
            }
            for (int b = a; b < runs.size(); b++) {
                Run right = runs.get(b);
                if (left.isColumn()) {
                    if (!right.isColumn()) {
                        right.addTransposed(left.values()[0], gram[left.first()]);
                    }
                } else if (left.length() != Run.CUBIC || right.length() != Run.CUBIC) {
                    addEntries(left, right, gram);
                } else if (a == b) {
                    addSquare(left, right, gram);
                } else {
                    addCubics(left, right, gram);
                }
            }
        }
        for (int a = 0; a < columns.size(); a += 2) {
            for (int b = a; b < columns.size(); b += 4) {
                addColumns(
                        weightedColumns.subList(a, Math.min(a + 2, columns.size())),
                        columns.subList(b, Math.min(b + 4, columns.size())),
                        gram);
            }
        }
    }

    /** Adds the ten products of a cubic with itself that lie in the upper triangle. */
    private static void addSquare(Run weighted, Run plain, double[][] gram) {
        int[] places = plain.places();
        double[] p = weighted.values()[0];
        double[] q = weighted.values()[1];
        double[] r = weighted.values()[2];
        double[] s = weighted.values()[3];
        double[] a = plain.values()[0];
        double[] b = plain.values()[1];
        double[] c = plain.values()[2];
        double[] d = plain.values()[3];
        for (int i = 0; i < places.length; i++) {
            int at = plain.first() + places[i];
            gram[at + 3][at + 3] += s[i] * d[i];
            Run.addFour(gram[at], at, p[i], a[i], b[i], c[i], d[i]);
            double[] second = gram[at + 1];
            second[at + 3] += q[i] * d[i];
            second[at + 1] += q[i] * b[i];
            second[at + 2] += q[i] * c[i];
            double[] third = gram[at + 2];
            third[at + 3] += r[i] * d[i];
            third[at + 2] += r[i] * c[i];
        }
    }

    private static void addCubics(Run left, Run right, double[][] gram) {
        int[] rows = left.places();
        int[] columns = right.places();
        double[] p = left.values()[0];
        double[] q = left.values()[1];
        double[] r = left.values()[2];
        double[] s = left.values()[3];
        double[] a = right.values()[0];
        double[] b = right.values()[1];
        double[] c = right.values()[2];
        double[] d = right.values()[3];
        for (int i = 0; i < rows.length; i++) {
            int row = left.first() + rows[i];
            int at = right.first() + columns[i];
            double first = a[i];
            double second = b[i];
            double third = c[i];
            double fourth = d[i];
            Run.addFour(gram[row + 3], at, s[i], first, second, third, fourth);
            Run.addFour(gram[row], at, p[i], first, second, third, fourth);
            Run.addFour(gram[row + 1], at, q[i], first, second, third, fourth);
            Run.addFour(gram[row + 2], at, r[i], first, second, third, fourth);
        }
    }

    private static void addEntries(Run left, Run right, double[][] gram) {
        int[] rows = left.places();
        for (int k = 0; k < left.length(); k++) {
            double[] weighted = left.values()[k];
            int first = left.first() + k;
            int j = 0;
            // Three entries at a time share the search for their row, and are all that a quadratic has.
            for (; j + 3 <= right.length(); j += 3) {
                double[] a = right.values()[j];
                double[] b = right.values()[j + 1];
                double[] c = right.values()[j + 2];
                for (int i = 0; i < rows.length; i++) {
                    double[] row = gram[first + rows[i]];
                    int at = right.start(i) + j;
                    row[at + 2] += weighted[i] * c[i];
                    row[at] += weighted[i] * a[i];
                    row[at + 1] += weighted[i] * b[i];
                }
            }
            for (; j < right.length(); j++) {
                double[] values = right.values()[j];
                for (int i = 0; i < rows.length; i++) {
                    gram[first + rows[i]][right.start(i) + j] += weighted[i] * values[i];
                }
            }
        }
    }

    /** Takes up to two columns by four. At once their sums share their loads, and do not wait for each other. */
    private static void addColumns(List<Run> left, List<Run> right, double[][] gram) {
        double[] p = left.get(0).values()[0];
        double[] q = left.get(left.size() - 1).values()[0];
        double[][] four =
                Matrices.of(4, j -> right.get(Math.min(j, right.size() - 1)).values()[0]);
        double[] sums = left.size() * right.size() == 1 ? new double[] {Vectors.dot(p, four[0])} : dots(p, q, four);
        for (int k = 0; k < left.size(); k++) {
            for (int j = 0; j < right.size(); j++) {
                gram[left.get(k).first()][right.get(j).first()] += sums[4 * k + j];
            }
        }
    }

    private static double[] dots(double[] p, double[] q, double[][] four) {
        double[] a = four[0];
        double[] b = four[1];
        double[] c = four[2];
        double[] d = four[3];
        double pa = 0;
        double pb = 0;
        double pc = 0;
        double pd = 0;
        double qa = 0;
        double qb = 0;
        double qc = 0;
        double qd = 0;
        for (int i = 0; i < p.length; i++) {
            pa = Fused.add(p[i], a[i], pa);
            pb = Fused.add(p[i], b[i], pb);
            pc = Fused.add(p[i], c[i], pc);
            pd = Fused.add(p[i], d[i], pd);
            qa = Fused.add(q[i], a[i], qa);
            qb = Fused.add(q[i], b[i], qb);
            qc = Fused.add(q[i], c[i], qc);
            qd = Fused.add(q[i], d[i], qd);
        }
        return new double[] {pa, pb, pc, pd, qa, qb, qc, qd};
    }
}
