package org.shapefit.glm.internal.fit;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.parallel.Progress;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Expansion;
import org.shapefit.glm.internal.system.FreeSpace;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.variance.Smoothing;

/**
 * Iteratively reweighted cone projections (Meyer 2013, 4.4), with {@link StepControl}. Each step is solved for the
 * change in β from freshly computed residuals, which also refines away the error of the normal equations.
 *
 * <p><b>The stopping rule.</b> A fit has converged when an undamped step moves no row by more than {@link #CONVERGED}
 * of that row's unit. It also ends when rounding has taken over: the steps promise less than the rounding in the
 * objective, and they can no longer be taken, or are below {@link #STAGNANT} and no longer shrink, or have been so for
 * {@link #MOST_IDLE} steps. Rows that are fitted perfectly at an infinite η do not count; if they are still moving, the
 * data are separated.
 */
final class Irls {
    /** The last step is taken too, so the error left is this times the rate of convergence, and usually its square. */
    static final double CONVERGED = 1e-8;

    /** Rounding can keep an ill-conditioned fit moving this much; a larger steady move is progress. */
    static final double STAGNANT = 1e-4;

    /** The damping below which a step counts as Newton's. */
    private static final double UNDAMPED = 1e-3;

    /** Doubling a mean at each step crosses the whole range of a double in about this many. */
    private static final int MOST_STEPS = 2000;

    /** A row too light to show in the objective needs up to this many steps to cross thirty orders of its mean. */
    private static final int MOST_IDLE = 200;

    /** A step that gains less than this many dispersions for each row is no longer bringing a mean in from afar. */
    private static final double ROUGH = 0.01;

    private final Problem problem;
    private final Likelihood likelihood;

    private final Smoothing smoothing;
    private final StepControl control;

    private boolean separated;
    private Chords chords = new Chords();

    /** A step that promises less than this many dispersions is the last; 0 for an exact fit. */
    private double enough;

    /** Takes a feasible point, and its working model under a law. */
    Irls(
            FreeSpace space,
            List<Restriction> restrictions,
            Smoothing smoothing,
            @Nullable ExtraPenalty extra,
            Law law,
            Start.Found start) {
        problem = space.problem();
        likelihood = problem.likelihood();
        this.smoothing = smoothing;
        control = new StepControl(space, restrictions, smoothing, extra, law, start);
    }

    StepControl control() {
        return control;
    }

    /** Returns the present state. */
    Estimate estimate() {
        return control.estimate(separated);
    }

    private void enter(Law next) {
        smoothing.begin(next);
        chords = new Chords();
        control.enter(next);
    }

    /**
     * Steps until little is left to gain, and returns the point reached. An integral needs such a start, since the
     * opening fit may put a mean many orders of magnitude out.
     */
    Start.Found roughly() {
        for (int count = 0; count < MOST_STEPS; count++) {
            Expansion system = control.expansion();
            Step step = control.newton(system);
            if (step.gain() <= control.rounding() + ROUGH * likelihood.count() * dispersion()
                    || control.search(system, step) < STAGNANT) {
                break;
            }
        }
        return control.reached();
    }

    /** Returns a rough value of the dispersion. */
    private double dispersion() {
        return control.law().hasKnownDispersion() ? 1 : Math.abs(control.objective()) / likelihood.count();
    }

    /** Lets a step that promises less than this many dispersions be the last. */
    void settleFor(double gain) {
        enough = gain;
    }

    /**
     * Returns what another step promises beyond rounding. Once separated rows have lost their weight, it is unknown.
     */
    double promise() {
        return separated
                ? 0
                : control.newton(control.expansion()).gain() - StepControl.SUM_ROUNDING * Math.abs(control.objective());
    }

    /** Iterates until the stopping rule is met. */
    void converge(Law next) {
        enter(next);
        if (!iterate(MOST_STEPS)) {
            throw new SolverException("the fit did not converge in " + MOST_STEPS + " steps");
        }
    }

    /** Takes up to some steps, and says whether the stopping rule was met. */
    boolean iterate(int most) {
        double lastMove = Double.POSITIVE_INFINITY;
        int idle = 0;
        Drift drift = new Drift();
        Law law = control.law();
        for (int count = 0; count < most; count++) {
            Expansion system = control.smoothed();
            Progress.begin("taking step " + (count + 1));
            WorkingModel model = control.model();
            Step step = control.newton(system);
            boolean plain = law.isLoss()
                    || model.marginal().isPresent()
                    || (control.damping() == law.leastDamping() && Double.isFinite(model.lag()));
            double bound = problem.design().predictor().bound(step.change().beta());
            if (plain && bound <= CONVERGED * model.finestUnit()) {
                // No pass is needed to see that this step is the last.
                control.takeLast(step);
                separated &= control.hidesRows();
                return true;
            }
            boolean newton = model.lag() == 0;
            double rounding = control.rounding();
            boolean gainless = step.gain() <= rounding + step.repair();
            boolean slight = newton && enough > 0 && step.gain() < enough * dispersion();
            double before = control.objective();
            double size = size(step);
            smoothing.moved(size);
            control.borrow(Chords.pay(problem, law)
                    && !control.hidesRows()
                    && control.damping() == law.leastDamping()
                    && chords.borrows(model, bound, size, smoothing.isDue(law)));
            double length = control.search(system, step);
            model = control.model();
            if (length < 1) {
                chords.stop();
            }
            double move = model.move() / length;
            separated = model.escape() / length > (control.hidesRows() ? 0 : Drift.ESCAPING);
            double fall = before - control.objective();
            // Along a separation, idle steps can alternate with ones whose promise is rounding error and never kept.
            idle = gainless ? idle + 1 : fall > Math.max(rounding, control.rounding()) ? 0 : idle;
            boolean stagnant = gainless && newton && (length < STAGNANT || (move <= STAGNANT && move >= lastMove));
            if ((plain && move <= CONVERGED) || stagnant || slight || idle == MOST_IDLE) {
                return true;
            }
            if (length < StepControl.BLOCKED
                    && model.marginal().filter(own -> fall < own.scale()).isPresent()) {
                return false;
            }
            double crawling =
                    drift.afterCrawl(step, fall, length == 1 && !gainless && control.hidesRows() && !law.isLoss());
            if (crawling > 1) {
                control.extrapolate(crawling);
            } else if (length == 1 && newton && Drift.isSteady(law, step, move, lastMove)) {
                control.extrapolate(Drift.atOnce(move));
                move = Double.POSITIVE_INFINITY;
            }
            lastMove = move;
        }
        return false;
    }

    /** Returns the root mean square of a step's moves: in the rows' units, or in their noise if that is less. */
    private double size(Step step) {
        WorkingModel model = control.model();
        double squares =
                model.weight() * Math.pow(control.law().unit(likelihood.base().spread()), 2);
        return Math.sqrt(Math.abs(step.gain()) / (model.pearson() > 0 ? Math.min(squares, model.pearson()) : squares));
    }

    /** Iterates until an undamped step would gain less than this for each row of mean weight. */
    void approach(Law next, double rowGain) {
        control.beginStage(rowGain);
        enter(next);
        double least = rowGain * likelihood.base().totalWeight() / likelihood.count();
        for (int count = 0; count < MOST_STEPS; count++) {
            Expansion system = control.expansion();
            Step step = control.newton(system);
            // At the narrowest corners, steps that rounding lets through can keep the gain some times above it.
            double gain = step.gain() / (count >= MOST_IDLE ? StepControl.EASING : 1);
            if (gain <= control.rounding() || (control.damping() < UNDAMPED && gain <= least)) {
                return;
            }
            control.search(system, step);
        }
        throw new SolverException("the " + next.name() + " fit did not converge in " + MOST_STEPS + " steps");
    }
}
