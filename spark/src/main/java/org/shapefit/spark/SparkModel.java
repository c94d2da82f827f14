package org.shapefit.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.io.ModelFile;

/**
 * Scores a Dataset with any ShapeFit model, fitted on Spark or not. A saved stage holds an ordinary {@code model.json}.
 */
public final class SparkModel extends Model<SparkModel> implements MLWritable {
    static final String PREDICTION = "prediction";
    private static final long serialVersionUID = 1L;
    private static final String FILE = "model.json";

    private final String uid;
    private final byte[] json;
    private final List<String> columns;
    private final String summary;
    private final List<String> warnings;

    private SparkModel(String uid, byte[] json, List<String> columns, String summary, List<String> warnings) {
        this.uid = uid;
        this.json = json;
        this.columns = List.copyOf(columns);
        this.summary = summary;
        this.warnings = warnings;
        setDefault(predictionCol(), PREDICTION);
    }

    /** Wraps a model, such as one from {@link ModelFile#read(java.nio.file.Path)}. */
    public static SparkModel of(ModelFile file) {
        return of(Identifiable.randomUID("shapeFitModel"), file, "", List.of());
    }

    static SparkModel of(String uid, ModelFile file, String summary, List<String> warnings) {
        return Wire.run(() -> {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            file.write(bytes);
            return new SparkModel(uid, bytes.toByteArray(), file.columns(), summary, warnings);
        });
    }

    /** Returns the model, to save, to predict with locally, or to take its {@link ModelFile#glm} for bands. */
    public ModelFile file() {
        return parsed(json);
    }

    private static ModelFile parsed(byte[] json) {
        return Wire.run(() -> ModelFile.read(new ByteArrayInputStream(json)));
    }

    /** Returns an account of the fit for people; empty for a model that was loaded or wrapped. */
    public String summary() {
        return summary;
    }

    /** Returns the fit's warnings, which were also logged; none for a model that was loaded or wrapped. */
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public String uid() {
        return uid;
    }

    /** The column to add; by default {@code prediction}. */
    public Param<String> predictionCol() {
        return new Param<>(this, "predictionCol", "the column to add");
    }

    /** Sets {@link #predictionCol}. */
    public SparkModel setPredictionCol(String value) {
        set(predictionCol(), value);
        return this;
    }

    @Override
    public StructType transformSchema(StructType schema) {
        return Layout.scored(schema, columns, getOrDefault(predictionCol()));
    }

    /**
     * Adds the prediction: null where a predictor is missing. A level that the fit did not see fails the job, by name.
     */
    @Override
    public Dataset<Row> transform(Dataset<?> data) {
        StructType schema = transformSchema(data.schema());
        Layout layout = Layout.of(data.schema(), columns);
        byte[] model = json;
        int kept = data.schema().size();
        return layout.select(data, true)
                .mapPartitions(
                        (MapPartitionsFunction<Row, Row>) rows -> {
                            ModelFile file = parsed(model);
                            return new Batches<>(rows, Rows.BLOCK, (batch, before) -> {
                                double[] values = file.predict(
                                        Access.get().table(layout.frame(batch, TaskContext.getPartitionId(), before)));
                                return IntStream.range(0, values.length)
                                        .mapToObj(i -> extended(batch.get(i), kept, values[i]))
                                        .toList();
                            });
                        },
                        Encoders.row(schema));
    }

    private static Row extended(Row row, int kept, double prediction) {
        @Nullable Object[] cells = new Object[kept + 1];
        for (int j = 0; j < kept; j++) {
            cells[j] = row.get(j);
        }
        cells[kept] = Double.isNaN(prediction) ? null : prediction;
        return RowFactory.create(cells);
    }

    @Override
    public SparkModel copy(ParamMap extra) {
        return copyValues(new SparkModel(uid, json, columns, summary, warnings), extra)
                .setParent(parent());
    }

    @Override
    public MLWriter write() {
        return new MLWriter() {
            @Override
            public void saveImpl(String path) {
                Path file = new Path(path, FILE);
                try (OutputStream out =
                        file.getFileSystem(sc().hadoopConfiguration()).create(file)) {
                    out.write(json);
                } catch (IOException failure) {
                    throw new UncheckedIOException(failure);
                }
                // The metadata comes last, so a stage that was cut short cannot be loaded.
                DefaultParamsWriter.saveMetadata(SparkModel.this, path, sparkSession());
            }
        };
    }

    /** Returns the reader of saved stages. */
    public static MLReader<SparkModel> read() {
        return new MLReader<>() {
            @Override
            public SparkModel load(String path) {
                DefaultParamsReader.Metadata metadata =
                        DefaultParamsReader.loadMetadata(path, sparkSession(), SparkModel.class.getName());
                Path file = new Path(path, FILE);
                try (InputStream in =
                        file.getFileSystem(sc().hadoopConfiguration()).open(file)) {
                    byte[] json = in.readAllBytes();
                    SparkModel model =
                            new SparkModel(metadata.uid(), json, parsed(json).columns(), "", List.of());
                    metadata.getAndSetParams(model, scala.Option.empty());
                    return model;
                } catch (IOException failure) {
                    throw new UncheckedIOException(failure);
                }
            }
        };
    }
}
