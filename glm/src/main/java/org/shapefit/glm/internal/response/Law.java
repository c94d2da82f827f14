package org.shapefit.glm.internal.response;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.data.Censored;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Ranked;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.spi.Distribution;

/**
 * A distribution with its link, or a loss, as a function of the linear predictor η. A subclass holds all that is known
 * of one: its valid responses, start, likelihood, random draws and own parameters. The fitter asks only what is here.
 *
 * <p>A law with a parameter that is orthogonal to the coefficients, such as a size, estimates it in {@link #fit}, and
 * keeps it in a model file through {@link #save}. One whose parameters are not is a {@link JointLaw}.
 */
public abstract class Law implements Distribution {
    final Link link;
    private final String name;

    Law(String name, Link link) {
        this.name = name;
        this.link = link;
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final Link link() {
        return link;
    }

    /** Returns the law with another link, or refuses one that it cannot take. */
    public Law withLink(Link other) {
        Checks.require(other == link, "the " + name + " family takes only the " + link + " link");
        return this;
    }

    /** Returns a formula's response as this law reads it, or refuses one that belongs to another. */
    public Expression response(Expression given) {
        Checks.require(
                !(given instanceof Censored),
                "Surv needs the family cox, weibull or lognormal, but the family is " + name());
        Checks.require(
                !(given instanceof Ranked ranked) || (!ranked.ordered() && takesTrials()),
                "a response with levels needs the family ordinal, or for factor() binomial, but the family is "
                        + name());
        return given;
    }

    /** Returns the law for a formula's response, which may name its levels. */
    public Law forResponse(Expression response) {
        return this;
    }

    /** Returns the law for a formula's response and the columns of its strata, or refuses strata that it cannot use. */
    public Law withSets(Expression response, List<String> strata) {
        Checks.require(
                strata.isEmpty(),
                "strata need the family cox or conditional, but the family is " + name()
                        + "; for a level's own intercept, use a factor");
        return this;
    }

    /** Returns the sets within which some rows are compared, if they are. */
    public Optional<Comparisons> comparisons(Frame rows, Observations observed) {
        return Optional.empty();
    }

    /** Returns the rows as its likelihood needs them. */
    public Rows arranged(Responses given) {
        return given.rows();
    }

    /** Returns the law for some responses, which may narrow the range of η or start its own coefficients. */
    public Law forResponses(Responses responses) {
        return this;
    }

    /** Returns the names of its own coefficients. */
    public List<String> ownNames() {
        return List.of();
    }

    /** Returns their values. */
    public double[] own() {
        return new double[0];
    }

    /** Returns the law at other values of them. */
    public Law at(double[] own) {
        return this;
    }

    /** Returns the η of the model with one mean for all rows. */
    public double nullEta(Moments moments) {
        double eta = link.apply(moments.mean());
        if (moments.least() == moments.greatest() || !Double.isFinite(eta)) {
            eta = link.apply(startingMean(moments.mean(), moments.weight(), moments.mean()));
        }
        if (!Double.isFinite(eta)) {
            throw new IllegalArgumentException("the mean of the response is " + Spelling.rounded(moments.mean())
                    + ", which the " + link + " link cannot take");
        }
        return eta;
    }

    /** Returns the η whose mean lies a share of the way between those of two others. */
    public double between(double from, double to, double share) {
        return link().apply((1 - share) * mean(from) + share * mean(to));
    }

    /** Returns what a row's response is expected to be, which is what the model predicts unless that is a ratio. */
    public double expected(double eta) {
        return mean(eta);
    }

    /** Returns the sign of a row's deviance residual. */
    public double side(Observations rows, int row, double eta) {
        return Math.signum(rows.y()[row] - expected(eta));
    }

    /** Returns the deviance of one of some rows at unit weight, which allows for any censoring. */
    public double deviance(Observations rows, int row, double eta) {
        return deviance(rows.y()[row], eta);
    }

    /** Returns minus the log-likelihood of one observation in such a row. */
    public double logLoss(Observations rows, int row, double eta, double dispersion) {
        return logLoss(rows.y()[row], eta, dispersion);
    }

    @Override
    public String ratio() {
        return link() == Link.LOGIT ? "Odds ratio" : link == Link.LOG ? "Mean ratio" : "";
    }

    /** Returns what η is, in words. */
    public String meaning() {
        return link() == Link.IDENTITY ? "mean" : link + " of the mean";
    }

    /** Returns the scale of a log time, if there is one. */
    public OptionalDouble scale() {
        return OptionalDouble.empty();
    }

    /** Says whether a change in η also multiplies the hazard at every time, by exp(−change/σ). */
    public boolean hasProportionalHazards() {
        return false;
    }

    /** Returns the numbers of fitted times of each kind, for a law that {@link #isCensored}. */
    public Map<String, Long> censoring() {
        return Map.of();
    }

    /** Says whether no fitted time is censored on the left or in an interval, or has a delayed entry. */
    public boolean hasOnlyRightCensoring() {
        return true;
    }

    /** Undoes {@link #forResponses}, for the finished model. */
    public Law forPrediction() {
        return this;
    }

    /** Says why a response with this second column is impossible, as the end of a sentence, or returns null. */
    public @Nullable String fault(double y, double second) {
        return fault(y);
    }

    /** Returns the least η whose mean is in range. */
    public double least() {
        return Double.NEGATIVE_INFINITY;
    }

    /** Returns the greatest η whose mean is in range. */
    public double greatest() {
        return Double.POSITIVE_INFINITY;
    }

    /** Says whether η has a finite edge. */
    public final boolean isBounded() {
        return Double.isFinite(least()) || Double.isFinite(greatest());
    }

    @Override
    public final double clip(double eta) {
        return Math.max(least(), Math.min(greatest(), eta));
    }

    /** Says whether a response's deviance is infinite at an edge of η, which its row must then keep away from. */
    public boolean excludes(double y, double edge) {
        return !Double.isFinite(deviance(y, edge));
    }

    /** Says whether the deviance can keep falling right up to an edge that it excludes, where the mean is infinite. */
    public boolean mayRestAtInfinity() {
        return false;
    }

    /** Returns the side, 1 or −1, on which a response is best fitted by an infinite η; 0 if a finite η fits it best. */
    public int limitSide(double y) {
        return 0;
    }

    /**
     * Says whether a row's mean is so near a limit at infinite η that going further changes nothing.
     *
     * @param typical the null model's information in a row of unit weight
     * @param hidden a row's deviance that is too small for the steps to notice; 0 if they notice all
     */
    public boolean isAtLimit(double y, double weight, double eta, double typical, double hidden) {
        return false;
    }

    /** Returns the {@link #limitSide(double)} of one of some rows, which allows for any censoring. */
    public int limitSide(Observations rows, int row) {
        return limitSide(rows.y()[row]);
    }

    /** Says whether such a row is at its limit. */
    public boolean isAtLimit(Observations rows, int row, double eta, double typical, double hidden) {
        return isAtLimit(rows.y()[row], rows.weights()[row], eta, typical, hidden);
    }

    /** Says whether the mean is infinite at η = 0 although η has no edge there, so that η matters on its own scale. */
    public final boolean hasPole() {
        return link() == Link.INVERSE && !isBounded();
    }

    /** Says whether η is free of the response's units. */
    public final boolean hasUnitlessLink() {
        return LinkDerivatives.isUnitless(link);
    }

    /** Returns the size of a change in η that matters, given the spread of the linked responses. */
    public double unit(double spread) {
        return hasUnitlessLink() ? 1 : spread;
    }

    /** Says whether the deviance is convex in η, so that a local minimum is the minimum. */
    public boolean isConvex() {
        return false;
    }

    /** Says whether the working weights are the expected information already. */
    public boolean hasExpectedWeights() {
        return false;
    }

    /** Returns the expected information in a row of unit weight. */
    public abstract double information(double eta);

    /** Says whether Firth's penalty keeps its coefficients finite. */
    public boolean takesFirth() {
        return false;
    }

    /** Returns the derivative in η of the logarithm of the {@link #information}, for a law that {@link #takesFirth}. */
    public double logInformationSlope(double eta) {
        return Double.NaN;
    }

    /** Returns a mean near y that the link can take, given the overall mean. */
    public double startingMean(double y, double weight, double overall) {
        return y;
    }

    /** Returns the value to which the opening least-squares fit pulls a row's η. */
    public double startingEta(double y, double weight, double overall) {
        return link().apply(startingMean(y, weight, overall));
    }

    /** Returns {@link #startingEta} as a function of a response and its weight, for the rows of a block. */
    public DoubleBinaryOperator startingEtas(double overall) {
        return (y, weight) -> startingEta(y, weight, overall);
    }

    /** Returns the damping of {@link Working} below which this law's steps gain nothing but risk. */
    public double leastDamping() {
        return Working.LEAST_DAMPING;
    }

    /** Fills in a block's contribution at linear predictors in range. */
    public abstract void evaluate(Observations rows, double[] eta, Working out);

    /** Fits the coefficients, and any parameters of the law's own. */
    public void fit(Fitting fitting) {
        fitting.converge(this);
    }

    /** Fits the coefficients again from a nearby fit, with the law's own parameters as they are. */
    public void refit(Fitting fitting) {
        fitting.converge(this);
    }

    /**
     * Returns the dispersion times the residual degrees of freedom.
     *
     * @param meanWeight the working weights' sum over the prior weights'
     */
    public double scatter(double deviance, double pearson, double meanWeight) {
        return pearson;
    }

    /**
     * Returns the law whose scores and expected weights give standard errors.
     *
     * @param mean gives the mean of a function of the fitted rows
     */
    public Law forErrors(ToDoubleFunction<Fitting.OfFit> mean, long rows) {
        return this;
    }

    /** Returns the log-likelihood as R's {@code logLik} does, or NaN if there is none. */
    public double logLikelihood(Responses responses, double deviance) {
        return Double.NaN;
    }

    /**
     * Says whether normal random effects are to be integrated out of it. That needs a likelihood which is smooth at
     * every η. Least squares needs no integral, and any other law gets penalised quasi-likelihood.
     */
    public boolean isIntegrable() {
        return false;
    }

    /** Returns the log-likelihood of some responses if each had a deviance of 0, at a dispersion. */
    public double logConstant(Responses responses, double dispersion) {
        return 0;
    }

    /**
     * Returns a law that estimates a parameter in place of a dispersion at some value of it, on a scale where 1 is a
     * moderate value and a large change.
     */
    public Law withOverdispersion(double value, Moments moments) {
        return this;
    }

    /** Returns what a user should know of the responses, or of the law's own fitted parameters. */
    public List<String> warnings(Responses responses) {
        return List.of();
    }

    /** Returns the negative binomial's size, if there is one. */
    public OptionalDouble size() {
        return OptionalDouble.empty();
    }

    /** Adds to a model file the fitted parameters that the {@link #name} leaves out. */
    public void save(Fields model) {}

    /** Returns the law with the parameters that {@link #save} wrote. */
    public Law restored(Tree model) {
        return this;
    }

    /** Returns the variance of the score of a row that lies on a corner of the loss, and shows a score of 0. */
    public double cornerVariance() {
        return 0;
    }

    /** Returns its name for people, in which an estimated parameter may be rounded. */
    public String label() {
        return name();
    }
}
