package org.shapefit.spark;

import java.util.Arrays;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.jspecify.annotations.Nullable;
import org.shapefit.io.ModelFile;

/** What {@link SparkGlm} and {@link SparkIsotonic} share. It cannot be extended elsewhere. */
public abstract class ShapeEstimator extends Estimator<SparkModel> implements ShapeParams, DefaultParamsWritable {
    private static final long serialVersionUID = 1L;
    private final String uid;

    ShapeEstimator(String uid) {
        this.uid = uid;
        Defaults.ofAll(this);
    }

    @Override
    public String uid() {
        return uid;
    }

    /** Returns each parameter once, though Spark finds some by two methods. */
    @Override
    public Param<?>[] params() {
        return Arrays.stream(super.params()).distinct().toArray(Param<?>[]::new);
    }

    @Nullable
    String optional(Param<String> param) {
        return isDefined(param) && !getOrDefault(param).isEmpty() ? getOrDefault(param) : null;
    }

    SparkModel model(ModelFile file, Training training) {
        training.warnings().forEach(warning -> log().warn(warning));
        return copyValues(new SparkModel(uid, Packed.of(file), training), ParamMap.empty())
                .setParent(this);
    }
}
