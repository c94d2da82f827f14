package org.shapefit.glm.internal.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.smooth.Smoothing;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.working.Problem;
import org.shapefit.glm.internal.working.SerialErrors;

/**
 * Estimates the ρ of serial errors by REML, with λ chosen afresh at each trial, on the model without its inequalities.
 */
public final class Autocorrelation {
    /**
     * The criterion can have a minimum for a rough curve and another for a high ρ, so atanh ρ is first scanned at this
     * spacing.
     */
    private static final double SPACING = 0.75;

    private static final double LEAST = -3;

    /** The error left in atanh ρ, whose own standard error is at least 1/√n. */
    private static final double ACCURACY = 1e-6;

    private Autocorrelation() {}

    /** Returns the greatest ρ that is tried: the one whose memory is ten times the rows. */
    public static double greatest(long rows) {
        return 1 - 0.1 / Math.max(100, rows);
    }

    /** Fits a problem, with its ρ estimated if it has one. Any λ that is given, and is not NaN, stays fixed. */
    public static Estimate fit(Problem problem, List<Restriction> restrictions, double @Nullable [] lambdas) {
        Estimate first = Fitter.fit(problem, restrictions, lambdas);
        if (!(problem.errorCovariance() instanceof SerialErrors errors)) {
            return first;
        }
        // The total weight changes with ρ, and a λ that is held is to keep its strength.
        Function<Problem, double @Nullable []> held =
                other -> lambdas == null ? null : Vectors.scaled(problem.totalWeight() / other.totalWeight(), lambdas);
        UnivariateFunction criterion = z -> {
            Problem other = problem.withErrors(errors.at(Math.tanh(z)));
            return new Smoothing(other, restrictions, held.apply(other))
                    .best(first.expandedIn(other), first.law())
                    .value();
        };
        double least = errors.series().whole() ? LEAST : 0;
        double most = FastMath.atanh(greatest(problem.count()));
        int points = (int) Math.ceil((most - least) / SPACING);
        double[] grid = Vectors.of(points + 1, k -> k == points ? most : least + (most - least) * k / points);
        double[] values = Arrays.stream(grid).map(criterion::value).toArray();
        int best = IntStream.rangeClosed(0, points)
                .boxed()
                .min(Comparator.comparingDouble(k -> values[k]))
                .orElseThrow();
        double z = new BrentOptimizer(ACCURACY / 1000, ACCURACY)
                .optimize(
                        MaxEval.unlimited(),
                        new UnivariateObjectiveFunction(criterion),
                        GoalType.MINIMIZE,
                        new SearchInterval(grid[Math.max(0, best - 1)], grid[Math.min(points, best + 1)], grid[best]))
                .getPoint();
        Problem chosen = problem.withErrors(errors.at(Math.tanh(z)));
        return Fitter.fit(chosen, restrictions, held.apply(chosen));
    }
}
