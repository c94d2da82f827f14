package org.shapefit.spark;

import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;

/** The parameters of {@link SparkIsotonic}, which its model keeps. */
public interface IsotonicParams extends ShapeParams {
    /** The predictor's column, which may be a vector or an array; by default {@code features}. */
    default Param<String> featuresCol() {
        return new Param<>(this, "featuresCol", "the column of the predictor");
    }

    /** Returns {@link #featuresCol}, or if only that is set, {@link #featureCol}. */
    default String getFeaturesCol() {
        return getOrDefault(isSet(featureCol()) && !isSet(featuresCol()) ? featureCol() : featuresCol());
    }

    /** Another name for {@link #featuresCol}. */
    default Param<String> featureCol() {
        return new Param<>(this, "featureCol", "another name for featuresCol");
    }

    /** Returns the same as {@link #getFeaturesCol}. */
    default String getFeatureCol() {
        return getFeaturesCol();
    }

    /** Which element of a vector or array is the predictor; by default 0. */
    default IntParam featureIndex() {
        return new IntParam(this, "featureIndex", "the element to use, if the predictor is a vector");
    }

    /** Returns {@link #featureIndex}. */
    default int getFeatureIndex() {
        return (int) getOrDefault(featureIndex());
    }

    /** The response's column; by default {@code label}. */
    default Param<String> labelCol() {
        return new Param<>(this, "labelCol", "the column of the response");
    }

    /** Returns {@link #labelCol}. */
    default String getLabelCol() {
        return getOrDefault(labelCol());
    }

    /** The direction: {@code increasing}, the default, or {@code decreasing}. */
    default Param<String> shape() {
        return new Param<>(this, "shape", "increasing or decreasing");
    }

    /** Returns {@link #shape}. */
    default String getShape() {
        return getOrDefault(shape());
    }
}
