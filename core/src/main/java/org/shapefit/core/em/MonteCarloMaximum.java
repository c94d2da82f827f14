package org.shapefit.core.em;

import java.util.List;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.syntax.Names;
import org.shapefit.core.internal.text.Spelling;

/** The result of {@link MonteCarloEm}. Immutable. */
public final class MonteCarloMaximum {
    private final List<String> names;
    private final double[] theta;
    private final double[][] covariance;
    private final double[] noise;
    private final int[] sizes;

    MonteCarloMaximum(List<String> names, double[] theta, double[][] covariance, double[] noise, int[] sizes) {
        this.names = names;
        this.theta = theta;
        this.covariance = covariance;
        this.noise = noise;
        this.sizes = sizes;
    }

    /** Returns the estimate. */
    public double[] parameters() {
        return theta.clone();
    }

    /** Returns the inverse of Louis's information from the last draws, with binding constraints held as equalities. */
    public double[][] covariance() {
        return Matrices.copy(covariance);
    }

    /** Returns the square roots of the diagonal of {@link #covariance}: the uncertainty that the data leave. */
    public double[] standardErrors() {
        return Uncertainty.roots(covariance);
    }

    /**
     * Returns the noise that the last draws leave in the place of the maximum, as a standard error for each parameter.
     */
    public double[] monteCarloErrors() {
        return noise.clone();
    }

    /** Returns the number of draws in each iteration. */
    public int[] sampleSizes() {
        return sizes.clone();
    }

    /** Returns a table of the estimates and their errors. The layout may change. */
    @Override
    public String toString() {
        return "converged in " + Spelling.count(sizes.length, "iteration") + ", the last of " + sizes[sizes.length - 1]
                + " draws\n"
                + Names.table(
                        names, List.of("estimate", "std. error", "Monte Carlo error"), theta, standardErrors(), noise);
    }
}
