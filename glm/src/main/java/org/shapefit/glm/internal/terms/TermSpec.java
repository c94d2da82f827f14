package org.shapefit.glm.internal.terms;

import java.io.Serializable;
import java.util.List;
import org.shapefit.glm.internal.data.Expression;

/** What a user asked of one term. A new kind of term implements this and touches nothing in the fitter. */
public interface TermSpec extends Serializable {
    /** Returns the variables that it reads. */
    List<Expression> variables();

    /** Returns the variables that it treats as factors even if they look like numbers. */
    List<Expression> factors();

    /** Returns its name in results: the formula text without options. */
    String label();

    /** Returns formula text that parses back to it. */
    String text();

    /** Builds its basis, penalty and constraints from the data. */
    BuiltTerm build(TermContext context);
}
