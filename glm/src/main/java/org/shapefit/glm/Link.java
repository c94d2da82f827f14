package org.shapefit.glm;

import org.shapefit.core.internal.probability.Normal;
import org.shapefit.core.internal.text.Spelling;

/** The function that takes the mean of the response to the linear predictor. A term's shape is on that scale. */
public enum Link {
    /** η = μ. */
    IDENTITY,
    /** η = log μ. */
    LOG,
    /** η = log(μ/(1 − μ)). */
    LOGIT,
    /** η = Φ⁻¹(μ), with Φ the normal distribution function. */
    PROBIT,
    /** η = log(−log(1 − μ)). */
    CLOGLOG,
    /** η = 1/μ. It falls, so an increasing term lowers the mean. */
    INVERSE,
    /** η = 1/μ². It falls, so an increasing term lowers the mean. */
    INVERSE_SQUARE,
    /** η = √μ. */
    SQRT;

    /**
     * Returns the link with this name, such as {@code logit}.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static Link parse(String name) {
        return Spelling.constant(Link.class, "link", name);
    }

    /** Returns the linear predictor for a mean. */
    public double apply(double mean) {
        return switch (this) {
            case IDENTITY -> mean;
            case LOG -> Math.log(mean);
            case LOGIT -> Math.log(mean / (1 - mean));
            case PROBIT -> Normal.quantile(mean);
            case CLOGLOG -> Math.log(-Math.log1p(-mean));
            case INVERSE -> 1 / mean;
            case INVERSE_SQUARE -> 1 / (mean * mean);
            case SQRT -> Math.sqrt(mean);
        };
    }

    /** Returns the mean for a linear predictor. */
    public double mean(double eta) {
        return switch (this) {
            case IDENTITY -> eta;
            case LOG -> Math.exp(eta);
            case LOGIT -> 1 / (1 + Math.exp(-eta));
            case PROBIT -> Normal.below(eta);
            case CLOGLOG -> -Math.expm1(-Math.exp(eta));
            case INVERSE -> 1 / eta;
            case INVERSE_SQUARE -> 1 / Math.sqrt(eta);
            case SQRT -> eta * eta;
        };
    }

    @Override
    public String toString() {
        return Spelling.of(this);
    }
}
