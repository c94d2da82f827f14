package org.shapefit.benchmarks;

import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;
import org.shapefit.isotonic.ComponentwiseIsotonic;
import org.shapefit.isotonic.Isotonic;
import org.shapefit.isotonic.OrderedIsotonic;
import org.shapefit.isotonic.PartialOrder;

/** Each estimator's time and allocation at n and 10n rows, on friendly and on worst-case data. */
final class ScalingStudy {
    private static final List<String> PATTERNS =
            List.of("Noisy", "Monotone", "Reversed", "Sawtooth", "All tied", "Convex");

    private record Estimator(String name, int rows, java.util.function.BinaryOperator<double[]> fit) {
        static Estimator of(String name, Isotonic method) {
            return new Estimator(name, 100_000, (x, y) -> method.fit(x, y).fitted());
        }

        static Estimator of(String name, Family family) {
            return new Estimator(
                    name,
                    10_000,
                    (x, y) -> Glm.of("y ~ increasing(x)")
                            .withFamily(family)
                            .fit(Table.of("x", x, "y", y))
                            .fitted());
        }
    }

    private static final List<Estimator> ESTIMATORS = List.of(
            Estimator.of("monotone", Isotonic.of(Shape.INCREASING)),
            Estimator.of("unimodal", Isotonic.unimodal()),
            Estimator.of("median", Isotonic.of(Shape.INCREASING).withQuantile(0.5)),
            Estimator.of("convex", Isotonic.of(Shape.CONVEX)),
            Estimator.of("increasing concave", Isotonic.of(Shape.INCREASING_CONCAVE)),
            new Estimator(
                    "grid",
                    10_000,
                    (x, y) -> OrderedIsotonic.of(PartialOrder.grid(y.length / 100, 100))
                            .fit(y)
                            .fitted()),
            new Estimator(
                    "tree",
                    10_000,
                    (x, y) -> OrderedIsotonic.of(PartialOrder.tree(y.length, 0))
                            .fit(y)
                            .fitted()),
            new Estimator(
                    "two predictors",
                    10_000,
                    (x, y) -> ComponentwiseIsotonic.of(Shape.INCREASING, Shape.INCREASING)
                            .fit(Matrices.of(x.length, i -> new double[] {x[i], Math.sin((double) i * i)}), y)
                            .fitted()),
            Estimator.of("spline", Family.gaussian()),
            Estimator.of("quantile spline", Family.quantile(0.9)));

    private ScalingStudy() {}

    private static double[][] data(String pattern, int n) {
        SplittableRandom random = new SplittableRandom(1);
        double[] t = Vectors.of(n, i -> (double) i / n);
        return new double[][] {
            pattern.equals("All tied") ? new double[n] : t,
            Vectors.of(n, i -> switch (pattern) {
                case "Monotone" -> Math.sqrt(t[i]);
                case "Reversed" -> -t[i];
                case "Sawtooth" -> t[i] < 0.5 ? t[i] : 1 - t[i] + (i % 2) * 0.01;
                case "Convex" -> Math.pow(t[i] - 0.5, 2);
                default -> 3 * t[i] + random.nextGaussian();
            })
        };
    }

    private static long allocated() {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        return Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds()))
                .sum();
    }

    static void print(PrintStream out) {
        out.println("| Estimator | n | " + String.join(" | ", PATTERNS) + " | Most kB a row |\n"
                + "| --- ".repeat(PATTERNS.size() + 3) + "|");
        for (Estimator estimator : ESTIMATORS) {
            double[] most = new double[2];
            out.print("| " + estimator.name + " | " + estimator.rows);
            for (String pattern : PATTERNS) {
                for (int large = 0; large < 2; large++) {
                    int n = estimator.rows * (large == 0 ? 1 : 10);
                    double[][] rows = data(pattern, n);
                    double[] runs = new double[4];
                    int count = 0;
                    long before = allocated();
                    for (double spent = 0; count < runs.length && spent < 0.5; spent += runs[count++]) {
                        long start = System.nanoTime();
                        Objects.requireNonNull(estimator.fit.apply(rows[0], rows[1]));
                        runs[count] = (System.nanoTime() - start) / 1e9;
                    }
                    most[large] = Math.max(most[large], (allocated() - before) / 1e3 / n / count);
                    out.print((large == 0 ? " | " : ", ")
                            + Spelling.rounded(
                                    1000 * Arrays.stream(runs, 0, count).min().orElseThrow(), 2));
                }
            }
            out.println(" | " + Spelling.rounded(most[0], 2) + ", " + Spelling.rounded(most[1], 2) + " |");
        }
    }
}
