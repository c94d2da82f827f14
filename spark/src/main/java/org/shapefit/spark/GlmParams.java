package org.shapefit.spark;

import java.util.List;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.StringArrayParam;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.glm.Family;
import org.shapefit.glm.Formula;
import org.shapefit.glm.Link;

/** The parameters of {@link SparkGlm}, which its model keeps. */
public interface GlmParams extends ShapeParams {
    /**
     * The formula, as {@link org.shapefit.glm.Glm#of(String)} takes it. It may name a nested field, as in
     * {@code loan.amount}, or an element of a vector or array, as in {@code `features[2]`}.
     */
    default Param<String> formula() {
        return new CheckedParam(this, "formula", "such as y ~ increasing(x)", Formula::parse);
    }

    /** Returns {@link #formula}. */
    default String getFormula() {
        return getOrDefault(formula());
    }

    /** The family or loss, as {@link org.shapefit.glm.Family#parse} takes it; by default Gaussian. */
    default Param<String> family() {
        return CheckedParam.optional(this, "family", "the family or loss", Family::parse);
    }

    /** Returns {@link #family}. */
    default String getFamily() {
        return getOrDefault(family());
    }

    /** The link, as {@link org.shapefit.glm.Link#parse} takes it; by default empty, for the family's. */
    default Param<String> link() {
        return CheckedParam.optional(this, "link", "the link; empty for the family's own", Link::parse);
    }

    /** Returns {@link #link}. */
    default String getLink() {
        return getOrDefault(link());
    }

    /** The column of binomial trials; the response then counts successes. */
    default Param<String> trialsCol() {
        return CheckedParam.optionalColumn(this, "trialsCol", "the column of binomial trials");
    }

    /** Returns {@link #trialsCol}. */
    default String getTrialsCol() {
        return getOrDefault(trialsCol());
    }

    /** The column of how many identical rows each row stands for; by default there is none. */
    default Param<String> countsCol() {
        return CheckedParam.optionalColumn(this, "countsCol", "the column of how many rows each row stands for");
    }

    /** Returns {@link #countsCol}. */
    default String getCountsCol() {
        return getOrDefault(countsCol());
    }

    /** Constraints on the coefficients, as {@link org.shapefit.glm.Glm#subjectTo(String)} takes them. */
    default StringArrayParam constraints() {
        return new ConstraintsParam(this);
    }

    /** Returns {@link #constraints}. */
    default String[] getConstraints() {
        return getOrDefault(constraints()).clone();
    }

    /**
     * Whether errors, bands and tests allow for any variance, as with {@link org.shapefit.glm.Glm#withRobustErrors}; by
     * default not.
     */
    default BooleanParam robustErrors() {
        return new BooleanParam(this, "robustErrors", "whether errors allow for any variance in each row");
    }

    /** Returns {@link #robustErrors}. */
    default boolean getRobustErrors() {
        return (boolean) getOrDefault(robustErrors());
    }

    /**
     * One of firth, lasso and ridge, as with {@link org.shapefit.glm.Glm#withFirth} and
     * {@link org.shapefit.glm.Glm#withLasso}; by default empty, for none.
     */
    default Param<String> penalty() {
        return CheckedParam.optional(
                this,
                "penalty",
                "firth, lasso or ridge; empty for none",
                value -> Checks.require(
                        List.of("firth", "lasso", "ridge").contains(value), "it must be firth, lasso or ridge"));
    }

    /** Returns {@link #penalty}. */
    default String getPenalty() {
        return getOrDefault(penalty());
    }

    /** The strength of a lasso or ridge; by default 0, which has it cross-validated on the driver. */
    default DoubleParam strength() {
        return new DoubleParam(
                this, "strength", "the strength of a lasso or ridge; 0 to choose it", ParamValidators.gtEq(0));
    }

    /** Returns {@link #strength}. */
    default double getStrength() {
        return (double) getOrDefault(strength());
    }

    /**
     * Whether interactions are sought, on the driver, as with {@link org.shapefit.glm.Glm#withInteractions}; by default
     * not.
     */
    default BooleanParam interactions() {
        return new BooleanParam(this, "interactions", "whether to add the pairs of variables that help");
    }

    /** Returns {@link #interactions}. */
    default boolean getInteractions() {
        return (boolean) getOrDefault(interactions());
    }

    /** The column of clusters, as for {@link org.shapefit.glm.Glm#withClusteredErrors}; by default there is none. */
    default Param<String> clusterCol() {
        return CheckedParam.optionalColumn(
                this, "clusterCol", "the column whose values group rows that may be correlated");
    }

    /** Returns {@link #clusterCol}. */
    default String getClusterCol() {
        return getOrDefault(clusterCol());
    }

    /**
     * A column to add with the lower limit of {@link org.shapefit.inference.Bands#pointwise}; by default there is none.
     */
    default Param<String> lowerCol() {
        return CheckedParam.optionalColumn(this, "lowerCol", "a column to add, with the band's lower limit");
    }

    /** Returns {@link #lowerCol}. */
    default String getLowerCol() {
        return getOrDefault(lowerCol());
    }

    /** A column to add with the upper limit; by default there is none. */
    default Param<String> upperCol() {
        return CheckedParam.optionalColumn(this, "upperCol", "a column to add, with the band's upper limit");
    }

    /** Returns {@link #upperCol}. */
    default String getUpperCol() {
        return getOrDefault(upperCol());
    }

    /** The level of those limits; by default 0.95. */
    default DoubleParam level() {
        return new DoubleParam(
                this, "level", "the band's level, above 0 and below 1", ParamValidators.inRange(0, 1, false, false));
    }

    /** Returns {@link #level}. */
    default double getLevel() {
        return (double) getOrDefault(level());
    }
}
