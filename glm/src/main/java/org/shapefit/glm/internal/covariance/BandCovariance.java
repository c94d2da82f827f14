package org.shapefit.glm.internal.covariance;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.glm.internal.groups.Marginal;
import org.shapefit.glm.internal.spi.Covariance;
import org.shapefit.glm.internal.spi.Degrees;
import org.shapefit.glm.internal.spi.Departures;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.Uncertainty;
import org.shapefit.glm.internal.system.PenalisedModel;
import org.shapefit.glm.internal.system.Penalty;
import org.shapefit.glm.internal.system.Posterior;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.variance.Prior;

/**
 * The covariances behind bands: the posterior of the model without its inequalities, in which the penalty's share
 * stands for the smoothing bias (Nychka, 1988), plus the effect of each estimated log λ (Kass and Steffey, 1989).
 * Narrowing it to the binding face would cover too little, since a constraint that binds in the sample need not bind in
 * truth.
 *
 * <p>That share is right on average along a curve, but too small where it bends most. So the bias is also estimated,
 * and a band is stretched by it on one side.
 */
public final class BandCovariance {
    /**
     * The cap on the variance of log λ. Near a straight line REML says almost nothing about it, and the linear
     * expansion in log λ fails: a direction's shrinkage 1/(1 + λs) has slope at most ¼ in log λ and range 1, so a
     * standard deviation of 2 already carries it from the middle of its range to either end.
     */
    private static final double MOST_VARIANCE = 4;

    /**
     * The cautious covariance divides each estimated λ by this. A cubic smoother's squared bias goes as λ and its
     * variance as λ^(−¼), so that halves the bias for a fifth more standard error.
     */
    private static final double LIGHTER = 4;

    /**
     * Both covariances lighten λ until a curve has these degrees of freedom to bend. A fit that REML has made straight
     * would otherwise get a straight line's band, to which the expansion in log λ adds nothing, and three are the
     * fewest that can follow one bend wherever it lies.
     */
    private static final double LEAST_BENDS = 3;

    /**
     * The bias is judged against a smoother whose bandwidth, which goes as λ^¼, is this many times narrower. At a
     * corner, the sharpest bend that a continuous curve has, bias is proportional to the bandwidth, so the two fits
     * differ by all but this fraction of it, and their difference is scaled up to match (Schucany and Sommers, 1977).
     */
    private static final double NARROWER = 3;

    private BandCovariance() {}

    /** Returns what bands need, given the constraints that they are to obey, or null if it is not finite. */
    public static @Nullable Uncertainty of(
            Sampling sampling, double dispersion, List<Restriction> constraints, Departures departures) {
        Posterior posterior = sampling.unbiasedPosterior();
        PenalisedModel system = posterior.system();
        Problem problem = sampling.estimate.problem();
        int[] automatic = problem.penalties(Penalty::isAutomatic);
        double[] ranks =
                Prior.of(problem, sampling.estimate.bounds().restrictions()).ranks();
        double[][] inverse = posterior.inCoordinates();
        List<double[]> shifts = new ArrayList<>();
        shifts.add(new double[inverse.length]);
        for (int a : automatic) {
            double strength = posterior.strengths()[a];
            double[][] product = system.penaltyTimes(a, strength, inverse);
            // Twice the expected information of log λ is the sum of the penalised directions' squared degrees of
            // freedom.
            double information = ranks[a] - 2 * system.trace(a, product) + system.trace(a, product, a, product);
            double[] shift = Matrices.times(
                    inverse,
                    Vectors.scaled(
                            strength, system.penaltyGradient(a, system.point().roughness()[a])));
            shifts.add(Vectors.scaled(Math.sqrt(2 / Math.max(information, 2 / MOST_VARIANCE)), shift));
        }
        double[][] fromLambda = Matrices.gram(shifts.toArray(double[][]::new));
        Function<Posterior, Covariance> under = smoothed ->
                system.covariance(Matrices.step(fromLambda, 1, sampling.under(smoothed)), sampling.dispersion);
        Covariance cautious = under.apply(Undersmoothing.of(sampling.estimate, posterior, LIGHTER, LEAST_BENDS));
        if (!Double.isFinite(Vectors.largest(Matrices.diagonal(cautious.matrix())))) {
            return null;
        }
        Posterior bending = Undersmoothing.of(sampling.estimate, posterior, 1, LEAST_BENDS);
        // A given covariance is known up to a factor only, which the dispersion undoes.
        Optional<Whitener> errors = problem.likelihood().errors().covariance();
        return new Uncertainty(
                automatic.length == 0 ? cautious : under.apply(bending),
                cautious,
                automatic.length == 0 ? new double[system.point().beta().length] : bias(posterior, bending, automatic),
                dispersion * errors.map(Whitener::meanVariance).orElse(1.0),
                // A sandwich's heaviest units are not saved, so its bands have one number of degrees of freedom.
                sampling.isSandwich() ? sampling.degrees() : sampling.degrees(SparseRow.of(problem.populationMean())),
                sampling.satterthwaite().map(Satterthwaite::saved).orElse(Degrees.constant(sampling.degrees())),
                constraints,
                sampling.estimate.marginal().map(Marginal::errors).orElse(List.of()),
                departures);
    }

    /** Returns the smoothing bias of β, from how far the unconstrained fit moves when it is smoothed much less. */
    private static double[] bias(Posterior posterior, Posterior bending, int[] automatic) {
        double[] strengths = posterior.strengths().clone();
        for (int a : automatic) {
            strengths[a] = Math.min(strengths[a] / Math.pow(NARROWER, 4), bending.strengths()[a]);
        }
        double[] change =
                Vectors.minus(posterior.step(), posterior.with(strengths).step());
        return Vectors.scaled(NARROWER / (NARROWER - 1), change);
    }
}
