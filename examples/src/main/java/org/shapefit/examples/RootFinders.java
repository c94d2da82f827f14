package org.shapefit.examples;

import java.io.PrintStream;
import java.util.Locale;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.differentiation.FiniteDifferencesDifferentiator;
import org.apache.commons.math3.analysis.solvers.BaseUnivariateSolver;
import org.apache.commons.math3.analysis.solvers.BisectionSolver;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.analysis.solvers.NewtonRaphsonSolver;
import org.apache.commons.math3.analysis.solvers.SecantSolver;

/** The slides' root finders, on their problem of maximising log(x)/(1 + x). The solvers are those of commons-math3. */
final class RootFinders {
    private static final double ACCURACY = 1e-10;
    private static final int MOST_CALLS = 1000;
    private static final UnivariateFunction SLOPE = x -> (1 + 1 / x - Math.log(x)) / ((1 + x) * (1 + x));

    private RootFinders() {}

    private static <F extends UnivariateFunction> void show(
            PrintStream out, String name, BaseUnivariateSolver<F> solver, F function) {
        double root = solver.solve(MOST_CALLS, function, 2, 4);
        out.printf(Locale.ROOT, "%-12s %.7f in %d calls%n", name, root, solver.getEvaluations());
    }

    static void run(PrintStream out) {
        show(out, "bisection", new BisectionSolver(ACCURACY), SLOPE);
        show(out, "secant", new SecantSolver(ACCURACY), SLOPE);
        show(
                out,
                "Newton",
                new NewtonRaphsonSolver(ACCURACY),
                new FiniteDifferencesDifferentiator(5, 1e-3).differentiate(SLOPE));
        show(out, "Brent", new BrentSolver(ACCURACY), SLOPE);
        // The map x + αg′(x) contracts if α|g″| < 2, and here g″ is about −0.017.
        double x = 3;
        int calls = 0;
        for (double step = 1; Math.abs(step) > ACCURACY; calls++) {
            step = 30 * SLOPE.value(x);
            x += step;
        }
        out.printf(Locale.ROOT, "%-12s %.7f in %d calls%n", "fixed point", x, calls);
    }
}
