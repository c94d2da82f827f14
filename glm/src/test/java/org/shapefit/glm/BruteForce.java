package org.shapefit.glm;

import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import org.shapefit.core.internal.linalg.Vectors;

/** Integrates a random intercept out of a likelihood on a fine, fixed grid. */
final class BruteForce {
    private BruteForce() {}

    /** One row's log-likelihood, given its group's effect. */
    interface Row {
        double logLikelihood(int row, double effect);
    }

    static double logLikelihood(String[] groups, double deviation, Row each) {
        double sum = 0;
        for (String group : new TreeSet<>(List.of(groups))) {
            int[] rows = Vectors.which(groups.length, row -> groups[row].equals(group));
            double integral = 0;
            for (int k = -450; k <= 450; k++) {
                double z = k / 50.0;
                integral += Math.exp(Arrays.stream(rows)
                                        .mapToDouble(row -> each.logLikelihood(row, deviation * z))
                                        .sum()
                                - z * z / 2)
                        / 50;
            }
            sum += Math.log(integral / Math.sqrt(2 * Math.PI));
        }
        return sum;
    }
}
