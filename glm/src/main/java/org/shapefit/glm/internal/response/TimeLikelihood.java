package org.shapefit.glm.internal.response;

import org.shapefit.glm.internal.data.Times;

/**
 * The log-likelihood of one row's log time, with its derivatives. A row involves up to two standardised times z = (log
 * t − η)/σ: its ends, or its end and its entry. A change in η <em>shifts</em> them together, and one in σ also
 * <em>stretches</em> them about a centre. One object serves the rows of a block in turn.
 */
final class TimeLikelihood {
    /**
     * In an interval of this half width, in units over which the density changes by a factor e, a series is more exact
     * than a difference of chances.
     */
    private static final double NARROW = 1e-3;

    /**
     * In one this narrow, the derivatives are those of an exact time to ten digits, and differences would keep fewer.
     */
    private static final double AS_EXACT = 1e-5;

    /** A share of a chance whose logarithm is below this is lost in rounding. */
    private static final double LOG_NEGLIGIBLE = -40;

    /** An information below this share of the squared score is what rounding left of a difference. */
    private static final double CANCELLED = 1e-12;

    /** For a normal event this soon after its entry, two terms of a series give the best η. */
    private static final double SOON = 0.05;

    /** For a later one, Newton's steps at least double a value that is at most 1/{@link #SOON}, and then converge. */
    private static final int MOST_STEPS = 15;

    private final Latent latent;
    private final Times times;
    private final double sigma;
    private final double logScale;

    /** The standardised time about which the row is stretched. */
    double centre;

    /** The log-likelihood's derivatives in the shift and in the stretch. */
    double shiftScore;

    double stretchScore;

    /** Minus its second derivatives. */
    double shiftInformation;

    double stretchInformation;
    private double crossInformation;

    TimeLikelihood(Latent latent, Times times, double logScale) {
        this.latent = latent;
        this.times = times;
        this.logScale = logScale;
        sigma = Math.exp(logScale);
    }

    private double standardised(double time, double eta) {
        return (Math.log(time) - eta) / sigma;
    }

    /** Returns the standardised distance between two times, with all its digits however near they are. */
    private double distance(double from, double to) {
        return Math.log1p((to - from) / from) / sigma;
    }

    /** Returns a row's log-likelihood, and leaves its derivatives in the fields. */
    double at(int row, double eta) {
        double lower = times.lower()[row];
        double upper = times.upper()[row];
        double value = switch (times.kind(row)) {
            case EVENT -> exact(standardised(lower, eta)) - logScale;
            case RIGHT -> above(standardised(lower, eta));
            case LEFT -> below(standardised(upper, eta));
            case INTERVAL -> between(standardised(lower, eta), distance(lower, upper) / 2);
        };
        double entry = times.entry(row);
        if (entry > 0) {
            // The likelihood is divided by the chance of lasting until the entry.
            double z = standardised(entry, eta);
            double spell = distance(entry, lower);
            double hazard = latent.hazard(z);
            double bend = latent.hazardSlope(z);
            value -= latent.logAbove(z);
            shiftScore += hazard;
            stretchScore -= hazard * spell;
            shiftInformation = Math.max(0, shiftInformation - bend);
            crossInformation += bend * spell;
            stretchInformation -= bend * spell * spell;
        }
        return value;
    }

    /** Returns the regression of the stretch on the shift in the information, which is 0 for a single time. */
    double lean() {
        return crossInformation != 0 && shiftInformation > CANCELLED * shiftScore * shiftScore + Double.MIN_NORMAL
                ? crossInformation / shiftInformation
                : 0;
    }

    private void single(double z, double score, double information, double events) {
        centre = z;
        shiftScore = score;
        shiftInformation = information;
        crossInformation = 0;
        stretchScore = events;
        stretchInformation = events;
    }

    private double exact(double z) {
        single(z, latent.slope(z), latent.curvature(z), 1);
        return latent.logDensity(z);
    }

    private double above(double z) {
        single(z, -latent.hazard(z), latent.hazardSlope(z), 0);
        return latent.logAbove(z);
    }

    private double below(double z) {
        double log = latent.logBelow(z);
        double pull = Math.exp(latent.logDensity(z) - log);
        single(z, pull, Math.max(0, pull * pull - bend(pull, z)), 0);
        return log;
    }

    /** Returns the density's derivative over a chance, given the density over it. */
    private double bend(double pull, double z) {
        return pull == 0 ? 0 : pull * latent.slope(z);
    }

    private double between(double from, double half) {
        double to = from + 2 * half;
        if (from > 0 && latent.logAbove(to) - latent.logAbove(from) < LOG_NEGLIGIBLE) {
            return above(from);
        }
        double middle = from + half;
        double slope = latent.slope(middle);
        double width = half * (1 + Math.abs(slope));
        double log = width < NARROW
                ? Math.log(2 * half)
                        + latent.logDensity(middle)
                        + half * half * (slope * slope - latent.curvature(middle)) / 6
                : latent.logBetween(from, to);
        if (width < AS_EXACT) {
            exact(middle);
            return log;
        }
        double low = Math.exp(latent.logDensity(from) - log);
        double high = Math.exp(latent.logDensity(to) - log);
        double lowBend = bend(low, from);
        double highBend = bend(high, to);
        centre = middle;
        shiftScore = high - low;
        stretchScore = half * (high + low);
        shiftInformation = Math.max(0, shiftScore * shiftScore - (highBend - lowBend));
        crossInformation = shiftScore * stretchScore - half * (highBend + lowBend);
        stretchInformation = stretchScore * stretchScore - half * half * (highBend - lowBend);
        return log;
    }

    /** Returns the greatest log-likelihood that any η gives a row at this scale. */
    double best(int row) {
        double lower = times.lower()[row];
        return switch (times.kind(row)) {
            case RIGHT, LEFT -> 0;
            case EVENT ->
                (times.entry(row) > 0 ? bestAfter(distance(times.entry(row), lower)) : latent.logDensity(0)) - logScale;
            case INTERVAL -> {
                // The density is then the same at both ends.
                double width = distance(lower, times.upper()[row]);
                yield between(
                        latent == Latent.NORMAL ? -width / 2 : Math.log(-width / Math.expm1(-width)) - width,
                        width / 2);
            }
        };
    }

    /** Returns the greatest log density of an event this long after its entry. */
    private double bestAfter(double spell) {
        if (latent == Latent.EXTREME) {
            return -1 - Math.log(-Math.expm1(-spell));
        }
        // The entry is then where the normal law's mean excess, hazard(z) − z, equals the spell.
        double z = spell < SOON ? 1 / spell - 2 * spell : -spell;
        for (int step = 0; spell >= SOON && step < MOST_STEPS; step++) {
            z += (latent.hazard(z) - z - spell) / (1 - latent.hazardSlope(z));
        }
        return z > 0
                ? Math.log(latent.hazard(z)) - spell * (z + spell / 2)
                : latent.logDensity(z + spell) - latent.logAbove(z);
    }
}
