package org.shapefit.glm.internal.spi;

import java.io.Serializable;
import java.util.List;
import org.shapefit.core.internal.linalg.SparseRow;

/**
 * One linear constraint on a model's basis coefficients.
 *
 * @param text what it means when the constraint binds
 * @param from where along a curve it applies, or NaN
 */
public record Restriction(SparseRow row, double lower, double upper, String text, double from, double to)
        implements Serializable {
    /** Returns a constraint that has no place along a curve. */
    public static Restriction of(SparseRow row, double lower, double upper, String text) {
        return new Restriction(row, lower, upper, text, Double.NaN, Double.NaN);
    }

    /** Returns the constraint that a row is not negative. */
    public static Restriction nonNegative(SparseRow row, String text) {
        return of(row, 0, Double.POSITIVE_INFINITY, text);
    }

    /** Returns the rows of the equalities among some constraints. */
    public static List<SparseRow> equalities(List<Restriction> all) {
        return all.stream()
                .filter(Restriction::isEquality)
                .map(Restriction::row)
                .toList();
    }

    /** Says whether its bounds coincide. */
    public boolean isEquality() {
        return lower == upper;
    }

    /** Returns the same constraint with its columns moved right, and some words before what it says. */
    public Restriction placed(int first, String words) {
        return new Restriction(row.shifted(first), lower, upper, words + text, from, to);
    }
}
