package org.shapefit.core.internal.linalg;

/** The check that work fits in memory before it is begun. */
public final class Heap {
    private Heap() {}

    /** Refuses work that needs more doubles than the heap could hold. */
    public static void require(String what, double doubles, String wayRound) {
        double needed = doubles * Double.BYTES / (1 << 20);
        long limit = Runtime.getRuntime().maxMemory() >> 20;
        if (needed > limit) {
            throw new IllegalArgumentException(what + " needs about " + Math.round(needed)
                    + " MB, but the heap is limited to " + limit + " MB; raise it with -Xmx, or " + wayRound);
        }
    }
}
