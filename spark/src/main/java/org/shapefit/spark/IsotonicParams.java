package org.shapefit.spark;

import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;

/** The parameters of {@link SparkIsotonic}, which its model keeps. */
public interface IsotonicParams extends ShapeParams {
    /** The predictor's column, which may be a vector or an array; by default {@code features}. */
    default Param<String> featuresCol() {
        return CheckedParam.column(this, "featuresCol", "the column of the predictor");
    }

    /** Returns {@link #featuresCol}, or if only that is set, {@link #featureCol}. */
    default String getFeaturesCol() {
        return getOrDefault(isSet(featureCol()) && !isSet(featuresCol()) ? featureCol() : featuresCol());
    }

    /** Another name for {@link #featuresCol}. */
    default Param<String> featureCol() {
        return CheckedParam.column(this, "featureCol", "another name for featuresCol");
    }

    /** Returns the same as {@link #getFeaturesCol}. */
    default String getFeatureCol() {
        return getFeaturesCol();
    }

    /** Which element of a vector or array is the predictor; by default 0. */
    default IntParam featureIndex() {
        return new IntParam(
                this,
                "featureIndex",
                "the element to use, if the predictor is a vector; from 0",
                ParamValidators.gtEq(0));
    }

    /** Returns {@link #featureIndex}. */
    default int getFeatureIndex() {
        return (int) getOrDefault(featureIndex());
    }

    /** The response's column; by default {@code label}. */
    default Param<String> labelCol() {
        return CheckedParam.column(this, "labelCol", "the column of the response");
    }

    /** Returns {@link #labelCol}. */
    default String getLabelCol() {
        return getOrDefault(labelCol());
    }

    /** The direction: {@code increasing}, the default, or {@code decreasing}. */
    default Param<String> shape() {
        return CheckedParam.optional(this, "shape", "increasing or decreasing", SparkIsotonic::direction);
    }

    /** Returns {@link #shape}. */
    default String getShape() {
        return getOrDefault(shape());
    }
}
