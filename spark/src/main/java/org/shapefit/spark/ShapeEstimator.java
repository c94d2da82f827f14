package org.shapefit.spark;

import java.util.List;
import java.util.Objects;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.io.ModelFile;

/** What the estimators share. Params are made on demand, since each needs the uid. */
abstract class ShapeEstimator extends Estimator<SparkModel> implements DefaultParamsWritable {
    private static final long serialVersionUID = 1L;
    private final String uid;

    ShapeEstimator(String uid) {
        this.uid = uid;
    }

    @Override
    public String uid() {
        return uid;
    }

    /** The column of row weights; by default there is none. */
    public Param<String> weightCol() {
        return new Param<>(this, "weightCol", "the column of row weights");
    }

    /** The column that the model adds; by default {@code prediction}. */
    public Param<String> predictionCol() {
        return new Param<>(this, "predictionCol", "the column to add (default: prediction)");
    }

    @Nullable
    String optional(Param<String> param) {
        return isDefined(param) && !getOrDefault(param).isEmpty() ? getOrDefault(param) : null;
    }

    String required(Param<String> param) {
        Checks.require(isDefined(param), "set " + param.name() + ": " + param.doc());
        return getOrDefault(param);
    }

    /** Returns the columns of a schema that a fit reads. */
    abstract List<String> columns(StructType schema);

    private String prediction() {
        return Objects.requireNonNullElse(optional(predictionCol()), SparkModel.PREDICTION);
    }

    SparkModel model(ModelFile file, String summary, List<String> warnings) {
        warnings.forEach(warning -> log().warn(warning));
        return SparkModel.of(uid, file, summary, warnings)
                .setPredictionCol(prediction())
                .setParent(this);
    }

    @Override
    public StructType transformSchema(StructType schema) {
        return Layout.scored(schema, columns(schema), prediction());
    }

    @Override
    public Estimator<SparkModel> copy(ParamMap extra) {
        return defaultCopy(extra);
    }
}
