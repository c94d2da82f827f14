package org.shapefit.glm.internal.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.text.Spelling;

/**
 * One linear constraint on the coefficients of some bases.
 *
 * @param text what it means when the constraint binds
 * @param from where along a curve it applies, or NaN
 */
public record Restriction(SparseRow row, double lower, double upper, String text, double from, double to) {
    /** Returns a constraint that has no place along a curve. */
    public static Restriction of(SparseRow row, double lower, double upper, String text) {
        return new Restriction(row, lower, upper, text, Double.NaN, Double.NaN);
    }

    /** Returns the same constraint with its columns moved right. */
    public Restriction shifted(int first) {
        return new Restriction(
                new SparseRow(Arrays.stream(row.index()).map(j -> j + first).toArray(), row.value()),
                lower,
                upper,
                text,
                from,
                to);
    }

    /** Describes binding constraints, joining neighbours along a curve into stretches. */
    public static List<String> describe(List<Restriction> all, BitSet binding) {
        List<String> lines = new ArrayList<>();
        for (int i = binding.nextSetBit(0); i >= 0; i = binding.nextSetBit(i + 1)) {
            Restriction first = all.get(i);
            while (binding.get(i + 1) && all.get(i + 1).text.equals(first.text)) {
                i++;
            }
            double end = all.get(i).to;
            lines.add(first.text
                    + (Double.isNaN(end)
                            ? ""
                            : first.from == end
                                    ? " at " + Spelling.rounded(end)
                                    : " from " + Spelling.rounded(first.from) + " to " + Spelling.rounded(end)));
        }
        return lines.stream().distinct().toList();
    }
}
