package org.shapefit.core.em;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.access.Accelerator;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Adds M × score to the update, where M approximates the difference between the inverse curvatures of the objective and
 * the surrogate. M is kept as its symmetric rank-one updates (Lange et al., 4.1 and 4.5), so a step costs O(p ×
 * updates).
 */
final class QuasiNewton implements Accelerator {
    private static final int MOST_UPDATES = 200;
    private static final int MOST_HALVINGS = 4;

    private final MonotoneMap map;
    private final List<RankOne> updates = new ArrayList<>();
    private @Nullable Visit last;
    private int failures;

    private record RankOne(double factor, double[] vector) {}

    private record Visit(double[] next, double[] score) {}

    QuasiNewton(MonotoneMap map) {
        this.map = map;
    }

    private double[] times(double[] v) {
        double[] product = new double[v.length];
        updates.forEach(
                update -> Vectors.addScaled(product, update.factor * Vectors.dot(update.vector, v), update.vector));
        return product;
    }

    @Override
    public void propose(double[] theta, double[] next, Judge judge) {
        double[] score = Derivatives.score(map, theta);
        if (updates.size() == MOST_UPDATES || failures > 2) {
            updates.clear();
            failures = 0;
        }
        if (last != null) {
            double[] change = Vectors.minus(last.score, score);
            double[] miss = Vectors.step(Vectors.minus(last.next, next), 1, times(change));
            double overlap = Vectors.dot(miss, change);
            if (Math.abs(overlap) > 1e-8 * SparseRow.of(miss).absoluteDot(change)) {
                updates.add(new RankOne(-1 / overlap, miss));
            }
        }
        last = new Visit(next, score);
        double[] extra = times(score);
        for (int k = 0; k <= MOST_HALVINGS && !updates.isEmpty(); k++) {
            if (judge.offer(Vectors.step(next, Math.scalb(1.0, -k), extra))) {
                failures = 0;
                return;
            }
        }
        failures++;
    }
}
