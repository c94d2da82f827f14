package org.shapefit.examples;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import org.shapefit.core.FastEm;

/** Examples 1 to 4 of Tan, Tian, Fang and Ng: the best working parameter under each criterion. */
final class WorkingParameters {
    static final List<double[][]> DESIGNS = List.of(
            new double[][] {{-1, 2}, {0, -6}},
            new double[][] {{0, -2}, {0, 1}, {3, 6}},
            new double[][] {{1, 5, 9, 13, 17}, {2, 6, 10, 14, 18}, {3, 7, 11, 15, 19}, {4, 8, 12, 16, 20}},
            new double[][] {{79, 90, 0}, {0, 100, 3}, {18, 6, 86}});

    private WorkingParameters() {}

    static void run(PrintStream out) {
        out.println("example  eigenvalue  determinant  trace");
        for (int k = 0; k < DESIGNS.size(); k++) {
            double[][] design = DESIGNS.get(k);
            out.printf(
                    Locale.ROOT,
                    "%7d  %10.3f  %11.3f  %5.0f%n",
                    k + 1,
                    FastEm.Criterion.EIGENVALUE.optimum(design),
                    FastEm.Criterion.DETERMINANT.optimum(design),
                    FastEm.Criterion.TRACE.optimum(design));
        }
    }
}
