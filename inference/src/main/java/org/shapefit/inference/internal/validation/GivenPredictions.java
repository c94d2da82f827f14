package org.shapefit.inference.internal.validation;

import java.util.List;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.RankedRows;
import org.shapefit.glm.internal.spi.Scored;

/** Sets predictions from anywhere beside their responses, as a fitted model does with its own. */
public final class GivenPredictions {
    private GivenPredictions() {}

    /** Checks a user's arrays, in which NaN is missing and a row of weight 0 is no row, and scores them by a law. */
    public static Scored scored(double[] predicted, double[] observed, double[] weights, Family family) {
        Distribution law = Access.get().law(family);
        Checks.require(
                !law.countsCases() && law.ownParameters() <= (law.hasKnownDispersion() ? 0 : 1),
                "the " + family + " family needs a fitted model to be judged by");
        Checks.length("observed", observed, predicted.length);
        Checks.nonNegative("weights", weights, predicted.length);
        int[] rows = Vectors.which(observed.length, i -> weights[i] > 0 && !Double.isNaN(observed[i] + predicted[i]));
        for (int row : rows) {
            Checks.require(
                    law.fault(observed[row]) == null && !(law.takesTrials() && law.fault(predicted[row]) != null),
                    "row index " + row + " is impossible for the " + family + " family");
        }
        double[] y = Vectors.select(observed, rows);
        double[] eta = Vectors.of(y.length, k -> law.link().apply(predicted[rows[k]]));
        double[] own = Vectors.select(weights, rows);
        double[] means = Vectors.select(predicted, rows);
        double[] deviances = Vectors.of(y.length, k -> law.deviance(y[k], eta[k]));
        double[] losses =
                Vectors.of(y.length, k -> law.logLoss(y[k], eta[k], law.hasKnownDispersion() ? 1 : Double.NaN));
        int[] unscored = Vectors.which(
                observed.length, i -> weights[i] > 0 && !Double.isNaN(observed[i]) && Double.isNaN(predicted[i]));
        return new Scored(
                law,
                rows,
                y,
                own,
                means,
                deviances,
                losses,
                own,
                unscored,
                RankedRows.of(means, List.of()),
                0,
                new double[2]);
    }
}
