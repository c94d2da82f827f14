package org.shapefit.glm.internal.terms;

import java.io.Serializable;
import java.util.List;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.spi.Claim;

/**
 * What a user asked of one term. A new kind of term implements this and touches nothing in the fitter. A model knows a
 * term by its position; two terms may share a label.
 */
public interface TermSpec extends Serializable {
    /** Returns the variables that it reads. */
    List<Expression> variables();

    /** Returns the variables that it treats as factors even if they look like numbers. */
    List<Expression> factors();

    /** Returns its name in results: the formula text without options. */
    String label();

    /** Returns formula text that parses back to it. */
    String text();

    /** Builds its basis, penalties and constraints from the data. */
    BuiltTerm build(TermContext context);

    /** Says whether it is written as a function with a shape or a smoothness, and is no plain number or factor. */
    default boolean isShaped() {
        return false;
    }

    /** Says whether it gives each distinct value of a number its own effect. */
    default boolean isUnsmoothed() {
        return false;
    }

    /** Returns what its constraints claim, for a test to state. */
    default Claim claim() {
        return new Claim(label() + " has no effect", "");
    }

    /** Returns the term as a test takes it: unpenalised, on at most this many functions a variable. */
    default TermSpec unpenalised(Basis built, long functions) {
        return this;
    }

    /** Returns the term with automatic smoothing, if it is a curve. */
    default TermSpec smoothed() {
        return this;
    }
}
