package org.shapefit.glm.internal.terms;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.splines.internal.Roughness;

/**
 * Some of a term's coefficients, which share penalties and constraints. All rows are on the term's own columns.
 *
 * @param columns the columns that are free to move
 * @param directions for each of those, how all the columns move with it
 * @param penalties on coefficients that no two of them share
 */
public record Block(int[] columns, SparseRow[] directions, List<Penalty> penalties, List<Restriction> restrictions) {
    /**
     * A roughness penalty.
     *
     * @param lambda the user's smoothing parameter, which may be 0, or NaN for an automatic one
     */
    public record Penalty(Roughness roughness, double lambda) {}

    /** Returns the block in which each of these columns moves alone. */
    static Block of(IntStream columns, List<Restriction> restrictions) {
        int[] free = columns.toArray();
        return new Block(free, SparseRow.rows(free.length, k -> SparseRow.unit(free[k])), List.of(), restrictions);
    }

    /** Returns the block with its columns moved right, and with some words before what its constraints say. */
    Block placed(int first, String words) {
        UnaryOperator<Roughness> moved = own -> new Roughness(SparseRow.shifted(own.root(), first), own.rank());
        return new Block(
                Arrays.stream(columns).map(column -> first + column).toArray(),
                SparseRow.shifted(directions, first),
                Lists.map(penalties, own -> new Penalty(moved.apply(own.roughness), own.lambda)),
                Lists.map(restrictions, own -> own.placed(first, words)));
    }

    /** Returns the block of a spline, with the penalty that a smoothing parameter asks for. */
    static Block ofSpline(
            int[] columns,
            SparseRow[] directions,
            Function<Roughness.Scale, Roughness> roughness,
            double lambda,
            List<Restriction> restrictions) {
        // A given λ multiplies the integral that the manual defines; an automatic one is free to weight it.
        Roughness own = roughness.apply(Double.isNaN(lambda) ? Roughness.Scale.LOCAL : Roughness.Scale.EVEN);
        return new Block(
                columns, directions, own.rank() == 0 ? List.of() : List.of(new Penalty(own, lambda)), restrictions);
    }
}
