package org.shapefit.glm.internal.fit;

import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.system.Problem;

/**
 * Says when a pass may borrow X'WX from an earlier one. On wide rows that matrix is nearly all the cost of a pass.
 * Steps with an old one and an exact score (the chord method) reach the same point, and near it almost as fast as
 * Newton's.
 *
 * <p>So a fit comes near on the opening model's matrix, sums its own once, and ends on that. Where the steps do not
 * shrink quickly, as under separation, it goes back to Newton's.
 */
final class Chords {
    /** With fewer entries in a row, X'WX costs less than the extra passes do. */
    private static final int LEAST_WIDTH = 24;

    /** With fewer observations, a pass costs less than the step that follows it. */
    private static final int LEAST_COUNT = 10_000;

    /** After a step of this root mean square in η, the weights are within a few percent of their last values. */
    private static final double SHORT = 0.1;

    /** A step that is over this share of the last one calls for a new matrix. */
    private static final double SLOW = 0.5;

    /** After this many such calls, every pass sums its own. */
    private static final int MOST_SLOW = 3;

    private int slow;
    private double lastLength = Double.POSITIVE_INFINITY;

    /**
     * Says whether borrowing pays. It does not where an edge, a corner or an integral makes the weights change
     * abruptly.
     */
    static boolean pay(Problem problem, Law law) {
        return law.hasUnitlessLink()
                && !problem.shrinkage().isInWorkingModel()
                && !law.isPartial()
                && !law.isBounded()
                && law.ownNames().isEmpty()
                && problem.design().structure().isDense()
                && problem.likelihood().count() >= LEAST_COUNT
                && problem.design().predictor().width() >= LEAST_WIDTH;
    }

    /**
     * Says whether the pass after a step from some model may borrow that model's matrix.
     *
     * @param length a bound on the step's move in any row
     * @param size the root mean square of its moves
     * @param choosing whether the smoothing is to be chosen afresh after it
     */
    boolean borrows(WorkingModel model, double length, double size, boolean choosing) {
        boolean slowed = model.lag() > 0 && length > SLOW * lastLength;
        lastLength = length;
        slow += slowed ? 1 : 0;
        return !slowed
                && slow < MOST_SLOW
                && (Double.isInfinite(model.lag()) ? size > SHORT : size < SHORT && !choosing);
    }

    /** Notes that a step failed, after which no pass borrows. */
    void stop() {
        slow = MOST_SLOW;
    }
}
