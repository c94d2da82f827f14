package org.shapefit.core.em;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.Constraints;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.syntax.Names;
import org.shapefit.core.internal.text.Spelling;

/**
 * Monte Carlo EM (Wei and Tanner, 1990): the E-step is a mean over draws, and the M-step is Newton's. Immutable.
 *
 * <p>The sample grows whenever a step is no larger than its own noise (Booth and Hobert, 1999). A small step does not
 * show that a slow EM has arrived, so the rule for stopping uses Louis's information instead: the estimated distance to
 * the maximum, plus twice its noise, must be below a share of a standard error.
 *
 * @param <Z> one draw of the missing data
 */
public final class MonteCarloEm<Z> {
    private static final int FIRST_DRAWS = 50;
    private static final double GROWTH = 1.5;
    private static final int MOST_ITERATIONS = 5000;

    /** A quantity is told from zero at this many times its noise. */
    private static final double MARGIN = 2;

    /** At the most draws, the iteration gives up after this many steps that are mere noise. */
    private static final int PATIENCE = 5;

    /** The M-step is solved far more exactly than any feasible sample determines it. */
    private static final double M_STEP_TOLERANCE = 1e-7;

    private final MonteCarloModel<Z> model;
    private final Constraints constraints;
    private final double precision;
    private final int mostDraws;
    private final long seed;

    private MonteCarloEm(
            MonteCarloModel<Z> model, Constraints constraints, double precision, int mostDraws, long seed) {
        this.model = model;
        this.constraints = constraints;
        this.precision = precision;
        this.mostDraws = mostDraws;
        this.seed = seed;
    }

    /** Returns the algorithm for a model. */
    public static <Z> MonteCarloEm<Z> of(MonteCarloModel<Z> model) {
        return new MonteCarloEm<>(model, Declared.constraints(model), 0.05, 1_000_000, 1);
    }

    /** Adds linear equalities or inequalities on the parameters. The start need not meet them. */
    public MonteCarloEm<Z> subjectTo(Constraints more) {
        return new MonteCarloEm<>(model, constraints.and(more), precision, mostDraws, seed);
    }

    /** Adds restrictions on the model's {@link ParameterNames}, as {@link Constraints#parse} takes them. */
    public MonteCarloEm<Z> subjectTo(String restrictions) {
        return subjectTo(Constraints.parse(restrictions, Declared.names(model)));
    }

    /**
     * Sets how near the maximum to stop, in standard errors (default 0.05). Half the distance takes four times the
     * draws.
     */
    public MonteCarloEm<Z> withPrecision(double share) {
        return new MonteCarloEm<>(model, constraints, Checks.fraction("precision", share), mostDraws, seed);
    }

    /** Sets the most draws in one step (default 10⁶), all of which are held at once. */
    public MonteCarloEm<Z> withMostDraws(int draws) {
        return new MonteCarloEm<>(model, constraints, precision, Checks.atLeast("draws", draws, FIRST_DRAWS), seed);
    }

    /** Sets the seed. */
    public MonteCarloEm<Z> withSeed(long other) {
        return new MonteCarloEm<>(model, constraints, precision, mostDraws, other);
    }

    /** The mean complete-data log-likelihood of some draws. */
    private record Mean<Z>(MonteCarloModel<Z> model, List<Z> draws) implements Objective, OwnConstraints {
        double[] values(double[] theta) {
            return Vectors.of(draws.size(), k -> model.completeValue(theta, draws.get(k)));
        }

        @Override
        public double value(double[] theta) {
            return Arrays.stream(values(theta)).sum() / draws.size();
        }

        @Override
        public boolean isInDomain(double[] theta) {
            return model.isInDomain(theta);
        }

        @Override
        public Constraints ownConstraints() {
            return Declared.constraints(model);
        }
    }

    /**
     * Iterates from a start. The maximum may be local.
     *
     * @throws IllegalArgumentException if the start is outside the domain
     * @throws SolverException if an M-step fails, or the precision is not reached with the most draws
     */
    public MonteCarloMaximum fit(double... start) {
        double[] theta = Checks.finite("start", start.clone());
        List<String> names = Names.complete(Declared.names(model), theta.length);
        Checks.require(model.isInDomain(theta), "the start is outside the model's domain");
        SplittableRandom random = new SplittableRandom(seed);
        IntStream.Builder sizes = IntStream.builder();
        int size = FIRST_DRAWS;
        for (int iteration = 0, stuck = 0; iteration < MOST_ITERATIONS && stuck < PATIENCE; iteration++) {
            Parallel.checkInterrupt();
            double[] at = theta;
            Mean<Z> mean = new Mean<>(
                    model,
                    Stream.generate(() -> model.draw(at.clone(), random))
                            .limit(size)
                            .toList());
            sizes.add(size);
            SampledScore score = SampledScore.of(mean, at, mean::values);
            Maximum step = Newton.of(mean)
                    .subjectTo(constraints)
                    .withTolerance(M_STEP_TOLERANCE)
                    .fit(at);
            if (!step.converged()) {
                throw new SolverException("M-step " + (iteration + 1) + " failed: " + step);
            }
            theta = step.parameters();
            double[][] held = Restrictions.binding(constraints, theta);
            if (!Restrictions.nearlyHold(constraints, at)
                    || !Arrays.deepEquals(held, Restrictions.binding(constraints, at))) {
                continue;
            }
            double[][] covariance = Uncertainty.inverse(score.observed(), held);
            if (covariance != null && score.distance(covariance) + MARGIN * score.noise(covariance) <= precision) {
                return new MonteCarloMaximum(
                        names,
                        theta,
                        covariance,
                        score.errors(covariance),
                        sizes.build().toArray());
            }
            double[][] metric = Uncertainty.inverse(score.complete(), held);
            if (metric == null || score.distance(metric) <= MARGIN * score.noise(metric)) {
                stuck += size == mostDraws ? 1 : 0;
                size = (int) Math.min(mostDraws, Math.ceil(GROWTH * size));
            }
        }
        throw new SolverException("no maximum was found to within " + precision + " standard errors, with " + size
                + " draws a step; allow more draws or less precision, and check that the parameters are identified. The last point was ["
                + Spelling.list(Arrays.stream(theta).mapToObj(Spelling::rounded).toList()) + "]");
    }
}
