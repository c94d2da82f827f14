package org.shapefit.glm.internal.design;

import java.util.BitSet;
import java.util.List;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.terms.TermContext;

/**
 * A wide unsmoothed curve: one coefficient for each of many rising values x, with a shape. A face of the shape's cone
 * is a set of <em>knots</em>, counted from the term's first column. A monotone curve steps up at its knots and is
 * pooled between them; a curve with a bend is straight between its knots, which include both ends.
 *
 * @param first the term's first column
 * @param conditions the shape, as constraints on the model's columns
 */
public record Chain(int term, int first, double[] x, Shape shape, List<Restriction> conditions) {
    /** With fewer rows than this to a value, the curve without its shape would follow the noise. */
    private static final int ROWS_PER_VALUE = 4;

    /**
     * Says whether an unsmoothed term of this size is estimable only through its shape. Errors and degrees of freedom
     * then take its knots as given, which is right for the other terms in large samples (Huang, 2002).
     */
    public static boolean needsShape(int values, long rows) {
        return values > Math.min(TermContext.MOST_COEFFICIENTS, Math.max(4, rows / ROWS_PER_VALUE));
    }

    boolean standsAt(List<Restriction> restrictions, int from) {
        return !conditions.isEmpty()
                && from + conditions.size() <= restrictions.size()
                && restrictions.get(from).equals(conditions.get(0))
                && restrictions.subList(from, from + conditions.size()).equals(conditions);
    }

    /** Returns the number of values. */
    public int size() {
        return x.length;
    }

    /** Says whether the shape restricts the curve's bends. */
    public boolean bends() {
        return shape.curvature() != 0;
    }

    /** Returns the knots of the flat or straight curve. */
    public BitSet fewestKnots() {
        BitSet knots = new BitSet();
        knots.set(0);
        knots.set(bends() ? size() - 1 : 0);
        return knots;
    }

    /** Returns the next knot after one, or the size if there is none. */
    public int after(BitSet knots, int knot) {
        int next = knots.nextSetBit(knot + 1);
        return next < 0 ? size() : next;
    }

    /** Adds the entries of the direction within a face that raises one knot by 1 and no other: a block, or a hat. */
    public void addDirection(BitSet knots, int knot, Compressed.Builder directions) {
        int before = knots.previousSetBit(knot - 1);
        int next = after(knots, knot);
        for (int k = before + 1; bends() && k < knot; k++) {
            directions.add(first + k, (x[k] - x[before]) / (x[knot] - x[before]));
        }
        directions.add(first + knot, 1);
        for (int k = knot + 1; k < next; k++) {
            directions.add(first + k, bends() ? (x[next] - x[k]) / (x[next] - x[knot]) : 1);
        }
    }

    /** Moves the coefficients between the knots on to the face. */
    public void putOnFace(BitSet knots, double[] beta) {
        for (int knot = 0; knot < size(); knot = after(knots, knot)) {
            int next = after(knots, knot);
            for (int k = knot + 1; k < next; k++) {
                beta[first + k] = beta[first + knot]
                        + (bends()
                                ? (beta[first + next] - beta[first + knot]) * ((x[k] - x[knot]) / (x[next] - x[knot]))
                                : 0);
            }
        }
    }

    /** Returns the reciprocal of the distance between two values, with x mapped to [0, 1]. */
    public double steepness(int from, int to) {
        return (x[size() - 1] - x[0]) / (x[to] - x[from]);
    }

    /** Says whether the shape has a condition at a knot; the ends of the range have none. */
    public boolean isInner(int knot) {
        return knot > 0 && !(bends() && knot == size() - 1);
    }

    /** Returns the row that must not be negative at an inner knot: its step or its bend. */
    public SparseRow condition(BitSet knots, int knot) {
        if (!bends()) {
            return new SparseRow(
                    new int[] {first + knot - 1, first + knot}, new double[] {-shape.direction(), shape.direction()});
        }
        int before = knots.previousSetBit(knot - 1);
        int next = after(knots, knot);
        double left = shape.curvature() * steepness(before, knot);
        double right = shape.curvature() * steepness(knot, next);
        return new SparseRow(
                new int[] {first + before, first + knot, first + next}, new double[] {left, -left - right, right});
    }

    /** Says whether the shape has both a bend and a direction, and so a condition on the slope at one end. */
    public boolean hasEndSlope() {
        return bends() && shape.direction() != 0;
    }

    /** Returns that condition's row. */
    public SparseRow endSlope(BitSet knots) {
        int from = shape.direction() == shape.curvature() ? 0 : knots.previousSetBit(size() - 2);
        int to = after(knots, from);
        double slope = shape.direction() * steepness(from, to);
        return new SparseRow(new int[] {first + from, first + to}, new double[] {-slope, slope});
    }
}
