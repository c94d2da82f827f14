package org.shapefit.glm;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.family.Law;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.family.Loss;

/**
 * The distribution of the response with its link, or a loss to minimise. Where a link does not keep the mean in range,
 * the range becomes a constraint; no family needs starting values. Immutable.
 */
public final class Family {
    /** Huber's constant for 95% efficiency at the normal. */
    private static final double HUBER = 1.345;

    private static final List<String> NAMES = List.of(
            "gaussian",
            "binomial",
            "poisson",
            "gamma",
            "inverse_gaussian",
            "negative_binomial",
            "quasi_binomial",
            "quasi_poisson",
            "quantile(0.9)",
            "lad",
            "expectile(0.9)",
            "huber");
    private static final Pattern SPELLING = Pattern.compile("([a-z]+)(?:\\((\\d*\\.?\\d+(?:e-?\\d+)?)\\))?");

    final Likelihood likelihood;

    Family(Likelihood likelihood) {
        this.likelihood = likelihood;
    }

    private static Family of(Law law, boolean quasi) {
        return new Family(new Likelihood(law, law.links().get(0), quasi, Double.NaN, null));
    }

    private static Family of(Loss.Kind kind, double parameter) {
        return new Family(gaussian().likelihood.withLoss(Loss.of(kind, parameter)));
    }

    /** Returns the normal distribution with the identity link: least squares. It also takes log, inverse and sqrt. */
    public static Family gaussian() {
        return of(Law.GAUSSIAN, false);
    }

    /**
     * Returns the binomial distribution with the logit link; it also takes probit, cloglog, log and identity. The
     * response is 0 or 1, a count with {@link Glm#withTrials}, or a proportion whose weight is its trials.
     */
    public static Family binomial() {
        return of(Law.BINOMIAL, false);
    }

    /** Returns the Poisson distribution with the log link. It also takes identity and sqrt. */
    public static Family poisson() {
        return of(Law.POISSON, false);
    }

    /** Returns the gamma distribution with the inverse link, as in R. It also takes log, identity and sqrt. */
    public static Family gamma() {
        return of(Law.GAMMA, false);
    }

    /**
     * Returns the inverse Gaussian distribution with the inverse-square link. It also takes inverse, log, identity and
     * sqrt.
     */
    public static Family inverseGaussian() {
        return of(Law.INVERSE_GAUSSIAN, false);
    }

    /** Returns the negative binomial with the Poisson's links; its size is estimated by maximum likelihood. */
    public static Family negativeBinomial() {
        return of(Law.NEGATIVE_BINOMIAL, false);
    }

    /**
     * Returns the negative binomial with variance μ + μ²/size.
     *
     * @throws IllegalArgumentException unless the size is positive
     */
    public static Family negativeBinomial(double size) {
        return new Family(negativeBinomial().likelihood.withSize(Checks.positive("size", size)));
    }

    /** Returns the binomial with an estimated dispersion, and no likelihood. */
    public static Family quasiBinomial() {
        return of(Law.BINOMIAL, true);
    }

    /** Returns the Poisson with an estimated dispersion, and no likelihood. */
    public static Family quasiPoisson() {
        return of(Law.POISSON, true);
    }

    /**
     * Returns the check loss, which fits a quantile of the response.
     *
     * @throws IllegalArgumentException unless the level is strictly between 0 and 1
     */
    public static Family quantile(double level) {
        return of(Loss.Kind.QUANTILE, Checks.fraction("the quantile", level));
    }

    /** Returns the sum of absolute residuals, which fits the median. */
    public static Family leastAbsoluteDeviation() {
        return of(Loss.Kind.LAD, 0.5);
    }

    /**
     * Returns squares weighted 2 × level above the fit and 2 × (1 − level) below it.
     *
     * @throws IllegalArgumentException unless the level is strictly between 0 and 1
     */
    public static Family expectile(double level) {
        return of(Loss.Kind.EXPECTILE, Checks.fraction("the expectile", level));
    }

    /** Returns Huber's loss with the constant 1.345. */
    public static Family huber() {
        return huber(HUBER);
    }

    /**
     * Returns Huber's loss: squares up to this many times the residuals' scale, and linear beyond. The scale is
     * estimated with the fit, by Huber's proposal 2.
     *
     * @throws IllegalArgumentException unless the constant is positive
     */
    public static Family huber(double constant) {
        return of(Loss.Kind.HUBER, Checks.positive("Huber's constant", constant));
    }

    /**
     * Returns the family with this name, such as {@code quasi_poisson} or {@code quantile(0.9)}. R's spellings work
     * too.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static Family parse(String name) {
        Matcher parts = SPELLING.matcher(name.toLowerCase(Locale.ROOT).replaceAll("(?<=[a-z])[-_. ](?=[a-z])|\\s", ""));
        boolean bare = parts.matches() && parts.group(2) == null;
        double value = parts.matches() && !bare ? Double.parseDouble(parts.group(2)) : Double.NaN;
        return switch (!parts.matches() ? "" : parts.group(1) + (bare ? "" : "()")) {
            case "gaussian", "normal" -> gaussian();
            case "binomial" -> binomial();
            case "poisson" -> poisson();
            case "gamma" -> gamma();
            case "inversegaussian" -> inverseGaussian();
            case "negativebinomial", "negbin", "nb" -> negativeBinomial();
            case "negativebinomial()", "negbin()", "nb()" -> negativeBinomial(value);
            case "quasibinomial" -> quasiBinomial();
            case "quasipoisson" -> quasiPoisson();
            case "quantile()" -> quantile(value);
            case "lad" -> leastAbsoluteDeviation();
            case "expectile()" -> expectile(value);
            case "huber" -> huber();
            case "huber()" -> huber(value);
            default -> throw new IllegalArgumentException(Spelling.unknown("family", name, NAMES));
        };
    }

    /**
     * Returns the family with another link.
     *
     * @throws IllegalArgumentException if it cannot take that link
     */
    public Family withLink(Link link) {
        return new Family(likelihood.withLink(link));
    }

    /** Returns the link. */
    public Link link() {
        return likelihood.link();
    }

    /** Returns the negative binomial's size, if it was given or has been fitted. */
    public OptionalDouble size() {
        return Double.isNaN(likelihood.size()) ? OptionalDouble.empty() : OptionalDouble.of(likelihood.size());
    }

    /** Returns the name that {@link #parse} takes, which leaves out the link. */
    @Override
    public String toString() {
        return likelihood.name();
    }
}
