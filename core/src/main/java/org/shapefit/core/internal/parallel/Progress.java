package org.shapefit.core.internal.parallel;

import java.util.function.Consumer;
import java.util.function.Supplier;

/** Lets long work say what it is doing, to whoever is watching the thread that it runs on. */
public final class Progress {
    private static final ThreadLocal<Consumer<String>> WATCHER = ThreadLocal.withInitial(() -> stage -> {});

    private Progress() {}

    /** Does some work, and hands each of its stages to a watcher. */
    public static <T> T watched(Consumer<String> watcher, Supplier<T> work) {
        Consumer<String> outer = WATCHER.get();
        WATCHER.set(watcher);
        try {
            return work.get();
        } finally {
            WATCHER.set(outer);
        }
    }

    /** Does a part of some work, whose name goes before each of its stages. */
    public static <T> T within(String part, Supplier<T> work) {
        Consumer<String> outer = WATCHER.get();
        return watched(stage -> outer.accept(part + ", " + stage), work);
    }

    /** Says that a stage begins, in a few words for people. */
    public static void begin(String stage) {
        WATCHER.get().accept(stage);
    }
}
