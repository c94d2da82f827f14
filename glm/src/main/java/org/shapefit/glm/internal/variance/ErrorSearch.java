package org.shapefit.glm.internal.variance;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.groups.GroupPrior;
import org.shapefit.glm.internal.likelihood.ErrorStructure;

/** Minimises the criterion over the parameters of the errors, with a scan that guards against local minima. */
public final class ErrorSearch {
    /** The criterion can have a minimum for a rough curve and another for a high correlation, this far apart. */
    private static final double SPACING = 0.75;

    private ErrorSearch() {}

    /** The errors' best parameters, and the prior from which a fit under them should start. */
    public record Best(double[] parameters, GroupPrior groups) {}

    /**
     * Searches from a prior that suits independent errors. A few groups have their prior chosen afresh for each trial.
     * For many that is too dear, and one search moves the prior and the errors together.
     *
     * @param criterion the least over λ, and over the prior if that is open, at some parameters of the errors
     */
    public static Best of(
            ErrorStructure errors, GroupPrior groups, ToDoubleBiFunction<double[], GroupPrior> criterion) {
        boolean together = groups.isLarge();
        GroupPrior start = groups.opened(!together);
        List<ErrorStructure.Parameter> all = errors.parameters();
        double[] least = Vectors.of(all.size(), k -> all.get(k).least());
        double[] most = Vectors.of(all.size(), k -> all.get(k).most());
        ToDoubleFunction<double[]> ofErrors = parameters -> criterion.applyAsDouble(parameters, start);
        double[] scanned = scan(all, ofErrors);
        if (!together) {
            return new Best(Search.byDifferences(least, most, ofErrors).from(scanned), start);
        }
        int count = start.entries().size();
        UnaryOperator<double[]> own = point -> Arrays.copyOfRange(point, count, point.length);
        double[] best = Search.byDifferences(
                        Vectors.concat(Vectors.filled(count, -GroupSearch.MOST), least),
                        Vectors.concat(Vectors.filled(count, GroupSearch.MOST), most),
                        point -> criterion.applyAsDouble(own.apply(point), GroupSearch.at(start, point, 1)))
                .until(Smoothing.ENOUGH)
                .from(Vectors.concat(GroupSearch.coordinates(start), scanned));
        return new Best(own.apply(best), GroupSearch.at(start, best, 1).opened(true));
    }

    private static double[] scan(List<ErrorStructure.Parameter> all, ToDoubleFunction<double[]> criterion) {
        double[] best = Vectors.of(all.size(), k -> all.get(k).value());
        double lowest = Double.POSITIVE_INFINITY;
        for (int k = 0; k < best.length; k++) {
            double range = all.get(k).most() - all.get(k).least();
            int points = (int) Math.ceil(range / SPACING);
            for (int point = 0; point <= points; point++) {
                double[] trial = best.clone();
                trial[k] = all.get(k).least() + range * point / points;
                double value = criterion.applyAsDouble(trial);
                best = value < lowest ? trial : best;
                lowest = Math.min(lowest, value);
            }
        }
        return best;
    }
}
