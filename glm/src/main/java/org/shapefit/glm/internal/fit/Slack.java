package org.shapefit.glm.internal.fit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Where the last step left each constraint. The distances from the bounds are carried along, since one computed from β
 * is only as exact as β, and what is rounding for a short slope can be the whole of a long one tied to it.
 *
 * @param multipliers not zero for the constraints that held the step back
 * @param above how far each row is above its lower bound
 * @param below how far it is below its upper bound
 * @param faces by term, for the chains, whose conditions are not among the rows
 */
public record Slack(double[] multipliers, double[] above, double[] below, Map<Integer, Face> faces) {
    /** Nothing is known yet. */
    static final Slack NONE = new Slack(new double[0], new double[0], new double[0], Map.of());

    /** A chain's knots, and whether its end slope held the step back. */
    public record Face(BitSet knots, boolean flatEnd) {}

    /** Returns the slack of the first rows alone, with the chains on some faces. */
    Slack first(int rows, Map<Integer, Face> others) {
        return new Slack(
                Arrays.copyOf(multipliers, rows), Arrays.copyOf(above, rows), Arrays.copyOf(below, rows), others);
    }

    /** Says whether a constraint held the step back. */
    boolean holds(int row) {
        return row < multipliers.length && multipliers[row] != 0;
    }

    /**
     * Returns a row's distance from a bound: the carried one if it agrees with the computed, and otherwise that, with
     * any rounding cleared. In a small step rounding would look like a real conflict.
     */
    static double distance(double[] carried, int row, double computed, double leeway) {
        if (row < carried.length && Math.abs(carried[row] - computed) <= leeway) {
            return Math.max(0, carried[row]);
        }
        return Math.abs(computed) <= leeway ? 0 : computed;
    }

    /** Returns the slack a share of the way from this to that at the end of a step. */
    Slack towards(Slack end, double share) {
        DoubleBinaryOperator between = (from, to) -> share == 1 || from == to ? to : from + share * (to - from);
        return new Slack(
                end.multipliers,
                Vectors.of(above.length, i -> between.applyAsDouble(above[i], end.above[i])),
                Vectors.of(below.length, i -> between.applyAsDouble(below[i], end.below[i])),
                end.faces);
    }
}
