package org.shapefit.core.em;

import java.util.Arrays;
import java.util.List;
import org.shapefit.core.Constraints;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The ABO blood groups of 502 people : 212 A, 103 B, 39 AB and 148 O, with the frequencies (p, q, r) of the three
 * alleles. Its update counts genes.
 */
class Alleles implements MonotoneMap, Surrogate {
    static final double[] START = {0.3, 0.3, 0.4};
    static final List<String> NAMES = List.of("p", "q", "r");

    /** The same, with its names and its constraint, and with no value off that. */
    static final class Declaring extends Alleles implements ParameterNames, OwnConstraints {
        @Override
        public List<String> parameterNames() {
            return NAMES;
        }

        @Override
        public Constraints ownConstraints() {
            return Constraints.parse("p + q + r = 1", NAMES);
        }

        @Override
        public boolean isInDomain(double[] theta) {
            return super.isInDomain(theta) && Math.abs(Vectors.sum(theta) - 1) < 1e-12;
        }
    }

    @Override
    public boolean isInDomain(double[] theta) {
        return Arrays.stream(theta).allMatch(share -> share > 0);
    }

    @Override
    public double value(double[] t) {
        return 212 * Math.log(t[0] * t[0] + 2 * t[0] * t[2])
                + 103 * Math.log(t[1] * t[1] + 2 * t[1] * t[2])
                + 39 * Math.log(2 * t[0] * t[1])
                + 148 * Math.log(t[2] * t[2]);
    }

    /** Returns the counts of the alleles, given how many people are AA and BB. */
    static double[] genes(double aa, double bb) {
        return new double[] {212 + aa + 39, 103 + bb + 39, 212 - aa + 103 - bb + 2 * 148};
    }

    static double logLikelihood(double[] theta, double[] genes) {
        return Vectors.sum(Vectors.of(3, j -> genes[j] * Math.log(theta[j])));
    }

    private static double[] expected(double[] t) {
        return genes(212 * t[0] / (t[0] + 2 * t[2]), 103 * t[1] / (t[1] + 2 * t[2]));
    }

    @Override
    public double[] update(double[] theta) {
        return Vectors.scaled(1.0 / 1004, expected(theta));
    }

    @Override
    public Objective surrogate(double[] anchor) {
        return theta -> logLikelihood(theta, expected(anchor));
    }
}
