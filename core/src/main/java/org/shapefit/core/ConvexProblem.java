package org.shapefit.core;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.qp.Answer;
import org.shapefit.core.internal.qp.Intersection;
import org.shapefit.core.internal.qp.Quadratic;

/**
 * What {@link QuadraticProgram} and {@link LeastSquares} share: constraints, the choice of solver, and solving.
 * Immutable: each option returns a changed copy.
 *
 * @param <P> the kind of problem
 */
public abstract sealed class ConvexProblem<P extends ConvexProblem<P>> permits QuadraticProgram, LeastSquares {
    final Settings settings;
    /** The vector c or y. */
    final double[] target;

    ConvexProblem(double[] target, Settings settings) {
        this.target = target;
        this.settings = settings;
    }

    abstract P with(Settings changed);

    abstract Quadratic objective();

    private P with(Constraints constraints, List<ConvexSet> sets, Solver solver, @Nullable Answer start) {
        return with(new Settings(
                constraints, sets, solver, start, settings.tolerance(), settings.maxIterations(), settings.listener()));
    }

    private P with(double tolerance, int maxIterations, @Nullable IterationListener listener) {
        return with(new Settings(
                settings.constraints(),
                settings.sets(),
                settings.solver(),
                settings.start(),
                tolerance,
                maxIterations,
                listener));
    }

    /** Adds linear constraints, after any rows that the problem already has. */
    public P subjectTo(Constraints constraints) {
        return with(settings.constraints().and(constraints), settings.sets(), settings.solver(), settings.start());
    }

    /** Adds a convex set in which θ must also lie. */
    public P subjectTo(ConvexSet set) {
        return with(
                settings.constraints(),
                Stream.concat(settings.sets().stream(), Intersection.parts(set)).toList(),
                settings.solver(),
                settings.start());
    }

    /** Chooses the method; the default is {@link Solver#automatic}. */
    public P withSolver(Solver solver) {
        return with(settings.constraints(), settings.sets(), solver, settings.start());
    }

    /**
     * Starts from the solution of a similar problem with the same rows. That saves steps, and the optimum is the same.
     */
    public P withStart(Solution similar) {
        return with(settings.constraints(), settings.sets(), settings.solver(), similar.answer);
    }

    /** Starts the EM or block pivoting from a point, which need not be feasible. */
    public P withStart(double[] point) {
        return with(
                settings.constraints(),
                settings.sets(),
                settings.solver(),
                new Answer(Checks.finite("start", point.clone()), new double[0], 0));
    }

    /**
     * Sets the relative residual of the optimality conditions at which an iterative method stops: by default 1e-12, or
     * 1e-8 for a sparse design too large to factor. The error in θ can be that times the condition number.
     */
    public P withTolerance(double tolerance) {
        return with(Checks.fraction("tolerance", tolerance), settings.maxIterations(), settings.listener());
    }

    /**
     * Sets the steps after which an iterative method throws: by default 10⁶, or 10⁵ for a sparse design too large to
     * factor.
     */
    public P withMaxIterations(int steps) {
        return with(settings.tolerance(), Checks.atLeast("steps", steps, 1), settings.listener());
    }

    /** Reports {@link Solution#objective} after each step of an iterative method. Exact methods report nothing. */
    public P withListener(IterationListener listener) {
        return with(settings.tolerance(), settings.maxIterations(), listener);
    }

    /**
     * Scales and factors the problem once, to solve it for many right-hand sides.
     *
     * @throws IllegalArgumentException if the sizes disagree, the solver cannot take the problem, or it would not fit
     *     in memory
     * @throws NonConvexException if Q is indefinite
     */
    public PreparedProblem prepare() {
        Quadratic objective = objective();
        return new PreparedProblem(settings.method(objective, target), objective.units().length);
    }

    /**
     * Finds the optimum and checks its optimality conditions. The exact methods cost O(n³), or O(mn²) for an m × n
     * design, and then O(n²) for each change of the active set.
     *
     * @throws IllegalArgumentException as {@link #prepare} does
     * @throws InfeasibleException if no point meets the constraints
     * @throws UnboundedException if the objective has no lower bound
     * @throws NonConvexException if Q is indefinite
     * @throws SolverException if the optimum cannot be found in double precision, or in the steps allowed
     */
    public Solution solve() {
        return prepare().solve(target, settings.start());
    }
}
