package org.shapefit.glm.internal.fit;

import org.shapefit.glm.internal.system.Point;

/**
 * A Newton step.
 *
 * @param gain the objective's rate of fall along it, halved: about what the whole step should gain
 * @param repair what the step may cost for mending constraints that rounding had broken
 */
record Step(Point change, double gain, double repair, Slack before, Slack after) {
    /** Returns the slack after a share of the step. */
    Slack slack(double length) {
        return before.towards(after, length);
    }
}
