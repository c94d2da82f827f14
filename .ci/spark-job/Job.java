import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.shapefit.spark.SparkGlm;
import org.shapefit.spark.SparkIsotonic;

/** Takes a folder to save in, and a pipeline that an earlier release saved. */
public final class Job {
    private Job() {}

    private static void check(Dataset<Row> scored, String condition) {
        if (scored.isEmpty() || !scored.filter("(" + condition + ") is not true").isEmpty()) {
            throw new IllegalStateException("not in every row: " + condition);
        }
    }

    public static void main(String[] args) throws java.io.IOException {
        try (SparkSession spark = SparkSession.builder().getOrCreate()) {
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
