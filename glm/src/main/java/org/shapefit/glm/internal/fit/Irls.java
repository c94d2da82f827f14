package org.shapefit.glm.internal.fit;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.Cholesky;
import org.shapefit.core.internal.Matrices;
import org.shapefit.core.internal.Vectors;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.terms.Restriction;

/**
 * Iteratively reweighted cone projections (Meyer 2013, 4.4), with step control. Each step is solved for the change in θ
 * from freshly computed residuals, which also refines away the error of the normal equations. Automatic smoothing
 * parameters are chosen again at each step (performance iteration).
 */
public final class Irls {
    /** The error left in η at the end, relative to its scale. */
    private static final double CONVERGED = 1e-10;

    /** Steps this short are taken on trust: their gain is lost in the rounding of the deviance. */
    private static final double SHORT = 1e-6;

    /** The longest change in a unitless η, which keeps a step out of regions where all weights vanish. */
    private static final double LONGEST = 8;

    /** A step along which the working weights have shrunk by this factor moves only rows that are fitted perfectly. */
    private static final double VANISHED = 1e-6;

    private static final double NO_GAIN = 1e-9;
    private static final int SCANNING_STEPS = 2;
    private static final int SMOOTHING_STEPS = 40;
    private static final int MOST_STEPS = 500;

    private final Problem problem;
    private final Likelihood family;
    private final Projection projection;
    private final Penalties penalties;
    private final boolean automatic;
    private double[] theta;
    private double[] lambdas;
    private double[] penalty;
    private WorkingModel model;

    private Irls(Problem problem, Likelihood family, List<Restriction> restrictions, double @Nullable [] fixedLambdas) {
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

    /** Fits from no starting values. */
    public static Estimate fit(Problem problem, Likelihood family, List<Restriction> restrictions) {
        return new Irls(problem, family, restrictions, null).run();
    }

    private Estimate run() {
        smooth(true);
        theta = step();
        model = problem.at(theta, family);
        if (!model.isFinite()) {
            throw new SolverException("no starting values with a finite deviance were found");
        }
        double previous = Double.POSITIVE_INFINITY;
        for (int iteration = 1; iteration <= MOST_STEPS; iteration++) {
            if (iteration <= SMOOTHING_STEPS) {
                smooth(iteration <= SCANNING_STEPS);
            }
            double[] step = step();
            double reach = problem.reach(step);
            double rate = iteration == 1 ? 0.5 : reach / previous;
            previous = reach;
            double scale = problem.etaScale();
            double tolerance = CONVERGED * scale + problem.etaRounding();
            boolean brief = reach <= SHORT * scale + 100 * problem.etaRounding();
            boolean gainless = Math.abs(Vectors.dot(step, descent()))
                    <= NO_GAIN
                            * (objective(model, theta)
                                    + problem.totalWeight() / problem.moments().count());
            if (!brief && gainless && rate > 0.5 && isEscaping(step)) {
                return estimate(true, iteration);
            }
            if (reach <= tolerance
                    || (brief
                            && (reach * rate <= tolerance * (1 - rate)
                                    || (rate >= 1 && iteration > SMOOTHING_STEPS + 2)))) {
                advance(step);
                return estimate(false, iteration);
            }
            search(
                    family.hasUnitlessLink() && reach > LONGEST ? Vectors.scaled(LONGEST / reach, step) : step,
                    brief || family.isLinear());
        }
        throw new SolverException("the fit did not converge in " + MOST_STEPS + " steps");
    }

    private void smooth(boolean scan) {
        if (automatic) {
            long unpenalised = Arrays.stream(penalty).filter(s -> s == 0).count() - problem.aliased().length;
            double degrees = family.hasKnownDispersion()
                    ? Double.NaN
                    : Math.max(0, problem.moments().count() - unpenalised);
            double exact = problem.totalWeight() * Math.pow(1e-12 * problem.etaScale() + problem.etaRounding(), 2);
            lambdas = new Reml(penalties, model, theta, problem.ridge(), degrees, exact).optimum(lambdas, scan);
            penalty = penalties.diagonal(lambdas);
        }
    }

    /** Returns minus half the gradient of the objective. */
    private double[] descent() {
        return Vectors.minus(model.score(), Vectors.product(penalty, theta));
    }

    private double[] step() {
        double[][] hessian = model.plus(Vectors.step(penalty, 1, problem.ridge()));
        int[] weak = Cholesky.skipping(hessian, Problem.ALIASED / 10).skipped();
        return projection.step(
                theta,
                weak.length == 0 ? hessian : model.plus(Vectors.step(penalty, 1, problem.ridge(weak))),
                descent());
    }

    private double objective(WorkingModel at, double[] point) {
        return at.deviance() + Vectors.dot(point, Vectors.product(penalty, point));
    }

    private boolean isEscaping(double[] step) {
        return family.hasUnitlessLink()
                && model.curvature(step) < VANISHED * problem.opening().curvature(step);
    }

    /** Halves the step until the objective falls. The constraints hold all along it. */
    private void search(double[] step, boolean trusted) {
        double before = objective(model, theta);
        for (double length = 1; length > 1e-12; length /= 2) {
            double[] trial = Vectors.step(theta, length, step);
            WorkingModel there = problem.at(trial, family);
            if (there.isFinite() && (trusted || objective(there, trial) <= before + 1e-13 * Math.abs(before))) {
                theta = trial;
                model = there;
                return;
            }
        }
        throw new SolverException("the fit stalled: no step along the Newton direction lowers the deviance");
    }

    /** Takes a last, tiny step, for which the working model is exact to rounding. */
    private void advance(double[] step) {
        double change = model.curvature(step) - 2 * Vectors.dot(step, model.score());
        theta = Vectors.step(theta, 1, step);
        model = new WorkingModel(
                model.gram(),
                Vectors.minus(model.score(), Matrices.times(model.gram(), step)),
                Math.max(0, model.deviance() + change),
                model.pearson());
    }

    private Estimate estimate(boolean separated, int iterations) {
        double[] beta = problem.beta(theta);
        return new Estimate(
                theta,
                beta,
                family,
                lambdas,
                penalty,
                model,
                projection.restrictions(),
                projection.binding(beta),
                projection.face(),
                separated,
                iterations);
    }
}
