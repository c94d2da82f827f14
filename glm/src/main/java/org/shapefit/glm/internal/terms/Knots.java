package org.shapefit.glm.internal.terms;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.splines.internal.SplineSpace;

/**
 * Chooses a term's spline space from its options and from the distinct values of its variable, never from the response.
 */
final class Knots {
    /** Diagonalising a penalty costs the cube of this. */
    static final int MOST_PENALISED = 1000;

    private static final int DEFAULT_DEGREE = 3;

    private Knots() {}

    /**
     * Uses the given knots, or else quantiles of the distinct values, of which there are at least two. A penalty pins
     * down a basis larger than the data; without one, the basis shrinks to fit.
     */
    static SplineSpace space(
            OptionSpec term, Rows.Distinct x, @Nullable List<?> given, int defaultSize, TermContext context) {
        TermOptions options = term.options();
        boolean penalised = !options.is("lambda", 0.0);
        double asked = options.number("k", defaultSize);
        int degree = (int) options.number("degree", Math.min(DEFAULT_DEGREE, asked - 1));
        double[] ends = x.quantiles(2);
        double[] interior;
        if (given != null) {
            interior = given.stream().mapToDouble(knot -> (Double) knot).toArray();
            checkSize(term, interior.length + degree + 1.0, penalised);
        } else {
            double size = options.is("knots", TermOptions.ALL)
                    ? Double.POSITIVE_INFINITY
                    : options.has("k") ? asked : Math.max(asked, degree + 1);
            Checks.require(
                    size > degree,
                    "k is " + Spelling.exact(size) + ", but degree " + degree + " needs at least " + (degree + 1));
            degree = penalised ? degree : (int) Math.min(degree, x.count() - 1);
            double most = penalised ? x.count() + degree - 1.0 : x.count();
            if (size > most && (options.has("k") || !penalised)) {
                context.warn(term.label() + " has only " + x.count() + " distinct values, so its basis is cut to "
                        + (long) most + " functions.");
            }
            checkSize(term, Math.min(size, most), penalised);
            double[] breaks = x.quantiles((int) Math.min(size, most) - degree + 1);
            interior = Arrays.stream(breaks)
                    .filter(knot -> knot > ends[0] && knot < ends[1])
                    .distinct()
                    .toArray();
        }
        return SplineSpace.of(ends[0], interior, ends[1], degree);
    }

    static void checkSize(OptionSpec term, double size, boolean penalised) {
        TermContext.checkSize(
                term.label(),
                size,
                penalised ? MOST_PENALISED : TermContext.MOST_COEFFICIENTS,
                "use a smaller k or fewer knots");
    }
}
