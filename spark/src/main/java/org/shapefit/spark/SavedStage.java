package org.shapefit.spark;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;

/** Saves and loads a model stage, by calls that Spark 3.5 and 4 both have. */
final class SavedStage {
    static final String FILE = "model.json";

    private SavedStage() {}

    static final class Writer extends DefaultParamsWriter {
        private final Packed model;

        Writer(SparkModel stage, Packed model) {
            super(stage);
            this.model = model;
        }

        @Override
        public void saveImpl(String path) {
            Path file = new Path(path, FILE);
            try (OutputStream out =
                    file.getFileSystem(sc().hadoopConfiguration()).create(file)) {
                out.write(model.json());
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
            // The metadata comes last, so a stage that was cut short cannot be loaded.
            super.saveImpl(path);
        }
    }

    static final class Reader extends MLReader<SparkModel> {
        @Override
        @SuppressWarnings("deprecation") // Spark 3.5 has no form that takes a session.
        public SparkModel load(String path) {
            DefaultParamsReader.Metadata metadata =
                    DefaultParamsReader.loadMetadata(path, sc(), SparkModel.class.getName());
            Path file = new Path(path, FILE);
            try (InputStream in = file.getFileSystem(sc().hadoopConfiguration()).open(file)) {
                SparkModel stage = SparkModel.recalled(metadata.uid(), Packed.of(in.readAllBytes()));
                metadata.getAndSetParams(stage, scala.Option.empty());
                return stage;
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }
}
