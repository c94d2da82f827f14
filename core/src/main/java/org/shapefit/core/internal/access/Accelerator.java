package org.shapefit.core.internal.access;

import java.util.function.BiFunction;
import org.shapefit.core.em.Acceleration;
import org.shapefit.core.em.MonotoneMap;

/** One run's way of proposing better points than a monotone map's own. */
@FunctionalInterface
public interface Accelerator {
    /** Opens {@link Acceleration} to the quadratic solvers. */
    Bridge<BiFunction<Acceleration, MonotoneMap, Accelerator>> BRIDGE = new Bridge<>(Acceleration.class);

    /** Offers points in place of {@code next}, the update of θ, until one is accepted or it gives up. */
    void propose(double[] theta, double[] next, Judge judge);

    /** Takes or refuses proposals. */
    @FunctionalInterface
    interface Judge {
        /** Says whether the point was taken. */
        boolean offer(double[] point);
    }
}
