package org.shapefit.glm.internal.likelihood;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.shapefit.core.internal.linalg.SparseRow;

/** The few rows of a pass that lie beyond an edge of the range of η, or so near one that they need care. Addable. */
public final class Edges implements Serializable {
    /** Each becomes a constraint, and the worst few usually bring the rest back into range. */
    private static final int MOST_OUTSIDE = 8;

    /** Each adds a variable to a step. */
    private static final int MOST_HEAVY = 100;

    private final List<OutOfRange> outside = new ArrayList<>();
    private final List<HeavyRow> heavy = new ArrayList<>();
    private double share = 1;

    /**
     * A row whose η has left its range.
     *
     * @param side 1 if it is below the range, −1 if above
     * @param excluded whether its response rules out even the edge
     * @param rest how near the edge it may come to rest; NaN if its deviance rises without bound there
     */
    public record OutOfRange(SparseRow row, double offset, int side, boolean excluded, double rest, double distance)
            implements Serializable {}

    /**
     * A row whose η is a small difference of large terms, next to an edge that its response rules out. Its weight would
     * swamp all others in X'WX, so most of it, and its score, are kept apart.
     *
     * @param side 1 if the edge is below it, −1 if above
     * @param distance from the edge
     * @param floor the least distance that the rounding of those terms can still tell from zero
     */
    public record HeavyRow(SparseRow row, double weight, double score, int side, double distance, double floor)
            implements Serializable {}

    /** Says whether a row this far out of range would be among the worst. */
    boolean wants(double distance) {
        return outside.size() < MOST_OUTSIDE || distance > outside.get(MOST_OUTSIDE - 1).distance;
    }

    void add(OutOfRange row) {
        if (outside.stream().noneMatch(known -> known.distance == row.distance)) {
            outside.add(row);
            outside.sort(Comparator.comparingDouble(OutOfRange::distance).reversed());
            outside.subList(Math.min(MOST_OUTSIDE, outside.size()), outside.size())
                    .clear();
        }
    }

    /** Keeps a heavy row, joined with any of the same predictors; beyond the limit it goes into the model. */
    void add(HeavyRow row, WorkingModel model) {
        for (int k = 0; k < heavy.size(); k++) {
            HeavyRow known = heavy.get(k);
            if (known.distance == row.distance
                    && Arrays.equals(known.row.index(), row.row.index())
                    && Arrays.equals(known.row.value(), row.row.value())) {
                double weight = known.weight + row.weight;
                heavy.set(k, new HeavyRow(row.row, weight, known.score + row.score, row.side, row.distance, row.floor));
                return;
            }
        }
        if (heavy.size() < MOST_HEAVY) {
            heavy.add(row);
        } else {
            model.products.addRow(row.row, row.weight, row.score);
        }
    }

    void add(Edges other, WorkingModel model) {
        other.outside.forEach(this::add);
        other.heavy.forEach(row -> add(row, model));
        limitShare(other.share);
    }

    void limitShare(double most) {
        share = Math.min(share, most);
    }

    /** Returns the rows that are furthest out of range. */
    public List<OutOfRange> outOfRange() {
        return outside;
    }

    /** Returns the rows kept apart. */
    public List<HeavyRow> heavy() {
        return heavy;
    }

    /** Returns the share of the step to this point at which a row first reaches an edge that it must keep from. */
    public double feasibleShare() {
        return share;
    }
}
