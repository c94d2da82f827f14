package org.shapefit.examples;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.InformationMethod;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.em.MissingInformation;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.em.Objective;
import org.shapefit.core.em.Surrogate;

/**
 * Exponential lifetimes, some of them censored. In an exponential family the E-step completes the sufficient statistic,
 * here the total time, and the M-step is the complete-data estimate.
 *
 * @param exposure the total time observed
 */
record CensoredLifetimes(int failures, int censored, double exposure)
        implements MonotoneMap, Surrogate, MissingInformation {
    /** Weeks of remission under 6-MP (Freireich et al., 1963): 9 relapses and 12 censored patients. */
    static final CensoredLifetimes REMISSION = new CensoredLifetimes(9, 12, 359);

    private double expectedTime(double[] rate) {
        return exposure + censored / rate[0];
    }

    @Override
    public boolean isInDomain(double[] rate) {
        return rate[0] > 0;
    }

    @Override
    public double value(double[] rate) {
        return failures * Math.log(rate[0]) - rate[0] * exposure;
    }

    @Override
    public double[] update(double[] rate) {
        return new double[] {(failures + censored) / expectedTime(rate)};
    }

    @Override
    public Objective surrogate(double[] anchor) {
        return rate -> (failures + censored) * Math.log(rate[0]) - rate[0] * expectedTime(anchor);
    }

    @Override
    public double[][] missingInformation(double[] rate) {
        return new double[][] {{censored / (rate[0] * rate[0])}};
    }

    static void run(PrintStream out) {
        Maximum best = Em.of(REMISSION).fit(1);
        out.printf(Locale.ROOT, "relapses a week: %.7f%n", best.parameters()[0]);
        for (InformationMethod method : List.of(
                InformationMethod.OAKES,
                InformationMethod.LOUIS,
                InformationMethod.SUPPLEMENTED_EM,
                InformationMethod.NUMERICAL)) {
            out.printf(Locale.ROOT, "standard error %.7f by %s%n", best.standardErrors(method)[0], method);
        }
    }
}
