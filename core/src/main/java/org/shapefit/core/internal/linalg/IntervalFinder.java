package org.shapefit.core.internal.linalg;

import java.io.Serializable;

/** Finds a point's place among rising breaks, through an even grid that narrows the search to about one step. */
public final class IntervalFinder implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final int CELLS_PER_BREAK = 16;

    private final double[] breaks;
    private final double scale;
    /** How many breaks lie in the cells before each one. */
    private final int[] before;

    /** Prepares for about this many searches; the breaks are shared. */
    public IntervalFinder(double[] breaks, int searches) {
        this.breaks = breaks;
        int cells = searches < breaks.length / 8
                ? 1
                : (int) Math.min(Math.max(1 << 16, breaks.length), (long) CELLS_PER_BREAK * breaks.length);
        double even = (cells - 1) / (breaks[breaks.length - 1] - breaks[0]);
        scale = Double.isFinite(even) ? even : 0;
        before = new int[cells + 1];
        for (int k = 0; cells > 1 && k < breaks.length; k++) {
            before[cell(breaks[k]) + 1]++;
        }
        for (int c = 1; c < cells; c++) {
            before[c] += before[c - 1];
        }
        before[cells] = breaks.length;
    }

    private int cell(double x) {
        return Math.max(0, Math.min(before.length - 2, (int) ((x - breaks[0]) * scale)));
    }

    /** Returns the last index whose break is at most x, or −1. */
    public int floorIndex(double x) {
        int cell = cell(x);
        int low = before[cell];
        int high = before[cell + 1];
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (breaks[middle] <= x) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low - 1;
    }
}
