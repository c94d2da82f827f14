package org.shapefit.glm.internal.spi;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Where a fit departs from what a plain band assumes: estimable values, smooth curves and normal errors.
 *
 * @param aliased a row for each coefficient, and a column for each direction along which neither the data, a penalty
 *     nor an equality holds them, scaled to a largest entry of 1; null if there is no such direction
 * @param jumps those that the residuals show
 * @param errors the errors' law, if the fit is by least squares and they are plainly not normal
 */
public record Departures(
        @Nullable Compressed aliased,
        List<Jump> jumps,
        @Nullable ErrorQuantiles errors) implements Serializable {
    /**
     * A column counts as aliased if up to 3 × 10⁻⁷ of its length lies outside the others' span, so a fitted row may
     * move by some multiple of that along an aliased direction. A row that moves by more than this is not estimable.
     */
    private static final double ESTIMABLE = 1e-5;

    /**
     * A place where a curve jumps.
     *
     * @param column the first of the curve's columns among the model's
     * @param at the value of the curve's variable
     */
    public record Jump(int column, double at) implements Serializable {}

    /** Says whether the data determine a linear function of β. */
    public boolean isEstimable(SparseRow row) {
        return aliased == null
                || Vectors.largest(aliased.combine(row).value())
                        <= ESTIMABLE * Math.max(1, Vectors.largest(row.value()));
    }

    /** Returns it for other coefficients, each a combination of these. */
    Departures combined(SparseRow[] rows) {
        List<Jump> moved = Lists.map(jumps, jump -> new Jump(place(rows, jump.column), jump.at));
        return aliased == null
                ? new Departures(null, moved, errors)
                : new Departures(
                        Compressed.of(
                                Arrays.stream(rows).map(aliased::combine).toArray(SparseRow[]::new), aliased.columns()),
                        moved,
                        errors);
    }

    /** Returns the first of some combinations that involves a column. */
    private static int place(SparseRow[] rows, int column) {
        return Vectors.which(rows.length, j -> rows[j].get(column) != 0)[0];
    }
}
