package org.shapefit.core.internal.qp;

import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.IterationListener;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.text.Spelling;

/** A way to solve one problem, set up once and then safe to use for many targets from many threads. */
@FunctionalInterface
public interface Method {
    /** Solves for a user's c or y, perhaps from a start in the user's units, and checks the answer. */
    Optimum solve(double[] given, @Nullable Answer start);

    /** A checked answer in the user's units. */
    record Optimum(Answer answer, double objective, int[] activeRows) {}

    /** When an iterative method stops, and who watches it. */
    record Control(
            double tolerance, int maxIterations, @Nullable IterationListener listener) {
        void report(int iteration, DoubleSupplier objective) {
            Parallel.checkInterrupt();
            if (listener != null) {
                listener.step(iteration, objective.getAsDouble());
            }
        }

        SolverException exhausted(String method, double residual) {
            return new SolverException(method + " did not reach the optimum in " + maxIterations
                    + " steps: the optimality conditions fail by a relative " + Spelling.rounded(residual, 2)
                    + ", where " + Spelling.rounded(tolerance, 2)
                    + " is allowed. Allow more steps or a wider tolerance, or use an exact solver");
        }
    }
}
