package org.shapefit.glm.internal.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Expansion;
import org.shapefit.glm.internal.system.FreeSpace;
import org.shapefit.glm.internal.system.Point;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.variance.Smoothing;

/** Gives a fit its first point: near another fit where that is usable, and otherwise a fresh {@link Start}. */
record Starter(Problem problem, List<Restriction> restrictions, FreeSpace space, Smoothing smoothing) {
    /** Starts without another fit. */
    Start.Found fromOpening(Law law, Start.Kind kind) {
        Expansion opening = space.at(
                problem.origin(),
                problem.likelihood().opening(),
                smoothing.groups(problem.likelihood().opening()));
        smoothing.chooseAtOpening(opening);
        opening = opening.with(smoothing.groups(opening.model()));
        return new Start(problem, law, restrictions, smoothing.strengths()).from(space, opening, kind);
    }

    /** Steps from another fit to these constraints, or starts afresh if that gives no usable point. */
    Start.Found from(Estimate near, Law law) {
        if (isFeasible(near.beta())) {
            return new Start.Found(
                    near.point(),
                    after(near, near.beta(), new double[near.beta().length], law),
                    near.bounds().slack());
        }
        if (near.separated()) {
            return fromSeparated(near, law);
        }
        Start.Found stepped = stepped(near, law);
        return stepped.model().isFinite()
                        && !(law.hasUnitlessLink() && stepped.model().move() > StepControl.LONGEST)
                ? stepped
                : fromOpening(law, Start.Kind.OPENING);
    }

    /** Tries to stay along the separation, since the opening fit may misfit rows so far that they lose all weight. */
    private Start.Found fromSeparated(Estimate near, Law law) {
        List<Start.Found> starts = new ArrayList<>();
        scaled(near, law).ifPresent(starts::add);
        try {
            Start.Found stepped = stepped(near, law);
            if (stepped.model().isFinite() && isFeasible(stepped.point().beta())) {
                starts.add(stepped);
            }
            starts.add(fromOpening(law, Start.Kind.OPENING));
        } catch (SolverException noStart) {
            Parallel.checkInterrupt();
        }
        return starts.stream()
                .min(Comparator.comparingDouble(start -> start.model().objective()
                        + start.point().penalty(smoothing.strengths())
                        + near.groups().penalty(start.point().beta())))
                .orElseGet(() -> fromOpening(law, Start.Kind.OPENING));
    }

    /** Every positive multiple of a completely separated fit separates too, and one of them may meet a new equality. */
    private Optional<Start.Found> scaled(Estimate near, Law law) {
        return restrictions.stream()
                .filter(Restriction::isEquality)
                .map(equality -> equality.lower() / equality.row().dot(near.beta()))
                .filter(multiple -> multiple > 0 && Double.isFinite(multiple))
                .map(multiple -> near.point().plus(multiple - 1, near.point()))
                .filter(point -> isFeasible(point.beta()))
                .map(point -> new Start.Found(
                        point, problem.likelihood().at(point.beta(), null, law, law.leastDamping(), 0), Slack.NONE))
                .filter(start -> start.model().isFinite())
                .findFirst();
    }

    private Start.Found stepped(Estimate near, Law law) {
        Expansion system = space.at(near.point(), near.information().model(), near.groups());
        Projection projection = new Projection(
                problem.design().structure(), restrictions, near.bounds().slack());
        Step step = projection.step(system, smoothing.strengths(), near.separated() ? system.still() : system.newton());
        Point point = near.point().plus(1, step.change());
        return new Start.Found(point, after(near, point.beta(), step.change().beta(), law), step.after());
    }

    /** Returns the working model after a step from another fit, whose X'WX it borrows where that pays. */
    private WorkingModel after(Estimate near, double[] beta, double[] step, Law law) {
        return Chords.pay(problem, law)
                        && near.problem().equals(problem)
                        && near.law().equals(law)
                        && !near.separated()
                ? problem.likelihood().borrowing(near.information().model(), beta, step, law)
                : problem.likelihood().at(beta, step, law, law.leastDamping(), 0);
    }

    private boolean isFeasible(double[] beta) {
        return new Projection(problem.design().structure(), restrictions, Slack.NONE).holdAt(beta, 0);
    }
}
