package org.shapefit.spark;

import java.util.Locale;
import java.util.function.Supplier;
import org.apache.spark.ml.regression.IsotonicRegression;
import org.apache.spark.ml.regression.IsotonicRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.isotonic.IsotonicModel;

/** Run by {@code benchmarks/spark}, never as a test. It lives here so that no other module needs Spark. */
final class SparkBenchmark {
    private SparkBenchmark() {}

    private static Dataset<Row> rows(SparkSession spark, long n) {
        return spark.range(0, n, 1, (int) Math.max(2, n / 1_250_000))
                .selectExpr("rand(1) as a", "rand(1000) as b", "rand(2000) as c")
                .selectExpr(
                        "*",
                        "double(rand(3000) < 1 / (1 + exp(1.5 * c * c - tanh(5 * (a - 0.5)) - 4 * pow(b - 0.5, 2)))) as y");
    }

    private static <T> T timed(String name, SparkSession spark, Supplier<T> job) {
        spark.sparkContext().setJobGroup(name, name, false);
        long start = System.nanoTime();
        T result = job.get();
        System.out.printf(
                Locale.ROOT,
                "| %s | %.1f s | %d jobs |%n",
                name,
                (System.nanoTime() - start) / 1e9,
                spark.sparkContext().statusTracker().getJobIdsForGroup(name).length);
        return result;
    }

    /** Takes logistic or monotone, and then numbers of rows; the first should be small, to warm up. */
    public static void main(String[] args) throws java.io.IOException {
        try (SparkSession spark = Samples.session("local[*]").getOrCreate()) {
            for (int k = 1; k < args.length; k++) {
                Dataset<Row> data = rows(spark, (long) Double.parseDouble(args[k]));
                if (args[0].equals("logistic")) {
                    timed(
                            "logistic " + args[k],
                            spark,
                            () -> new SparkGlm()
                                    .setFormula("y ~ increasing(a, k=15) + convex(b, k=15) + decreasing(c, k=15)")
                                    .setFamily("binomial")
                                    .fit(data));
                    continue;
                }
                IsotonicModel ours = timed(
                                "monotone " + args[k],
                                spark,
                                () -> new SparkIsotonic()
                                        .setFeatureCol("a")
                                        .setLabelCol("y")
                                        .fit(data))
                        .file()
                        .isotonic()
                        .orElseThrow();
                IsotonicRegressionModel theirs = timed(
                        "MLlib " + args[k],
                        spark,
                        () -> new IsotonicRegression()
                                .setFeaturesCol("a")
                                .setLabelCol("y")
                                .fit(data));
                double distance =
                        Vectors.largest(Vectors.of(100_001, i -> ours.predict(i / 1e5) - theirs.predict(i / 1e5)));
                System.out.println("The answers differ by " + distance);
                Checks.require(distance < 1e-9, "the answers differ");
            }
        }
    }
}
