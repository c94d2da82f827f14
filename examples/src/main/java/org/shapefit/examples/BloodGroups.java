package org.shapefit.examples;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import org.shapefit.core.Constraints;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.em.OwnConstraints;
import org.shapefit.core.em.ParameterNames;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.inference.Profile;

/**
 * The frequencies of the alleles A, B and O from blood groups, by gene counting: an EM with names and a constraint of
 * its own.
 */
record BloodGroups(double a, double b, double ab, double o) implements MonotoneMap, ParameterNames, OwnConstraints {
    @Override
    public List<String> parameterNames() {
        return List.of("p", "q", "r");
    }

    @Override
    public Constraints ownConstraints() {
        return Constraints.parse("p + q + r = 1", parameterNames());
    }

    @Override
    public boolean isInDomain(double[] theta) {
        return Arrays.stream(theta).allMatch(share -> share > 0);
    }

    @Override
    public double value(double[] t) {
        return a * Math.log(t[0] * (t[0] + 2 * t[2]))
                + b * Math.log(t[1] * (t[1] + 2 * t[2]))
                + ab * Math.log(2 * t[0] * t[1])
                + 2 * o * Math.log(t[2]);
    }

    @Override
    public double[] update(double[] t) {
        double genes = 2 * (a + b + ab + o);
        double p = (a + a * t[0] / (t[0] + 2 * t[2]) + ab) / genes;
        double q = (b + b * t[1] / (t[1] + 2 * t[2]) + ab) / genes;
        return new double[] {p, q, 1 - p - q};
    }

    static void run(PrintStream out) {
        BloodGroups sample = new BloodGroups(212, 103, 39, 148);
        double[] start = {0.3, 0.3, 0.4};
        Maximum best = Em.of(sample).fit(start);
        out.println(best.summary() + "r: "
                + Profile.ofParameter(Em.of(sample), best, "r").interval(0.95));
        out.println(ConstrainedTest.create().of(sample, start, "p = 1.5*q"));
    }
}
