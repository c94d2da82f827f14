package org.shapefit.glm.internal.fit;

import java.util.function.Function;
import java.util.function.Supplier;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.SolverException;
import org.shapefit.glm.internal.groups.Marginal;
import org.shapefit.glm.internal.system.Problem;

/**
 * Takes a likelihood whose random effects are integrated out to its maximum, or fails. It may have none: Laplace's
 * approximation has poles where the rows' log-likelihood is not concave, and groups of one row may need no dispersion.
 */
public final class IntegratedFit {
    /** Newton's method needs fewer steps than this on an integral that is exact enough. */
    private static final int STEPS_A_ROUND = 12;

    private static final int MOST_ROUNDS = 40;

    private IntegratedFit() {}

    /** Iterates in rounds, between which the integral is made as exact as the present coefficients need. */
    static void converge(Irls steps) {
        StepControl control = steps.control();
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double before = control.objective();
            boolean converged = steps.iterate(STEPS_A_ROUND);
            boolean idle = round > 0 && before - control.objective() <= control.rounding();
            int nodes = marginal(control).accuracy().nodes();
            if (!control.refine(!converged)
                    || (idle && nodes == marginal(control).accuracy().nodes())) {
                // Steps also come to rest where none can be taken, and that is no maximum.
                Marginal end = marginal(control);
                if (end.isMaximum(steps.promise() / end.scale() / 2)) {
                    return;
                }
                break;
            }
        }
        throw new SolverException("no maximum of the likelihood with the random effects integrated out was found");
    }

    private static Marginal marginal(StepControl control) {
        return control.model().marginal().orElseThrow();
    }

    /**
     * Makes some fit of a problem. If that is of an integrated likelihood and finds no maximum, it is made by penalised
     * quasi-likelihood, of which the user must be told.
     */
    public static Estimate orWithoutIntegral(Problem problem, Function<Problem, Estimate> fit) {
        return orElse(problem, () -> fit.apply(problem), () -> fit.apply(problem.withoutIntegral()));
    }

    /** Makes a second attempt only where the first found no maximum of an integrated likelihood. */
    static Estimate orElse(Problem problem, Supplier<Estimate> first, Supplier<Estimate> second) {
        try {
            return first.get();
        } catch (SolverException failure) {
            if (failure instanceof InfeasibleException
                    || problem.likelihood().integrated().isEmpty()) {
                throw failure;
            }
            return second.get();
        }
    }
}
