package org.shapefit.glm.internal.scoring;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Unseen;
import org.shapefit.glm.internal.basis.Arithmetic;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * What scoring needs of a fitted model.
 *
 * @param means each basis column's mean over the fitted rows, for the terms that are centred
 */
public record Scoring(Predictor predictor, double[] beta, double[] means, Unseen unseen) {
    /**
     * Returns the share of the fitted rows at each level of a factor; equal shares if the model has no main effect that
     * shows them.
     */
    double[] shares(Levels factor) {
        for (int t = 0; t < predictor.bases().size(); t++) {
            if (predictor.bases().get(t) instanceof ProductBasis basis
                    && basis.numbers().isEmpty()
                    && basis.factors().equals(List.of(factor))) {
                double[] shares = Arrays.copyOfRange(means, predictor.first(t), predictor.first(t + 1));
                if (Vectors.sum(shares) > 0) {
                    return Vectors.scaled(1 / Vectors.sum(shares), shares);
                }
            }
        }
        return Vectors.filled(factor.size(), 1.0 / factor.size());
    }

    /** Returns each term, with its coefficients, in some arithmetic. */
    <T> List<T> terms(Arithmetic<T> arithmetic, DoubleFunction<T> constant) {
        List<Basis> bases = predictor.bases();
        return Lists.of(
                bases.size(), t -> bases.get(t).combine(arithmetic, j -> constant.apply(beta[predictor.first(t) + j])));
    }
}
