package org.shapefit.isotonic.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/** A directed graph whose edges run from a lower node to a higher, stored by the lower end. */
public record Graph(int[] starts, int[] targets) implements UpperSets {
    /** Takes the edges as pairs (lower, higher) laid end to end. */
    public static Graph of(int size, int[] pairs) {
        int[] next = new int[size + 1];
        for (int e = 0; e < pairs.length; e += 2) {
            next[pairs[e] + 1]++;
        }
        for (int k = 1; k < next.length; k++) {
            next[k] += next[k - 1];
        }
        Graph graph = new Graph(next.clone(), new int[pairs.length / 2]);
        for (int e = 0; e < pairs.length; e += 2) {
            graph.targets[next[pairs[e]]++] = pairs[e + 1];
        }
        return graph;
    }

    @Override
    public int size() {
        return starts.length - 1;
    }

    /** Returns the nodes with each before all above it, or throws an error that names a cycle. */
    public int[] sorted() {
        int n = size();
        int[] order = new int[n];
        int[] next = Arrays.copyOf(starts, n);
        int[] path = new int[n];
        // 0 for a node not yet seen, its depth while it is on the path, and −1 once it is placed.
        int[] state = new int[n];
        for (int root = 0, placed = n; root < n; root++) {
            path[0] = root;
            for (int depth = state[root] == 0 ? 1 : 0; depth > 0; ) {
                int node = path[depth - 1];
                state[node] = depth;
                int above = next[node] < starts[node + 1] ? targets[next[node]++] : -1;
                if (above < 0) {
                    state[node] = -1;
                    order[--placed] = node;
                    depth--;
                } else if (state[above] > 0) {
                    List<Integer> cycle = IntStream.concat(
                                    Arrays.stream(path, state[above] - 1, depth), IntStream.of(above))
                            .boxed()
                            .toList();
                    throw new IllegalArgumentException(
                            "the order has a cycle: " + Spelling.list(cycle).replace(", ", " <= ")
                                    + "; to make nodes equal, merge them into one");
                } else if (state[above] == 0) {
                    path[depth++] = above;
                }
            }
        }
        return order;
    }

    /**
     * Gives each NaN node the midpoint between the greatest known value below it and the least above, which keeps the
     * order.
     */
    public double[] filled(double[] values) {
        java.util.DoubleSummaryStatistics known =
                Arrays.stream(values).filter(value -> !Double.isNaN(value)).summaryStatistics();
        double[] floor = Vectors.of(size(), i -> Double.isNaN(values[i]) ? known.getMin() : values[i]);
        double[] ceiling = Vectors.of(size(), i -> Double.isNaN(values[i]) ? known.getMax() : values[i]);
        int[] order = sorted();
        for (int k = 0; k < order.length; k++) {
            int low = order[k];
            int high = order[order.length - 1 - k];
            Arrays.stream(targets, starts[low], starts[low + 1])
                    .forEach(above -> floor[above] = Math.max(floor[above], floor[low]));
            Arrays.stream(targets, starts[high], starts[high + 1])
                    .forEach(above -> ceiling[high] = Math.min(ceiling[high], ceiling[above]));
        }
        return Vectors.of(size(), i -> floor[i] / 2 + ceiling[i] / 2);
    }

    @Override
    public BiFunction<int[], double[], boolean[]> finder() {
        int[] position = new int[size()];
        return (nodes, gains) -> {
            for (int k = 0; k < nodes.length; k++) {
                position[nodes[k]] = k + 1;
            }
            IntStream.Builder pairs = IntStream.builder();
            for (int k = 0; k < nodes.length; k++) {
                for (int e = starts[nodes[k]]; e < starts[nodes[k] + 1]; e++) {
                    if (position[targets[e]] > 0) {
                        pairs.add(k).add(position[targets[e]] - 1);
                    }
                }
            }
            for (int node : nodes) {
                position[node] = 0;
            }
            return new MinimumCut(pairs.build().toArray(), gains).upperSet();
        };
    }
}
