package org.shapefit.inference.internal.profile;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;

/** A fitted model that can be fitted again with one more linear equality, each time from the last such fit. */
public abstract class ProfiledModel {
    /** A fit whose statistic is below this is near enough to the end to start the next one. */
    private static final double NEAR = 100;

    /** Returns the fitted parameters. */
    public abstract double[] parameters();

    /** Returns the degrees of freedom behind a linear function's variance; infinite if it is known. */
    public abstract double degrees(double[] row);

    /** Returns the statistic at the ends of a linear function's interval. */
    public double cutoff(double[] row, double level) {
        return Math.pow(Tails.multiplier(level, degrees(row)), 2);
    }

    /** Returns a change in a linear function that is worth trying first. */
    public abstract double stride(double[] row);

    /** Returns, for one thread, the likelihood ratio statistic of row'θ = value; infinite if that is infeasible. */
    public abstract ToDoubleBiFunction<double[], Double> statistic();

    /** Prepares a GLM. */
    public static ProfiledModel of(FitView fit) {
        Refit best = fit.best();
        Checks.require(
                !best.law().isLoss(),
                "a " + best.law().name() + " fit has no likelihood to profile; use the bootstrap");
        Checks.require(
                fit.dispersion() > 0, "the model fits every row exactly, so there is no dispersion for an interval");
        UnaryOperator<double[]> whitening = best.whitening();
        return new ProfiledModel() {
            @Override
            public double[] parameters() {
                return best.beta();
            }

            @Override
            public double degrees(double[] row) {
                return fit.sampling().degrees(SparseRow.of(row));
            }

            /** With the variances at their best in each fit, the ratio for G normal group means is G log(1 + t²/ν). */
            @Override
            public double cutoff(double[] row, double level) {
                double degrees = degrees(row);
                double square = super.cutoff(row, level);
                return best.integratedScale().isEmpty() || Double.isInfinite(degrees)
                        ? square
                        : degrees * fit.sampling().understatement(SparseRow.of(row)) * Math.log1p(square / degrees);
            }

            @Override
            public double stride(double[] row) {
                double error = Math.sqrt(fit.dispersion()) * Vectors.norm(whitening.apply(row));
                // Under separation the standard error is meaningless, and a stride of that size would overflow.
                double natural = best.unit() * Vectors.largest(row);
                return !(error > 0)
                        ? natural
                        : best.law().isLeastSquares() ? 2 * error : Math.min(2 * error, 2 * natural);
            }

            @Override
            public ToDoubleBiFunction<double[], Double> statistic() {
                Refit[] last = {best};
                List<Restriction> own = fit.restrictions(any -> true);
                return (row, value) -> {
                    try {
                        List<Restriction> all = Lists.concat(
                                own, List.of(Restriction.of(SparseRow.of(row), value, value, "the profiled value")));
                        Refit next = last[0].under(all);
                        // Under robust errors the ratio is scaled to agree with the sandwich near the estimate
                        // (Stafford, 1996).
                        double statistic = Math.max(0, next.objective() - best.objective())
                                / fit.dispersion()
                                / fit.sampling().inflation(SparseRow.of(row));
                        last[0] = statistic < NEAR && !best.isSeparated() ? next : best;
                        return statistic;
                    } catch (InfeasibleException outside) {
                        return Double.POSITIVE_INFINITY;
                    }
                };
            }
        };
    }

    /** Prepares one random effect of a GLM, whose only parameter is that effect's standard deviation. */
    public static ProfiledModel ofDeviation(FitView fit, int term, int effect, double estimate, double unit) {
        DoubleUnaryOperator profile = fit.best().deviationProfile(term, effect);
        return new ProfiledModel() {
            @Override
            public double[] parameters() {
                return new double[] {estimate};
            }

            @Override
            public double degrees(double[] row) {
                return Double.POSITIVE_INFINITY;
            }

            @Override
            public double stride(double[] row) {
                return (estimate > 0 ? estimate : unit) / 2;
            }

            @Override
            public ToDoubleBiFunction<double[], Double> statistic() {
                return (row, value) -> value < 0 ? Double.POSITIVE_INFINITY : Math.max(0, profile.applyAsDouble(value));
            }
        };
    }
}
