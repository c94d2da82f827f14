package org.shapefit.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/** The Maros–Mészáros problems are not ours to ship, so this runs only where they lie beside the project. */
class MarosMeszarosTest {
    private static final Path FOLDER = Path.of("..", "..", "shared", "data", "outside", "maros_meszaros");
    private static final double ACCURACY = 1e-6;

    private static double[][] matrix(JsonNode triplets) {
        double[][] matrix =
                new double[triplets.get("rows").asInt()][triplets.get("columns").asInt()];
        for (int k = 0; k < triplets.get("i").size(); k++) {
            matrix[triplets.get("i").get(k).asInt()][triplets.get("j").get(k).asInt()] +=
                    triplets.get("value").get(k).asDouble();
        }
        return matrix;
    }

    private static double[] vector(JsonNode values, double absent) {
        return Vectors.of(
                values.size(),
                i -> values.get(i).isNull() ? absent : values.get(i).asDouble());
    }

    /** Returns the worst of the primal residual, the dual residual and the duality gap, in exact arithmetic. */
    private static double error(double[][] q, double[] c, Constraints constraints, Solution solution) {
        double[] x = solution.parameters();
        double[] multipliers = solution.multipliers();
        double[][] rows = constraints.rows();
        double[][] columns = Matrices.transpose(rows);
        double worst = 0;
        BigDecimal gap = BigDecimal.ZERO;
        for (int j = 0; j < x.length; j++) {
            BigDecimal gradient = dot(q[j], x).subtract(new BigDecimal(c[j]));
            worst = Math.max(
                    worst, gradient.subtract(dot(columns[j], multipliers)).abs().doubleValue());
            gap = gap.add(gradient.multiply(new BigDecimal(x[j])));
        }
        for (int i = 0; i < rows.length; i++) {
            double value = dot(rows[i], x).doubleValue();
            worst = Math.max(
                    worst,
                    Math.max(constraints.lower()[i] - value, value - constraints.upper()[i]));
            if (multipliers[i] != 0) {
                gap = gap.subtract(new BigDecimal(multipliers[i])
                        .multiply(new BigDecimal((multipliers[i] > 0 ? constraints.lower() : constraints.upper())[i])));
            }
        }
        return Math.max(worst, gap.abs().doubleValue());
    }

    private static BigDecimal dot(double[] a, double[] b) {
        return IntStream.range(0, a.length)
                .filter(k -> a[k] != 0)
                .mapToObj(k -> new BigDecimal(a[k]).multiply(new BigDecimal(b[k])))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    @Test
    void everyConvexProblemIsSolvedToAnAbsoluteMillionth() throws IOException {
        assumeTrue(Files.isDirectory(FOLDER));
        Map<String, String> missed = new TreeMap<>();
        try (Stream<Path> files = Files.list(FOLDER)) {
            for (Path file : files.sorted().toList()) {
                JsonNode problem;
                try (InputStream stream = new GZIPInputStream(Files.newInputStream(file))) {
                    problem = new ObjectMapper().readTree(stream);
                }
                double[][] q = matrix(problem.get("Q"));
                double[] c = vector(problem.get("c"), 0);
                Constraints constraints = Constraints.between(
                        vector(problem.get("lower"), Double.NEGATIVE_INFINITY),
                        matrix(problem.get("A")),
                        vector(problem.get("upper"), Double.POSITIVE_INFINITY));
                try {
                    Solution solution =
                            QuadraticProgram.of(q, c).subjectTo(constraints).solve();
                    double error = error(q, c, constraints, solution);
                    if (!(error <= ACCURACY)) {
                        missed.put(problem.get("name").asText(), "error " + error);
                    }
                } catch (SolverException refused) {
                    missed.put(problem.get("name").asText(), refused.getMessage());
                }
            }
        }
        // NumPy's eigvalsh gives VALUES an eigenvalue of −1.3e-5.
        assertThat(missed).containsOnlyKeys("VALUES");
        assertThat(missed.get("VALUES")).contains("not convex");
    }
}
