package org.shapefit.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Runs {@code solver-cases.json}, small problems of the kinds that break other solvers, each exact in rational
 * arithmetic.
 */
class SolverCasesTest {
    private static double[] vector(JsonNode values, double absent) {
        return Vectors.of(
                values.size(),
                i -> values.get(i).isNull() ? absent : values.get(i).asDouble());
    }

    private static double[][] matrix(JsonNode rows) {
        return Matrices.of(rows.size(), i -> vector(rows.get(i), 0));
    }

    @TestFactory
    List<DynamicTest> cases() throws IOException {
        List<DynamicTest> tests = new ArrayList<>();
        for (JsonNode entry : new ObjectMapper()
                .readTree(Path.of("src/test/resources/solver-cases.json").toFile())) {
            for (Solver solver : List.of(Solver.automatic(), Solver.hinge(), Solver.em())) {
                tests.add(DynamicTest.dynamicTest(
                        entry.get("id").asText() + " " + solver,
                        () -> check(entry.get("input"), entry.get("expect"), solver)));
            }
        }
        return tests;
    }

    private static void check(JsonNode input, JsonNode expect, Solver solver) {
        ConvexProblem<?> problem = input.has("X")
                ? LeastSquares.of(matrix(input.get("X")), vector(input.get("y"), 0))
                        .subjectTo(Constraints.nonNegative(input.get("X").get(0).size()))
                : QuadraticProgram.of(matrix(input.get("Q")), vector(input.get("c"), 0))
                        .subjectTo(Constraints.between(
                                vector(input.get("lower"), Double.NEGATIVE_INFINITY),
                                matrix(input.get("A")),
                                vector(input.get("upper"), Double.POSITIVE_INFINITY)));
        if (expect.has("error")) {
            assertThatThrownBy(problem.withSolver(solver)::solve)
                    .isInstanceOf(InfeasibleException.class)
                    .hasMessageContaining(expect.get("error").asText());
            return;
        }
        Solution solution = problem.withSolver(solver).solve();
        Map<String, Supplier<double[]>> found = Map.of(
                "solution", solution::parameters,
                "fitted", () -> Matrices.times(matrix(input.get("X")), solution.parameters()),
                "objective", () -> new double[] {solution.objective()},
                "residualNorm", () -> new double[] {Math.sqrt(solution.objective())});
        found.forEach((key, value) -> {
            if (expect.has(key)) {
                double[] expected = expect.get(key).isArray()
                        ? vector(expect.get(key), 0)
                        : new double[] {expect.get(key).asDouble()};
                assertThat(value.get())
                        .as(key)
                        .containsExactly(
                                expected,
                                within((solver instanceof FastEm ? 1e-8 : 1e-12) * Vectors.largest(expected)));
            }
        });
    }
}
