package org.shapefit.glm.internal.model;

import java.util.List;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * Recognises the aliasing that comes of writing an interaction beside its main effects. A surface, or a curve for each
 * level, can be a straight line in x, and so can the main effect of x. That is no fault of the data, and no prediction
 * within them depends on which term has the line.
 */
final class Overlaps {
    private Overlaps() {}

    /** Returns the variables of a term whose lines account for all its aliased columns; empty if there are others. */
    static List<Expression> lines(Problem problem, int term) {
        Predictor predictor = problem.design().predictor();
        TermSpec spec = predictor.terms().get(term);
        List<Expression> shared = Lists.filter(
                spec.subjects(),
                variable -> predictor.terms().subList(0, term).stream()
                        .anyMatch(other -> other.variables().equals(List.of(variable))));
        int aliased = problem.aliasing()
                .columns()
                .get(predictor.first(term), predictor.first(term + 1))
                .cardinality();
        boolean interaction =
                spec.variables().size() > 1 && !predictor.bases().get(term).isParametric();
        return interaction && aliased > 0 && aliased <= shared.size() ? shared : List.of();
    }

    static List<String> notes(Problem problem) {
        List<String> names = IntStream.range(0, problem.design().terms().size())
                .mapToObj(term -> lines(problem, term))
                .flatMap(List::stream)
                .map(Expression::label)
                .distinct()
                .toList();
        return names.isEmpty()
                ? List.of()
                : List.of(
                        "Several terms share the trend in " + Spelling.list(names)
                                + ". The data determine only their sum, so read them together; alone they have no band or test.");
    }
}
