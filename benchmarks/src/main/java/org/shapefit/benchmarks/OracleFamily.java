package org.shapefit.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.shapefit.glm.Family;
import org.shapefit.glm.Link;

/** The families with their textbook deviances, written apart from the library's so that they can check it. */
enum OracleFamily {
    GAUSSIAN("gaussian"),
    BINOMIAL("binomial", "quasi_binomial"),
    POISSON("poisson", "quasi_poisson"),
    NEGATIVE_BINOMIAL("negative_binomial", "negative_binomial(0.7)"),
    GAMMA("gamma"),
    INVERSE_GAUSSIAN("inverse_gaussian"),
    QUANTILE("quantile(0.8)"),
    LAD("lad"),
    EXPECTILE("expectile(0.8)"),
    HUBER("huber");

    /** The level of the quantile and the expectile. */
    static final double LEVEL = 0.8;

    private final String spellings;

    OracleFamily(String... spellings) {
        this.spellings = String.join(" ", spellings);
    }

    /** Returns every family with every link that it takes. */
    static List<Map.Entry<OracleFamily, Family>> withLinks() {
        List<Map.Entry<OracleFamily, Family>> all = new ArrayList<>();
        for (OracleFamily oracle : values()) {
            for (String spelling : oracle.spellings.split(" ", -1)) {
                oracle.links()
                        .forEach(link ->
                                all.add(Map.entry(oracle, Family.parse(spelling).withLink(link))));
            }
        }
        return all;
    }

    private List<Link> links() {
        return switch (this) {
            case GAUSSIAN, GAMMA -> List.of(Link.IDENTITY, Link.LOG, Link.INVERSE, Link.SQRT);
            case BINOMIAL -> List.of(Link.LOGIT, Link.PROBIT, Link.CLOGLOG, Link.LOG, Link.IDENTITY);
            case POISSON, NEGATIVE_BINOMIAL -> List.of(Link.LOG, Link.IDENTITY, Link.SQRT);
            case INVERSE_GAUSSIAN -> List.of(Link.IDENTITY, Link.LOG, Link.INVERSE, Link.INVERSE_SQUARE, Link.SQRT);
            default -> List.of(Link.IDENTITY);
        };
    }

    /**
     * Says whether a monotone fit is the isotonic regression of the responses (Robertson, Wright and Dykstra, 1.5.2).
     */
    boolean isExponential() {
        return compareTo(QUANTILE) < 0;
    }

    /**
     * Says whether the responses are positive, so that each mean matters on its own scale and none is ever infinite.
     */
    boolean isPositive() {
        return this == GAMMA || this == INVERSE_GAUSSIAN;
    }

    /** Returns a row's deviance or loss, given the negative binomial's size or Huber's threshold. */
    double deviance(double y, double mean, double size) {
        double r = y - mean;
        return switch (this) {
            case GAUSSIAN -> r * r;
            case BINOMIAL -> 2 * (entropy(y, mean) + entropy(1 - y, 1 - mean));
            case POISSON -> 2 * (entropy(y, mean) - r);
            case NEGATIVE_BINOMIAL ->
                2
                        * (entropy(y, mean)
                                - (y + size)
                                        * (mean > 2 * (y + size)
                                                ? Math.log((y + size) / (mean + size))
                                                : Math.log1p(r / (mean + size))));
            case GAMMA -> 2 * (r / mean - Math.log(y / mean));
            case INVERSE_GAUSSIAN -> r * r / (mean * mean * y);
            case QUANTILE -> Math.abs(r) * (r < 0 ? 1 - LEVEL : LEVEL);
            case LAD -> Math.abs(r);
            case EXPECTILE -> 2 * r * r * (r < 0 ? 1 - LEVEL : LEVEL);
            case HUBER -> Math.abs(r) <= size ? r * r : size * (2 * Math.abs(r) - size);
        };
    }

    private static double entropy(double y, double mean) {
        return y == 0 ? 0 : y * Math.log(y / mean);
    }
}
