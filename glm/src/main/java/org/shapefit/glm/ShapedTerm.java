package org.shapefit.glm;

import java.util.Arrays;
import java.util.List;
import org.shapefit.glm.internal.terms.BySpec;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.OptionSpec;
import org.shapefit.glm.internal.terms.TermOptions;

/**
 * A term with options. Each {@code with} method returns a changed copy, and throws {@link IllegalArgumentException} for
 * a value out of range or an option that this kind of term lacks.
 */
public final class ShapedTerm extends Term {
    ShapedTerm(OptionSpec spec) {
        super(spec);
    }

    private ShapedTerm with(String option, Object value) {
        return new ShapedTerm(((OptionSpec) spec).with(option, value));
    }

    /**
     * Sets the number of basis functions ({@code k}), with knots at quantiles of the distinct x. By default there are
     * 20, and more if the data ask for them.
     */
    public ShapedTerm withBasisSize(int size) {
        return with("k", (double) size);
    }

    /** Sets the interior knots; the ends are the data's range. With none, the curve is one polynomial. */
    public ShapedTerm withKnots(double... knots) {
        return with("knots", Arrays.stream(knots).boxed().toList());
    }

    /**
     * Makes a monotone term the best step function with at most this many bins, each of which holds at least a share of
     * the rows, from 0 to 0.5. The rows that miss its variable are a bin of their own.
     */
    public ShapedTerm withBins(int most, double leastShare) {
        return with("bins", (double) most).with("least", leastShare);
    }

    /** Sets the degree of the pieces, from 1 to 7 (default 3). */
    public ShapedTerm withDegree(int degree) {
        return with("degree", (double) degree);
    }

    /**
     * Fixes the smoothing parameter, which is otherwise chosen by REML; 0 is no penalty. A Gaussian fit minimises the
     * weighted mean squared error plus λ∫f″², with x mapped to [0, 1].
     */
    public ShapedTerm withLambda(double lambda) {
        return with("lambda", lambda + 0.0);
    }

    /** Puts a knot at every distinct x, of which there may be about 1000: Tan's penalised shape fit (6.5). */
    public ShapedTerm withKnotAtEveryValue() {
        return with("knots", TermOptions.ALL);
    }

    /** Gives each distinct x a free value, with no smoothing ({@code smooth=false}). */
    public ShapedTerm withoutSmoothing() {
        return with("smooth", false);
    }

    /** Makes the term an ordered factor with these levels, lowest first. Curvature takes them as evenly spaced. */
    public ShapedTerm withLevels(String... levels) {
        return with("levels", List.of(levels));
    }

    /** Makes a curve's shape hold on this stretch alone ({@code on}). */
    public ShapedTerm withStretch(double from, double to) {
        return with("on", List.of(from, to));
    }

    /**
     * Gives each level of a factor its own curve, or makes the term the coefficient of a number ({@code by}). It takes
     * {@link Term#factor} or {@link Term#linear}.
     */
    public ShapedTerm by(Term variable) {
        if (!(variable.spec instanceof LinearSpec by && by.variables().size() == 1)) {
            throw new IllegalArgumentException("by takes one factor or number, not " + variable);
        }
        return new ShapedTerm(new BySpec((OptionSpec) spec, by));
    }
}
