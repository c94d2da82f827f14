package org.shapefit.glm.internal.fit;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.Checks;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.family.Law;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.formula.FormulaSpec;

/** All that a user said about a model. */
public record ModelSpec(
        FormulaSpec formula,
        Likelihood family,
        @Nullable String weights,
        @Nullable String trials,
        Extrapolation extrapolation)
        implements Serializable {
    /** Returns the columns that a fit reads. */
    public List<String> columns() {
        return Stream.concat(
                        formula.columns().stream(), Stream.of(weights, trials).filter(Objects::nonNull))
                .distinct()
                .toList();
    }

    /** Returns the reader of the response. */
    public Response response() {
        boolean counted = trials != null || formula.failures() != null;
        Checks.require(
                !counted || family.law() == Law.BINOMIAL,
                "trials belong to the binomial families, but the family is " + family.name());
        Checks.require(
                trials == null || formula.failures() == null,
                "give the trials either as a column or through cbind, not both");
        Expression total = formula.failures() != null
                ? new Expression.Operation(formula.response(), '+', formula.failures())
                : trials == null ? null : new Expression.Name(trials);
        return new Response(formula.response(), weights, total, family);
    }
}
