package org.shapefit.glm.internal.fit;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * All that prediction needs, and no rows.
 *
 * @param columnMeans each basis column's mean over the fitted rows, which centres the terms
 */
public record FittedModel(
        String formula,
        Likelihood family,
        Predictor predictor,
        double[] beta,
        double[] columnMeans,
        Map<String, Double> coefficients,
        @Nullable Uncertainty uncertainty)
        implements Serializable {
    /** Returns the mean of each row; NaN where a value is missing. */
    public double[] predict(Frame frame) {
        return predictor.map(frame, block -> {
            double[] values = predictor.design(block).addProduct(beta, predictor.offset(block));
            Arrays.setAll(values, i -> family.mean(values[i]));
            return values;
        });
    }

    /** Returns a term's part of a vector on the basis columns. */
    public double[] part(int term, double[] all) {
        return Arrays.copyOfRange(all, predictor.first(term), predictor.first(term + 1));
    }

    /** Returns the predictor of one term alone. */
    public Predictor alone(int term) {
        return new Predictor(
                List.of(predictor.labels().get(term)), List.of(predictor.bases().get(term)), List.of());
    }

    /** Returns a term's mean over the fitted rows; the intercept's counts as 0. */
    public double centre(int term) {
        return predictor.labels().get(term).equals(BuiltTerm.INTERCEPT)
                ? 0
                : Vectors.dot(part(term, beta), part(term, columnMeans));
    }
}
