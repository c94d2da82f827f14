package org.shapefit.glm.internal.spi;

import java.io.Serializable;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.data.Moments;

/** What other modules may know of a law or loss with its link. */
public interface Distribution extends Serializable {
    /** Returns the name as users spell it, without the link. */
    String name();

    /** Returns the link. */
    Link link();

    /** Returns what the exponential of a difference in η is, such as "Odds ratio"; empty if it is no ratio. */
    String ratio();

    /** Returns the nearest η whose mean is in range. */
    double clip(double eta);

    /** Returns the mean, held at the edge of its range where η is beyond it. */
    default double mean(double eta) {
        return link().mean(clip(eta));
    }

    /** Says whether the mean falls as η rises. */
    default boolean isFalling() {
        return link().apply(0.6) < link().apply(0.4);
    }

    /** Returns the chance of an ordinal level, counted from 0. */
    default double chance(int level, double eta) {
        throw new UnsupportedOperationException("the " + name() + " family has no levels");
    }

    /** Returns the deviance, or the loss, of a row of unit weight. */
    double deviance(double y, double eta);

    /** Returns minus the log-likelihood of one observation with this dispersion; NaN if there is no likelihood. */
    default double logLoss(double y, double eta, double dispersion) {
        return Double.NaN;
    }

    /** Returns the variance of a row of unit weight, at unit dispersion. */
    double variance(double eta);

    /** Says why a response is impossible, as the end of a sentence, or returns null. */
    default @Nullable String fault(double y) {
        return null;
    }

    /** Says whether the dispersion is 1. */
    default boolean hasKnownDispersion() {
        return false;
    }

    /** Says whether this is a loss, whose differences have no χ² law even after scaling. */
    default boolean isLoss() {
        return false;
    }

    /** Says whether this is least squares: normal errors and the identity link. */
    default boolean isLeastSquares() {
        return false;
    }

    /** Says whether a response is its mean plus an exchangeable error, so that residuals can be resampled. */
    default boolean hasAdditiveErrors() {
        return isLoss();
    }

    /** Says whether a row's weight counts its trials, each of which is an observation. */
    default boolean takesTrials() {
        return false;
    }

    /** Returns how many parameters beside the coefficients the likelihood estimates: a dispersion, or a size. */
    default int ownParameters() {
        return 0;
    }

    /**
     * Returns how many events some responses hold, by which large-sample theory for counts is judged: the total count,
     * or the rarer of successes and failures. It is infinite for a continuous law.
     */
    default double events(Moments moments) {
        return Double.POSITIVE_INFINITY;
    }

    /** Says whether responses can be drawn for a row of this weight. */
    default boolean canDraw(double weight) {
        return false;
    }

    /** Draws the mean of as many observations as the row's weight, if {@link #canDraw} allows it. */
    default double drawAt(RandomGenerator random, double eta, double weight, double dispersion) {
        throw new UnsupportedOperationException("no responses can be drawn from the " + name() + " loss");
    }

    /** Says whether a row's weight counts the cases that it stands for. */
    default boolean countsCases() {
        return false;
    }

    /**
     * Says whether rows are compared only within sets, so that there is no intercept, and the mean is a ratio to the
     * average row.
     */
    default boolean isPartial() {
        return false;
    }

    /** Returns the columns whose values together name a stratum, or such a set. */
    default List<String> strata() {
        return List.of();
    }

    /** Says whether those are matched sets, which must stay whole. */
    default boolean hasMatchedSets() {
        return false;
    }

    /** Says whether the responses are times, which come with their censoring. */
    default boolean isCensored() {
        return false;
    }

    /** Draws an uncensored time, given that it is later than an entry. */
    default double drawAfter(RandomGenerator random, double eta, double entry) {
        throw new UnsupportedOperationException("the " + name() + " family draws no times");
    }

    /** Returns an ordinal response's levels; empty for any other law. */
    default List<String> levels() {
        return List.of();
    }

    /** Returns the mean, as something to predict. */
    default Target meanTarget() {
        return new Target(this::mean, eta -> new double[0]);
    }

    /** Returns the chance of an ordinal level above this one. */
    default Target above(String level) {
        throw new IllegalArgumentException("only the ordinal family has levels, but this is " + name());
    }

    /** Returns a quantile of the time. */
    default Target timeQuantile(double level) {
        throw new IllegalArgumentException(
                "only the cox, weibull and lognormal families predict quantiles, but this is " + name());
    }

    /** Returns the chance of lasting beyond a time. */
    default Target survival(double time) {
        throw new IllegalArgumentException(
                "only the cox, weibull and lognormal families predict survival, but this is " + name());
    }

    /** Draws an error of the wild bootstrap from a row's own residual, such that the row's score has mean zero. */
    default double wildError(RandomGenerator random, double residual) {
        return random.nextBoolean() ? residual : -residual;
    }

    /** Returns the rising levels of a family of several quantiles; none for any other. */
    default double[] centileLevels() {
        return new double[0];
    }

    /** Refuses such a family, where a model must have one linear predictor. */
    default void checkOneCurve() {}
}
