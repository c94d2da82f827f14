import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.shapefit.glm.Table;
import org.shapefit.io.TableFile;
import org.shapefit.spark.SparkGlm;
import org.shapefit.spark.SparkIsotonic;

/** Takes a folder to save in, a pipeline that an earlier release saved, io's samples of Parquet, and a workbook. */
public final class Job {
    private Job() {}

    private static void check(Dataset<Row> scored, String condition) {
        if (scored.isEmpty() || !scored.filter("(" + condition + ") is not true").isEmpty()) {
            throw new IllegalStateException("not in every row: " + condition);
        }
    }

    private static void check(TableFile file, String column, double... expected) throws IOException {
        double[] read = file.withColumns(List.of(column)).read().numbers(column);
        if (!Arrays.equals(read, expected)) {
            throw new IllegalStateException(column + " is " + Arrays.toString(read));
        }
    }

    /** Spark has its own version of nearly every library that reads a table, so each is used once. */
    private static void readTables(SparkSession spark, Path folder, Path samples, String workbook) throws IOException {
        Dataset<Row> rows = spark.range(0, 3000, 1, 1).selectExpr("id / 4 as x", "id div 2000 as k");
        for (String codec : List.of("none", "snappy", "gzip", "zstd", "lz4", "lz4_raw")) {
            Path parts = folder.resolve(codec);
            rows.write().option("compression", codec).partitionBy("k").parquet(parts.toString());
            check(TableFile.of(parts), "x", IntStream.range(0, 3000).mapToDouble(i -> i / 4.0).toArray());
        }
        check(TableFile.of(samples.resolve("types.parquet")), "s", 90, -1, 0, Double.NaN);
        check(TableFile.of(samples.resolve("types.parquet")), "half", -2.5, 0x1p-24, 65504, Double.NaN);
        check(TableFile.of(samples.resolve("range.parquet")), "year", 2000, 2005, 2010, 2015);
        TableFile.write(Table.of("x", new double[] {1.5, 2}), folder.resolve("t.csv.gz"));
        check(TableFile.of(folder.resolve("t.csv.gz")), "x", 1.5, 2);
        check(TableFile.of(Path.of(workbook)), "x", 1.5, 2);
    }

    public static void main(String[] args) throws IOException {
        try (SparkSession spark = SparkSession.builder().getOrCreate()) {
            readTables(spark, Path.of(args[0]), Path.of(args[2]), args[3]);
            // Each of 10 days has 20 rows, of which day + 5 are events; summer time begins among them.
            Dataset<Row> data = spark.range(0, 200, 1, 20)
                    .selectExpr(
                            "make_timestamp_ntz(2024, 3, 5 + int(id % 10), 12, 0, 0) as day",
                            "double(id div 10 < id % 10 + 5) as label",
                            "(id % 10 + 5) / 20 as share",
                            "concat('c', id % 23) as cluster");
            SparkGlm glm = new SparkGlm()
                    .setFormula("label ~ increasing(day, smooth=false)")
                    .setFamily("binomial")
                    .setClusterCol("cluster")
                    .setProbabilityCol("probability")
                    .setLowerCol("lower")
                    .setHandleInvalid("keep");
            SparkIsotonic curve = new SparkIsotonic()
                    .setFeaturesCol("probability")
                    .setFeatureIndex(1)
                    .setPredictionCol("risk");
            new Pipeline().setStages(new PipelineStage[] {glm, curve}).save(args[0] + "/plan");
            Pipeline.load(args[0] + "/plan").fit(data).save(args[0] + "/fitted");
            check(
                    PipelineModel.load(args[0] + "/fitted").transform(data),
                    "abs(prediction - share) < 1e-7 and abs(risk - share) < 1e-7 and lower < share");
            System.out.println(glm.test(data, "day").typeA().orElseThrow());
            check(
                    PipelineModel.load(args[1]).transform(spark.range(1).selectExpr("20 as x", "5 as z", "'g1' as g")),
                    "risk between 0.4 and 0.8 and prediction between 0.4 and 0.8");
        }
    }
}
