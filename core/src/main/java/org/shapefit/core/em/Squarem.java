package org.shapefit.core.em;

import org.shapefit.core.internal.access.Accelerator;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Extrapolates along the parabola through two updates, by a length whose cap grows while it succeeds, and updates once
 * more.
 */
final class Squarem implements Accelerator {
    private final MonotoneMap map;
    private double cap = 1;

    Squarem(MonotoneMap map) {
        this.map = map;
    }

    @Override
    public void propose(double[] theta, double[] next, Judge judge) {
        double[] second = Checks.length("the update", map.update(next.clone()), theta.length);
        double[] move = Vectors.minus(next, theta);
        double[] turn = Vectors.minus(Vectors.minus(second, next), move);
        // Each parameter is measured against its own size, so that units do not choose the length.
        double[] units = Vectors.of(
                theta.length,
                j -> 1
                        / (Math.abs(theta[j])
                                + Math.abs(next[j])
                                + 1e3 * Math.abs(move[j])
                                + 1e-3 * Vectors.largest(next)
                                + Double.MIN_NORMAL));
        double length =
                Math.min(cap, Vectors.norm(Vectors.product(move, units)) / Vectors.norm(Vectors.product(turn, units)));
        boolean capped = length == cap;
        for (int trial = 0; trial < 4 && length > 1; trial++) {
            double[] far = Vectors.step(Vectors.step(theta, 2 * length, move), length * length, turn);
            if (Double.isFinite(Vectors.largest(far)) && map.isInDomain(far) && judge.offer(map.update(far))) {
                cap *= capped && trial == 0 ? 4 : 1;
                return;
            }
            cap = Math.max(1, Math.min(cap, length) / (trial == 0 ? 1 : 2));
            length = (length + 1) / 3;
        }
        cap = Math.max(2, cap);
        judge.offer(second);
    }
}
