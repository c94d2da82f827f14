package org.shapefit.glm.internal.spi;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Frame;

/**
 * What the errors of a fit allow for, beyond the family's own variance.
 *
 * @param robust whether any variance in each row was asked for
 * @param clusters the column whose values group rows that may be correlated
 */
public record Robustness(boolean robust, @Nullable String clusters) implements Serializable {
    /** The errors that the family implies. */
    public static final Robustness NONE = new Robustness(false, null);

    /** Says whether they come from the residuals' own sizes. */
    public boolean sandwich() {
        return robust || clusters != null;
    }

    /** Returns the rows of each cluster, in order of first appearance; without a column, each row is its own. */
    public int[][] groups(Frame rows) {
        if (clusters == null) {
            return IntStream.range(0, rows.size())
                    .mapToObj(row -> new int[] {row})
                    .toArray(int[][]::new);
        }
        int[][] groups = rows.groups(clusters);
        checkClusters(groups.length);
        return groups;
    }

    /** Refuses a column of clusters that has fewer than two values. */
    public void checkClusters(long count) {
        if (clusters != null && count < 2) {
            throw new IllegalArgumentException(
                    "clustered errors need at least two clusters, but " + Spelling.quote(clusters) + " has one value");
        }
    }

    /** Says what the errors are, as in "robust (HC3)". */
    public String description() {
        return clusters != null
                ? "clustered by " + Spelling.quote(clusters) + " (CR3)"
                : robust ? "robust (HC3)" : "model-based";
    }
}
