package org.shapefit.core.internal.access;

import java.lang.invoke.MethodHandles;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Hands a package-private object to other packages. A public class gives it to the bridge while that class is being
 * initialised. The class is named by a literal, so the link survives shading and minimising.
 */
public final class Bridge<T> {
    private final Class<?> giver;
    private volatile @Nullable T given;

    /** Takes the public class whose static initialiser calls {@link #give}. */
    public Bridge(Class<?> giver) {
        this.giver = giver;
    }

    /** Keeps the object. */
    public void give(T object) {
        given = object;
    }

    /** Returns the object, initialising its giver if nothing has yet. */
    public T get() {
        if (given == null) {
            try {
                MethodHandles.publicLookup().ensureInitialized(giver);
            } catch (IllegalAccessException hidden) {
                throw new LinkageError(giver + " must be public", hidden);
            }
        }
        return Objects.requireNonNull(given);
    }
}
