package org.shapefit.core.internal;

import org.shapefit.core.em.Acceleration;
import org.shapefit.core.em.MonotoneMap;

/** One run's way of proposing better points than a monotone map's own. */
@FunctionalInterface
public interface Accelerator {
    /** Opens {@link Acceleration} to the quadratic solvers. */
    Factory FACTORY = Bridges.load(Factory.class, "org.shapefit.core.em.PackageAccess");

    /** Offers points in place of {@code next}, the update of θ, until one is accepted or it gives up. */
    void propose(double[] theta, double[] next, Judge judge);

    /** Takes or refuses proposals. */
    @FunctionalInterface
    interface Judge {
        /** Says whether the point was taken. */
        boolean offer(double[] point);
    }

    /** Makes accelerators. */
    interface Factory {
        /** Returns a fresh one. */
        Accelerator on(Acceleration acceleration, MonotoneMap map);
    }
}
