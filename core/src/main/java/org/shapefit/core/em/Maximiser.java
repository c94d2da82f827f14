package org.shapefit.core.em;

import java.util.List;
import org.shapefit.core.Constraints;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.IterationListener;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.syntax.Names;

/**
 * What {@link Em}, {@link Newton} and {@link GaussNewton} share. Immutable: each option returns a changed copy.
 *
 * @param <M> the kind of maximiser
 */
public abstract sealed class Maximiser<M extends Maximiser<M>> permits Em, Newton, GaussNewton {
    final Constraints constraints;
    final Driver.Control control;

    Maximiser(Constraints constraints, Driver.Control control) {
        this.constraints = constraints;
        this.control = control;
    }

    abstract M with(Constraints newConstraints, Driver.Control newControl);

    /** Returns a checked copy of a start. Its length is compared with any names before the model sees it. */
    double[] checked(Objective model, double[] start) {
        Names.complete(control.names(), start.length);
        return Driver.checked(model, start);
    }

    /** Names the parameters, in place of any {@link ParameterNames} of the model. */
    public M withNames(String... names) {
        return with(constraints, control.withNames(Names.checked(List.of(names))));
    }

    /**
     * Adds restrictions on the named parameters, as {@link Constraints#parse} takes them.
     *
     * @throws IllegalArgumentException if the parameters have no names yet, or the text is wrong
     */
    public M subjectTo(String restrictions) {
        Checks.require(
                !control.names().isEmpty(),
                "restrictions in text need names: call withNames first, or let the model implement ParameterNames");
        return subjectTo(Constraints.parse(restrictions, control.names()));
    }

    /** Adds linear equalities or inequalities on the parameters. The start need not meet them. */
    public M subjectTo(Constraints more) {
        return with(constraints.and(more), control);
    }

    /**
     * Sets the estimated error at which to stop, relative to the largest size that each parameter has had (default
     * 1e-10).
     */
    public M withTolerance(double tolerance) {
        return with(constraints, control.withTolerance(tolerance));
    }

    /** Sets the most iterations (default 100,000). */
    public M withMaxIterations(int steps) {
        return with(constraints, control.withMaxIterations(steps));
    }

    /** Reports the objective after each iteration. */
    public M withListener(IterationListener listener) {
        return with(constraints, control.withListener(listener));
    }

    /**
     * Iterates from a start. A fault in the model is not thrown but reported by {@link Maximum#stop}.
     *
     * @throws IllegalArgumentException if the start is outside the domain, or the model lacks what an option needs
     * @throws InfeasibleException if no point of the domain meets the constraints
     */
    public abstract Maximum fit(double... start);
}
