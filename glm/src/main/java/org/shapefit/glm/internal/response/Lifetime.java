package org.shapefit.glm.internal.response;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.LogGamma;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.data.Censored;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.IntervalCensored;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Survival;
import org.shapefit.glm.internal.data.Times;
import org.shapefit.glm.internal.spi.Target;

/**
 * Times with log T = η + σε, as in R's {@code survreg}, which may be censored on either side or seen only after an
 * entry. Its own coefficient is log σ, its deviance is minus twice the log-likelihood, and what it predicts as a mean
 * is exp η.
 */
public final class Lifetime extends JointLaw {
    /** A smaller σ is below the rounding in a log time, and shows that the model fits every event exactly. */
    private static final double LEAST_SCALE = 1e-9;

    /** The steps stop short of that least σ, so a fit that ends below this one was on its way there. */
    private static final double EXACT_SCALE = 1000 * LEAST_SCALE;

    /** The names of the {@link #censoring}: one for each {@link Times.Kind}, and then that of the delayed entries. */
    private static final List<String> KINDS =
            List.of("events", "rightCensored", "leftCensored", "intervalCensored", "delayedEntries");

    private static final int DELAYED = KINDS.size() - 1;

    /** The mean log time. */
    private final double nullEta;

    /** The number of observations of each of the {@link #KINDS}. */
    private final double[] counts;

    private Lifetime(Latent latent, double[] own, double events, double nullEta, double[] counts) {
        super(latent == Latent.NORMAL ? "lognormal" : "weibull", Link.LOG, latent, own, events);
        this.nullEta = nullEta;
        this.counts = counts;
    }

    /** Returns the Weibull law, whose shape is 1/σ. */
    public static Lifetime weibull() {
        return new Lifetime(Latent.EXTREME, new double[0], Double.NaN, 0, new double[KINDS.size()]);
    }

    /** Returns the lognormal law. */
    public static Lifetime lognormal() {
        return new Lifetime(Latent.NORMAL, new double[0], Double.NaN, 0, new double[KINDS.size()]);
    }

    @Override
    public boolean isCensored() {
        return true;
    }

    /** Times without {@code Surv} all end in an event. */
    @Override
    public Expression response(Expression given) {
        return given instanceof Censored ? given : new Survival(super.response(given), new Expression.Constant(1));
    }

    @Override
    public List<String> ownNames() {
        return List.of("Log(scale)");
    }

    @Override
    public Law at(double[] logScale) {
        return new Lifetime(latent, logScale, events, nullEta, counts);
    }

    @Override
    public OptionalDouble scale() {
        return own.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(sigma());
    }

    @Override
    public String ratio() {
        return "Time ratio";
    }

    @Override
    public String meaning() {
        return "location of the log time";
    }

    @Override
    public boolean hasProportionalHazards() {
        return latent == Latent.EXTREME;
    }

    @Override
    public Map<String, Long> censoring() {
        Map<String, Long> named = new LinkedHashMap<>();
        for (int k = 0; k < counts.length; k++) {
            named.put(KINDS.get(k), Math.round(counts[k]));
        }
        return Collections.unmodifiableMap(named);
    }

    /** A Weibull's log hazard is linear in some parameters, which keeps its likelihood concave under delayed entry. */
    @Override
    public boolean isConvex() {
        return latent == Latent.EXTREME || counts[DELAYED] == 0;
    }

    @Override
    public boolean hasOnlyRightCensoring() {
        return counts[place(Times.Kind.LEFT)] + counts[place(Times.Kind.INTERVAL)] + counts[DELAYED] == 0;
    }

    private double sigma() {
        return Math.exp(own[0]);
    }

    /** The first σ is wide enough that no time lies far in the upper tail, where a Weibull's deviance is vast. */
    @Override
    public Law forResponses(Responses responses) {
        Moments moments = responses.moments();
        double[] tally = tally(responses);
        ToDoubleFunction<Times.Kind> weightOf = kind -> tally[KINDS.size() + place(kind)];
        double left = weightOf.applyAsDouble(Times.Kind.LEFT);
        // Times that are censored on one side or the other are binary responses, and count as the rarer kind.
        double seen = weightOf.applyAsDouble(Times.Kind.EVENT)
                + weightOf.applyAsDouble(Times.Kind.INTERVAL)
                + Math.min(left, weightOf.applyAsDouble(Times.Kind.RIGHT));
        Checks.require(
                seen > 0,
                "every time is censored" + (left > 0 ? " on the left" : "") + ", so there is no event to fit; "
                        + (responses.outcome().variable() instanceof IntervalCensored
                                ? "some row needs " + (left > 0 ? "a lower end above zero" : "an upper end")
                                : "the " + (tally[DELAYED] > 0 ? "third" : "second")
                                        + " column of Surv is 1 for an event"));
        double mean = responses.sum((y, weight, second) -> weight * Math.log(y)) / moments.weight();
        double spread = Math.sqrt(responses.sum((y, weight, second) -> weight * Math.pow(Math.log(y) - mean, 2))
                / moments.weight());
        Checks.require(spread > LEAST_SCALE, "all the times are equal, so they have no scale to fit");
        double longest = Math.log(moments.greatest()) - mean;
        double sigma = Math.max(spread, longest / Math.log(2.0 + (double) moments.count()));
        return new Lifetime(latent, new double[] {Math.log(sigma)}, seen, mean, Arrays.copyOf(tally, KINDS.size()));
    }

    /** Returns the number of observations of each of the {@link #KINDS}, and then their weights. */
    private static double[] tally(Responses responses) {
        Outcome reader = responses.outcome();
        return responses.rows().aggregate(Pass.sums(2 * KINDS.size(), (sums, block) -> {
            Observations rows = reader.read(block);
            Times times = times(rows);
            for (int i = 0; i < rows.size(); i++) {
                sums[place(times.kind(i))] += rows.counts()[i];
                sums[KINDS.size() + place(times.kind(i))] += rows.weights()[i];
                sums[DELAYED] += times.entry(i) > 0 ? rows.counts()[i] : 0;
            }
        }));
    }

    /** Returns where a kind of time stands among the {@link #KINDS}. */
    private static int place(Times.Kind kind) {
        return switch (kind) {
            case EVENT -> 0;
            case RIGHT -> 1;
            case LEFT -> 2;
            case INTERVAL -> 3;
        };
    }

    private static Times times(Observations rows) {
        return Objects.requireNonNull(rows.times());
    }

    private TimeLikelihood likelihood(Observations rows) {
        return new TimeLikelihood(latent, times(rows), own[0]);
    }

    @Override
    public double nullEta(Moments moments) {
        return nullEta;
    }

    @Override
    public double startingEta(double y, double weight, double overall) {
        return Math.log(y);
    }

    @Override
    public double information(double eta) {
        return 1 / (sigma() * sigma());
    }

    @Override
    public double variance(double eta) {
        double square = sigma() * sigma();
        return Math.exp(2 * eta)
                * (latent == Latent.NORMAL
                        ? Math.exp(square) * Math.expm1(square)
                        : Math.exp(LogGamma.value(1 + 2 * sigma())) - Math.exp(2 * LogGamma.value(1 + sigma())));
    }

    private double standardised(double time, double eta) {
        return (Math.log(time) - eta) / sigma();
    }

    /** Takes y as an exact time. */
    @Override
    public double deviance(double y, double eta) {
        return 2 * (latent.logDensity(0) - latent.logDensity(standardised(y, eta)));
    }

    /** A row's own deviance is from that of its best η at this scale, as for R's deviance residuals. */
    @Override
    public double deviance(Observations rows, int row, double eta) {
        TimeLikelihood one = likelihood(rows);
        return 2 * (one.best(row) - one.at(row, eta));
    }

    /** An event's density is on the scale of time. */
    @Override
    public double logLoss(Observations rows, int row, double eta, double dispersion) {
        return logJacobian(rows, row) - likelihood(rows).at(row, eta);
    }

    private static double logJacobian(Observations rows, int row) {
        return times(rows).kind(row) == Times.Kind.EVENT ? Math.log(rows.y()[row]) : 0;
    }

    /** Interpolates the rate of events, exp(−η), since that stays finite where all times are censored. */
    @Override
    public double between(double from, double to, double share) {
        return -super.between(-from, -to, share);
    }

    @Override
    public double side(Observations rows, int row, double eta) {
        TimeLikelihood one = likelihood(rows);
        one.at(row, eta);
        return limitSide(rows, row) != 0 ? limitSide(rows, row) : -Math.signum(one.shiftScore);
    }

    @Override
    public int limitSide(Observations rows, int row) {
        return switch (times(rows).kind(row)) {
            case RIGHT -> 1;
            case LEFT -> -1;
            case EVENT, INTERVAL -> 0;
        };
    }

    @Override
    boolean mayBeCertain() {
        return false;
    }

    /**
     * Without delayed entry the likelihood is concave in (β/σ, 1/σ), and the weights are its information there, carried
     * over to (β, log σ). At a free maximum they are the observed information. An entry can make a row's second weight
     * negative.
     */
    @Override
    public void evaluate(Observations rows, double[] eta, Working out) {
        Border border = new Border(eta.length, 1);
        double sigma = sigma();
        TimeLikelihood one = likelihood(rows);
        boolean delayed = times(rows).entries() != null;
        for (int i = 0; i < eta.length; i++) {
            double prior = rows.weights()[i];
            double loss = -2 * prior * one.at(i, eta[i]);
            double lean = one.lean();
            double rest = one.stretchInformation - lean * lean * one.shiftInformation;
            if (!delayed) {
                rest = Math.max(0, rest);
            } else if (latent == Latent.EXTREME) {
                // The cumulative hazard takes the event's place. Their sums are equal at a maximum, and no weight is
                // then negative.
                rest = Math.max(Vectors.EPSILON, rest - one.shiftScore);
            }
            out.scores[i] = -prior * one.shiftScore / sigma;
            out.weights[i] = prior * one.shiftInformation / (sigma * sigma);
            border.shares()[2 * i] = sigma * (one.centre + lean);
            border.weights()[i] = prior * rest;
            border.scores()[i] = prior * (lean * one.shiftScore - one.stretchScore);
            out.objective += loss;
            out.deviance += out.kept(i, loss + 2 * prior * logJacobian(rows, i));
        }
        if (delayed && out.damping > 0 && eta.length > 0) {
            // A step needs a definite matrix. All second rows are alike, so only their total weight matters to it.
            border.weights()[0] -= Math.min(0, Vectors.sum(border.weights()));
        }
        if (sigma < LEAST_SCALE) {
            out.objective = Double.POSITIVE_INFINITY;
            out.deviance = Double.POSITIVE_INFINITY;
        }
        out.border = border;
        out.restrain(sigma);
    }

    @Override
    public void fit(Fitting fitting) {
        try {
            fitting.converge(this);
        } catch (InfeasibleException conflict) {
            throw conflict;
        } catch (SolverException stalled) {
            throw new SolverException(
                    stalled.getMessage()
                            + ". If the model can fit every event's time exactly, the scale has no estimate; use fewer coefficients"
                            + (hasOnlyRightCensoring()
                                    ? ""
                                    : ". Nor has it if the fit can lie within every interval, or if the chance of an event hardly grows with time; then fix it by a constraint such as Log(scale) = 0"));
        }
    }

    @Override
    public List<String> warnings(Responses responses) {
        return sigma() < EXACT_SCALE
                ? List.of(
                        "The model fits every event's time exactly, so the scale has no estimate, and errors and p-values mean nothing.")
                : List.of();
    }

    /** The time is not censored. */
    @Override
    public double drawAt(RandomGenerator random, double eta, double weight, double dispersion) {
        return Math.exp(eta + sigma() * latent.link.apply(random.nextDouble(Double.MIN_NORMAL, 1)));
    }

    @Override
    public double drawAfter(RandomGenerator random, double eta, double entry) {
        double z = latent.beyond(latent.logAbove(standardised(entry, eta)) - random.nextExponential());
        return Math.max(Math.nextUp(entry), Math.exp(eta + sigma() * z));
    }

    @Override
    public Target timeQuantile(double level) {
        double shift = sigma() * latent.link.apply(Checks.fraction("the quantile", level));
        return new Target(eta -> Math.exp(eta + shift), eta -> new double[] {shift}, false);
    }

    @Override
    public Target survival(double time) {
        double log = Math.log(Checks.positive("the time", time));
        return new Target(eta -> Math.exp(latent.logAbove(standardised(time, eta))), eta -> new double[] {log - eta});
    }
}
