package org.shapefit.isotonic.internal;

import java.util.Arrays;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * The upper set of greatest gain, as a minimum cut (Picard, 1976). Gains flow up edges of endless capacity towards
 * losses, by first-in first-out push–relabel with global relabelling; the nodes that then reach no loss are the set.
 */
final class MinimumCut {
    private final int n;
    private final int[] starts;
    private final int[] heads;
    private final int[] reverse;
    private final double[] capacity;
    /** Positive for gain not yet placed, negative for loss not yet met. */
    private final double[] excess;

    private final int[] label;
    private final int[] current;
    /** The nodes with gain to place, as a ring. */
    private final int[] active;

    private int head;
    private int waiting;

    MinimumCut(int[] pairs, double[] gains) {
        n = gains.length;
        excess = gains.clone();
        starts = new int[n + 1];
        for (int node : pairs) {
            starts[node + 1]++;
        }
        for (int v = 0; v < n; v++) {
            starts[v + 1] += starts[v];
        }
        heads = new int[pairs.length];
        reverse = new int[pairs.length];
        capacity = new double[pairs.length];
        current = Arrays.copyOf(starts, n);
        for (int e = 0; e < pairs.length; e += 2) {
            int up = current[pairs[e]]++;
            int down = current[pairs[e + 1]]++;
            heads[up] = pairs[e + 1];
            heads[down] = pairs[e];
            reverse[up] = down;
            reverse[down] = up;
            capacity[up] = Double.POSITIVE_INFINITY;
        }
        label = new int[n];
        active = new int[n];
    }

    boolean[] upperSet() {
        for (relabelAll(); waiting > 0; relabelAll()) {
            for (long work = 0; waiting > 0 && work <= (n + heads.length) / 2; ) {
                int node = active[head];
                head = head + 1 == n ? 0 : head + 1;
                waiting--;
                work += discharge(node);
            }
        }
        boolean[] upper = new boolean[n];
        for (int v = 0; v < n; v++) {
            upper[v] = label[v] == n;
        }
        return upper;
    }

    /** Sets each label to the distance to the nearest unmet loss, or n, and lists the active nodes afresh. */
    private void relabelAll() {
        Parallel.checkInterrupt();
        int[] queue = current;
        int size = 0;
        for (int v = 0; v < n; v++) {
            label[v] = excess[v] < 0 ? 0 : n;
            if (excess[v] < 0) {
                queue[size++] = v;
            }
        }

        for (int k = 0; k < size; k++) {
            int node = queue[k];

            for (int e = starts[node]; e < starts[node + 1]; e++) {
                if (label[heads[e]] == n && capacity[reverse[e]] > 0) {
                    label[heads[e]] = label[node] + 1;
                    queue[size++] = heads[e];
                }
            }
        }
        // The farthest go first, so that gains gather on the way.
        waiting = 0;
        for (int k = size - 1; k >= 0; k--) {
            if (excess[queue[k]] > 0) {
                activate(queue[k]);
            }
        }
        System.arraycopy(starts, 0, current, 0, n);
    }

    private void activate(int node) {
        int tail = head + waiting++;
        active[tail < n ? tail : tail - n] = node;
    }

    /** Pushes a node's gain away, and returns the work spent on relabelling. */
    private int discharge(int node) {
        int work = 0;
        while (excess[node] > 0 && label[node] < n) {
            int e = current[node];
            if (e == starts[node + 1]) {
                int least = n - 1;
                for (int k = starts[node]; k < e; k++) {
                    least = capacity[k] > 0 ? Math.min(least, label[heads[k]]) : least;
                }
                label[node] = least + 1;
                current[node] = starts[node];
                work += 1 + e - starts[node];
            } else if (capacity[e] > 0 && label[heads[e]] < label[node]) {
                int next = heads[e];
                double amount = Math.min(excess[node], capacity[e]);
                boolean idle = excess[next] <= 0;
                capacity[e] -= amount;
                capacity[reverse[e]] += amount;
                excess[node] -= amount;
                excess[next] += amount;
                if (idle && excess[next] > 0) {
                    activate(next);
                }
            } else {
                current[node]++;
            }
        }
        return work;
    }
}
