package org.shapefit.glm.internal.variance;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.util.FastMath;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.groups.GroupPrior;
import org.shapefit.glm.internal.likelihood.ErrorStructure;

/**
 * Minimises a criterion over the groups' prior. Each trial is an elimination of its own, so the search takes
 * differences.
 *
 * <p>A diagonal entry of a factor is sinh t. For one effect in a balanced design the criterion is then as + b log(c + d
 * e⁻ˢ) in s = 2 log cosh t, which is convex, and a variance of zero is the ordinary point t = 0. Any other entry is
 * sinh t times the cosh of its row's, so that a change of 1 is large for it too.
 */
public final class GroupSearch {
    /** The largest coordinate. */
    static final double MOST = FastMath.asinh(GroupPrior.LARGEST);

    private GroupSearch() {}

    /** Returns a prior's parameters on that scale. */
    static double[] coordinates(GroupPrior prior) {
        double[] parameters = prior.parameters();
        return Vectors.of(parameters.length, k -> FastMath.asinh(parameters[k] / multiple(prior, parameters, k)));
    }

    /** Returns the prior at other such coordinates, with any held standard deviation right for a dispersion. */
    static GroupPrior at(GroupPrior prior, double[] coordinates, double dispersion) {
        double[] plain = Vectors.map(Arrays.copyOf(coordinates, prior.entries().size()), Math::sinh);
        return prior.at(Vectors.of(plain.length, k -> plain[k] * multiple(prior, plain, k)), dispersion);
    }

    /** A row's diagonal entry is its last. */
    private static double multiple(GroupPrior prior, double[] parameters, int k) {
        GroupPrior.Entry entry = prior.entries().get(k);
        return entry.row() == entry.column() ? 1 : Math.hypot(1, parameters[k + entry.row() - entry.column()]);
    }

    /** Returns the best prior, which is the start itself if no step was needed, given the gain that may be left. */
    static GroupPrior best(GroupPrior start, double enough, ToDoubleFunction<GroupPrior> criterion) {
        double[] from = coordinates(start);
        Function<double[], GroupPrior> prior = point -> point == from ? start : at(start, point, 1);
        return from.length == 0
                ? start
                : prior.apply(search(from.length, point -> criterion.applyAsDouble(prior.apply(point)))
                        .until(enough)
                        .from(from));
    }

    private static Search search(int size, ToDoubleFunction<double[]> criterion) {
        return Search.byDifferences(Vectors.filled(size, -MOST), Vectors.filled(size, MOST), criterion);
    }

    /**
     * Returns the least restricted likelihood criterion of least squares over a prior that may hold a standard
     * deviation, the dispersion, and any parameters of the errors.
     *
     * @param dispersion where its search starts
     * @param criterion at a prior and at a change in the errors' parameters
     */
    public static double least(
            GroupPrior prior,
            double dispersion,
            List<ErrorStructure.Parameter> errors,
            double[] strengths,
            BiFunction<GroupPrior, double[], RestrictedLikelihood> criterion) {
        int count = prior.entries().size();
        ToDoubleFunction<double[]> value = point -> {
            double own = dispersion * Math.exp(point[count]);
            double[] ofErrors = Vectors.of(
                    errors.size(),
                    k -> Math.max(
                            errors.get(k).least(),
                            Math.min(errors.get(k).most(), errors.get(k).value() + point[count + 1 + k])));
            return criterion.apply(at(prior, point, own), ofErrors).value(strengths, own);
        };
        double[] start = Arrays.copyOf(coordinates(prior), count + 1 + errors.size());
        return value.applyAsDouble(search(start.length, value).from(start));
    }
}
