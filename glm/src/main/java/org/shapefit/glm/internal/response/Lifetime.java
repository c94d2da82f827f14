package org.shapefit.glm.internal.response;

import java.util.List;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.LogGamma;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Survival;
import org.shapefit.glm.internal.spi.Target;

/**
 * Right-censored times with log T = η + σε, as in R's {@code survreg}. A censored time reaches it as a negative
 * response. Its own coefficient is log σ, its deviance is minus twice the log-likelihood, and what it predicts as a
 * mean is exp η.
 */
public final class Lifetime extends JointLaw {
    /** A smaller σ is below the rounding in a log time, and shows that the model fits every event exactly. */
    private static final double LEAST_SCALE = 1e-9;

    /** The mean log time. */
    private final double nullEta;

    private Lifetime(Latent latent, double[] own, double events, double nullEta) {
        super(latent == Latent.NORMAL ? "lognormal" : "weibull", Link.LOG, latent, own, events);
        this.nullEta = nullEta;
    }

    /** Returns the Weibull law, whose shape is 1/σ. */
    public static Lifetime weibull() {
        return new Lifetime(Latent.EXTREME, new double[0], Double.NaN, 0);
    }

    /** Returns the lognormal law. */
    public static Lifetime lognormal() {
        return new Lifetime(Latent.NORMAL, new double[0], Double.NaN, 0);
    }

    @Override
    public boolean isCensored() {
        return true;
    }

    /** Times without {@code Surv} all end in an event. */
    @Override
    public Expression response(Expression given) {
        Checks.require(
                !(given instanceof Survival own) || own.entry() == null,
                "the " + name() + " family takes no delayed entry");
        return given instanceof Survival ? given : new Survival(super.response(given), new Expression.Constant(1));
    }

    @Override
    public List<String> ownNames() {
        return List.of("Log(scale)");
    }

    @Override
    public Law at(double[] logScale) {
        return new Lifetime(latent, logScale, events, nullEta);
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

    private double sigma() {
        return Math.exp(own[0]);
    }

    /** The first σ is wide enough that no time lies far in the upper tail, where a Weibull's deviance is vast. */
    @Override
    public Law forResponses(Responses responses) {
        Moments moments = responses.moments();
        double seen = responses.sum((y, weight, second) -> y > 0 ? weight : 0);
        Checks.require(
                seen > 0,
                "every time is censored, so there is no event to fit; the second column of Surv is 1 for an event");
        double mean = responses.sum((y, weight, second) -> weight * Math.log(Math.abs(y))) / moments.weight();
        double spread =
                Math.sqrt(responses.sum((y, weight, second) -> weight * Math.pow(Math.log(Math.abs(y)) - mean, 2))
                        / moments.weight());
        Checks.require(spread > LEAST_SCALE, "all the times are equal, so they have no scale to fit");
        double longest = Math.log(Math.max(-moments.least(), moments.greatest())) - mean;
        double sigma = Math.max(spread, longest / Math.log(2.0 + (double) moments.count()));
        return new Lifetime(latent, new double[] {Math.log(sigma)}, seen, mean);
    }

    @Override
    public double nullEta(Moments moments) {
        return nullEta;
    }

    @Override
    public double startingEta(double y, double weight, double overall) {
        return Math.log(Math.abs(y));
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
        return (Math.log(Math.abs(time)) - eta) / sigma();
    }

    /** A row's own deviance is that of its best η at this scale, as for R's deviance residuals. */
    @Override
    public double deviance(double y, double eta) {
        double z = standardised(y, eta);
        return -2 * (y > 0 ? latent.logDensity(z) - latent.logDensity(0) : latent.logAbove(z));
    }

    /** An event's density is on the scale of time. */
    @Override
    public double logLoss(double y, double eta, double dispersion) {
        double z = standardised(y, eta);
        return y > 0 ? Math.log(sigma() * y) - latent.logDensity(z) : -latent.logAbove(z);
    }

    /** It is the rate of events that has a finite limit where all times are censored. */
    @Override
    public double between(double from, double to, double share) {
        return -super.between(-from, -to, share);
    }

    @Override
    public double side(double y, double eta) {
        return y > 0 ? Math.signum(standardised(y, eta)) : 1;
    }

    @Override
    public int limitSide(double y) {
        return y > 0 ? 0 : 1;
    }

    @Override
    boolean mayBeCertain() {
        return false;
    }

    /**
     * The likelihood is concave in (β/σ, 1/σ), and the weights are its information there, carried over to (β, log σ).
     * They are always positive, and at a free maximum they are the observed information.
     */
    @Override
    public void evaluate(Observations rows, double[] eta, Working out) {
        Border border = new Border(eta.length, 1);
        double sigma = sigma();
        double logScale = own[0];
        for (int i = 0; i < eta.length; i++) {
            double y = rows.y()[i];
            double prior = rows.weights()[i];
            double z = standardised(y, eta[i]);
            boolean event = y > 0;
            out.scores[i] = prior * (event ? -latent.slope(z) : latent.hazard(z)) / sigma;
            out.weights[i] = prior * (event ? latent.curvature(z) : latent.hazardSlope(z)) / (sigma * sigma);
            border.shares()[2 * i] = sigma * z;
            border.weights()[i] = event ? prior : 0;
            border.scores()[i] = -border.weights()[i];
            double loss = -2 * prior * (event ? latent.logDensity(z) - logScale : latent.logAbove(z));
            out.objective += loss;
            out.deviance += out.kept(i, loss + (event ? 2 * prior * Math.log(y) : 0));
        }
        out.objective = sigma < LEAST_SCALE ? Double.POSITIVE_INFINITY : out.objective;
        out.deviance = sigma < LEAST_SCALE ? Double.POSITIVE_INFINITY : out.deviance;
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
                            + ". If the model can fit every event's time exactly, the scale has no estimate; use fewer coefficients");
        }
    }

    @Override
    public List<String> warnings(Responses responses) {
        return sigma() < 1000 * LEAST_SCALE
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
