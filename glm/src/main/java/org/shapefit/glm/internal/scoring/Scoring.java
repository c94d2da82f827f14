package org.shapefit.glm.internal.scoring;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Unseen;
import org.shapefit.glm.internal.basis.Arithmetic;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * What scoring needs of a fitted model.
 *
 * @param means each basis column's mean over the fitted rows, for the terms that are centred
 */
public record Scoring(
        Predictor predictor,
        double[] beta,
        double[] means,
        Unbounded unbounded,
        @Nullable Averages averages,
        Unseen unseen) {
    /**
     * Returns the share of the fitted rows at each level of a factor. A level whose coefficient is infinite has none.
     * Where an older model file does not know them, they are equal.
     */
    double[] shares(Levels factor) {
        double[] rows = Averages.counted(factor, predictor, means)
                .or(() -> Optional.ofNullable(averages)
                        .map(known -> known.levels().get(factor)))
                .orElseGet(() -> Vectors.filled(factor.size(), 1));
        return Vectors.scaled(1 / Vectors.sum(rows), rows);
    }

    /** Returns each term, with its coefficients, in some arithmetic. */
    <T> List<T> terms(Arithmetic<T> arithmetic, DoubleFunction<T> constant) {
        return Lists.of(predictor.bases().size(), t -> term(t, beta, arithmetic, constant));
    }

    private <T> T term(int term, double[] coefficients, Arithmetic<T> arithmetic, DoubleFunction<T> constant) {
        return predictor
                .bases()
                .get(term)
                .combine(arithmetic, j -> constant.apply(coefficients[predictor.first(term) + j]));
    }

    /** Returns a term's {@link Unbounded} part, less its mean. */
    <T> T unboundedPart(int term, Arithmetic<T> arithmetic, DoubleFunction<T> constant) {
        return unbounded.reaches(predictor, term)
                ? arithmetic.sum(List.of(
                        term(term, unbounded.direction(), arithmetic, constant),
                        constant.apply(-unbounded.centres()[term])))
                : constant.apply(0);
    }

    /**
     * Returns the sets of linked terms that have an unbounded part. One cell with no events can make both main effects
     * infinite as well as their interaction, so such a part is kept or left out for a whole set.
     */
    List<int[]> unboundedSets() {
        return unbounded.isEmpty()
                ? List.of()
                : Lists.filter(
                        predictor.linkedTerms(),
                        set -> Arrays.stream(set).anyMatch(t -> unbounded.reaches(predictor, t)));
    }

    /** Returns the factors of some terms over whose levels an unseen one is averaged. */
    List<Levels> averagedFactors(int[] terms) {
        return unseen != Unseen.AVERAGE
                ? List.of()
                : Arrays.stream(terms)
                        .mapToObj(predictor.bases()::get)
                        .flatMap(basis -> basis.factors().stream())
                        .distinct()
                        .toList();
    }
}
