package org.shapefit.inference.internal.mixture;

import java.util.function.IntToDoubleFunction;
import org.shapefit.core.internal.linalg.Vectors;

/** The chance w[k] that a projection leaves k independent inequalities slack, with each weight's Monte Carlo error. */
public record Mixture(double[] values, double[] errors) {
    /** Keeps a weight of 1 from dividing its error by zero. */
    private static final double LEAST_REST = 1e-9;

    /** Returns weights that have no error. */
    public static Mixture exact(double... values) {
        return new Mixture(values, new double[values.length]);
    }

    /** Returns the number of independent inequalities. */
    public int inequalities() {
        return values.length - 1;
    }

    /** Returns the polar cone's weights. */
    public Mixture reversed() {
        return new Mixture(Vectors.reversed(values), Vectors.reversed(errors));
    }

    /** Returns Σ w[k] × term(k). */
    public double mix(IntToDoubleFunction term) {
        return Vectors.dot(values, Vectors.of(values.length, k -> values[k] == 0 ? 0 : term.applyAsDouble(k)));
    }

    /** Returns the Monte Carlo error of {@link #mix}; the weights sum to 1, so only the terms' spread counts. */
    public double error(IntToDoubleFunction term) {
        double mean = mix(term);
        return Vectors.norm(Vectors.of(
                values.length,
                k -> errors[k] == 0
                        ? 0
                        : errors[k] / Math.sqrt(Math.max(LEAST_REST, 1 - values[k])) * (term.applyAsDouble(k) - mean)));
    }
}
