package org.shapefit.examples;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.Constraints;
import org.shapefit.core.LeastSquares;
import org.shapefit.core.Shape;
import org.shapefit.core.Solution;
import org.shapefit.core.Solver;
import org.shapefit.glm.Table;

/** Tan's Table 2, a decreasing fit, by three methods. The paper's EM column differs because it had not converged. */
final class ThreeSolvers {
    private ThreeSolvers() {}

    static List<Solution> solutions() {
        Table table = SampleData.read("tan_table2");
        double[][] identity = new double[table.rows()][table.rows()];
        IntStream.range(0, identity.length).forEach(i -> identity[i][i] = 1);
        LeastSquares problem = LeastSquares.of(identity, table.numbers("y"))
                .subjectTo(Constraints.shape(Shape.DECREASING, table.numbers("z")));
        return Stream.of(Solver.hinge(), Solver.em().withWorkingParameter(0).withBoxReduction(), Solver.dykstra())
                .map(solver -> problem.withSolver(solver).solve())
                .toList();
    }

    static void run(PrintStream out) {
        List<Solution> all = solutions();
        BiConsumer<String, Function<Solution, String>> line = (label, cell) -> out.printf(
                "%-15s%11s%11s%11s%n", label, cell.apply(all.get(0)), cell.apply(all.get(1)), cell.apply(all.get(2)));
        out.printf("%-15s%11s%11s%11s%n", "row", "hinge", "EM(0)", "Dykstra");
        IntStream.range(0, all.get(0).parameters().length)
                .forEach(i ->
                        line.accept(String.valueOf(i + 1), s -> String.format(Locale.ROOT, "%.5f", s.parameters()[i])));
        line.accept("sum of squares", s -> String.format(Locale.ROOT, "%.7f", s.objective()));
        line.accept("steps", s -> String.valueOf(s.iterations()));
    }
}
