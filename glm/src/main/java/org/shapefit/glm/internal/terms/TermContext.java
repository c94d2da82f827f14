package org.shapefit.glm.internal.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.shape.Shapes;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Multiplier;
import org.shapefit.glm.internal.basis.VaryingBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.splines.internal.DistinctValues;

/** What a term may know of the data and of the rest of the model while it is built. */
public final class TermContext {
    /** The fitter holds several dense matrices of this order, and factors them at each step. */
    public static final int MOST_COEFFICIENTS = 3000;

    /** The levels of a factor, or values of an unsmoothed term. Each takes about 1 kB while it is fitted. */
    static final int MOST_LEVELS = 2_000_000;

    private final Rows rows;
    private final List<TermSpec> terms;
    private final @Nullable String counts;
    private final Extrapolation extrapolation;
    private final List<String> warnings;
    private final List<BuiltTerm> built = new ArrayList<>();
    private double[] constrainedPoints = new double[0];
    private boolean constantSpanned;

    /** Whether the term being built keeps a constant of its own. */
    private boolean ownConstant;

    /** Starts building the given terms, in order, with any column of counts. Warnings are added to the list. */
    public TermContext(
            Rows rows,
            @Nullable String counts,
            List<TermSpec> terms,
            Extrapolation extrapolation,
            List<String> warnings) {
        this.counts = counts;
        this.rows = rows;
        this.terms = terms;
        this.extrapolation = extrapolation;
        this.warnings = warnings;
    }

    /**
     * Builds the next term.
     *
     * @param points the values of its variable at which the user constrains it
     * @param anchored whether the user constrains its own height, so that it must keep its constant
     */
    public BuiltTerm build(TermSpec term, double[] points, boolean anchored) {
        constrainedPoints = points;
        ownConstant = anchored;
        built.add(term.build(this));
        return built.get(built.size() - 1);
    }

    /** Builds a part of the present term on some rows, with this many baselines unless the term keeps its constant. */
    BuiltTerm within(TermSpec part, Rows own, int baselines) {
        TermContext inner = new TermContext(own, counts, terms, extrapolation, warnings);
        inner.constantSpanned = baselines > 0;
        return inner.build(part, constrainedPoints, ownConstant);
    }

    /** Returns the moments of a number over the rows. */
    Moments moments(Multiplier number) {
        return Moments.of(rows, number::values, counts);
    }

    /** Returns the root mean square of a number that multiplies a term, and refuses one that is always 0. */
    double rootMeanSquare(Expression number) {
        Moments moments = moments(Multiplier.of(number, 1));
        double largest = Math.max(-moments.least(), moments.greatest());
        Checks.require(
                largest > 0, Spelling.quote(number.label()) + " is always 0, so its coefficient cannot be fitted");
        Multiplier scaled = Multiplier.of(number, largest);
        return largest
                * Math.sqrt(Moments.of(rows, block -> Vectors.map(scaled.values(block), x -> x * x), counts)
                        .mean());
    }

    /** Says whether the model has a straight line in a number, or an earlier term that can be one. */
    boolean spansNumber(Expression number) {
        return terms.contains(LinearSpec.of(number, false))
                || built.stream()
                        .anyMatch(term -> term.basis() instanceof VaryingBasis varying
                                && varying.by().equals(number));
    }

    /** Returns the order that the model's terms declare for a factor's levels; empty if none does. */
    List<String> declaredOrder(Expression factor) {
        List<List<String>> orders = terms.stream()
                .map(term -> term.orders().get(factor))
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        Checks.require(
                orders.size() <= 1,
                "the levels of " + Spelling.quote(factor.label()) + " are given in two different orders");
        return orders.isEmpty() ? List.of() : orders.get(0);
    }

    Rows rows() {
        return rows;
    }

    /** Returns the terms built so far. */
    List<BuiltTerm> earlier() {
        return built;
    }

    /** Returns the values that a curve's range must cover: the data's, and those at which it is constrained. */
    DistinctValues range(DistinctValues observed) {
        return observed.extendedTo(constrainedPoints);
    }

    boolean isConstrainedAt(double x) {
        return Arrays.stream(constrainedPoints).anyMatch(point -> point == x);
    }

    boolean isText(Expression variable, boolean declared) {
        return variable.isText(column -> rows.isText(column, declared));
    }

    /** Returns 1 if a term that spans the constant must give up its first column, and 0 if it is the first such. */
    int baselines() {
        int baselines = constantSpanned && !ownConstant ? 1 : 0;
        constantSpanned |= !ownConstant;
        return baselines;
    }

    /**
     * Says whether the model has a term in just these variables that can take any value at each level of those that are
     * factors. A line or a spline in x is no such margin for factor(x).
     */
    boolean hasMargin(Set<Expression> variables, Collection<Expression> factors) {
        return terms.stream()
                .filter(term -> !term.isRandom())
                .flatMap(term ->
                        term instanceof PolynomialSpec polynomial ? polynomial.columns().stream() : Stream.of(term))
                .filter(term -> Set.copyOf(term.variables()).equals(variables))
                .anyMatch(term -> factors.stream()
                        .filter(variables::contains)
                        .allMatch(factor ->
                                term.factors().contains(factor) || term.isUnsmoothed() || isText(factor, true)));
    }

    /** Returns the rule beyond the data for a curve with this shape, or with none. */
    Extrapolation beyond(@Nullable Shape shape) {
        return Shapes.beyond(extrapolation, shape != null && shape.curvature() == 0);
    }

    void warn(String sentence) {
        warnings.add(sentence);
    }

    /** Refuses a term or model that is too large. */
    public static void checkSize(String what, double size, int limit, String wayRound) {
        if (size > limit) {
            throw new IllegalArgumentException(what + " needs " + Spelling.rounded(size)
                    + " coefficients, but the limit is " + limit + "; " + wayRound);
        }
    }

    /** Refuses a term with too many levels for the limit, or for the heap. */
    static void checkLevels(String what, double levels, String wayRound) {
        checkSize(what, levels, MOST_LEVELS, wayRound);
        Heap.require(what, 125 * levels, wayRound);
    }
}
