package org.shapefit.glm.internal.terms;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.glm.internal.spi.Size;
import org.shapefit.splines.internal.CurveSpace;

/**
 * What a user asked of one term. A new kind of term implements this and touches nothing in the fitter. A model knows a
 * term by its position; two terms may share a label.
 */
public interface TermSpec extends Serializable {
    /** Returns the variables that it reads. */
    List<Expression> variables();

    /** Returns the variables that it treats as factors even if they look like numbers. */
    default List<Expression> factors() {
        return List.of();
    }

    /** Returns the variables that it is a term in, which leaves out one that follows {@code by}. */
    default List<Expression> subjects() {
        return variables();
    }

    /** Returns the order of levels that it declares for any factor, the baseline first; or the baseline alone. */
    default Map<Expression, List<String>> orders() {
        return Map.of();
    }

    /** Returns the levels of a variable that it names. */
    default List<String> namedLevels(Expression variable) {
        return orders().getOrDefault(variable, List.of());
    }

    /** Returns the term with a change made to each part of its variables. */
    TermSpec map(UnaryOperator<Expression> change);

    /** Returns its name in results: the formula text without options. */
    String label();

    /** Returns formula text that parses back to it. */
    default String text() {
        return label();
    }

    /** Builds its basis, penalties and constraints from the data. */
    BuiltTerm build(TermContext context);

    /** Says whether it is written as a function with a shape or a smoothness, and is no plain number or factor. */
    default boolean isShaped() {
        return false;
    }

    /** Says whether its coefficients are random effects. */
    default boolean isRandom() {
        return false;
    }

    /** Says whether it gives each distinct value of a number its own effect. */
    default boolean isUnsmoothed() {
        return false;
    }

    /** Says whether it is a step function of a number. The rows that miss that number then have a bin of their own. */
    default boolean isBinned() {
        return false;
    }

    /** Returns what its constraints claim, for a test to state. */
    default Claim claim() {
        return new Claim(label() + " has no effect", "");
    }

    /** Returns the term as a test takes it: unpenalised, on a basis of about this size. */
    default TermSpec unpenalised(Rows rows, Size size) {
        return this;
    }

    /** What sets the size of a term's basis. */
    enum Sizing {
        /** The data, so that it may grow. */
        AUTOMATIC,
        /** The user, by a number that may be too small. */
        GIVEN,
        /** Its knots, levels or smoothing, which another size would change the meaning of. */
        FIXED
    }

    /** Says what sets the size of its basis. */
    default Sizing sizing() {
        return Sizing.FIXED;
    }

    /** Returns the term on this many functions, unless its size is fixed. */
    default TermSpec resized(int functions) {
        return this;
    }

    /** Returns the shape of a curve in one variable; null for any other term. */
    default @Nullable Shape curveShape() {
        return null;
    }

    /** Returns the shape that it claims in each variable over that one's whole range. */
    default Map<Expression, Shape> shapes() {
        Shape shape = curveShape();
        return shape == null || shapedStretch().isPresent()
                ? Map.of()
                : Map.of(subjects().get(0), shape);
    }

    /** Returns the stretch on which that shape holds, if it is not the whole range. */
    default Optional<CurveSpace.Stretch> shapedStretch() {
        return Optional.empty();
    }

    /** Returns the term with automatic smoothing, if it is a curve. */
    default TermSpec smoothed() {
        return this;
    }
}
