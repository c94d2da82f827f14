package org.shapefit.glm.internal.fit;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.likelihood.Edges;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Descent;
import org.shapefit.glm.internal.system.Expansion;
import org.shapefit.glm.internal.system.FreeSpace;
import org.shapefit.glm.internal.system.Point;
import org.shapefit.glm.internal.system.Problem;

/** Finds a first point that meets the constraints and has a finite deviance. */
record Start(Problem problem, Law law, List<Restriction> restrictions, double[] strengths) {
    /** The distances from an edge at which a row may start, as shares of the null model's, tried in turn. */
    private static final double[] MARGINS = {0.1, 1e-3, 1e-6, 1e-10};

    /** A tilted start aims at this multiple of the opening fit. */
    private static final double STEEPNESS = 1e3;

    /** It goes this share of the way to any edge that it meets. */
    private static final double NEARLY = 1 - 1e-6;

    /** Each round turns the rows furthest out of range into constraints. */
    private static final int MOST_ROUNDS = 1000;

    /**
     * A point with its working model, and the slack of the step that led there.
     *
     * @param pins equalities that hold a row next to an edge, where a minimum of its own may lie
     */
    record Found(Point point, WorkingModel model, Slack slack, List<Restriction> pins) {
        Found(Point point, WorkingModel model, Slack slack) {
            this(point, model, slack, List.of());
        }
    }

    /** Where to start. */
    enum Kind {
        /** The constrained fit of the opening model, or if that is unusable the next. */
        OPENING,
        /** The feasible point nearest the null model. */
        NULL,
        /** From there, far beyond the opening fit. */
        STEEP,
        /** From there, far in the opposite direction. */
        REVERSED,
        /** The opening fit of only those rows that it puts above the mean, which leaves out a far group. */
        UPPER,
        /** The same for those below. */
        LOWER
    }

    Found from(FreeSpace space, Expansion opening, Kind kind) {
        Expansion fitted = opening;
        if (kind == Kind.UPPER || kind == Kind.LOWER) {
            double[] tilt = tilt(opening, problem.design().straightness(), 1).beta();
            double[] side = Vectors.scaled(kind == Kind.UPPER ? 1 : -1, tilt);
            Likelihood.Share share = (rows, row) -> rows.design().row(row).dot(side) > 0 ? 1 : 0;
            Likelihood all = problem.likelihood();
            fitted = space.at(
                    opening.point(), all.opening(all.linearised(opening.point().beta(), law), share), opening.groups());
        }
        Found found = kind == Kind.NULL || kind == Kind.STEEP || kind == Kind.REVERSED
                ? null
                : attempt(fitted, fitted.newton(), MARGINS[0], false);
        for (int k = 0; found == null && k < MARGINS.length; k++) {
            found = attempt(opening, opening.still(), MARGINS[k], k == MARGINS.length - 1);
        }
        if (found == null) {
            throw new SolverException("no starting values with a finite deviance were found");
        }
        return kind == Kind.STEEP || kind == Kind.REVERSED
                ? tilted(opening, found, kind == Kind.STEEP ? STEEPNESS : -STEEPNESS)
                : found;
    }

    /** Returns the step along a multiple of the opening model's score, without the part that only moves its level. */
    private Point tilt(Expansion opening, List<Restriction> held, double multiple) {
        double[] score = problem.likelihood().opening().score();
        double[] slope = Vectors.scaled(multiple, Vectors.step(score, -score[0], problem.columnMeans()));
        Projection projection = new Projection(problem.design().structure(), held, Slack.NONE);
        return projection.step(opening, strengths, new Descent(slope, 0)).change();
    }

    /** Goes from a feasible point towards a multiple of the opening fit, stopping just short of any edge. */
    private Found tilted(Expansion opening, Found from, double multiple) {

        Point far = opening.point().plus(1, tilt(opening, restrictions, multiple));
        Point change = far.plus(-1, from.point);
        double length = 1;
        List<Edges.OutOfRange> blocking = List.of();
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Point point = from.point.plus(length, change);
            WorkingModel model = problem.likelihood()
                    .at(point.beta(), Vectors.scaled(length, change.beta()), law, law.leastDamping(), 0);
            if (law.hasUnitlessLink() && model.move() > StepControl.LONGEST) {
                length *= StepControl.LONGEST / 2 / model.move();
            } else if (model.isFinite()) {
                Function<SparseRow, Restriction> pin =
                        row -> Restriction.of(row, row.dot(point.beta()), row.dot(point.beta()), "a start");
                return new Found(
                        point,
                        model,
                        from.slack,
                        blocking.isEmpty()
                                ? List.of()
                                : List.of(pin.apply(blocking.get(0).row())));
            } else {
                blocking = model.edges().outOfRange();
                length *= NEARLY
                        * (model.edges().outOfRange().isEmpty()
                                ? 0.5
                                : model.edges().feasibleShare());
            }
        }
        return from;
    }

    private @Nullable Found attempt(Expansion opening, Descent descent, double margin, boolean last) {
        Projection projection = new Projection(problem.design().structure(), restrictions, Slack.NONE);
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Step step;
            try {
                step = projection.step(opening, strengths, descent);
            } catch (InfeasibleException conflict) {
                if (round == 0 || last) {
                    throw conflict;
                }
                return null;
            }
            Point point = opening.point().plus(1, step.change());
            WorkingModel model = Chords.pay(problem, law)
                    ? problem.likelihood().borrowingOpening(point.beta(), law)
                    : problem.likelihood().at(point.beta(), null, law, law.leastDamping(), 0);
            if (model.edges().outOfRange().isEmpty()) {
                return model.isFinite() ? new Found(point, model, step.after()) : null;
            }
            if (!projection.addAll(
                    model.edges().outOfRange().stream().map(outside -> inRange(problem, outside, margin)))) {
                return null;
            }
        }
        return null;
    }

    /** Returns the constraint that keeps a row in range, with a margin if it must keep from the edge. */
    static Restriction inRange(Problem problem, Edges.OutOfRange outside, double margin) {
        Law law = problem.likelihood().law();
        double edge = outside.side() > 0 ? law.least() : law.greatest();
        double bound = edge
                + (outside.excluded() && margin > 0
                        ? margin * (problem.likelihood().base().eta() - edge)
                        : outside.side() * outside.rest())
                - outside.offset();
        return Restriction.of(
                outside.row(),
                outside.side() > 0 ? bound : Double.NEGATIVE_INFINITY,
                outside.side() > 0 ? Double.POSITIVE_INFINITY : bound,
                "the mean reaches " + Spelling.exact(law.link().mean(edge)) + ", the edge of its range");
    }
}
