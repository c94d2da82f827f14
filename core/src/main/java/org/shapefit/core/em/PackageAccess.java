package org.shapefit.core.em;

import org.shapefit.core.internal.Accelerator;

/** The implementation of {@link Accelerator.Factory}, which is found by name. */
final class PackageAccess implements Accelerator.Factory {
    @Override
    public Accelerator on(Acceleration acceleration, MonotoneMap map) {
        return acceleration.on(map);
    }
}
