package org.shapefit.core.internal.parallel;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is made when it is first asked for, by one thread. What it was made from is then let go. */
public final class Lazy<T> implements Serializable {
    private static final long serialVersionUID = 1L;

    private transient @Nullable Supplier<Optional<T>> maker;
    private @Nullable T value;

    /** Takes the way to make the value, if there is to be one. */
    public Lazy(Supplier<Optional<T>> maker) {
        this.maker = maker;
    }

    /** Wraps a value that is known, or known to be absent. */
    public static <T> Lazy<T> of(@Nullable T value) {
        Lazy<T> known = new Lazy<>(() -> Optional.ofNullable(value));
        known.get();
        return known;
    }

    /** Returns the value. If making it fails, the next call tries again. */
    public synchronized @Nullable T get() {
        if (maker != null) {
            value = maker.get().orElse(null);
            maker = null;
        }
        return value;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        get();
        out.defaultWriteObject();
    }
}
