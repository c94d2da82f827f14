package org.shapefit.glm.internal.model;

import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Extent;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.scoring.Averages;
import org.shapefit.glm.internal.scoring.ColumnShares;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * Sums the {@link Averages} over the {@link FiniteRows}.
 *
 * @param weights of a block's rows
 * @param columns those whose spread is wanted
 * @param extents of the columns that are numbers and no factors
 * @param factors those whose levels' shares are wanted
 */
record AveragesPass(
        Predictor predictor,
        Pass.OfBlock<double[]> weights,
        List<String> columns,
        Map<String, Extent> extents,
        List<Levels> factors)
        implements Pass<AveragesPass.Sums> {
    /** The weighted sum of each offset and last of the weights, each column's tally, and each level's weight. */
    record Sums(double[] offsets, List<ColumnShares.Tally> tallies, List<double[]> levels) implements Serializable {}

    /** Returns the averages, given the coefficients and centres as the model has them. */
    static Averages of(Estimate estimate, FiniteRows finite, double[] beta, double[] centres) {
        Pass.OfBlock<double[]> weights = finite.weights(estimate);
        Rows rows = estimate.likelihood().rows();
        double[] means = estimate.design().hasIntercept()
                ? finite.means()
                : estimate.predictor().means(rows, weights).orElseThrow();
        return of(estimate.predictor(), beta, means, centres, rows, weights);
    }

    /** Returns those of any predictor, given its columns' means, and the centres that its model keeps. */
    static Averages of(
            Predictor predictor,
            double[] beta,
            double[] means,
            double[] centres,
            Rows rows,
            Pass.OfBlock<double[]> weights) {
        List<String> columns = Averages.sharedColumns(predictor);
        Function<String, List<Levels>> byColumn = predictor.levelsByColumn();
        Map<String, Extent> extents = new HashMap<>(predictor.inputs().extents());
        extents.keySet().removeIf(name -> !byColumn.apply(name).isEmpty());
        List<Levels> factors = Averages.uncountedFactors(predictor, centres);
        Sums sums = rows.aggregate(new AveragesPass(predictor, weights, columns, extents, factors));
        Map<String, ColumnShares> shares = new HashMap<>();
        for (int j = 0; j < columns.size(); j++) {
            shares.put(columns.get(j), sums.tallies.get(j).shares(extents.get(columns.get(j))));
        }

        int offsets = predictor.offsets().size();
        double total = sums.offsets[offsets];
        Map<Levels, double[]> levels = new LinkedHashMap<>();
        for (int f = 0; f < factors.size(); f++) {
            levels.put(factors.get(f), Vectors.scaled(1 / total, sums.levels.get(f)));
        }
        return new Averages(
                Vectors.of(
                        predictor.terms().size(),
                        t -> Vectors.dot(means, beta, predictor.first(t), predictor.first(t + 1))),
                Vectors.of(offsets, k -> sums.offsets[k] / total),
                Map.copyOf(shares),
                levels);
    }

    @Override
    public Sums empty() {
        return new Sums(
                new double[predictor.offsets().size() + 1],
                Lists.of(columns.size(), j -> new ColumnShares.Tally()),
                Lists.map(factors, factor -> new double[factor.size()]));
    }

    @Override
    public Sums add(Sums sums, Frame block) {
        double[] own = weights.apply(block);
        List<Expression> offsets = predictor.offsets();
        for (int k = 0; k < offsets.size(); k++) {
            sums.offsets[k] += Vectors.dot(own, offsets.get(k).compute(block));
        }
        sums.offsets[offsets.size()] += Vectors.sum(own);
        for (int j = 0; j < columns.size(); j++) {
            sums.tallies.get(j).add(block, columns.get(j), extents.get(columns.get(j)), own);
        }
        for (int f = 0; f < factors.size(); f++) {
            int[] codes = factors.get(f).codes(block);
            for (int row = 0; row < codes.length; row++) {
                sums.levels.get(f)[codes[row]] += own[row];
            }
        }
        return sums;
    }

    @Override
    public Sums merge(Sums first, Sums second) {
        Vectors.addScaled(first.offsets, 1, second.offsets);
        for (int j = 0; j < columns.size(); j++) {
            first.tallies.get(j).add(second.tallies.get(j));
        }
        for (int f = 0; f < factors.size(); f++) {
            Vectors.addScaled(first.levels.get(f), 1, second.levels.get(f));
        }
        return first;
    }
}
