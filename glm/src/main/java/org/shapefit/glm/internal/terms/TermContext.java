package org.shapefit.glm.internal.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.shape.Shapes;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.splines.internal.DistinctValues;

/** What a term may know of the data and of the rest of the model while it is built. */
public final class TermContext {
    /** The fitter holds several dense matrices of this order, and factors them at each step. */
    public static final int MOST_COEFFICIENTS = 3000;

    /**
     * The levels of a factor, or values of an unsmoothed term. Each has a name, and takes about 1 kB while it is
     * fitted.
     */
    static final int MOST_LEVELS = 2_000_000;

    private final Rows rows;
    private final List<TermSpec> terms;
    private final Extrapolation extrapolation;
    private final List<String> warnings;
    private final List<BuiltTerm> built = new ArrayList<>();
    private double[] constrainedPoints = new double[0];
    private boolean constantSpanned;

    /** Starts building the given terms, in order; warnings are added to the list. */
    public TermContext(Rows rows, List<TermSpec> terms, Extrapolation extrapolation, List<String> warnings) {
        this.rows = rows;
        this.terms = terms;
        this.extrapolation = extrapolation;
        this.warnings = warnings;
    }

    /** Builds the next term, given the values of its variable at which the user constrains it. */
    public BuiltTerm build(TermSpec term, double[] points) {
        constrainedPoints = points;
        built.add(term.build(this));
        return built.get(built.size() - 1);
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
        return variable instanceof Expression.Name name && rows.isText(name.name(), declared);
    }

    /**
     * For a term that can represent a constant: returns 1 if it must give up its first column, and 0 if it is the first
     * such.
     */
    int baselines() {
        int baselines = constantSpanned ? 1 : 0;
        constantSpanned = true;
        return baselines;
    }

    /**
     * Says whether the model has a term in just these variables that can take any value at each level of those that are
     * factors. A line or a spline in x is no such margin for factor(x).
     */
    boolean hasMargin(Set<Expression> variables, Collection<Expression> factors) {
        return terms.stream()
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
