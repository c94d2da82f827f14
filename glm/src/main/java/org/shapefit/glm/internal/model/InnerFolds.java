package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.system.Problem;

/**
 * The folds by which a fit chooses among models of its own rows. Each observation, or each cluster, is dealt at random.
 * The rows are first sorted and equal ones joined, so neither their order nor counts in place of repeats change a fold.
 */
final class InnerFolds {
    private static final int FOLDS = 5;

    /** With fewer units, a fold would often be empty, and a loss on so few says nothing. */
    private static final int LEAST_UNITS = 2 * FOLDS;

    /** The column of the observations that a row has in a fold, or out of it. No user's column has this name. */
    private static final String COUNT = Frame.MARK + Frame.MARK + "inner";

    private final LocalRows rows;
    private final Outcome outcome;

    /** One row of each distinct kind, with the number of its observations in all and in each fold. */
    private final Frame distinct;

    private final double[] counts;
    private final double[][] held;

    /** The distinct rows of each cluster; null if observations are independent. */
    private final int @Nullable [][] clusters;

    /** Deals the rows of a model, for a feature that is named in any refusal. */
    InnerFolds(ModelSpec spec, Rows rows, String feature) {
        spec.dependence().checkIndependent(feature);
        Frame all = rows.inMemory("the folds of " + feature);
        this.rows = rows instanceof LocalRows local ? local : new LocalRows(all);
        Weighting given = spec.weighting();
        Weighting weighting = (given.weightsCountCases() ? given.withWeights(null) : given).withCounts(COUNT);
        outcome = spec.withResponse(spec.law(), weighting).outcome();
        Comparator<Integer> order = order(all.only(
                spec.withResponse(spec.law(), weighting.withCounts(null)).columns()));
        double[] each = spec.outcome().read(all).counts();
        Map<Integer, Double> joined = new TreeMap<>(order);
        for (int row = 0; row < all.size(); row++) {
            joined.merge(row, each[row], Double::sum);
        }
        distinct = all.select(joined.keySet().stream().mapToInt(row -> row).toArray());
        counts = joined.values().stream().mapToDouble(count -> count).toArray();
        String column = spec.dependence().asked().clusters();
        clusters = column == null ? null : distinct.groups(column);
        Checks.require(
                (clusters == null ? Vectors.sum(counts) : clusters.length) >= LEAST_UNITS,
                feature + " needs at least " + LEAST_UNITS + (clusters == null ? " rows" : " clusters")
                        + " to cross-validate");
        held = clusters == null ? dealt(counts) : dealt(counts, clusters);
    }

    /** Returns the order of the rows by each column in turn. */
    private static Comparator<Integer> order(Frame rows) {
        List<Column> columns = List.copyOf(rows.columns().values());
        return (first, second) -> {
            for (Column column : columns) {
                int order = column instanceof Column.Numbers numbers
                        ? Double.compare(numbers.values()[first] + 0.0, numbers.values()[second] + 0.0)
                        : String.valueOf(column.label(first)).compareTo(String.valueOf(column.label(second)));
                if (order != 0) {
                    return order;
                }
            }
            return 0;
        };
    }

    private static double[][] dealt(double[] counts) {
        RandomGenerator random = new SplittableRandom(0);
        double[][] held = new double[FOLDS][counts.length];
        for (int row = 0; row < counts.length; row++) {
            double left = counts[row];
            for (int fold = 0; fold < FOLDS; fold++) {
                held[fold][row] =
                        fold == FOLDS - 1 ? left : Samplers.binomial(random, (long) left, 1.0 / (FOLDS - fold));
                left -= held[fold][row];
            }
        }
        return held;
    }

    private static double[][] dealt(double[] counts, int[][] clusters) {
        List<int[]> shuffled = new ArrayList<>(List.of(clusters));
        Collections.shuffle(shuffled, new Random(0));
        double[][] held = new double[FOLDS][counts.length];
        for (int c = 0; c < clusters.length; c++) {
            for (int row : shuffled.get(c)) {
                held[c % FOLDS][row] = counts[row];
            }
        }
        return held;
    }

    /** Returns all the rows, in memory. */
    LocalRows rows() {
        return rows;
    }

    /** Returns the number of folds. */
    int size() {
        return FOLDS;
    }

    /** Returns a problem of all the rows, with its terms as they are, on those outside one fold. */
    Problem without(int fold, Problem whole) {
        Frame kept = outcome.informative(distinct.with(COUNT, new Column.Numbers(Vectors.minus(counts, held[fold]))));
        return whole.with(outcome.of(new LocalRows(kept)), whole.likelihood().errors());
    }

    /**
     * Returns the deviance of each distinct row's observations in a fold, under the fit without them.
     *
     * @param law the one by which all models are judged, since a deviance depends on a size or a power
     */
    double[] deviances(int fold, Estimate fit, Law law) {
        int[] own = Vectors.which(counts.length, row -> held[fold][row] > 0);
        Frame block = distinct.with(COUNT, new Column.Numbers(held[fold])).select(own);
        Observations observed = outcome.read(block);
        double[] eta = fit.predictor().evaluate(block, fit.beta());
        Law judge = fit.predictor().at(law, fit.beta());
        double[] deviances = new double[counts.length];
        for (int k = 0; k < own.length; k++) {
            // A time's deviance starts from its best fit at one scale, which must be the same for all, or a wider scale
            // would always gain.
            double deviance = law.isCensored()
                    ? law.deviance(observed, k, eta[k])
                            + 2 * (judge.logLoss(observed, k, eta[k], 1) - law.logLoss(observed, k, eta[k], 1))
                    : judge.deviance(observed, k, judge.clip(eta[k]));
            deviances[own[k]] = observed.weights()[k] * deviance;
        }
        return deviances;
    }

    /**
     * Returns the standard error of a sum over the observations in the first few folds, given each distinct row's part.
     */
    double standardError(double[] sums, int folds) {
        double[] observed = new double[counts.length];
        for (int fold = 0; fold < folds; fold++) {
            Vectors.addScaled(observed, 1, held[fold]);
        }
        // The independent units are the observations, of which a row may have several, or else the clusters.
        double[] totals = clusters == null ? sums : inEachCluster(sums, clusters);
        double[] units = clusters == null ? observed : Vectors.map(inEachCluster(observed, clusters), Math::signum);
        double mean = Vectors.sum(totals) / Vectors.sum(units);
        double squares = 0;
        for (int k = 0; k < totals.length; k++) {
            squares += units[k] == 0 ? 0 : units[k] * Math.pow(totals[k] / units[k] - mean, 2);
        }
        return Math.sqrt(squares);
    }

    private static double[] inEachCluster(double[] values, int[][] clusters) {
        return Vectors.of(clusters.length, c -> Vectors.sum(Vectors.select(values, clusters[c])));
    }
}
