package org.shapefit.glm.internal.scoring;

import java.util.Arrays;
import org.apache.commons.math3.analysis.interpolation.DividedDifferenceInterpolator;
import org.apache.commons.numbers.gamma.Erfcx;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Sql;
import org.shapefit.glm.internal.spi.SqlPolynomials;
import org.shapefit.glm.internal.spi.SqlSteps;

/** Writes the mean for a linear predictor as SQL, with its relative accuracy kept in the tails. */
record SqlLinks(Sql sql, SqlSteps steps, SqlFunctions functions) {
    /** The degree of the polynomial in t that gives the normal tail to 10⁻¹² of itself. */
    private static final int NORMAL_DEGREE = 22;

    /** The z at which t is ½. */
    private static final double NORMAL_MIDDLE = 4;

    /** The normal tail here is 10⁻³²², a few times the least double. Beyond, it is taken as 0. */
    private static final double NORMAL_END = 38.4;

    /** Below this, z or a rate is lost when added to 1. Its square might underflow. */
    private static final double NEGLIGIBLE = 1e-17;

    /** Below this rate r, 1 − exp(−r) would lose over four digits, and three terms of its series lose fewer. */
    private static final double SMALL_RATE = 1e-4;

    /** Returns the mean for a variable η, which may be infinite. */
    String mean(Law law, String eta) {
        if (law.levels().isEmpty()) {
            return inverse(law.link(), steps.let(Sql.clipped(eta, law.least(), law.greatest())));
        }
        String below = Sql.sum(Lists.of(
                law.own().length, j -> inverse(law.link(), steps.let(Sql.number(law.own()[j]) + " - " + eta))));
        return Sql.number(law.levels().size()) + " - " + below;
    }

    private String inverse(Link link, String eta) {
        String one = sql.real(1);
        return switch (link) {
            case IDENTITY -> eta;
            case LOG -> functions.apply("exp", eta);
            case LOGIT -> "(1 / (1 + " + functions.apply("exp", "(- " + eta + ")") + "))";
            case PROBIT -> normal(eta);
            case CLOGLOG -> extremeValue(functions.apply("exp", eta));
            case INVERSE -> functions.apply(one, '/', eta);
            case INVERSE_SQUARE -> functions.apply(one, '/', functions.apply("sqrt", eta));
            case SQRT -> functions.apply(eta, '*', eta);
        };
    }

    /** Returns 1 − exp(−rate). */
    private String extremeValue(String rate) {
        return "CASE WHEN " + rate + " < " + Sql.number(NEGLIGIBLE) + " THEN " + rate
                + " WHEN " + rate + " < " + Sql.number(SMALL_RATE) + " THEN "
                + SqlPolynomials.horner(new double[] {0, 1, -0.5, 1 / 6.0}, rate)
                + " ELSE 1 - " + functions.apply("exp", "(- " + rate + ")") + " END";
    }

    /**
     * SQL has no normal distribution. Its tail is exp(−z²/2) times t times a smooth function of t = 4/(4 + |z|), which
     * is interpolated at Chebyshev's points.
     */
    private String normal(String z) {
        double[] nodes = Vectors.of(NORMAL_DEGREE + 1, k -> -Math.cos(Math.PI * (k + 0.5) / (NORMAL_DEGREE + 1)));
        double[] values = Arrays.stream(nodes)
                .map(u -> (u + 1) / 2)
                .map(t -> Erfcx.value(NORMAL_MIDDLE * (1 / t - 1) / Math.sqrt(2)) / (2 * t))
                .toArray();
        double[] series =
                new DividedDifferenceInterpolator().interpolate(nodes, values).getCoefficients();
        String size = "ABS(" + z + ")";
        String t = steps.let(Sql.number(NORMAL_MIDDLE) + " / (" + Sql.number(NORMAL_MIDDLE) + " + " + size + ")");
        String tail = steps.let("CASE WHEN " + size + " > " + Sql.number(NORMAL_END) + " THEN 0 WHEN " + size + " < "
                + Sql.number(NEGLIGIBLE) + " THEN 5.0E-1 ELSE " + t + " * "
                + SqlPolynomials.horner(series, "(2 * " + t + " - 1)") + " * EXP(- " + z + " * " + z + " / 2) END");
        return "CASE WHEN " + z + " > 0 THEN 1 - " + tail + " ELSE " + tail + " END";
    }
}
