package org.shapefit.models;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Directed links among some items, and what can be reached along them. */
final class Links {
    private final List<List<Integer>> onward;

    Links(int items) {
        onward = Stream.<List<Integer>>generate(ArrayList::new).limit(items).toList();
    }

    void add(int from, int to) {
        onward.get(from).add(to);
    }

    void addBoth(int one, int other) {
        add(one, other);
        add(other, one);
    }

    /** Returns the items that no path from these reaches. */
    int[] beyond(IntStream origins) {
        BitSet reached = new BitSet();
        Deque<Integer> open = new ArrayDeque<>();
        IntConsumer visit = item -> {
            if (!reached.get(item)) {
                reached.set(item);
                open.add(item);
            }
        };
        origins.forEach(visit);
        while (!open.isEmpty()) {
            onward.get(open.remove()).forEach(visit::accept);
        }
        return IntStream.range(0, onward.size())
                .filter(item -> !reached.get(item))
                .toArray();
    }
}
