package org.shapefit.inference.internal.profile;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;

/**
 * A GLM whose likelihood is profiled, with its constraints in force.
 *
 * <p>Holding one function can bring several inequalities to their bounds at once, as holding the highest of some
 * ordered means equal to the lowest does. Given the faces that the two fits reach, the ratio is then χ² on all the
 * dimensions that were lost (Wollan and Dykstra, 1986), and its cut-off rises with them.
 */
public final class ProfiledGlm extends ProfiledModel {
    /** A fit whose statistic is below this is near enough to the end to start the next one. */
    private static final double NEAR = 100;

    /** Penalised dimensions come in fractions, and this much of one moves an end by a hundredth of its distance. */
    private static final double SAME_DIMENSIONS = 0.05;

    /** A flat stretch of n values is fitted with about log n levels, so no more than this many are lost by chance. */
    private static final double MOST_DIMENSIONS = 15;

    private final FitView fit;
    private final Refit best;
    private final List<Restriction> restrictions;

    /** Takes the fit to be profiled, which for a smooth curve is its {@link FitView#undersmoothed} one. */
    public ProfiledGlm(FitView fit) {
        Checks.require(
                fit.dispersion() > 0, "the model fits every row exactly, so there is no dispersion for an interval");
        this.fit = fit;
        best = fit.best();
        restrictions = fit.restrictions(any -> true);
    }

    @Override
    public double[] parameters() {
        return best.beta();
    }

    @Override
    public double degrees(double[] row) {
        return fit.sampling().degrees(SparseRow.of(row));
    }

    @Override
    public double cutoff(double[] row, double level) {
        return cutoff(row, level, 1);
    }

    /** With the variances at their best in each fit, the ratio for G normal group means is G log(1 + kF/ν). */
    private double cutoff(double[] row, double level, double dimensions) {
        double degrees = degrees(row);
        double scaled = Tails.scaledFQuantile(level, dimensions, degrees);
        return best.integratedScale().isEmpty() || Double.isInfinite(degrees)
                ? scaled
                : degrees * fit.sampling().understatement(SparseRow.of(row)) * Math.log1p(scaled / degrees);
    }

    @Override
    public double stride(double[] row) {
        double error = fit.sampling().standardError(SparseRow.of(row));
        // Under separation the standard error is meaningless, and a stride of that size would overflow.
        double natural = best.unit() * Vectors.largest(row);
        return !(error > 0) ? natural : best.law().isLeastSquares() ? 2 * error : Math.min(2 * error, 2 * natural);
    }

    /** Returns Wald's statistic, which needs no fit. */
    public double wald(Equation equation) {
        double excess = Vectors.dot(equation.row(), best.beta()) - equation.value();
        return excess == 0 ? 0 : Math.pow(excess / fit.sampling().standardError(SparseRow.of(equation.row())), 2);
    }

    @Override
    public ToDoubleBiFunction<double[], Double> statistic() {
        ToDoubleFunction<Equation> ratio = ratio();
        return (row, value) -> ratio.applyAsDouble(new Equation(row, value));
    }

    @Override
    public DoubleUnaryOperator along(DoubleFunction<Optional<Equation>> held) {
        ToDoubleFunction<Equation> ratio = ratio();
        return point -> held.apply(point).map(ratio::applyAsDouble).orElse(Double.POSITIVE_INFINITY);
    }

    /** A loss has no likelihood, and takes Wald's statistic. */
    private ToDoubleFunction<Equation> ratio() {
        if (best.law().isLoss()) {
            return this::wald;
        }
        Refit[] last = {best};
        return equation -> {
            try {
                Refit next = holding(last[0], equation);
                double statistic = ratio(next, equation);
                last[0] = statistic < NEAR && !best.isSeparated() ? next : best;
                return statistic;
            } catch (InfeasibleException outside) {
                return Double.POSITIVE_INFINITY;
            }
        };
    }

    /** Under robust errors the ratio is scaled to agree with the sandwich near the estimate (Stafford, 1996). */
    private double ratio(Refit held, Equation equation) {
        return Math.max(0, held.objective() - best.objective())
                / fit.dispersion()
                / fit.sampling().inflation(SparseRow.of(equation.row()));
    }

    private Refit holding(Refit start, Equation equation) {
        EqualMeans curved = equation.curved();
        if (curved != null) {
            return curved.fit(best, start, this::holding, own -> ratio(own, equation) > NEAR);
        }
        checkNoGroup(equation.row());
        Restriction held =
                Restriction.of(SparseRow.of(equation.row()), equation.value(), equation.value(), "the profiled value");
        List<Restriction> all = Lists.concat(restrictions, List.of(held));
        Feasibility.check(all, best.beta());
        return start.under(all);
    }

    /** A group's effect is no parameter of a likelihood from which it is integrated out, so no fit can hold it. */
    private void checkNoGroup(double[] row) {
        for (int t = 0; t < fit.model().terms().size() && best.integratedScale().isPresent(); t++) {
            Effect term = fit.term(t).effect();
            Checks.require(
                    !term.isRandom()
                            || Arrays.stream(row, term.first(), term.first() + term.beta().length)
                                    .allMatch(entry -> entry == 0),
                    "the effects of " + term.label() + " are integrated out of the "
                            + best.law().name()
                            + " likelihood, so a fitted group's own mean or dose has no profile; name no such group, for a typical one, or take that group's band (predict --level, or Bands)");
        }
    }

    /**
     * More dimensions are lost further out, so the values that are not rejected may have gaps. The search starts with
     * the most that could be lost, and comes in until they are those lost at the end.
     */
    @Override
    public Limit end(DoubleFunction<Optional<Equation>> held, double from, double stride, double reach, double level) {
        double[] row = held.apply(from).orElseThrow().row();
        Function<Double, Limit> search =
                dimensions -> new EndSearch(along(held), cutoff(row, level, dimensions), from, stride, reach).find();
        int[] linked = linked(row);
        ToDoubleFunction<Refit> used = own -> Vectors.sum(Vectors.select(own.degreesOfFreedom(), linked));
        double free = linked.length > 1 && !best.law().isLoss() ? used.applyAsDouble(best) : 1;
        double dimensions = Math.min(free, MOST_DIMENSIONS);
        while (dimensions > 1 + SAME_DIMENSIONS) {
            double lost = dimensions / 2;
            try {
                Limit end = search.apply(dimensions);
                Optional<Equation> there = Double.isFinite(end.value()) ? held.apply(end.value()) : Optional.empty();
                if (there.isPresent()) {
                    lost = free - used.applyAsDouble(holding(best, there.get()));
                }
                if (lost > dimensions - SAME_DIMENSIONS) {
                    return end;
                }
            } catch (SolverException tooFar) {
                // A fit that fails this far out says nothing of one nearer in.
                Parallel.checkInterrupt();
            }
            dimensions = lost;
        }
        return search.apply(1.0);
    }

    /**
     * Returns a row's columns with all that constraints link them to, or none if no inequality does. Any other
     * inequality that comes to bind does so by chance, and as often ceases to.
     */
    private int[] linked(double[] row) {
        BitSet columns = Vectors.where(row.length, j -> row[j] != 0);
        boolean bounded = false;
        for (int before = 0; before < columns.cardinality(); ) {
            before = columns.cardinality();
            // A chain is followed upwards in one sweep and downwards in the next.
            for (int k = 1 - restrictions.size(); k < restrictions.size(); k++) {
                Restriction own = restrictions.get(Math.abs(k));
                if (Arrays.stream(own.row().index()).anyMatch(columns::get)) {
                    Arrays.stream(own.row().index()).forEach(columns::set);
                    bounded |= !own.isEquality();
                }
            }
        }
        return bounded ? columns.stream().toArray() : new int[0];
    }
}
