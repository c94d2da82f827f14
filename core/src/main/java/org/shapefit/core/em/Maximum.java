package org.shapefit.core.em;

import java.util.List;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.syntax.Names;
import org.shapefit.core.internal.text.Spelling;

/** Where an iteration ended, and why. Only a converged result gives its {@link #parameters}. Immutable. */
public final class Maximum {
    /** Why an iteration stopped. */
    public enum Stop {
        /** It reached a fixed point, and no nearby point was higher. That may be a local maximum. */
        CONVERGED,
        /** It ran out of iterations. */
        ITERATION_LIMIT,
        /** An update lowered the objective, so one of the two is wrong. */
        WENT_DOWNHILL,
        /** An update left the domain. */
        LEFT_DOMAIN,
        /** An update or the objective was NaN or infinite. */
        NOT_FINITE,
        /** It came to rest where the objective still rises. */
        STALLED
    }

    private final Uncertainty uncertainty;
    private final List<String> names;
    private final double[] theta;
    private final double[] trace;
    private final Stop stop;
    private final String detail;
    private final boolean stationary;

    Maximum(
            Uncertainty uncertainty,
            List<String> names,
            double[] theta,
            double[] trace,
            Stop stop,
            String detail,
            boolean stationary) {
        this.uncertainty = uncertainty;
        this.names = names;
        this.theta = theta;
        this.trace = trace;
        this.stop = stop;
        this.detail = detail;
        this.stationary = stationary;
    }

    /**
     * Says whether no constraint but the declared ones holds it in place. If not, the update keeps one that the model
     * should declare by {@link OwnConstraints}; the estimate may be right, but it has no errors, tests or profiles.
     */
    public boolean isStationary() {
        return stationary;
    }

    /** Returns the parameters' names; unnamed ones are {@code theta[0]}, {@code theta[1]} and so on. */
    public List<String> names() {
        return names;
    }

    /**
     * Returns one parameter of the maximiser.
     *
     * @throws IllegalArgumentException for an unknown name
     * @throws SolverException with the reason, unless the iteration converged
     */
    public double parameter(String name) {
        return parameters()[Names.index(names, name)];
    }

    /**
     * Returns {@link #toString}, and a table of the estimates with their standard errors, or why there are none. The
     * layout may change.
     */
    public String summary() {
        if (!converged()) {
            return toString();
        }
        try {
            return this + "\n" + Names.table(names, List.of("estimate", "std. error"), theta, standardErrors());
        } catch (SolverException none) {
            return this + "\n" + Names.table(names, List.of("estimate"), theta) + none.getMessage() + "\n";
        }
    }

    /** Returns why the iteration stopped; {@link #toString} gives the details. */
    public Stop stop() {
        return stop;
    }

    /** Says whether it converged. */
    public boolean converged() {
        return stop == Stop.CONVERGED;
    }

    /**
     * Returns the maximiser.
     *
     * @throws SolverException with the reason, unless the iteration converged
     */
    public double[] parameters() {
        if (!converged()) {
            throw new SolverException(toString());
        }
        return theta.clone();
    }

    /**
     * Returns the objective at the maximum; for {@link GaussNewton}, the residual sum of squares.
     *
     * @throws SolverException with the reason, unless the iteration converged
     */
    public double objective() {
        parameters();
        return trace[trace.length - 1];
    }

    /** Returns the last sound point, converged or not. */
    public double[] lastPoint() {
        return theta.clone();
    }

    /** Returns the number of iterations. An accelerated one may call the update several times. */
    public int iterations() {
        return trace.length - 1;
    }

    /** Returns the objective at the start, once that meets the constraints, and after each iteration. */
    public double[] trace() {
        return trace.clone();
    }

    /**
     * Returns the inverse of the observed information (for scoring and Gauss–Newton, of the information that they use),
     * with binding constraints held as equalities. At a binding inequality the estimate is not normal; use a profile
     * interval.
     *
     * @throws SolverException if the iteration did not converge, the information is not positive definite, or the score
     *     is not zero
     */
    public double[][] covariance() {
        return uncertainty.covariance(stationary(), null);
    }

    /**
     * Returns the covariance, as {@link #covariance()} does, from a chosen estimate of the information.
     *
     * @throws IllegalArgumentException if the model lacks what the method needs
     */
    public double[][] covariance(InformationMethod method) {
        return uncertainty.covariance(stationary(), method);
    }

    private double[] stationary() {
        if (converged() && !stationary) {
            throw Uncertainty.notStationary();
        }
        return parameters();
    }

    /** Returns the square roots of the diagonal of {@link #covariance()}. */
    public double[] standardErrors() {
        return Uncertainty.roots(covariance());
    }

    /** Returns the square roots of the diagonal of {@link #covariance(InformationMethod)}. */
    public double[] standardErrors(InformationMethod method) {
        return Uncertainty.roots(covariance(method));
    }

    @Override
    public String toString() {
        return converged()
                ? "converged in " + Spelling.count(iterations(), "iteration") + ", at objective " + objective()
                        + (stationary ? "" : ", but " + Uncertainty.NOT_STATIONARY)
                : "no maximum was found: " + detail;
    }
}
