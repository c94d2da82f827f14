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
import org.shapefit.glm.internal.terms.Intercept;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * A parsed formula.
 *
 * @param failures the second column of a {@code cbind(successes, failures)} response
 */
public record FormulaSpec(
        Expression response,
        @Nullable Expression failures,
        boolean intercept,
        List<TermSpec> terms,
        List<Expression> offsets)
        implements Serializable {
    /** Returns the formula with other terms. */
    public FormulaSpec withTerms(List<TermSpec> changed) {
        return new FormulaSpec(response, failures, intercept, List.copyOf(changed), offsets);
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
                Lists.map(offsets, offset -> offset.map(change)));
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

    /** Returns the response, the terms' variables and the offsets. */
    public Stream<Expression> expressions() {
        Stream<Expression> variables = terms.stream().flatMap(term -> term.variables().stream());
        return Stream.of(Stream.of(response), Stream.ofNullable(failures), variables, offsets.stream())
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
        return (failures == null ? response.toString() : "cbind(" + response + ", " + failures + ")") + " ~ "
                + (parts.isEmpty() ? "1" : String.join(" + ", parts));
    }
}
