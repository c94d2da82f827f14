package org.shapefit.glm.internal.fit;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.terms.Predictor;

/** All that prediction needs, and no rows. */
public record FittedModel(
        String formula, Likelihood family, Predictor predictor, double[] beta, Map<String, Double> coefficients)
        implements Serializable {
    /** Returns the mean of each row; NaN where a value is missing. */
    public double[] predict(Frame frame) {
        double[] values = predictor.evaluate(frame, beta);
        Arrays.setAll(values, i -> family.link().mean(values[i]));
        return values;
    }
}
