package org.shapefit.glm.internal.response;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Link;

/**
 * Costs that are zero or positive, with variance μ^power for a power between 1 and 2: a Poisson number of gamma claims
 * (Jørgensen, 1987).
 */
public final class Tweedie extends ExponentialFamily {
    /** A term of the density's series this far below the largest, in logarithm, is under its rounding. */
    private static final double NEGLIGIBLE_TERM = 37;

    /** A sum over a bell is exact to rounding from every so many terms, at this many to a standard deviation. */
    private static final double TERMS_PER_DEVIATION = 1.5;

    /** The parts of this many terms that are the same in every row are kept. */
    private static final int KEPT_TERMS = 1024;

    /** The log dispersion of greatest likelihood is sought within this distance of the log mean deviance. */
    private static final double REACH = 6;

    /** The error left in it. */
    private static final double ACCURACY = 1e-6;

    /** A power that is still to be estimated counts as this. */
    private static final double FIRST_POWER = 1.5;

    private final double power;
    private final Source source;

    /** Where the power comes from. */
    private enum Source {
        GIVEN,
        OPEN,
        ESTIMATED
    }

    /** Takes the power. */
    public Tweedie(double power) {
        this(power, Source.GIVEN);
    }

    private Tweedie(double power, Source source) {
        super(
                "tweedie" + (source == Source.OPEN ? "" : "(" + Spelling.exact(power) + ")"),
                Link.LOG,
                List.of(Link.LOG));
        Checks.require(
                power > 1 && power < 2,
                "the Tweedie power is " + Spelling.exact(power) + ", but must be between 1 (Poisson) and 2 (gamma)");
        this.power = power;
        this.source = source;
    }

    /** Returns the law whose power is to be estimated. */
    public static Tweedie open() {
        return new Tweedie(FIRST_POWER, Source.OPEN);
    }

    /** Says whether the power is still to be estimated. */
    public boolean isOpen() {
        return source == Source.OPEN;
    }

    /** Returns the law at the estimated power, given the greatest log-likelihood that a model has under any law. */
    public static Tweedie mostLikely(ToDoubleFunction<Law> logLikelihood) {
        return new Tweedie(
                PowerProfile.peak(power -> logLikelihood.applyAsDouble(new Tweedie(power))), Source.ESTIMATED);
    }

    /** Returns the power, unless it is still to be estimated. */
    public OptionalDouble power() {
        return isOpen() ? OptionalDouble.empty() : OptionalDouble.of(power);
    }

    /** The dispersion, and the power unless it was given. */
    @Override
    public int ownParameters() {
        return source == Source.GIVEN ? 1 : 2;
    }

    /** A finished model's family is what its name says, as it is when read from a file. */
    @Override
    public Law forPrediction() {
        return new Tweedie(power);
    }

    @Override
    public List<String> warnings(Responses responses) {
        return source == Source.ESTIMATED ? PowerProfile.doubts(power, responses) : List.of();
    }

    @Override
    public @Nullable String fault(double y) {
        return y >= 0 ? null : "the Tweedie family needs it to be zero or above";
    }

    @Override
    boolean isDiscrete() {
        return true;
    }

    @Override
    public boolean isConvex() {
        return true;
    }

    @Override
    public double startingMean(double y, double weight, double overall) {
        return overall > 0 ? (y + overall) / 2 : 1;
    }

    @Override
    double varianceAt(double mean, double rest) {
        return Math.pow(mean, power);
    }

    /** Written in log(y/μ), so that it keeps its digits near the mean and as the power nears either end. */
    @Override
    double devianceAt(double y, double mean, double rest) {
        double scale = 2 * Math.pow(mean, 2 - power);
        if (y == 0) {
            return scale / (2 - power);
        }
        double log = Math.log(y / mean);
        return scale
                * Math.max(
                        0,
                        y / mean * Math.expm1((1 - power) * log) / (1 - power)
                                - Math.expm1((2 - power) * log) / (2 - power));
    }

    @Override
    double meanScore(double y, double mean, double rest) {
        return y == 0 ? -Math.pow(mean, 1 - power) : (y / mean - 1) * Math.pow(mean, 1 - power);
    }

    @Override
    double meanCurvature(double y, double mean, double rest, double slope) {
        return (power * y / mean + 1 - power) * (slope / mean) * (slope / mean) * Math.pow(mean, 2 - power);
    }

    private double shape() {
        return (2 - power) / (power - 1);
    }

    private double claims(double mean, double weight, double dispersion) {
        return weight * Math.pow(mean, 2 - power) / (dispersion * (2 - power));
    }

    private double constant(double count) {
        return Math.log(count * shape()) - stirling(count) - stirling(count * shape());
    }

    @Override
    double saturated(double y, double weight, double second, double dispersion) {
        return saturated(y, weight, dispersion, new double[0]);
    }

    /** Sums over the number of claims, outwards from the likeliest (Dunn and Smyth, 2005). */
    private double saturated(double y, double weight, double dispersion, double[] constants) {
        if (y == 0) {
            return 0;
        }
        double claims = claims(y, weight, dispersion);
        DoubleUnaryOperator term = count -> (count < constants.length ? constants[(int) count] : constant(count))
                - (1 + shape()) * divergence(count, claims, claims - count);
        double stride = Math.max(1, Math.floor(Math.sqrt(claims / (1 + shape())) / TERMS_PER_DEVIATION));
        double centre = Math.max(1, Math.floor(claims));
        centre += term.applyAsDouble(centre + 1) > term.applyAsDouble(centre) ? 1 : 0;
        double peak = term.applyAsDouble(centre);
        double sum = 1;
        for (double step : new double[] {-stride, stride}) {
            double log = 0;
            for (int k = 1; centre + k * step >= 1 && log > -NEGLIGIBLE_TERM; k++) {
                log = term.applyAsDouble(centre + k * step) - peak;
                sum += Math.exp(log);
            }
        }
        return peak + Math.log(stride * sum / y);
    }

    @Override
    public double logConstant(Responses responses, double dispersion) {
        double[] constants =
                Vectors.of((int) Math.min(KEPT_TERMS, responses.moments().count()), this::constant);
        return responses.sum((y, weight, second) -> saturated(y, weight, dispersion, constants));
    }

    /** With many zeros the mean deviance is far from the dispersion, so the likelihood is taken at its own maximum. */
    @Override
    public double logLikelihood(Responses responses, double deviance) {
        double start = Math.log(deviance / responses.moments().count());
        if (!(responses.moments().greatest() > 0 && Double.isFinite(start))) {
            return responses.moments().greatest() > 0 ? Double.POSITIVE_INFINITY : 0;
        }
        double[] constants = Vectors.of(KEPT_TERMS, this::constant);
        UnivariateFunction likelihood = log -> {
            double dispersion = Math.exp(log);
            return responses.sum((y, weight, second) -> saturated(y, weight, dispersion, constants))
                    - deviance / (2 * dispersion);
        };
        return new BrentOptimizer(ACCURACY / 1000, ACCURACY)
                .optimize(
                        MaxEval.unlimited(),
                        new UnivariateObjectiveFunction(likelihood),
                        GoalType.MAXIMIZE,
                        new SearchInterval(start - REACH, start + REACH, start))
                .getValue();
    }

    @Override
    double draw(RandomGenerator random, double mean, double weight, double dispersion) {
        double claims = claims(mean, weight, dispersion);
        double count = Samplers.poisson(random, claims);
        return count == 0 ? 0 : Samplers.gamma(random, count * shape(), count * mean / claims);
    }
}
