package org.shapefit.glm.internal.fit;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.family.Loss;
import org.shapefit.glm.internal.terms.Restriction;

/**
 * Iteratively reweighted cone projections (Meyer 2013, 4.4), with step control. Each step is solved for the change in θ
 * from freshly computed residuals, which also refines away the error of the normal equations. Automatic smoothing
 * parameters are chosen again at each step (performance iteration). A row whose mean would leave its range becomes a
 * constraint, and the step is found again.
 */
final class Irls {
    /** The error left in η at the end, relative to its scale. */
    static final double CONVERGED = 1e-10;

    /** Steps this short are judged by the slope alone: their gain is lost in the rounding of the deviance. */
    private static final double SHORT = 1e-6;

    /** The longest change in a unitless η, which keeps a step out of regions where all weights vanish. */
    private static final double LONGEST = 8;

    /** A step along which the working weights have shrunk by this factor moves only rows that are fitted perfectly. */
    private static final double VANISHED = 1e-6;

    private static final double NO_GAIN = 1e-9;
    private static final double LEAST_CAUTION = 1e-12;
    private static final int SCANNING_STEPS = 2;
    private static final int SMOOTHING_STEPS = 40;
    private static final int MOST_STEPS = 1000;

    private final Problem problem;
    private final Penalties penalties;
    private final Projection projection;
    private Likelihood family;
    private boolean automatic;
    private double[] theta;
    private double[] lambdas;
    private double[] penalty;
    private WorkingModel model;
    private boolean separated;
    private int iterations;

    /** Prepares a fit; given smoothing parameters stay fixed. */
    Irls(Problem problem, Likelihood family, List<Restriction> restrictions, double @Nullable [] fixedLambdas) {
        this.problem = problem;
        this.family = family;
        projection = new Projection(problem, restrictions);
        penalties = problem.penalties();
        automatic = fixedLambdas == null && penalties.automatic().length > 0;
        lambdas = fixedLambdas == null ? penalties.initial() : fixedLambdas;
        penalty = penalties.diagonal(lambdas);
        theta = new double[penalty.length];
        model = problem.opening();
    }

    /** Finds a first point that meets the constraints and has a finite deviance, from the opening pass. */
    void start() {
        smooth(true, true);
        boolean bounded = Double.isFinite(family.least()) || Double.isFinite(family.greatest());
        for (double margin = 0.1; ; margin /= 100) {
            try {
                if (startWithin(bounded ? new Projection(problem, projection.restrictions()) : projection, margin)) {
                    return;
                }
            } catch (InfeasibleException conflict) {
                if (!bounded || margin < 1e-6) {
                    throw conflict;
                }
            }
            if (margin < 1e-6) {
                throw new SolverException("no starting values with a finite deviance were found");
            }
        }
    }

    private boolean startWithin(Projection cuts, double margin) {
        // With no score at all, the step goes to the feasible point nearest the null model.
        double[] score = margin > 0.01 ? descent() : new double[theta.length];
        for (int round = 0; round < MOST_STEPS; round++) {
            double[] trial = cuts.step(theta, hessian(), score);
            WorkingModel there = problem.at(trial, family, false);
            if (there.strays().isEmpty()) {
                return accept(trial, there);
            }
            there.strays().forEach(stray -> cuts.add(problem.within(stray, margin)));
        }
        return false;
    }

    /**
     * Starts from another fit of the same problem, stepping to these constraints. Says whether that gave a usable
     * point.
     */
    boolean startFrom(Estimate other) {
        theta = other.theta();
        model = other.model();
        double[] trial = Vectors.step(theta, 1, projection.step(theta, hessian(), descent()));
        return accept(trial, problem.at(trial, family, false));
    }

    private boolean accept(double[] point, WorkingModel there) {
        if (there.isFinite()) {
            theta = point;
            model = there;
        }
        return there.isFinite();
    }

    /** Goes on with another family, from the present point. */
    void switchTo(Likelihood other) {
        family = other;
        model = problem.at(theta, family, false);
    }

    /** Keeps the smoothing parameters as they are from now on. */
    void freezeSmoothing() {
        automatic = false;
    }

    /** Iterates until the error in η is about this small. */
    void converge(double wanted) {
        double tolerance = wanted + problem.etaRounding();
        double previous = Double.POSITIVE_INFINITY;
        for (int iteration = 1; iteration <= MOST_STEPS; iteration++) {
            iterations++;
            if (iteration <= SMOOTHING_STEPS) {
                smooth(iterations <= SCANNING_STEPS, false);
            }
            double[] step = projection.step(theta, hessian(), descent());
            double reach = problem.reach(step);
            double rate = iteration == 1 ? 0.5 : reach / previous;
            previous = reach;
            Loss loss = family.loss();
            boolean brief = reach <= SHORT * problem.etaScale() + 100 * problem.etaRounding();
            double gain = Vectors.dot(step, descent());
            double rowWeight = problem.totalWeight() / problem.moments().count();
            boolean gainless =
                    gain <= NO_GAIN * (objective(model, theta) + rowWeight * Math.pow(problem.etaScale(), 2));
            separated = !brief && rate > 0.5 && (gainless || iteration > 2 * SMOOTHING_STEPS) && isEscaping(step);
            if (separated) {
                return;
            }
            boolean done;
            if (loss != null && loss.hasCorner()) {
                done = loss.caution() < 1e-3
                        && (reach <= problem.etaRounding() || gain <= rowWeight * loss.scale() * tolerance);
            } else {
                boolean contracted = loss == null && reach * rate <= tolerance * (1 - rate);
                boolean stagnant = rate >= 1 && iteration > SMOOTHING_STEPS + 2;
                done = reach <= tolerance || (brief && (contracted || stagnant));
            }
            // A short step that gains nothing only mends the rounding in the constraints.
            if (done || (brief && gain <= 0)) {
                advance(step);
                return;
            }
            search(step, brief);
        }
        throw new SolverException("the fit did not converge in " + MOST_STEPS + " steps");
    }

    private void smooth(boolean scan, boolean opening) {
        if (automatic) {
            long unpenalised = Arrays.stream(penalty).filter(s -> s == 0).count() - problem.aliased().length;
            double degrees = Math.max(0, problem.moments().count() - unpenalised);
            double exact = problem.totalWeight() * Math.pow(1e-12 * problem.etaScale() + problem.etaRounding(), 2);
            double dispersion = family.hasKnownDispersion()
                    ? 1
                    : opening || family.isLinear()
                            ? Double.NaN
                            : (scatter() + Vectors.dot(theta, Vectors.product(penalty, theta)) + exact)
                                            / Math.max(1, degrees)
                                    + Double.MIN_NORMAL;
            lambdas = new Reml(penalties, model, theta, problem.ridge(model), dispersion, degrees, exact)
                    .optimum(lambdas, scan);
            penalty = penalties.diagonal(lambdas);
        }
    }

    /** Returns Pearson's statistic, or for a loss the sum that makes the score's variance a multiple of X'WX. */
    double scatter() {
        return family.isLinear()
                ? model.deviance()
                : family.loss() == null
                        ? model.pearson()
                        : model.pearson() * problem.moments().weight() / model.weight();
    }

    /** Returns minus half the gradient of the objective. */
    private double[] descent() {
        return Vectors.minus(model.score(), Vectors.product(penalty, theta));
    }

    private double[][] hessian() {
        double[][] hessian = model.plus(Vectors.step(penalty, 1, problem.ridge(model)));
        int[] weak = Cholesky.revealing(hessian, Problem.ALIASED).skipped();
        return weak.length == 0 ? hessian : model.plus(Vectors.step(penalty, 1, problem.ridge(model, weak)));
    }

    private double objective(WorkingModel at, double[] point) {
        return at.deviance() + Vectors.dot(point, Vectors.product(penalty, point));
    }

    private boolean isEscaping(double[] step) {
        return (family.hasUnitlessLink() || family.link() == Link.INVERSE)
                && model.curvature(step) < VANISHED * problem.opening().curvature(step);
    }

    /** Shortens the step until the objective falls. The constraints hold all along it. */
    private void search(double[] newton, boolean brief) {
        double[] step = newton;
        double before = objective(model, theta);
        double length = family.hasUnitlessLink() ? Math.min(1, LONGEST / problem.reach(step)) : 1;
        Loss loss = family.loss();
        for (int trials = 0; length > 1e-15 && trials < MOST_STEPS; trials++) {
            double[] trial = Vectors.step(theta, length, step);
            if (loss != null) {
                family = family.withLoss(loss.withCaution(Math.max(
                        LEAST_CAUTION, Math.min(1, trials == 0 ? loss.caution() / 30 : loss.caution() / length))));
            }
            WorkingModel there = problem.at(trial, family, false);
            List<Summary.Stray> blocking =
                    there.strays().stream().filter(stray -> !stray.barred()).toList();
            if (!blocking.isEmpty()) {
                blocking.forEach(stray -> projection.add(problem.within(stray, 0)));
                step = projection.step(theta, hessian(), descent());
                continue;
            }
            // The objective is convex along a short step, so it has fallen unless the slope has turned by much.
            double slope = Vectors.dot(step, Vectors.minus(Vectors.product(penalty, trial), there.score()));
            boolean fell = brief
                    ? slope <= 0.5 * Math.abs(Vectors.dot(step, descent()))
                            || (loss == null && length < 0.3)
                            || length * problem.reach(step) <= problem.etaRounding()
                    : objective(there, trial) <= before + 1e-13 * Math.abs(before);
            if ((fell || family.isLinear()) && accept(trial, there)) {
                return;
            }
            length /= loss == null ? 2 : 3;
        }
        throw new SolverException(
                "the fit stalled: no step along the Newton direction lowers the deviance. The maximum may lie where a mean is infinite; try the log link");
    }

    /** Takes a last, tiny step, for which the working model is exact to rounding. */
    private void advance(double[] step) {
        if (family.loss() == null) {
            theta = Vectors.step(theta, 1, step);
            model = model.moved(
                    Vectors.minus(model.score(), Matrices.times(model.gram(), step)),
                    Math.max(0, model.deviance() + model.curvature(step) - 2 * Vectors.dot(step, model.score())));
        }
    }

    Likelihood family() {
        return family;
    }

    double[] beta() {
        return problem.beta(theta);
    }

    /** Returns the present state. */
    Estimate estimate() {
        return new Estimate(
                theta,
                beta(),
                family,
                lambdas,
                penalty,
                model,
                scatter(),
                projection.restrictions(),
                projection.binding(beta()),
                projection.face(),
                separated);
    }
}
