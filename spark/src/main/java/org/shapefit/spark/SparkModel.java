package org.shapefit.spark;

import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.io.ModelFile;

/**
 * Scores a Dataset with any ShapeFit model, fitted on Spark or not. A saved stage holds an ordinary {@code model.json}.
 * It has its estimator's parameters, of which those with a setter here act on {@link #transform}.
 */
public final class SparkModel extends Model<SparkModel> implements MLWritable, GlmParams, IsotonicParams {
    private static final long serialVersionUID = 1L;

    private final String uid;
    private final Packed model;
    private final Training training;

    SparkModel(String uid, Packed model, Training training) {
        this.uid = uid;
        this.model = model;
        this.training = training;
        Defaults.ofAll(this);
        Defaults.ofGlm(this);
        setDefault(featureIndex(), 0);
        model.defaults().forEach((name, value) -> setDefault(getParam(name), value));
    }

    /** Wraps a model, such as one from {@link ModelFile#read(java.nio.file.Path)}. */
    public static SparkModel of(ModelFile file) {
        return recalled(Identifiable.randomUID("shapeFitModel"), Packed.of(file));
    }

    /** Returns the stage of a model that was fitted earlier, and logs that fit's warnings. Its copies do not. */
    static SparkModel recalled(String uid, Packed model) {
        SparkModel stage = new SparkModel(uid, model, new Training("", model.warnings(), null));
        model.warnings().forEach(warning -> stage.log().warn(FitRecord.recalled(warning)));
        return stage;
    }

    /** Returns the model, to save, to predict with locally, or to take its {@link ModelFile#glm} for bands. */
    public ModelFile file() {
        return Wire.run(() -> ModelFile.read(new ByteArrayInputStream(model.json())));
    }

    /** Returns an account of the fit for people; empty for a model that was loaded or wrapped. */
    public String summary() {
        return training.summary();
    }

    /** Returns the fit's warnings, which were logged once, when the model was fitted, loaded or wrapped. */
    public List<String> warnings() {
        return training.warnings();
    }

    /**
     * Returns the coefficients' standard errors by name, as {@link org.shapefit.glm.GlmFit#standardErrors} does.
     *
     * @throws IllegalStateException unless the model came straight from {@link SparkGlm#fit}
     */
    public Map<String, Double> standardErrors() {
        Map<String, Double> errors = training.standardErrors();
        if (errors == null) {
            throw new IllegalStateException(
                    "only the model that SparkGlm.fit returned has standard errors; a saved one keeps its bands");
        }
        return errors;
    }

    @Override
    public String uid() {
        return uid;
    }

    @Override
    public Param<String> predictionCol() {
        return GlmParams.super.predictionCol();
    }

    /** Sets {@link #predictionCol}. */
    public SparkModel setPredictionCol(String value) {
        set(predictionCol(), value);
        return this;
    }

    /** Sets {@link #handleInvalid}. */
    public SparkModel setHandleInvalid(String value) {
        set(handleInvalid(), value);
        return this;
    }

    /** Sets {@link #rawPredictionCol}. */
    public SparkModel setRawPredictionCol(String value) {
        set(rawPredictionCol(), value);
        return this;
    }

    /** Sets {@link #probabilityCol}. */
    public SparkModel setProbabilityCol(String value) {
        set(probabilityCol(), value);
        return this;
    }

    /** Sets {@link #lowerCol}. */
    public SparkModel setLowerCol(String value) {
        set(lowerCol(), value);
        return this;
    }

    /** Sets {@link #upperCol}. */
    public SparkModel setUpperCol(String value) {
        set(upperCol(), value);
        return this;
    }

    /** Sets {@link #level}. */
    public SparkModel setLevel(double value) {
        set(level(), value);
        return this;
    }

    /** Sets {@link #featuresCol}, for an unsmoothed curve. */
    public SparkModel setFeaturesCol(String value) {
        set(featuresCol(), value);
        return this;
    }

    /** Sets {@link #featureIndex}. */
    public SparkModel setFeatureIndex(int value) {
        set(featureIndex(), value);
        return this;
    }

    private Layout layout(StructType schema) {
        if (model.isCurve()) {
            String source = Field.element(schema, getFeaturesCol(), getFeatureIndex());
            return new Layout(List.of(Field.find(schema, source, List.of(source))
                            .named(model.columns().get(0))))
                    .matching(model.inputs());
        }
        Checks.require(
                !isSet(featuresCol()),
                "featuresCol is for an unsmoothed curve; this model reads the columns "
                        + Spelling.list(model.columns()));
        return Layout.of(schema, model.columns()).matching(model.inputs());
    }

    private Map<Output, StructField> outputs() {
        return Output.chosen(this, model.classes(), model.hasBands());
    }

    @Override
    public StructType transformSchema(StructType schema) {
        layout(schema);
        return Output.added(schema, outputs());
    }

    /**
     * Adds the prediction and any other columns that are set, and leaves the Dataset's own as they are. A row without a
     * prediction follows {@link #handleInvalid}.
     */
    @Override
    public Dataset<Row> transform(Dataset<?> data) {
        transformSchema(data.schema());
        Layout layout = layout(data.schema());
        Invalid rule = isSet(handleInvalid()) ? Invalid.parse(getHandleInvalid()) : null;
        Scores scores = new Scores(model, layout, rule, getLevel());
        Dataset<Row> scored = data.toDF();
        for (Map.Entry<Output, StructField> output : outputs().entrySet()) {
            StructField field = output.getValue();
            scored = scored.withColumn(
                    field.name(), scores.column(output.getKey()).as(field.name(), field.metadata()));
        }
        return rule == Invalid.SKIP
                ? scored.filter(scores.column(Output.PREDICTION).isNotNull())
                : scored;
    }

    @Override
    public SparkModel copy(ParamMap extra) {
        return copyValues(new SparkModel(uid, model, training), extra).setParent(parent());
    }

    @Override
    public MLWriter write() {
        return new SavedStage.Writer(this, model);
    }

    /** Returns the reader of saved stages. */
    public static MLReader<SparkModel> read() {
        return new SavedStage.Reader();
    }

    /** Loads a saved stage. */
    public static SparkModel load(String path) {
        return read().load(path);
    }
}
