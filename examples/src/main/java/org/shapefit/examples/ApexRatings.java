package org.shapefit.examples;

import java.io.PrintStream;
import java.util.Locale;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.em.VarianceComponents;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.inference.Profile;

/**
 * Kim and Taylor's variance components: five officers' ratings of four candidates each (Neter, Wasserman and Kutner,
 * 1985).
 */
final class ApexRatings {
    static final VarianceComponents MODEL = VarianceComponents.of(
            new double[][] {{76, 64, 85, 75}, {58, 75, 81, 66}, {49, 63, 62, 46}, {74, 71, 85, 90}, {66, 74, 81, 79}});

    private ApexRatings() {}

    static Maximum restricted(Em.RestrictedStep step) {
        return Em.of(MODEL)
                .subjectTo("between = within/2")
                .withRestrictedStep(step)
                .fit(MODEL.start());
    }

    static void run(PrintStream out) {
        Maximum free = MODEL.fit();
        Maximum first = restricted(Em.RestrictedStep.NEWTON);
        out.println("mean, variance between officers, variance within");
        out.printf(
                Locale.ROOT,
                "maximum             %s  log-likelihood %.6f%n",
                Algebra.format(free.parameters()),
                free.objective());
        out.printf(
                Locale.ROOT,
                "between = within/2  %s  log-likelihood %.6f  by (I)%n",
                Algebra.format(first.parameters()),
                first.objective());
        out.printf(
                Locale.ROOT,
                "                    %s  by (II)%n",
                Algebra.format(restricted(Em.RestrictedStep.PROJECTION).parameters()));
        out.printf(Locale.ROOT, "likelihood ratio statistic %.5f%n", 2 * (free.objective() - first.objective()));
        out.println(ConstrainedTest.create().of(MODEL, MODEL.start(), "between = 0"));
        free.names()
                .forEach(name -> out.printf(
                        "%-16s%s%n",
                        name, Profile.ofParameter(Em.of(MODEL), free, name).interval(0.9)));
        out.printf(
                "%-16s%s%n",
                "between/within",
                Profile.ofRatio(Em.of(MODEL), free, new double[] {0, 1, 0}, new double[] {0, 0, 1})
                        .interval(0.9));
    }
}
