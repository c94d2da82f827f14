package org.shapefit.glm;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.shapefit.core.internal.Spelling;
import org.shapefit.glm.internal.family.Law;
import org.shapefit.glm.internal.family.Likelihood;

/** The distribution of the response, with its link. Immutable. */
public final class Family {
    private static final Map<String, Supplier<Family>> NAMED = new TreeMap<>(
            Map.of("gaussian", Family::gaussian, "binomial", Family::binomial, "poisson", Family::poisson));

    final Likelihood likelihood;

    Family(Likelihood likelihood) {
        this.likelihood = likelihood;
    }

    private static Family of(Law law, boolean quasi, double size) {
        return new Family(new Likelihood(law, law.links().get(0), quasi, size));
    }

    /** Returns the normal distribution with the identity link: least squares. */
    public static Family gaussian() {
        return of(Law.GAUSSIAN, false, Double.NaN);
    }

    /**
     * Returns the binomial distribution with the logit link. The response is 0 or 1, a count with
     * {@link Glm#withTrials}, or a proportion whose weight is its trials.
     */
    public static Family binomial() {
        return of(Law.BINOMIAL, false, Double.NaN);
    }

    /** Returns the Poisson distribution with the log link. */
    public static Family poisson() {
        return of(Law.POISSON, false, Double.NaN);
    }

    /**
     * Returns the family with this name, as the command line spells it.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static Family parse(String name) {
        Supplier<Family> family = NAMED.get(name.toLowerCase(Locale.ROOT));
        if (family == null) {
            throw new IllegalArgumentException(Spelling.unknown("family", name, NAMED.keySet()));
        }
        return family.get();
    }

    /** Returns the link. */
    public Link link() {
        return likelihood.link();
    }

    /** Returns the name that {@link #parse} takes. */
    @Override
    public String toString() {
        return likelihood.name();
    }
}
