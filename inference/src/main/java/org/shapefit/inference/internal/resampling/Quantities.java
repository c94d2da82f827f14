package org.shapefit.inference.internal.resampling;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.shapefit.core.internal.linalg.AccurateVector;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Refit;

/** What is bootstrapped of a GLM, as functions of a replicate; NaN for a value that it does not determine. */
public final class Quantities {
    /** A value that moves by this share of its size when the lost parameters move rests on them. */
    private static final double MOVED = 1e-9;

    private Quantities() {}

    /** Returns some linear functions of the coefficients. */
    public static Function<Refit, double[]> linear(Refit best, List<FitView.Linear> functions) {
        return replicate -> functions.stream()
                .mapToDouble(function -> replicate.rank() < best.rank() && !replicate.determines(function.row())
                        ? Double.NaN
                        : AccurateVector.dot(function.constant(), function.row(), replicate.beta()))
                .toArray();
    }

    /** Returns any function of the model. */
    public static Function<Refit, double[]> of(Refit best, Function<GlmModel, double[]> statistic) {
        return replicate -> {
            double[] values =
                    statistic.apply(Access.get().model(replicate.model())).clone();
            if (replicate.rank() < best.rank()) {
                double[] moved = statistic.apply(Access.get().model(replicate.displaced()));
                Arrays.setAll(
                        values,
                        k -> Math.abs(moved[k] - values[k]) <= MOVED * Math.abs(values[k]) ? values[k] : Double.NaN);
            }
            return values;
        };
    }
}
