package org.shapefit.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shapefit.core.Shape;
import org.shapefit.isotonic.Isotonic;

/**
 * Two executor JVMs on loopback, with Kryo. They get ShapeFit only as application jars, as spark-submit would send it.
 */
class ClusterTest {
    @Tag("ci")
    @Test
    void separateExecutorsGiveTheLocalFit(@TempDir Path folder) throws IOException {
        Path home = Path.of(System.getenv("SPARK_HOME"));
        org.apache.commons.io.FileUtils.deleteDirectory(home.toFile());
        Path libraries = Files.createDirectories(home.resolve("jars"));
        Files.writeString(home.resolve("RELEASE"), "");
        List<String> application = new ArrayList<>();
        int count = 0;
        for (String entry : System.getProperty("java.class.path").split(java.io.File.pathSeparator, -1)) {
            Path path = Path.of(entry);
            String name = count++ + ".jar";
            if (Files.isDirectory(path)) {
                application.add(folder.resolve(name).toString());
                java.util.spi.ToolProvider.findFirst("jar")
                        .orElseThrow()
                        .run(System.out, System.err, "cf", folder.resolve(name).toString(), "-C", entry, ".");
            } else if (path.getFileName().toString().matches("(shapefit|ejml)-.*")) {
                application.add(entry);
            } else {
                Files.createSymbolicLink(libraries.resolve(name), path);
            }
        }
        try (SparkSession spark = Samples.session("local-cluster[2,1,1024]")
                .config("spark.jars", String.join(",", application))
                .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .config("spark.kryo.registrationRequired", true)
                // These are the classes of the test's own input.
                .config(
                        "spark.kryo.classesToRegister",
                        "org.apache.spark.sql.catalyst.expressions.GenericRow,java.math.BigDecimal")
                .config("spark.task.maxFailures", 1)
                .config("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1")
                .getOrCreate()) {

            Dataset<Row> data = Samples.data(spark, 3);
            assertThat(Samples.scores(Samples.logistic().fit(data).transform(data), "prediction"))
                    .containsExactly(Samples.localLogistic(), within(1e-8));
            double[] z = Samples.TABLE.numbers("z");
            assertThat(new SparkIsotonic()
                            .setFeatureCol("z")
                            .setLabelCol("y")
                            .fit(data)
                            .file()
                            .predict(Samples.TABLE))
                    .containsExactly(
                            Isotonic.of(Shape.INCREASING)
                                    .fit(z, Samples.TABLE.numbers("y"))
                                    .fitted(),
                            within(1e-12));
        }
    }
}
