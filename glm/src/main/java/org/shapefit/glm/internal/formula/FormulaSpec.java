package org.shapefit.glm.internal.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.terms.Intercept;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * A parsed formula.
 *
 * @param failures the second column of a {@code cbind(successes, failures)} response
 * @param strata the variables whose levels together give the strata or matched sets
 */
public record FormulaSpec(
        Expression response,
        @Nullable Expression failures,
        boolean intercept,
        List<TermSpec> terms,
        List<Expression> offsets,
        List<Expression> strata)
        implements Serializable {
    /** Returns a formula with only a response and an intercept. */
    public static FormulaSpec of(Expression response) {
        return new FormulaSpec(response, null, true, List.of(), List.of(), List.of());
    }

    /** Returns the formula with another response, and any failures beside it. */
    public FormulaSpec withResponse(Expression other, @Nullable Expression otherFailures) {
        return new FormulaSpec(other, otherFailures, intercept, terms, offsets, strata);
    }

    /** Returns the formula with or without an intercept. */
    public FormulaSpec withIntercept(boolean present) {
        return new FormulaSpec(response, failures, present, terms, offsets, strata);
    }

    /** Returns the formula with other offsets. */
    public FormulaSpec withOffsets(List<Expression> others) {
        return new FormulaSpec(response, failures, intercept, terms, others, strata);
    }

    /** Returns the formula with other strata. */
    public FormulaSpec withStrata(List<Expression> others) {
        return new FormulaSpec(response, failures, intercept, terms, offsets, others);
    }

    /** Returns the formula with other terms. */
    public FormulaSpec withTerms(List<TermSpec> changed) {
        return new FormulaSpec(response, failures, intercept, List.copyOf(changed), offsets, strata);
    }

    /** Returns a law with the times and strata that it takes from this formula. */
    public Law bind(Law law) {
        return law.withSets(
                response, strata.stream().flatMap(Expression::columns).toList());
    }

    /** Says whether it has a dot that is still to be expanded. */
    public boolean isOpen() {
        return terms.stream().anyMatch(OpenTerms.class::isInstance);
    }

    /** Returns the formula with a change made to each part of its expressions. */
    public FormulaSpec map(UnaryOperator<Expression> change) {
        return new FormulaSpec(
                response.map(change),
                failures == null ? null : failures.map(change),
                intercept,
                Lists.map(terms, term -> term.map(change)),
                Lists.map(offsets, offset -> offset.map(change)),
                Lists.map(strata, stratum -> stratum.map(change)));
    }

    /**
     * Returns the intercept, if there is one, and the terms, with main effects before interactions as in R, and random
     * effects last.
     */
    public List<TermSpec> inOrder() {
        return Stream.concat(intercept ? Stream.of(new Intercept()) : Stream.empty(), terms.stream())
                .sorted(Comparator.comparing(TermSpec::isRandom)
                        .thenComparingInt(term -> term.variables().size()))
                .toList();
    }

    /** Returns the response, the terms' variables, the offsets and the strata. */
    public Stream<Expression> expressions() {
        Stream<Expression> variables = terms.stream().flatMap(term -> term.variables().stream());
        return Stream.of(Stream.of(response), Stream.ofNullable(failures), variables, offsets.stream(), strata.stream())
                .flatMap(Function.identity());
    }

    /** Returns the columns that it reads, the response first. */
    public List<String> columns() {
        return expressions().flatMap(Expression::columns).distinct().toList();
    }

    @Override
    public String toString() {
        return map(Expression::unfitted).text();
    }

    private String text() {
        List<String> parts = new ArrayList<>(intercept ? List.of() : List.of("0"));
        terms.forEach(term -> parts.add(term.text()));
        offsets.forEach(offset -> parts.add("offset(" + offset + ")"));
        if (!strata.isEmpty()) {
            parts.add("strata(" + String.join(", ", Lists.map(strata, Expression::toString)) + ")");
        }
        return (failures == null ? response.toString() : "cbind(" + response + ", " + failures + ")") + " ~ "
                + (parts.isEmpty() ? "1" : String.join(" + ", parts));
    }
}
