package org.shapefit.glm.internal.terms;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.splines.internal.CurveSpace;
import org.shapefit.splines.internal.DistinctValues;
import org.shapefit.splines.internal.Gap;
import org.shapefit.splines.internal.Knots;

/** Turns the options {@code k}, {@code knots}, {@code degree} and {@code lambda} into a space of curves. */
record SplineOptions(OptionSpec term) {
    /** A penalised term is dense in the fitter, and each trial of its λ costs the cube of this. */
    static final int MOST_PENALISED = 1000;

    private static final int DEFAULT_DEGREE = 3;

    /** Returns the user's smoothing parameter, or NaN. */
    double lambda() {
        return term.options().number("lambda", Double.NaN);
    }

    /**
     * Uses the given knots, or else quantiles of the distinct values, of which there are at least two. A penalty pins
     * down a basis larger than the data; without one, the basis shrinks to fit.
     *
     * @param mostGaps how many gaps in the values may get a straight piece, each of which adds coefficients
     */
    CurveSpace space(
            Expression variable,
            DistinctValues x,
            @Nullable List<?> given,
            int defaultSize,
            int mostGaps,
            TermContext context) {
        TermOptions options = term.options();
        boolean penalised = lambda() != 0;
        double asked = options.number("k", defaultSize);
        int degree = (int) options.number("degree", Math.min(DEFAULT_DEGREE, asked - 1));
        if (given != null) {
            checkSize(given.size() + degree + 1.0, penalised);
            return Knots.given(
                    x, given.stream().mapToDouble(knot -> (Double) knot).toArray(), degree);
        }
        boolean everyValue = options.is("knots", TermOptions.ALL);
        double size = everyValue ? Double.POSITIVE_INFINITY : options.has("k") ? asked : Math.max(asked, degree + 1);
        if (size <= degree) {
            throw new IllegalArgumentException(
                    "k is " + Spelling.exact(size) + ", but degree " + degree + " needs at least " + (degree + 1));
        }
        degree = penalised ? degree : (int) Math.min(degree, x.count() - 1);
        double most = penalised ? x.count() + degree - 1.0 : x.count();
        if (size > most && (options.has("k") || !penalised)) {
            context.warn(term.label() + " has only " + x.count() + " distinct values, so its basis is cut to "
                    + (long) most + " functions.");
        }
        checkSize(Math.min(size, most), penalised);
        List<Gap> gaps = everyValue || size == 2 ? List.of() : Gap.find(x, mostGaps);
        warnOfCodes(variable, x, gaps, context);
        return Knots.atQuantiles(x, (int) Math.min(size, most), degree, gaps);
    }

    /** One value cut off from otherwise unbroken data is often a code for missing. A tail that thins out is not. */
    private void warnOfCodes(Expression variable, DistinctValues x, List<Gap> gaps, TermContext context) {
        if (gaps.stream().allMatch(gap -> gap.rank() == 0 || gap.rank() == x.count() - 2)) {
            for (Gap gap : gaps) {
                double far = gap.rank() == 0 ? gap.from() : gap.to();
                if (!context.isConstrainedAt(far)) {
                    context.warn(Spelling.quote(variable.label()) + " has the value " + Spelling.exact(far)
                            + ", far from all the others, so " + term.label()
                            + " runs straight to it. If it is a code for a missing value, drop those rows.");
                }
            }
        }
    }

    /** Says what sets the size of a curve's basis. */
    TermSpec.Sizing sizing() {
        TermOptions options = term.options();
        if (term.isUnsmoothed() || options.has("knots")) {
            return TermSpec.Sizing.FIXED;
        }
        return options.has("k")
                ? TermSpec.Sizing.GIVEN
                : options.has("lambda") ? TermSpec.Sizing.FIXED : TermSpec.Sizing.AUTOMATIC;
    }

    void checkSize(double size, boolean penalised) {
        TermContext.checkSize(
                "its basis",
                size,
                penalised ? MOST_PENALISED : TermContext.MOST_COEFFICIENTS,
                "use a smaller k or fewer knots");
    }

    /** Returns the term without its penalty, on at most this size and degree unless its knots were given. */
    TermSpec unpenalised(double size, double degree) {
        Map<String, Object> options = new LinkedHashMap<>(term.options().values());
        if (!(options.get("knots") instanceof List)) {
            options.remove("knots");
            options.put("k", size);
            options.put(
                    "degree", Math.min(size - 1, Math.min(degree, term.options().number("degree", degree))));
        }
        options.put("lambda", 0.0);
        return term.withOptions(new TermOptions(options));
    }
}
