package org.shapefit.glm.internal.terms;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.data.Cut;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.IntervalNames;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.spi.Restriction;

/** A monotone step function of a number: an ordered factor whose levels are the bins between some cuts. */
public final class Steps {
    /** The options that make a term one. */
    static final List<String> OPTIONS = List.of("bins", "least", "cuts");

    /** More steps than this are a curve, or an unsmoothed term. */
    static final int MOST_BINS = 100;

    /** The digits of a cut, unless it needs more to lie between its two values. */
    private static final MathContext DIGITS = new MathContext(12);

    private Steps() {}

    /** Returns a term with its cuts in place of the rule for finding them. */
    public static CurveSpec at(CurveSpec term, List<Double> cuts) {
        return new CurveSpec(term.variable(), term.shape(), TermOptions.NONE.with("cuts", cuts));
    }

    /** Returns the fewest of some cases that a bin may hold. A share such as 0.15 is not exact in binary. */
    public static double leastCases(CurveSpec term, double cases) {
        return term.options().number("least", 0) * cases * (1 - 4 * Vectors.EPSILON);
    }

    /** Returns the cut between two values, of which the lower may be the cut itself. */
    public static double between(double one, double other) {
        double low = Math.min(one, other);
        double high = Math.max(one, other);
        double middle = low / 2 + high / 2;
        double rounded = BigDecimal.valueOf(middle).round(DIGITS).doubleValue();
        return rounded > low && rounded < high ? rounded : middle < high ? middle : low;
    }

    /** Refuses options that do not make a step function. */
    static void check(@Nullable Shape shape, TermOptions options) {
        Checks.require(
                shape != null && shape.curvature() == 0,
                "bins are for an increasing or decreasing term; for steps with no shape, use cut(x, c(-Inf, 10, 20, Inf))");
        options.allowOnly("a term with bins", OPTIONS.toArray(String[]::new));
        Checks.require(
                !options.has("cuts") || options.values().size() == 1,
                "give cuts, or bins and least to find them, but not both");
    }

    static BuiltTerm build(CurveSpec term, Shape shape, TermContext context) {
        Expression x = term.variable();
        Checks.require(!term.seeksCuts(), "bins are found for a whole term, so they cannot go with by; give the cuts");
        Checks.require(
                !context.isText(x, false),
                "bins need a number, but " + Spelling.quote(x.label())
                        + " is text; without bins, its levels are pooled where they are out of order");
        double[] cuts = term.options().numbers("cuts");
        if (cuts.length == 0) {
            context.warn(
                    term.label() + " has one bin, since no steps in its direction fit better, so it has no effect.");
        }
        DoubleFunction<String> shown =
                cut -> x instanceof Expression.Name name && context.rows().isDate(name.name())
                        ? Spelling.date(cut)
                        : Spelling.exact(cut);
        List<String> labels = Lists.of(
                cuts.length + 1,
                bin -> cuts.length == 0
                        ? "all"
                        : bin == cuts.length
                                ? "over " + shown.apply(cuts[bin - 1])
                                : (bin == 0 ? "up" : shown.apply(cuts[bin - 1])) + " to " + shown.apply(cuts[bin]));
        List<Double> breaks = Lists.of(
                cuts.length + 2,
                k -> k == 0 ? Double.NEGATIVE_INFINITY : k > cuts.length ? Double.POSITIVE_INFINITY : cuts[k - 1]);
        IntFunction<String> name = bin -> x.label() + "[" + labels.get(bin) + "]";
        return BuiltTerm.parametric(
                term,
                ProductBasis.ofFactors(List.of(new Levels(
                        new Cut(
                                x,
                                0,
                                breaks,
                                true,
                                true,
                                new IntervalNames(labels, false, IntervalNames.DEFAULT_DIGITS)),
                        labels))),
                BuiltTerm.named(context.baselines(), labels.size(), name),
                Lists.of(
                        cuts.length,
                        bin -> Restriction.nonNegative(
                                SparseRow.unit(bin + 1)
                                        .plus(-1, SparseRow.unit(bin), 0)
                                        .times(shape.direction()),
                                name.apply(bin) + " = " + name.apply(bin + 1))));
    }
}
