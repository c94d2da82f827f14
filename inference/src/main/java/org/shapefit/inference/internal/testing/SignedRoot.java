package org.shapefit.inference.internal.testing;

import java.util.List;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;

/**
 * The signed root of the likelihood ratio statistic for a contrast's value. Like (estimate − value)/error it falls as
 * the value rises, but it needs no finite estimate.
 *
 * @param kept the equalities of the free fit
 */
record SignedRoot(Refit free, List<Restriction> kept, SparseRow contrast) {
    /** A separated fit stops short of its limit, so a smaller difference of deviances is none. */
    private static final double NEGLIGIBLE = 1e-6;

    /** A limit beyond this many units of η, a ratio of 10¹³ for odds or rates, is taken as infinite. */
    private static final double FARTHEST = 32;

    /** The accuracy of a limit, in those units. */
    private static final double ACCURACY = 1e-7;

    /** Returns the statistic for this value. As in a profile, a negative binomial's size stays at its estimate. */
    double at(double value) {
        Refit held =
                free.under(Lists.concat(kept, List.of(Restriction.of(contrast, value, value, "a contrast is held"))));
        double dispersion = free.law().hasKnownDispersion()
                ? 1
                : free.integratedScale().orElse(free.scatter() / free.sampling().degrees());
        double ratio = (held.objective() - free.objective()) / dispersion;
        return ratio < NEGLIGIBLE ? 0 : Math.copySign(Math.sqrt(ratio), contrast.dot(free.beta()) - value);
    }

    /** Returns the value at which the statistic is the given one; infinite if it never is. */
    double where(double statistic) {
        double side = at(0) > statistic ? 1 : -1;
        double near = 0;
        for (double step = 1; step <= FARTHEST; step *= 2) {
            double far = side * step * free.unit();
            if (side * (at(far) - statistic) <= 0) {
                return new BrentSolver(ACCURACY * free.unit())
                        .solve(
                                Integer.MAX_VALUE,
                                value -> at(value) - statistic,
                                Math.min(near, far),
                                Math.max(near, far));
            }
            near = far;
        }
        return side * Double.POSITIVE_INFINITY;
    }
}
