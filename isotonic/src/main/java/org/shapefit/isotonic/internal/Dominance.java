package org.shapefit.isotonic.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * Builds the componentwise order on distinct points. Beyond two coordinates it is a graph with extra, weightless nodes,
 * found by halving each coordinate in turn (Stout, 2015): O(n log^(d−1) n) edges where the plain graph has O(n²).
 */
public final class Dominance {
    /** Groups with at most this many pairs for each member are compared pair by pair. */
    private static final int DIRECT = 6;

    private final int[][] ranks;
    private final IntStream.Builder pairs = IntStream.builder();
    private int nodes;
    private long edges;

    private Dominance(int[][] ranks) {
        this.ranks = ranks;
        nodes = ranks[0].length;
    }

    /** Takes each coordinate's ranks for distinct points in lexical order; the points are the first nodes. */
    public static UpperSets of(int[][] ranks) {
        int[] last = ranks[ranks.length - 1];
        if (ranks.length <= 2) {
            return new Staircase(last, Arrays.stream(last).max().orElseThrow() + 1);
        }
        Dominance builder = new Dominance(ranks);
        int[] all = IntStream.range(0, last.length).toArray();
        builder.link(all, all, 0);
        return Graph.of(builder.nodes, builder.pairs.build().toArray());
    }

    /**
     * Joins each of the lows to each of the highs that dominates it, given that the earlier coordinates agree with
     * that.
     */
    private void link(int[] lows, int[] highs, int coordinate) {
        if ((long) lows.length * highs.length <= (long) DIRECT * (lows.length + highs.length)) {
            for (int low : lows) {
                for (int high : highs) {
                    if (low != high && isBelow(low, high, coordinate)) {
                        edge(low, high);
                    }
                }
            }
            return;
        }
        int[] rank = ranks[coordinate];
        int[] values = IntStream.concat(Arrays.stream(lows), Arrays.stream(highs))
                .map(node -> rank[node])
                .sorted()
                .toArray();
        if (coordinate == ranks.length - 1) {
            chain(lows, highs, rank, Arrays.stream(values).distinct().toArray());
        } else if (values[0] == values[values.length - 1]) {
            link(lows, highs, coordinate + 1);
        } else {
            int cut = Math.max(values[0] + 1, values[values.length / 2]);
            int[] lowsBefore =
                    Arrays.stream(lows).filter(node -> rank[node] < cut).toArray();
            int[] highsAfter =
                    Arrays.stream(highs).filter(node -> rank[node] >= cut).toArray();
            link(
                    lowsBefore,
                    Arrays.stream(highs).filter(node -> rank[node] < cut).toArray(),
                    coordinate);
            link(Arrays.stream(lows).filter(node -> rank[node] >= cut).toArray(), highsAfter, coordinate);
            link(lowsBefore, highsAfter, coordinate + 1);
        }
    }

    private boolean isBelow(int low, int high, int from) {
        for (int c = from; c < ranks.length; c++) {
            if (ranks[c][low] > ranks[c][high]) {
                return false;
            }
        }
        return true;
    }

    /** In the last coordinate, a chain of new nodes carries the order; a new link begins where a low follows a high. */
    private void chain(int[] lows, int[] highs, int[] rank, int[] values) {
        Graph entering = Graph.of(
                values.length,
                Arrays.stream(lows)
                        .flatMap(node -> IntStream.of(Arrays.binarySearch(values, rank[node]), node))
                        .toArray());
        Graph leaving = Graph.of(
                values.length,
                Arrays.stream(highs)
                        .flatMap(node -> IntStream.of(Arrays.binarySearch(values, rank[node]), node))
                        .toArray());
        int link = -1;
        boolean left = true;
        for (int v = 0; v < values.length; v++) {
            for (int e = entering.starts()[v]; e < entering.starts()[v + 1]; e++) {
                if (left && link >= 0) {
                    edge(link, nodes);
                }
                link = left ? nodes++ : link;
                left = false;
                edge(entering.targets()[e], link);
            }
            for (int e = leaving.starts()[v]; link >= 0 && e < leaving.starts()[v + 1]; e++) {
                edge(link, leaving.targets()[e]);
                left = true;
            }
        }
    }

    private void edge(int low, int high) {
        pairs.add(low).add(high);
        if (++edges % (1 << 20) == 0) {
            Parallel.checkInterrupt();
            Heap.require(
                    "the order on " + ranks.length + " predictors",
                    12.0 * edges,
                    "round the predictors so that fewer points are distinct");
        }
    }
}
