package org.shapefit.core;

import java.util.Arrays;
import org.shapefit.core.internal.qp.Answer;
import org.shapefit.core.internal.text.Spelling;

/** The checked optimum of a {@link QuadraticProgram} or a {@link LeastSquares} problem. Immutable. */
public final class Solution {
    final Answer answer;
    private final double objective;
    private final int[] activeRows;

    Solution(Answer answer, double objective, int[] activeRows) {
        this.answer = answer;
        this.objective = objective;
        this.activeRows = activeRows;
    }

    /** Returns θ. If the minimiser is not unique, this is one of them. */
    public double[] parameters() {
        return answer.point().clone();
    }

    /**
     * Returns λ, one for each constraint row, with Qθ − c = A'λ: positive at a lower bound, negative at an upper, and
     * zero for a slack row. For least squares, Q = X'WX and c = X'Wy. A {@link ConvexSet} adds its own normal to the
     * right side.
     */
    public double[] multipliers() {
        return answer.multipliers().clone();
    }

    /** Returns ½θ'Qθ − c'θ for a quadratic program, and the weighted residual sum of squares for least squares. */
    public double objective() {
        return objective;
    }

    /** Returns the zero-based rows that are at a bound, in rising order. Some may have a zero multiplier. */
    public int[] activeRows() {
        return activeRows.clone();
    }

    /** Returns the number of steps that the solver took. */
    public int iterations() {
        return answer.iterations();
    }

    @Override
    public String toString() {
        return "objective " + Spelling.rounded(objective) + " at ["
                + Spelling.list(Arrays.stream(answer.point())
                        .mapToObj(Spelling::rounded)
                        .toList()) + "], with "
                + Spelling.count(activeRows.length, "active row");
    }
}
