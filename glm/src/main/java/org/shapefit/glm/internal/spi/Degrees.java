package org.shapefit.glm.internal.spi;

import java.io.Serializable;
import java.util.List;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The degrees of freedom behind a variance that rests on estimated variance parameters: those of the χ² with the same
 * relative variance (Satterthwaite, 1946). An effect that varies only between 12 groups so gets about 11.
 *
 * @param pooled those that it would have if the parameters were known; infinite if the dispersion is known too
 * @param ofDispersion the {@link #sensitivity} of the dispersion
 * @param nearby the covariance at the estimated parameters, and then after a {@link #MOVE} in each of their independent
 *     directions; empty if there are none
 */
public record Degrees(double pooled, double ofDispersion, List<Covariance> nearby) implements Serializable {
    /** The length of a move, where the criterion's Hessian is the identity. It is the relative error in the result. */
    public static final double MOVE = 1e-5;

    /** Returns the degrees of freedom that are the same for every variance. */
    public static Degrees constant(double degrees) {
        return new Degrees(degrees, 0, List.of());
    }

    /** Returns the length of the gradient of a log variance, given that variance at each of the nearby points. */
    public static double sensitivity(double[] variances) {
        double length = Vectors.norm(Vectors.of(variances.length, k -> Math.log(variances[k] / variances[0]) / MOVE));
        return Double.isFinite(length) ? length : 0;
    }

    /** Returns those behind a variance of some sensitivity. */
    public double at(double sensitivity) {
        return sensitivity == 0 ? pooled : Math.max(1, 1 / (1 / pooled + sensitivity * sensitivity));
    }
}
