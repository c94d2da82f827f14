package org.shapefit.glm.internal.likelihood;

import java.io.Serializable;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.spi.Covariance;

/**
 * What Firth's penalty, half the log determinant of the information, adds to each row's score and weight. With h the
 * row's leverage and w its expected information, the score gains h (log w)′/2 (Firth, 1993). The weight gains −h (log
 * w)″/2, the curvature if the leverages stayed as they are. Under the logit link both are those of h/2 more successes
 * and h/2 more failures.
 *
 * @param inverse of the penalised information
 */
public record Leverages(Covariance inverse) implements Serializable {
    /** The step in η for the second derivative, which affects only how fast the fit converges. */
    private static final double STEP = 1e-3;

    /** A row with less information than this is so far out that no leverage is left, and its derivatives underflow. */
    private static final double LEAST_INFORMATION = 1e-100;

    void addTo(Working working, Law law, SparseDesign design, Observations rows, double[] eta) {
        for (int i = 0; i < eta.length; i++) {
            double information = law.information(eta[i]);
            if (information > LEAST_INFORMATION) {
                double half = rows.weights()[i] * information * inverse.variance(design.row(i)) / 2;
                double slope = law.logInformationSlope(eta[i]);
                working.scores()[i] += half * slope;
                working.weights()[i] += half * Math.max(0, slope - law.logInformationSlope(eta[i] + STEP)) / STEP;
            }
        }
    }
}
