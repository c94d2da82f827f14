package org.shapefit.examples;

import java.io.PrintStream;
import java.util.Locale;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.InformationMethod;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.em.MultivariateNormal;
import org.shapefit.inference.Interval;
import org.shapefit.inference.Profile;

/** Kim and Taylor's bivariate normal with six values missing (Little and Rubin, 1987). */
final class BivariateNormal {
    private static final double[] FIRST = {8, 6, 11, 22, 14, 17, 18, 24, 19, 23, 26, 40, 4, 4, 5, 6, 8, 10};
    private static final double[] SECOND = {59, 58, 56, 53, 50, 45, 43, 42, 39, 38, 30, 27};

    static final MultivariateNormal MODEL = MultivariateNormal.of(Algebra.matrix(
            FIRST.length, i -> new double[] {FIRST[i], i < SECOND.length ? SECOND[i] : Double.NaN}));

    private BivariateNormal() {}

    static void run(PrintStream out) {
        Maximum best = MODEL.fit();
        double[] errors = best.standardErrors(InformationMethod.OAKES);
        out.println("                   estimate  std. error  95% profile interval");
        for (int j = 0; j < errors.length; j++) {
            Interval interval = Profile.ofParameter(Em.of(MODEL), best, j).interval(0.95);
            out.printf(
                    Locale.ROOT,
                    "%-16s %10.7g  %10.4f  %.6g to %.6g%n",
                    best.names().get(j),
                    interval.estimate(),
                    errors[j],
                    interval.lower(),
                    interval.upper());
        }
    }
}
