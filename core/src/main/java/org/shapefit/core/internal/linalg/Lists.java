package org.shapefit.core.internal.linalg;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Unmodifiable lists made from others, as {@link Vectors} makes arrays. */
public final class Lists {
    private Lists() {}

    /** Returns a function's values at 0, 1 and so on. */
    public static <T> List<T> of(int size, IntFunction<? extends T> entry) {
        return IntStream.range(0, size).<T>mapToObj(entry).toList();
    }

    /** Returns a function of each item. */
    public static <S, T> List<T> map(Collection<S> items, Function<? super S, ? extends T> function) {
        return items.stream().<T>map(function).toList();
    }

    /** Returns the items that pass a test. */
    public static <T> List<T> filter(Collection<T> items, Predicate<? super T> kept) {
        return items.stream().filter(kept).toList();
    }

    /** Returns some items followed by others. */
    public static <T> List<T> concat(Collection<? extends T> first, Collection<? extends T> second) {
        return Stream.<T>concat(first.stream(), second.stream()).toList();
    }

    /** Returns the same without repeats. */
    public static <T> List<T> union(Collection<? extends T> first, Collection<? extends T> second) {
        return List.copyOf(new LinkedHashSet<T>(concat(first, second)));
    }
}
