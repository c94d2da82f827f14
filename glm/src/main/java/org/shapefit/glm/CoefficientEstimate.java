package org.shapefit.glm;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.model.Coefficients;

/**
 * One coefficient with its standard error and its Wald interval, which are those it would have if no inequality held
 * the fit back. Immutable.
 */
public final class CoefficientEstimate {
    private final Coefficients.Row row;

    CoefficientEstimate(Coefficients.Row row) {
        this.row = row;
    }

    /** Returns its name. */
    public String name() {
        return row.name();
    }

    /** Returns the estimate. */
    public double estimate() {
        return row.estimate();
    }

    /** Returns the standard error; NaN where {@link GlmFit#standardErrors} has none. */
    public double standardError() {
        return row.error();
    }

    /** Returns the interval's lower end. */
    public double lower() {
        return row.lower();
    }

    /** Returns the interval's upper end. */
    public double upper() {
        return row.upper();
    }

    /**
     * Returns its exponential where that is a ratio: of odds under the logit link, and of rates, risks, means or times
     * under the log.
     */
    public OptionalDouble ratio() {
        return row.ratio() ? OptionalDouble.of(Math.exp(row.estimate())) : OptionalDouble.empty();
    }

    /**
     * Returns a Weibull model's coefficient as a log hazard ratio, −β/σ, whose {@link #ratio} is the hazard ratio. Its
     * error is by the delta method, and so allows for that of σ. It is empty for the intercept and the scale, and in
     * other families.
     */
    public Optional<CoefficientEstimate> logHazardRatio() {
        return Optional.ofNullable(row.hazard()).map(CoefficientEstimate::new);
    }

    @Override
    public String toString() {
        DoubleFunction<String> shown = value -> Spelling.rounded(row.ratio() ? Math.exp(value) : value, 4);
        return name() + (row.ratio() ? ": ratio " : ": ") + shown.apply(estimate()) + " (" + shown.apply(lower())
                + " to " + shown.apply(upper()) + ")";
    }
}
