package org.shapefit.spark;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Formula;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Term;
import org.shapefit.glm.internal.data.Digest;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.io.ModelFile;
import org.shapefit.io.internal.ModelAccess;
import org.shapefit.isotonic.Isotonic;
import org.shapefit.isotonic.internal.Blocks;
import org.shapefit.isotonic.internal.Criterion;
import org.shapefit.isotonic.internal.Curve;
import org.shapefit.isotonic.internal.IsotonicAccess;
import org.shapefit.isotonic.internal.Polyline;
import org.shapefit.isotonic.internal.Sample;

/**
 * The exact monotone least-squares fit of {@link Isotonic}, on a Dataset. Ranges of x are pooled where they lie and
 * only their blocks reach the driver, so the partitioning changes nothing beyond rounding.
 */
public final class SparkIsotonic extends ShapeEstimator implements IsotonicParams {
    private static final long serialVersionUID = 1L;

    /** Makes an estimator with a fresh uid. */
    public SparkIsotonic() {
        this(Identifiable.randomUID("shapeFitIsotonic"));
    }

    /** Makes an estimator with a given uid, as Spark does in copying and loading. */
    public SparkIsotonic(String uid) {
        super(uid);
        setDefault(featuresCol(), "features");
        setDefault(featureIndex(), 0);
        setDefault(labelCol(), "label");
        setDefault(shape(), "increasing");
    }

    /** Returns the reader of saved estimators. */
    public static MLReader<SparkIsotonic> read() {
        return new DefaultParamsReader<>();
    }

    /** Loads a saved estimator. */
    public static SparkIsotonic load(String path) {
        return read().load(path);
    }

    @Override
    public Param<String> featureCol() {
        return IsotonicParams.super.featureCol();
    }

    /** Sets {@link #featureCol}, in place of any {@link #featuresCol}. */
    public SparkIsotonic setFeatureCol(String value) {
        clear(featuresCol()).set(featureCol(), value);
        return this;
    }

    /** Sets {@link #featuresCol}. */
    public SparkIsotonic setFeaturesCol(String value) {
        set(featuresCol(), value);
        return this;
    }

    /** Sets {@link #featureIndex}. */
    public SparkIsotonic setFeatureIndex(int value) {
        set(featureIndex(), value);
        return this;
    }

    @Override
    public Param<String> labelCol() {
        return IsotonicParams.super.labelCol();
    }

    /** Sets {@link #labelCol}. */
    public SparkIsotonic setLabelCol(String value) {
        set(labelCol(), value);
        return this;
    }

    @Override
    public Param<String> shape() {
        return IsotonicParams.super.shape();
    }

    /** Sets {@link #shape}. */
    public SparkIsotonic setShape(String value) {
        set(shape(), value);
        return this;
    }

    @Override
    public ColumnParam weightCol() {
        return new ColumnParam(super.weightCol());
    }

    @Override
    public ColumnParam predictionCol() {
        return new ColumnParam(super.predictionCol());
    }

    @Override
    public String uid() {
        return super.uid();
    }

    @Override
    public SparkIsotonic copy(ParamMap extra) {
        return defaultCopy(extra);
    }

    /** Sets {@link #weightCol}. */
    public SparkIsotonic setWeightCol(String value) {
        set(weightCol(), value);
        return this;
    }

    /** Sets {@link #predictionCol}. */
    public SparkIsotonic setPredictionCol(String value) {
        set(predictionCol(), value);
        return this;
    }

    /** Sets {@link #handleInvalid}. */
    public SparkIsotonic setHandleInvalid(String value) {
        set(handleInvalid(), value);
        return this;
    }

    /** Sets {@link #rawPredictionCol}. */
    public SparkIsotonic setRawPredictionCol(String value) {
        set(rawPredictionCol(), value);
        return this;
    }

    /** Sets {@link #probabilityCol}. */
    public SparkIsotonic setProbabilityCol(String value) {
        set(probabilityCol(), value);
        return this;
    }

    /** Returns a shape's sign, and refuses one that is not monotone. */
    static int direction(String shape) {
        Checks.require(
                shape.matches("(?i)(in|de)creasing"),
                "an unsmoothed " + Spelling.quote(shape)
                        + " fit cannot be distributed: the shapes are increasing and decreasing. For curvature, give SparkGlm a formula such as y ~ convex(x)");
        return Shape.parse(shape).direction();
    }

    /** Returns the predictor, the response and any weights. */
    private List<String> columns(StructType schema) {
        return Stream.of(
                        Field.element(schema, getFeaturesCol(), getFeatureIndex()),
                        getLabelCol(),
                        optional(weightCol()))
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    @Override
    public StructType transformSchema(StructType schema) {
        Layout.of(schema, columns(schema));
        return Output.added(schema, Output.chosen(this, 2, false));
    }

    /**
     * Fits the curve. Rows with a null or NaN are dropped.
     *
     * @throws IllegalArgumentException for a negative weight, an infinite value, or no rows
     */
    @Override
    public SparkModel fit(Dataset<?> data) {
        int direction = direction(Objects.requireNonNullElse(optional(shape()), "increasing"));
        Output.chosen(this, 2, false);
        Layout layout = Layout.of(data.schema(), columns(data.schema()));
        String x = layout.fields().get(0).name();
        String y = getLabelCol();
        String weights = optional(weightCol());
        // This model is not fitted. It chooses the rows, so it must name every column that may have a gap.
        Glm mean = Glm.of(x.equals(y) ? Formula.of(y) : Formula.of(y, Term.linear(x)));
        try (SparkRows rows = new SparkRows(
                data, layout, Access.get().filter(weights == null ? mean : mean.withWeights(weights)), null)) {
            Checks.require(rows.counts()[0] > 0, "there is nothing to fit: no complete row has a positive weight");
            Polyline line = Wire.run(() -> pooled(rows, x, y, weights, direction));
            ModelFile curve = ModelFile.of(
                            IsotonicAccess.get().model(new Curve(line, Extrapolation.CONSTANT, Criterion.SQUARES)), x)
                    .withColumnsOf(Access.get().table(layout.joined(List.of())));
            Fields options = new Fields()
                    .put("shape", direction > 0 ? "increasing" : "decreasing")
                    .put("weights", weights);
            FitRecord recorded =
                    FitRecord.unsmoothed(y, List.of(x), options, Digest.of(columns(data.schema()), rows), List.of());
            return model(
                    ModelAccess.get().recorded(curve, recorded),
                    new Training(
                            Spelling.count(rows.counts()[1], "row") + ", and " + rows.counts()[2]
                                    + " dropped for missing values; " + Spelling.count(line.x().length, "breakpoint")
                                    + "\n",
                            List.of(),
                            null));
        }
    }

    private static Polyline pooled(SparkRows rows, String x, String y, @Nullable String weights, int direction)
            throws IOException {
        Blocks all = new Blocks(direction);
        for (byte[] range : Ranges.sort(
                        rows,
                        frame -> new double[][] {
                            frame.numbers(x),
                            frame.numbers(y),
                            weights == null ? Vectors.filled(frame.size(), 1) : frame.numbers(weights)
                        },
                        SparkIsotonic::merged)
                .map(sorted -> Wire.pack(Blocks.of(new Sample(sorted[0], sorted[1], sorted[2]), direction)))
                .collect()) {
            all.append(Wire.unpack(range, Blocks.class));
        }
        return all.curve();
    }

    private static double[][] merged(double[][] columns) {
        Sample sample = Sample.sorted(columns[0], columns[1], columns[2]).withoutTies();
        return new double[][] {sample.x(), sample.y(), sample.weights()};
    }
}
