package org.shapefit.spark;

import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;

/** One seeded table, locally and on Spark, with nulls and with integer, decimal and text columns. */
final class Samples {
    static final String FORMULA = "y ~ increasing(x, knots=[10, 20, 30], lambda=0.001) + z + g";
    private static final int N = 600;
    private static final Random RANDOM = new Random(1);
    private static final double[] X = Vectors.of(N, i -> i % 97 == 0 ? Double.NaN : RANDOM.nextInt(40));
    private static final double[] Z = Vectors.of(N, i -> RANDOM.nextInt(1000) / 100.0);
    private static final double[] Y = Vectors.of(N, i -> RANDOM.nextDouble() < 0.2 + X[i] / 60 ? 1 : 0);
    private static final String[] G =
            IntStream.range(0, N).mapToObj(i -> i == 5 ? null : "g" + i % 3).toArray(String[]::new);
    static final Table TABLE = Table.builder()
            .add("x", X)
            .add("z", Z)
            .add("y", Y)
            .add("g", G)
            .add("w", Vectors.of(N, i -> i % 4))
            .build();

    private Samples() {}

    static SparkSession.Builder session(String master) {
        return SparkSession.builder()
                .master(master)
                .config("spark.ui.enabled", false)
                .config("spark.sql.shuffle.partitions", 3)
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.log.level", "OFF");
    }

    static Dataset<Row> data(SparkSession spark, int partitions) {
        List<Row> rows = IntStream.range(0, N)
                .mapToObj(i -> RowFactory.create(
                        Double.isNaN(X[i]) ? null : (Object) (int) X[i],
                        BigDecimal.valueOf(Z[i]),
                        Y[i],
                        G[i],
                        (long) i % 4))
                .toList();
        return spark.createDataFrame(
                org.apache.spark.api.java.JavaSparkContext.fromSparkContext(spark.sparkContext())
                        .parallelize(rows, partitions),
                org.apache.spark.sql.types.StructType.fromDDL("x int, z decimal(6,2), y double, g string, w long"));
    }

    static SparkGlm logistic() {
        return new SparkGlm()
                .setFormula(FORMULA)
                .setFamily("binomial")
                .setWeightCol("w")
                .setConstraints("g[g1] >= 0.3");
    }

    static double[] localLogistic() {
        return Glm.of(FORMULA)
                .withFamily(Family.binomial())
                .withWeights("w")
                .subjectTo("g[g1] >= 0.3")
                .fit(TABLE)
                .model()
                .predict(TABLE);
    }

    static double[] scores(Dataset<Row> scored, String column) {
        return scored.select(column).collectAsList().stream()
                .mapToDouble(row -> row.isNullAt(0) ? Double.NaN : row.getDouble(0))
                .toArray();
    }
}
