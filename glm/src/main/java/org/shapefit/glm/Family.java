package org.shapefit.glm;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.response.Binomial;
import org.shapefit.glm.internal.response.CheckLoss;
import org.shapefit.glm.internal.response.Conditional;
import org.shapefit.glm.internal.response.Cox;
import org.shapefit.glm.internal.response.Expectile;
import org.shapefit.glm.internal.response.Gamma;
import org.shapefit.glm.internal.response.Gaussian;
import org.shapefit.glm.internal.response.Huber;
import org.shapefit.glm.internal.response.InverseGaussian;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Lifetime;
import org.shapefit.glm.internal.response.NegativeBinomial;
import org.shapefit.glm.internal.response.Ordinal;
import org.shapefit.glm.internal.response.Poisson;
import org.shapefit.glm.internal.response.QuantileLevels;
import org.shapefit.glm.internal.response.Tweedie;

/**
 * The distribution of the response with its link, or a loss to minimise. Where a link does not keep the mean in range,
 * the range becomes a constraint; no family needs starting values. Immutable.
 */
public final class Family {
    /** Huber's constant for 95% efficiency at the normal. */
    private static final double HUBER = 1.345;

    /** Each family's spellings, with the factory for its name alone and for its name with a number. */
    private static final List<Entry> ENTRIES = List.of(
            new Entry("gaussian", List.of("normal"), Family::gaussian, null),
            new Entry("binomial", List.of(), Family::binomial, null),
            new Entry("poisson", List.of(), Family::poisson, null),
            new Entry("gamma", List.of(), Family::gamma, null),
            new Entry("inverse_gaussian", List.of(), Family::inverseGaussian, null),
            new Entry("negative_binomial", List.of("negbin", "nb"), Family::negativeBinomial, Family::negativeBinomial),
            new Entry("quasi_binomial", List.of(), Family::quasiBinomial, null),
            new Entry("quasi_poisson", List.of(), Family::quasiPoisson, null),
            new Entry("tweedie", List.of("tw"), Family::tweedie, Family::tweedie),
            new Entry("ordinal", List.of(), Family::ordinal, null),
            new Entry("weibull", List.of(), Family::weibull, null),
            new Entry("lognormal", List.of(), Family::lognormal, null),
            new Entry("cox", List.of("coxph"), Family::cox, null),
            new Entry("conditional", List.of("clogit"), Family::conditional, null),
            new Entry("quantile", List.of(), null, Family::quantile),
            new Entry("lad", List.of(), Family::leastAbsoluteDeviation, null),
            new Entry("expectile", List.of(), null, Family::expectile),
            new Entry("huber", List.of(), Family::huber, Family::huber));

    private static final String NUMBER = "\\d*\\.?\\d+(?:e-?\\d+)?";

    private static final Pattern SPELLING = Pattern.compile("([a-z]+)(?:\\((" + NUMBER + ")\\))?");

    private static final Pattern QUANTILES = Pattern.compile("quantile\\((" + NUMBER + "(?:," + NUMBER + ")++)\\)");

    final Law law;

    private record Entry(
            String name,
            List<String> aliases,
            @Nullable Supplier<Family> plain,
            @Nullable DoubleFunction<Family> numbered) {
        boolean isSpelled(String letters) {
            return name.replace("_", "").equals(letters) || aliases.contains(letters);
        }
    }

    Family(Law law) {
        this.law = law;
    }

    /** Returns the normal distribution with the identity link: least squares. It also takes log, inverse and sqrt. */
    public static Family gaussian() {
        return new Family(Gaussian.IDENTITY);
    }

    /**
     * Returns the binomial distribution with the logit link; it also takes probit, cloglog, log and identity. The
     * response is 0 or 1, a count with {@link Glm#withTrials}, or a proportion whose weight is its trials.
     */
    public static Family binomial() {
        return new Family(new Binomial(Link.LOGIT, false));
    }

    /** Returns the Poisson distribution with the log link. It also takes identity and sqrt. */
    public static Family poisson() {
        return new Family(new Poisson(Link.LOG, false));
    }

    /** Returns the gamma distribution with the inverse link, as in R. It also takes log, identity and sqrt. */
    public static Family gamma() {
        return new Family(new Gamma(Link.INVERSE));
    }

    /** Returns the inverse Gaussian with the inverse-square link. It also takes inverse, log, identity and sqrt. */
    public static Family inverseGaussian() {
        return new Family(new InverseGaussian(Link.INVERSE_SQUARE));
    }

    /** Returns the negative binomial with the Poisson's links; its size is estimated by maximum likelihood. */
    public static Family negativeBinomial() {
        return new Family(new NegativeBinomial(Link.LOG, Double.NaN));
    }

    /**
     * Returns the negative binomial with variance μ + μ²/size.
     *
     * @throws IllegalArgumentException unless the size is positive
     */
    public static Family negativeBinomial(double size) {
        return new Family(new NegativeBinomial(Link.LOG, Checks.positive("size", size)));
    }

    /** Returns the binomial with an estimated dispersion, and no likelihood. */
    public static Family quasiBinomial() {
        return new Family(new Binomial(Link.LOGIT, true));
    }

    /** Returns the Poisson with an estimated dispersion, and no likelihood. */
    public static Family quasiPoisson() {
        return new Family(new Poisson(Link.LOG, true));
    }

    /**
     * Returns the Tweedie distribution with the log link, whose power is estimated with the dispersion by maximum
     * likelihood, from 1.01 to 1.99. The fitted model's family has the estimate as its {@link #power}.
     */
    public static Family tweedie() {
        return new Family(Tweedie.open());
    }

    /**
     * Returns the Tweedie distribution with variance μ^power and the log link, for costs that may be zero. A row's
     * weight is its exposure.
     *
     * @throws IllegalArgumentException unless the power is strictly between 1 and 2
     */
    public static Family tweedie(double power) {
        return new Family(new Tweedie(power));
    }

    /**
     * Returns the model P(Y ≤ j) = F(θ_j − η) of ordered levels, as in R's {@code polr}, with the logit link; it also
     * takes probit and cloglog. The response is a number, or {@code ordered(y, levels=[…])}, and a row's weight counts
     * its cases.
     */
    public static Family ordinal() {
        return new Family(new Ordinal(Link.LOGIT));
    }

    /**
     * Returns the Weibull model log T = η + σε of times, as in R's {@code survreg}. The response is {@code Surv(time,
     * event)}.
     */
    public static Family weibull() {
        return new Family(Lifetime.weibull());
    }

    /** Returns the same model with normal ε. */
    public static Family lognormal() {
        return new Family(Lifetime.lognormal());
    }

    /**
     * Cox's proportional hazards, with Efron's ties. The response is {@code Surv(time, event)} or {@code Surv(start,
     * stop, event)}, and a shape is that of the log hazard.
     */
    public static Family cox() {
        return cox(Ties.EFRON);
    }

    /** The same with a given treatment of tied times. */
    public static Family cox(Ties ties) {
        return new Family(Cox.of(ties == Ties.EFRON));
    }

    /** Exact conditional logistic regression, for the matched sets that the formula names in {@code strata}. */
    public static Family conditional() {
        return new Family(Conditional.of());
    }

    /**
     * Returns the check loss, which fits a quantile of the response.
     *
     * @throws IllegalArgumentException unless the level is strictly between 0 and 1
     */
    public static Family quantile(double level) {
        return new Family(CheckLoss.quantile(Checks.fraction("the quantile", level)));
    }

    /**
     * Returns the check losses of several levels, in any order, whose curves {@link Glm#fitCentiles} fits together.
     *
     * @throws IllegalArgumentException unless there are 2 to 99 different levels, each strictly between 0 and 1
     */
    public static Family quantiles(double... levels) {
        return new Family(QuantileLevels.of(levels));
    }

    /** Returns the sum of absolute residuals, which fits the median. */
    public static Family leastAbsoluteDeviation() {
        return new Family(CheckLoss.absolute());
    }

    /**
     * Returns squares weighted 2 × level above the fit and 2 × (1 − level) below it.
     *
     * @throws IllegalArgumentException unless the level is strictly between 0 and 1
     */
    public static Family expectile(double level) {
        return new Family(new Expectile(Checks.fraction("the expectile", level)));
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
        return new Family(new Huber(Checks.positive("Huber's constant", constant)));
    }

    /**
     * Returns the family with this name, such as {@code quasi_poisson}, {@code quantile(0.9)} or {@code quantile(0.1,
     * 0.5, 0.9)}. R's spellings work too.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static Family parse(String name) {
        String plain = name.toLowerCase(Locale.ROOT).replaceAll("(?<=[a-z])[-_. ](?=[a-z])|\\s", "");
        if (plain.matches("cox\\((efron|breslow)\\)")) {
            return cox(plain.contains("efron") ? Ties.EFRON : Ties.BRESLOW);
        }
        Matcher several = QUANTILES.matcher(plain);
        if (several.matches()) {
            return quantiles(Arrays.stream(several.group(1).split(","))
                    .mapToDouble(Double::parseDouble)
                    .toArray());
        }
        Matcher parts = SPELLING.matcher(plain);
        for (Entry entry : ENTRIES) {
            if (parts.matches() && entry.isSpelled(parts.group(1))) {
                if (parts.group(2) == null && entry.plain != null) {
                    return entry.plain.get();
                }
                if (parts.group(2) != null && entry.numbered != null) {
                    return entry.numbered.apply(Double.parseDouble(parts.group(2)));
                }
            }
        }
        Function<Entry, String> example = entry -> entry.name + (entry.plain != null ? "" : "(0.9)");
        throw new IllegalArgumentException(Spelling.unknown("family", name, Lists.map(ENTRIES, example)));
    }

    /**
     * Returns the family with another link.
     *
     * @throws IllegalArgumentException if it cannot take that link
     */
    public Family withLink(Link link) {
        return new Family(law.withLink(link));
    }

    /** Returns the link. */
    public Link link() {
        return law.link();
    }

    /** Returns the negative binomial's size, if it was given or has been fitted. */
    public OptionalDouble size() {
        return law.size();
    }

    /** Returns the Tweedie power, if it was given or has been fitted. */
    public OptionalDouble power() {
        return law instanceof Tweedie tweedie ? tweedie.power() : OptionalDouble.empty();
    }

    /** Returns the name that {@link #parse} takes, which leaves out the link. */
    @Override
    public String toString() {
        return law.name();
    }
}
