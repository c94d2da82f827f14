package org.shapefit.glm.internal.fit;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.groups.Marginal;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.likelihood.NearRows;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Expansion;
import org.shapefit.glm.internal.system.FreeSpace;
import org.shapefit.glm.internal.system.PenalisedModel;
import org.shapefit.glm.internal.system.Point;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.variance.Smoothing;

/**
 * The present point of a fit, and how it moves: Newton's step under the constraints, cut or damped until it lowers the
 * objective. {@link Irls} decides how many steps to take.
 */
final class StepControl {
    /** The rounding in a sum of deviances, relative to the sum. */
    static final double SUM_ROUNDING = 1e-14;

    /** Once the Hessian is singular, a row with this share of the total weight is beyond the steps' notice. */
    private static final double HIDDEN = 1e-11;

    /** The longest move in a unitless η, which keeps a step out of regions where a misfitted row's weight vanishes. */
    static final double LONGEST = 10;

    /** A step that fails is cut by this factor, and one that is far too long by its growing powers. */
    static final double SHORTENING = 3;

    /** The least share of itself that one cut leaves of a step. */
    private static final double DEEPEST_CUT = 1e-4;

    /** A step must gain this share of what its slope promises (Armijo). */
    private static final double SUFFICIENT = 1e-4;

    /** The factor by which a full step lowers the damping. */
    static final double EASING = 30;

    /** The damping with which a stage of a path begins, since its curvature is known only near its own minimum. */
    private static final double PATH_DAMPING = 0.1;

    /** A pass along turned directions costs the square of their number for each row, so a larger model goes without. */
    private static final int MOST_TURNED = 200;

    /** Cuts by {@link #SHORTENING} reach the smallest double in fewer trials than this. */
    private static final int MOST_TRIALS = 1000;

    /** A step that is cut to less than this has met the error of an integral. */
    static final double BLOCKED = 0.02;

    private final Problem problem;
    private final Likelihood likelihood;
    private final FreeSpace space;
    private final Projection projection;
    private final Smoothing smoothing;
    private final @Nullable ExtraPenalty extra;

    private Law law;
    private Point point;
    private WorkingModel model;
    private double damping;

    /** The weight below which a row is beyond the steps' notice; 0 until the Hessian has been singular. */
    private double hidden;

    /** Whether the next pass is to borrow X'WX. */
    private boolean borrowing;

    /** The rows that the passes see while others are set aside, with the path's gain then and now. */
    private @Nullable NearRows near;

    private double gainAtParting;
    private double pathGain;

    /** Takes a feasible point, and its working model under a law. */
    StepControl(
            FreeSpace space,
            List<Restriction> restrictions,
            Smoothing smoothing,
            @Nullable ExtraPenalty extra,
            Law law,
            Start.Found start) {
        problem = space.problem();
        this.extra = extra;
        likelihood = problem.likelihood();
        this.space = space;
        this.smoothing = smoothing;
        this.law = law;
        projection = new Projection(problem.design().structure(), restrictions, start.slack());
        model = start.model();
        point = atModes(start.point());
        damping = law.leastDamping();
        model = extra == null ? model : at(point.beta(), null, damping);
    }

    Law law() {
        return law;
    }

    WorkingModel model() {
        return model;
    }

    double damping() {
        return damping;
    }

    /** Says whether the Hessian has been singular, so that some rows may be too light for the steps to notice. */
    boolean hidesRows() {
        return hidden > 0;
    }

    Start.Found reached() {
        return new Start.Found(point, model, projection.slack());
    }

    /** Goes on with a law, from the present point. */
    void enter(Law next) {
        if (!next.equals(law)) {
            law = next;
            damping = law.isLoss() ? Math.max(damping, law.leastDamping()) : law.leastDamping();
            model = at(point.beta(), null, damping);
        }
    }

    /** Begins a stage of a path of laws, which is to end at this gain for each row. */
    void beginStage(double rowGain) {
        damping = PATH_DAMPING;
        pathGain = rowGain;
    }

    /** Lets the smoothing parameters be chosen again, and returns the system for the next step. */
    Expansion smoothed() {
        Expansion system = expansion();
        if (model.lag() == 0 && smoothing.choose(system, law) && extra != null) {
            model = at(point.beta(), null, damping);
            system = expansion();
        }
        return system.with(smoothing.groups(model));
    }

    /** Says whether the pass after the next step is to borrow the present X'WX. */
    void borrow(boolean next) {
        borrowing = next;
    }

    /** Takes a step too small to need a pass over the rows. */
    void takeLast(Step step) {
        point = point.plus(1, step.change());
        projection.moved(step, 1);
        model = model.after(step.change().beta());
    }

    Expansion expansion() {
        return space.at(point, model, smoothing.groups(model));
    }

    /** Goes on with a more exact integral, and says whether the present one was not exact enough. */
    boolean refine(boolean slow) {
        Optional<WorkingModel> finer = likelihood.integrated().orElseThrow().refined(model, point.beta(), hidden, slow);
        model = finer.orElse(model);
        point = finer.isPresent() ? atModes(point) : point;
        return finer.isPresent();
    }

    private WorkingModel at(double[] beta, double @Nullable [] step, double withDamping) {
        if (extra != null) {
            return extra.at(beta, step, law, withDamping, smoothing.strengths());
        }
        if (step != null && model.marginal().isPresent()) {
            // A plain pass shows that a step is too long, at a small part of an integral's cost.
            if (law.hasUnitlessLink() && problem.design().predictor().bound(step) > LONGEST) {
                WorkingModel plain =
                        likelihood.at(beta, step, model.marginal().orElseThrow().law(), withDamping, hidden);
                if (plain.move() > LONGEST && plain.edges().outOfRange().isEmpty()) {
                    return plain;
                }
            }
            return likelihood.integrated().orElseThrow().after(model, beta, step, withDamping == 1, hidden);
        }
        if (borrowing && step != null) {
            borrowing = false;
            return likelihood.borrowing(model, beta, step, law);
        }
        return near == null
                ? likelihood.at(beta, step, law, withDamping, hidden)
                : near.at(beta, step, law, withDamping, pathGain / gainAtParting);
    }

    boolean setAside(Law sharp, double reach) {
        near = NearRows.of(likelihood, point.beta(), law, sharp, reach);
        gainAtParting = pathGain;
        return near != null;
    }

    boolean takeBack() {
        boolean right = Objects.requireNonNull(near).holdAt(point.beta());
        near = null;
        model = at(point.beta(), null, damping);
        return right;
    }

    Step newton(Expansion system) {
        double[] strengths = smoothing.strengths();
        Step step = projection.step(system, strengths, system.newton());
        // A loss's weights are singular by design, and their remedy is the damping.
        if (projection.wasSingular()
                && !law.isLoss()
                && likelihood.isByRows()
                && problem.design().structure().isDense()
                && system.system().score().length <= MOST_TURNED) {
            PenalisedModel turned = system.system()
                    .turned(strengths, directions -> likelihood.along(directions, point.beta(), law, damping));
            step = projection.step(turned, strengths, turned.descent(strengths));
        }
        hidden = projection.wasSingular() || system.isRidged() ? Math.max(hidden, HIDDEN * model.weight()) : hidden;
        return step;
    }

    /** Takes several Newton steps as one. */
    void extrapolate(double multiple) {
        if (multiple > 1) {
            Expansion system = expansion();
            search(
                    system,
                    projection.step(
                            system, smoothing.strengths(), system.newton().times(multiple)));
        }
    }

    double objective() {
        return objective(point, model);
    }

    private double objective(Point at, WorkingModel there) {
        // An integrated likelihood has the groups' prior in it.
        return there.objective()
                + at.penalty(smoothing.strengths())
                + (model.marginal().isPresent() ? 0 : smoothing.groups(model).penalty(at.beta()));
    }

    double rounding() {
        return SUM_ROUNDING * Math.abs(objective()) + 8 * model.rounding();
    }

    /** Says whether a step makes the coefficients so large that η, their difference, is mostly rounding. */
    private boolean losesPrecision(WorkingModel there) {
        return there.rounding()
                > Math.max(
                        SHORTENING * model.rounding(),
                        Irls.STAGNANT
                                * (Math.abs(there.objective())
                                        + likelihood.base().totalWeight()));
    }

    /**
     * Takes as much of a step as lowers the objective, and returns that share. The constraints hold all along it. A row
     * whose mean would leave its range becomes a constraint if it may rest on the edge, and otherwise shortens the
     * step.
     */
    double search(Expansion system, Step newton) {
        Step step = newton;
        double length = 1;
        double cut = 1 / SHORTENING;
        double before = objective();
        for (int trials = 0; trials < MOST_TRIALS && length > 0; trials++) {
            Point trial = point.plus(length, step.change());
            double nextDamping =
                    Math.max(law.leastDamping(), Math.min(1, length == 1 ? damping / EASING : damping / length));
            WorkingModel there =
                    at(trial.beta(), Vectors.scaled(length, step.change().beta()), nextDamping);
            if (projection.addAll(there.edges().outOfRange().stream()
                    .filter(outside -> !Double.isNaN(outside.rest()))
                    .map(outside -> Start.inRange(problem, outside, 0)))) {
                step = newton(system);
            } else if (!there.edges().outOfRange().isEmpty()) {
                length *= Projection.TO_EDGE * there.edges().feasibleShare();
            } else if (law.hasUnitlessLink() && (there.move() > LONGEST || losesPrecision(there))) {
                // Cutting deeper than the longest move needs would keep a far row from coming near enough to weigh.
                double needed = there.move() > LONGEST ? Math.min(1 / SHORTENING, LONGEST / there.move()) : 0;
                length *= Math.max(cut, needed);
                cut = Math.max(cut * cut, DEEPEST_CUT);
            } else if (there.isFinite()
                    && (law.isLeastSquares()
                            || objective(trial, there)
                                    <= before - SUFFICIENT * length * step.gain() + rounding() + step.repair()
                            || (there.move() <= Irls.CONVERGED * Irls.CONVERGED
                                    && model.marginal().isEmpty()))) {
                model = there;
                point = atModes(trial);
                projection.moved(step, length);
                damping = nextDamping;
                return length;
            } else if (length < BLOCKED
                    && model.marginal()
                            .filter(own -> newton.gain() < own.scale() || there.move() < Irls.STAGNANT)
                            .isPresent()) {
                return length;
            } else {
                length /= SHORTENING;
            }
        }
        if (damping < 1 && !law.isLoss() && model.marginal().isEmpty()) {
            // Misfitted rows deep in a tail have a score and no curvature; full damping gives them some.
            damping = 1;
            model = likelihood.at(point.beta(), null, law, damping, hidden);
            Expansion damped = expansion();
            return search(damped, newton(damped));
        }
        throw new SolverException("the fit stalled: no step along the Newton direction lowers the deviance");
    }

    /** Restores any constraint that the rounding of a long last step, as under separation, has broken. */
    private Point mended() {
        Point end = point;
        if (!projection.holdAt(point.beta(), model.finestUnit())) {
            Expansion even = space.at(point, likelihood.opening(), smoothing.groups(model));
            Projection afresh = new Projection(problem.design().structure(), projection.restrictions(), Slack.NONE);
            end = point.plus(
                    1, afresh.step(even, smoothing.strengths(), even.still()).change());
        }
        return new Point(problem.design().tied(end.beta()), end.roughness());
    }

    double[] beta() {
        return point.beta();
    }

    /** Returns the present state, given whether the last steps showed a separation. */
    Estimate estimate(boolean separated) {
        Point end = mended();
        WorkingModel plain = extra == null ? model : likelihood.expected(end.beta(), law);
        double dispersion = smoothing.dispersion(expansion(), law);
        double unit = Math.min(model.finestUnit(), law.unit(likelihood.base().spread()));
        BitSet binding = projection.binding(point.beta(), unit);
        return new Estimate(
                problem,
                end,
                problem.design()
                        .predictor()
                        .at(model.marginal().map(Marginal::law).orElse(law), end.beta()),
                new Estimate.Smoothness(
                        smoothing.lambdas(),
                        smoothing.strengths(),
                        smoothing.isUnsettled(),
                        smoothing.groups(model).opened(false),
                        dispersion),
                new Estimate.Information(
                        plain,
                        likelihood.scatter(law, plain),
                        law.hasExpectedWeights() && model.marginal().isEmpty() && model.lag() == 0),
                new Estimate.Value(
                        // The deviance of a law with coefficients of its own is minus twice its log-likelihood.
                        model.marginal()
                                .filter(unused -> !law.ownNames().isEmpty())
                                .map(own -> -2 * own.logLikelihood())
                                .orElse(plain.deviance()),
                        model.objective() - plain.objective()),
                new Estimate.Bounds(projection.restrictions(), projection.slack(), binding),
                (separated || Double.isInfinite(model.escape())) && !(extra instanceof Jeffreys)
                        ? OptionalDouble.of(hidden)
                        : OptionalDouble.empty());
    }

    /** An integrated likelihood finds its own random effects, so no step is to claim the gain of moving them there. */
    private Point atModes(Point given) {
        return model.marginal()
                .map(own -> new Point(own.withModes(given.beta()), given.roughness()))
                .orElse(given);
    }
}
