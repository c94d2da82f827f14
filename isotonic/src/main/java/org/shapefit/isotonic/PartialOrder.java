package org.shapefit.isotonic;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.isotonic.internal.Dominance;
import org.shapefit.isotonic.internal.Graph;
import org.shapefit.isotonic.internal.UpperSets;

/**
 * An order on nodes numbered from 0, for {@link OrderedIsotonic}. Immutable. The factories throw
 * {@link IllegalArgumentException} for a node out of range.
 */
public final class PartialOrder {
    final Graph graph;
    final UpperSets upperSets;

    private PartialOrder(Graph graph, UpperSets upperSets) {
        this.graph = graph;
        this.upperSets = upperSets;
    }

    /**
     * Returns the order in which node {@code pair[0]} is at most node {@code pair[1]}, for each pair.
     *
     * @throws IllegalArgumentException if the pairs form a cycle, which the message lists
     */
    public static PartialOrder of(int size, int[][] pairs) {
        Checks.atLeast("size", size, 1);
        for (int k = 0; k < pairs.length; k++) {
            if (pairs[k].length != 2 || Arrays.stream(pairs[k]).anyMatch(node -> node < 0 || node >= size)) {
                throw new IllegalArgumentException("pairs[" + k + "] is " + Arrays.toString(pairs[k])
                        + ", but must be two nodes from 0 to " + (size - 1));
            }
        }
        Graph graph = Graph.of(
                size,
                Arrays.stream(pairs)
                        .filter(pair -> pair[0] != pair[1])
                        .flatMapToInt(Arrays::stream)
                        .toArray());
        graph.sorted();
        return new PartialOrder(graph, graph);
    }

    /** Returns the order in which every node is at least the root, as treatments are at least a control. */
    public static PartialOrder tree(int size, int root) {
        checkNode("root", root, size);
        return of(
                size,
                IntStream.range(0, size)
                        .mapToObj(node -> new int[] {root, node})
                        .toArray(int[][]::new));
    }

    /** Returns the order that rises from node 0 to the peak, and then falls. */
    public static PartialOrder umbrella(int size, int peak) {
        checkNode("peak", peak, size);
        return of(
                size,
                IntStream.range(0, size)
                        .mapToObj(node -> new int[] {node, node + Integer.signum(peak - node)})
                        .toArray(int[][]::new));
    }

    /** Returns the order that rises along every row and column of a grid; the cell (r, c) is node r × columns + c. */
    public static PartialOrder grid(int rows, int columns) {
        Checks.require(
                (long) Checks.atLeast("rows", rows, 1) * Checks.atLeast("columns", columns, 1) <= 1 << 28,
                "the grid has more than the limit of 2^28 cells");
        int size = rows * columns;
        IntStream.Builder pairs = IntStream.builder();
        for (int node = 0; node < size; node++) {
            if (node % columns > 0) {
                pairs.add(node - 1).add(node);
            }
            if (node >= columns) {
                pairs.add(node - columns).add(node);
            }
        }
        int[][] ranks = {
            IntStream.range(0, size).map(node -> node / columns).toArray(),
            IntStream.range(0, size).map(node -> node % columns).toArray()
        };
        return new PartialOrder(Graph.of(size, pairs.build().toArray()), Dominance.of(ranks));
    }

    private static void checkNode(String name, int node, int size) {
        Checks.require(node >= 0 && node < size, name + " is " + node + ", but must be from 0 to " + (size - 1));
    }

    /** Returns the number of nodes. */
    public int size() {
        return graph.size();
    }
}
