package org.shapefit.inference.internal.testing;

import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.shapefit.core.Constraints;
import org.shapefit.core.SolverException;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.Generative;
import org.shapefit.core.em.Maximiser;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.em.Newton;
import org.shapefit.core.em.Objective;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;

/**
 * The three fits of a likelihood that a test compares.
 *
 * @param atNull the parameters with every inequality tight
 * @param atFree the unrestricted parameters
 */
record LikelihoodFits(MixtureLaws.Deviances deviances, double[] atNull, double[] atFree) {
    /** A ratio needs only the heights of the maxima, whose error is about the square of this tolerance. */
    private static final double TOLERANCE = 1e-5;

    /** Along a ridge the parameters drift for thousands of iterations after the height has settled. */
    private static final int MOST_ITERATIONS = 60;

    /** A restricted iteration is costly, so its run is cut into legs of this many. */
    private static final int LEG = 3;

    /** It ends with the first leg that gains less log-likelihood than this. */
    private static final double SETTLED = 1e-7;

    /** Returns fits that have converged. */
    static LikelihoodFits exact(Objective model, double[] start, Constraints constraints, Hypothesis hypothesis) {
        Maximiser<?> method = method(model);
        Maximum first = stationary(method.fit(start));
        Maximum held = method.subjectTo(constraints).fit(start);
        // A restricted maximum above the free one shows that the free one is only local.
        Maximum free = first.objective() >= held.objective() ? first : method.fit(held.parameters());
        Maximum tight = hypothesis.hasInequalities()
                ? Hypothesis.atApex(() -> method.subjectTo(apex(hypothesis)).fit(held.parameters()))
                : held;
        return new LikelihoodFits(
                new MixtureLaws.Deviances(-2 * tight.objective(), -2 * held.objective(), -2 * free.objective()),
                tight.parameters(),
                free.parameters());
    }

    /**
     * Returns fits whose heights have settled, though their parameters may not have, as where they are not identified.
     * The model's own starts are tried too.
     */
    static LikelihoodFits searched(
            Objective model, double[] start, Constraints constraints, Hypothesis hypothesis, RandomGenerator random) {
        Maximiser<?> method = method(model).withTolerance(TOLERANCE).withMaxIterations(MOST_ITERATIONS);
        List<double[]> own = model instanceof Generative generative ? generative.starts(random) : List.of();
        Maximum free = stationary(highest(method::fit, Lists.concat(List.of(start), own)));
        List<double[]> starts = List.of(start, free.lastPoint());
        Maximum held = highest(from -> inLegs(method.subjectTo(constraints), from), starts);
        Maximum tight = hypothesis.hasInequalities()
                ? Hypothesis.atApex(() -> highest(from -> inLegs(method.subjectTo(apex(hypothesis)), from), starts))
                : held;
        // Each fit is also a point of the larger models, whose own search may have ended lower.
        double ofHeld = Math.max(height(held), height(tight));
        double ofFree = Math.max(height(free), ofHeld);
        return new LikelihoodFits(
                new MixtureLaws.Deviances(-2 * height(tight), -2 * ofHeld, -2 * ofFree),
                tight.lastPoint(),
                free.lastPoint());
    }

    private static Maximiser<?> method(Objective model) {
        return model instanceof MonotoneMap map ? Em.of(map) : Newton.of(model);
    }

    private static Constraints apex(Hypothesis hypothesis) {
        return Constraints.equalTo(hypothesis.rows(), hypothesis.bounds());
    }

    private static Maximum stationary(Maximum free) {
        Checks.require(free.isStationary(), "there is no test: " + free);
        return free;
    }

    private static Maximum inLegs(Maximiser<?> method, double[] start) {
        Maximiser<?> leg = method.withMaxIterations(LEG);
        Maximum run = leg.fit(start);
        for (int done = LEG;
                done < MOST_ITERATIONS
                        && run.stop() == Maximum.Stop.ITERATION_LIMIT
                        && height(run) - run.trace()[0] > SETTLED;
                done += LEG) {
            run = leg.fit(run.lastPoint());
        }
        return run;
    }

    /** Returns the highest run from some starts, leaving out any that broke down, as when a component collapses. */
    private static Maximum highest(Function<double[], Maximum> fit, List<double[]> starts) {
        Maximum best = null;
        SolverException fault = new SolverException("there is no start");
        for (double[] start : starts) {
            try {
                Maximum run = fit.apply(start);
                if (!run.converged() && run.stop() != Maximum.Stop.ITERATION_LIMIT) {
                    fault = new SolverException(run.toString());
                } else if (best == null || height(run) > height(best)) {
                    best = run;
                }
            } catch (SolverException failed) {
                fault = failed;
            }
        }
        if (best == null) {
            throw fault;
        }
        return best;
    }

    private static double height(Maximum run) {
        return run.trace()[run.iterations()];
    }
}
