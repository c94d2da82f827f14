package org.shapefit.spark;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/**
 * The parameters of both estimators and of their model. As in MLlib, the getter of one without a default throws until
 * it is set.
 */
public interface ShapeParams extends Params {
    /** The column of row weights; by default there is none. */
    default Param<String> weightCol() {
        return CheckedParam.optionalColumn(this, "weightCol", "the column of row weights");
    }

    /** Returns {@link #weightCol}. */
    default String getWeightCol() {
        return getOrDefault(weightCol());
    }

    /**
     * The column that the model adds, which holds the mean or probability; by default {@code prediction}. If it is
     * empty, none is added.
     */
    default Param<String> predictionCol() {
        return CheckedParam.optionalColumn(this, "predictionCol", "the column to add; empty for none");
    }

    /** Returns {@link #predictionCol}. */
    default String getPredictionCol() {
        return getOrDefault(predictionCol());
    }

    /**
     * What {@code transform} does with a row that has an unseen level, or a missing or impossible value. {@code error},
     * the default, fails the job. {@code skip} drops the row. {@code keep} averages an unseen level over the fitted
     * ones, as {@link org.shapefit.glm.Unseen#AVERAGE} does, and gives null for the rest, which MLlib's evaluators do
     * not take. Until this is set, a missing value gives null and no error.
     */
    default Param<String> handleInvalid() {
        return new CheckedParam(this, "handleInvalid", "error, skip or keep", Invalid::parse);
    }

    /** Returns {@link #handleInvalid}. */
    default String getHandleInvalid() {
        return getOrDefault(handleInvalid());
    }

    /**
     * A column to add for {@code BinaryClassificationEvaluator}; by default there is none. It is the vector (−η, η) for
     * a binomial family, (−m, m) for an unsmoothed fit m, and the logarithms of an ordinal response's probabilities.
     */
    default Param<String> rawPredictionCol() {
        return CheckedParam.optionalColumn(this, "rawPredictionCol", "a column to add, with a score for each class");
    }

    /** Returns {@link #rawPredictionCol}. */
    default String getRawPredictionCol() {
        return getOrDefault(rawPredictionCol());
    }

    /**
     * A column to add with the vector (1 − p, p), or the probabilities of an ordinal response's levels; by default
     * there is none.
     */
    default Param<String> probabilityCol() {
        return CheckedParam.optionalColumn(
                this, "probabilityCol", "a column to add, with the probability of each class");
    }

    /** Returns {@link #probabilityCol}. */
    default String getProbabilityCol() {
        return getOrDefault(probabilityCol());
    }
}
