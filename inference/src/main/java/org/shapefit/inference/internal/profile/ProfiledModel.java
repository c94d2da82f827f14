package org.shapefit.inference.internal.profile;

import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.glm.internal.spi.FitView;

/** A fitted model that can be fitted again with one more linear equality, each time from the last such fit. */
public abstract class ProfiledModel {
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

    /**
     * Returns where the statistic, going out from a point that it does not reject, reaches its cut-off.
     *
     * @param held gives the linear function that is zero at each point; nothing where there can be none
     * @param reach as for {@link EndSearch}
     */
    public Limit end(DoubleFunction<Optional<Equation>> held, double from, double stride, double reach, double level) {
        double cutoff = cutoff(held.apply(from).orElseThrow().row(), level);
        return new EndSearch(along(held), cutoff, from, stride, reach).find();
    }

    /** Returns, for one thread, the statistic of each of some equations. */
    public DoubleUnaryOperator along(DoubleFunction<Optional<Equation>> held) {
        ToDoubleBiFunction<double[], Double> statistic = statistic();
        return point -> held.apply(point)
                .map(own -> statistic.applyAsDouble(own.row(), own.value()))
                .orElse(Double.POSITIVE_INFINITY);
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
