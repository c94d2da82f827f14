package org.shapefit.isotonic.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * One round of convex regression: decides which nodes of a grid are hinges. The rows enter only through their sums
 * against the grid's hat functions, so each trial is a tridiagonal solve in O(nodes).
 */
final class HingeGrid {
    /** A hinge that sags below its neighbours' chord by less than this, in responses scaled to ±1, is rounding. */
    private static final double STRAIGHT = 4e-16;

    private final double[] x;
    private final double[] start;
    private final double[] ownWeight;
    private final boolean flatStart;

    /** For each segment: Σ w φ φ' over its two hat functions (left-left, left-right, right-right). */
    private final double[] leftLeft;

    private final double[] leftRight;
    private final double[] rightRight;
    /** For each segment: Σ w r φ. */
    private final double[] leftPull;

    private final double[] rightPull;
    /** The same for each node, its own row included. */
    private final double[] diagonal;

    private final double[] pull;
    private boolean[] kept;

    /** Takes the nodes, the present fit and the weight of the row at each; the first segment may have to rise. */
    HingeGrid(double[] x, double[] start, double[] ownWeight, boolean flatStart) {
        int m = x.length;
        this.x = x;
        this.start = start;
        this.ownWeight = ownWeight;
        this.flatStart = flatStart;
        leftLeft = new double[m];
        leftRight = new double[m];
        rightRight = new double[m];
        leftPull = new double[m];
        rightPull = new double[m];
        diagonal = new double[m];
        pull = new double[m];
        kept = new boolean[m];
    }

    void setSegment(int s, double ll, double lr, double rr, double toLeft, double toRight) {
        leftLeft[s] = ll;
        leftRight[s] = lr;
        rightRight[s + 1] = rr;
        leftPull[s] = toLeft;
        rightPull[s + 1] = toRight;
    }

    /** Completes the sums with the rows at the nodes themselves. */
    void addKnotRows(double[] residuals) {
        for (int k = 0; k < x.length; k++) {
            diagonal[k] = ownWeight[k] + leftLeft[k] + rightRight[k];
            pull[k] = ownWeight[k] * residuals[k] + leftPull[k] + rightPull[k];
        }
    }

    boolean keeps(int node) {
        return kept[node];
    }

    /**
     * Returns the change in the fit at each node. Dropping every wrong hinge at once is quick on a large grid, but is
     * kept only if the loss falls; Lawson and Hanson's step back to the first hinge that straightens always lowers it.
     *
     * @param fresh the nodes at which the present fit does not bend
     * @param level whether the first node is not offered as a hinge
     */
    double[] solve(boolean[] fresh, boolean level, int rows) {
        Arrays.fill(kept, true);
        kept[0] = !level;
        boolean hasty = (long) x.length * x.length > 4L * rows;
        boolean[] safe = null;
        double[] current = new double[x.length];
        boolean moved = false;
        while (true) {
            Parallel.checkInterrupt();
            int[] nodes = IntStream.range(0, x.length).filter(k -> kept[k]).toArray();
            double[] trial = best(nodes);
            double[] sags = sags(nodes, trial);
            int[] wrong = IntStream.range(0, nodes.length)
                    .filter(k -> sags[k] <= STRAIGHT)
                    .toArray();
            if (wrong.length == 0) {
                if (safe == null || gain(trial) > 0) {
                    return trial;
                }
                kept = safe;
                safe = null;
                hasty = false;
                continue;
            }
            int[] stillborn = moved
                    ? new int[0]
                    : Arrays.stream(wrong).filter(k -> fresh[nodes[k]]).toArray();
            if (stillborn.length > 0 && safe == null) {
                drop(nodes, stillborn);
            } else if (hasty) {
                safe = safe == null ? kept.clone() : safe;
                drop(nodes, wrong);
            } else {
                stepBack(nodes, current, trial, sags, wrong);
                moved = true;
            }
        }
    }

    private void drop(int[] nodes, int[] positions) {
        for (int k : positions) {
            kept[nodes[k]] = false;
        }
    }

    /** Moves the current change towards the trial until a hinge straightens, and drops that hinge. */
    private void stepBack(int[] nodes, double[] current, double[] trial, double[] sags, int[] wrong) {
        double[] before = sags(nodes, current);
        double[] lengths = Vectors.of(wrong.length, i -> {
            int k = wrong[i];
            return before[k] <= STRAIGHT ? 0 : Math.min(1, before[k] / (before[k] - sags[k]));
        });
        double length = Arrays.stream(lengths).min().orElseThrow();
        Vectors.addScaled(current, length, Vectors.minus(trial, current));
        drop(
                nodes,
                IntStream.range(0, wrong.length)
                        .filter(i -> lengths[i] == length)
                        .map(i -> wrong[i])
                        .toArray());
    }

    /** Returns how far the changed fit lies below the chord at each kept node; infinite where it is unconstrained. */
    private double[] sags(int[] nodes, double[] change) {
        double[] sags = Vectors.filled(nodes.length, Double.POSITIVE_INFINITY);
        for (int k = flatStart ? 0 : 1; k < nodes.length - 1; k++) {
            int node = nodes[k];
            int next = nodes[k + 1];
            sags[k] = (start[next] - start[node]) + (change[next] - change[node]);
            if (k > 0) {
                int previous = nodes[k - 1];
                double fall = (start[previous] - start[node]) + (change[previous] - change[node]);
                sags[k] = (sags[k] * (x[node] - x[previous]) + fall * (x[next] - x[node])) / (x[next] - x[previous]);
            }
        }
        return sags;
    }

    /** Returns the fall in the loss that a change brings. */
    private double gain(double[] change) {
        return Vectors.dot(change, Vectors.step(pull, 1, remaining(change)));
    }

    /** Returns each node's pull after a change. */
    private double[] remaining(double[] change) {
        double[] left = new double[x.length];
        for (int k = 0; k < x.length; k++) {
            left[k] = pull[k]
                    - diagonal[k] * change[k]
                    - (k > 0 ? leftRight[k - 1] * change[k - 1] : 0)
                    - (k + 1 < x.length ? leftRight[k] * change[k + 1] : 0);
        }
        return left;
    }

    /** Returns the change that gives the least-squares fit with bends at these nodes alone. */
    private double[] best(int[] nodes) {
        int m = x.length;
        int size = nodes.length;
        // Node k is (1 − share[k]) of kept node owner[k] and share[k] of the next.
        int[] owner = new int[m];
        double[] share = new double[m];
        double[] change = new double[m];
        for (int k = 0, c = 0; k < m; k++) {
            c += c + 1 < size && k == nodes[c + 1] ? 1 : 0;
            int node = nodes[c];
            owner[k] = c;
            change[k] = start[node] - start[k];
            if (k > node) {
                share[k] = (x[k] - x[node]) / (x[nodes[c + 1]] - x[node]);
                change[k] += share[k] * (start[nodes[c + 1]] - start[node]);
            }
        }
        double[] left = remaining(change);
        double[] pivots = new double[size + 1];
        double[] links = new double[size + 1];
        double[] step = new double[size + 1];
        for (int k = 0; k < m; k++) {
            int c = owner[k];
            double t = share[k];
            double u = k + 1 == m ? 0 : owner[k + 1] > c ? 1 : share[k + 1];
            pivots[c] += (1 - t) * (diagonal[k] * (1 - t) + 2 * leftRight[k] * (1 - u));
            pivots[c + 1] += t * (diagonal[k] * t + 2 * leftRight[k] * u);
            links[c] += diagonal[k] * t * (1 - t) + leftRight[k] * ((1 - t) * u + t * (1 - u));
            step[c] += (1 - t) * left[k];
            step[c + 1] += t * left[k];
        }
        for (int c = 1; c < size; c++) {
            double ratio = links[c - 1] / pivots[c - 1];
            // A pivot is at least the weight of the node's own row, whatever rounding says.
            pivots[c] = Math.max(
                    pivots[c] - ratio * links[c - 1], Math.max(ownWeight[nodes[c]], Vectors.EPSILON * pivots[c]));
            step[c] -= ratio * step[c - 1];
        }
        for (int c = size - 1; c >= 0; c--) {
            step[c] = (step[c] - links[c] * step[c + 1]) / pivots[c];
        }
        for (int k = 0; k < m; k++) {
            change[k] += (1 - share[k]) * step[owner[k]] + share[k] * step[owner[k] + 1];
        }
        return change;
    }
}
