package org.shapefit.core.em;

import java.util.List;
import java.util.function.BiFunction;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * An EM algorithm whose M-step is several conditional ones, each over some parameters with the others held (Meng and
 * Rubin, 1993). It is a map like any other, so {@link Em} accelerates and restricts it. A step may instead maximise the
 * objective itself (ECME), if it comes after all those that use the E-step.
 *
 * @param <E> what the E-step finds, such as expected sufficient statistics
 */
public interface Ecm<E> extends MonotoneMap {
    /** Does the E-step. */
    E expect(double[] theta);

    /**
     * Returns the conditional steps, in order. Each takes the E-step's result and the latest point, and returns the
     * next. Together they must be able to move in every direction.
     */
    List<BiFunction<E, double[], double[]>> conditionalSteps();

    /** Says whether the E-step is done again before each conditional step; by default it is done once. */
    default boolean isMulticycle() {
        return false;
    }

    /** Returns the point after one round of steps, or after the first that leaves the domain. */
    @Override
    default double[] update(double[] theta) {
        List<BiFunction<E, double[], double[]>> steps = conditionalSteps();
        Checks.atLeast("the number of conditional steps", steps.size(), 1);
        double[] point = theta;
        E expected = expect(point.clone());
        for (int k = 0; k < steps.size() && Double.isFinite(Vectors.largest(point)) && isInDomain(point); k++) {
            if (k > 0 && isMulticycle()) {
                expected = expect(point.clone());
            }
            point = Checks.length(
                    "the result of conditional step " + k, steps.get(k).apply(expected, point.clone()), theta.length);
        }
        return point;
    }
}
