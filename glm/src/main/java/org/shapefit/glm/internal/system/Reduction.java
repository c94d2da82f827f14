package org.shapefit.glm.internal.system;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Elimination;
import org.shapefit.core.internal.linalg.FactoredBlock;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.spi.Covariance;

/**
 * What was eliminated from a working model with wide terms, to leave the dense one on its core. Given the core, the
 * eliminated variables take their best values, and vary about them independently.
 */
public final class Reduction {
    private final Variables variables;
    private final Elimination elimination;
    private final double[] forwarded;

    private final double[] prior;
    private final double penalty;
    private final BitSet crossed = new BitSet();

    /**
     * Takes the score on the basis columns, with the pull of the groups' prior.
     *
     * @param prior for each variable, its precision under that
     * @param penalty that prior's present value
     */
    Reduction(Variables variables, Elimination elimination, double[] score, double[] prior, double penalty) {
        this.prior = prior;
        this.penalty = penalty;
        Optional.ofNullable(elimination.block())
                .ifPresent(block -> Arrays.stream(block.variables()).forEach(crossed::set));
        this.variables = variables;
        this.elimination = elimination;
        forwarded = elimination.forward(variables.directions().times(score));
    }

    /** Returns the core's score. */
    double[] score() {
        return Vectors.select(forwarded, elimination.core());
    }

    /** Returns what the eliminated variables gain on their own. */
    double gain() {
        double[] white =
                whitened(ofForwarded(new SparseRow(IntStream.range(0, size()).toArray(), forwarded)));
        return Vectors.dot(white, white) - penalty;
    }

    /** Returns their part in the log determinant of the Hessian, over that of the prior. */
    double logDeterminant() {
        FactoredBlock block = elimination.block();
        double[] pivots = elimination.pivots();
        double sum = block == null ? 0 : block.logDeterminant();
        for (int v = 0; v < pivots.length; v++) {
            sum += Math.log((pivots[v] > 0 ? pivots[v] : 1) / (prior[v] > 0 ? prior[v] : 1));
        }
        return sum;
    }

    /** Returns the whole change in β for a step in the core. */
    double[] change(double[] step) {
        return variables.directions().combine(elimination.backward(step, forwarded));
    }

    /**
     * A linear function of β, as one of the core plus an independent error.
     *
     * @param own that error's parts, each of unit variance at unit dispersion, by variable
     * @param crossed the function's part in any variables that were factored together, whose errors are not independent
     */
    record Parts(SparseRow core, SparseRow own, SparseRow crossed) {}

    /** Returns the parts of a linear function of β. */
    Parts parts(SparseRow row) {
        return ofForwarded(elimination.forward(variables.loadings().combine(row)));
    }

    private Parts ofForwarded(SparseRow all) {
        double[] pivots = elimination.pivots();
        double[] own = new double[all.size()];
        for (int k = 0; k < own.length; k++) {
            int v = all.index()[k];
            own[k] = pivots[v] == 0 || crossed.get(v) ? 0 : all.value()[k] / Math.sqrt(pivots[v]);
        }
        return new Parts(elimination.inCore(all), new SparseRow(all.index(), own), all);
    }

    /** Returns the error beside the core's, in coordinates where it is standard normal. */
    double[] whitened(Parts parts) {
        double[] white = parts.own.dense(size());
        FactoredBlock block = elimination.block();
        if (block != null) {
            block.whitened(parts.crossed).addTo(white, 1);
        }
        return white;
    }

    /** Returns that error's variance. */
    double variance(Parts parts) {
        FactoredBlock block = elimination.block();
        return Vectors.dot(parts.own.value(), parts.own.value()) + (block == null ? 0 : block.variance(parts.crossed));
    }

    /** Returns the number of variables, eliminated or not. */
    int size() {
        return variables.size();
    }

    /** Adds to each column the degrees of freedom of the eliminated variables, less what the prior takes from any. */
    void addDegrees(double[] byColumn, ToDoubleFunction<Parts> variance) {
        for (int v = 0; v < size(); v++) {
            byColumn[variables.columns()[v]] +=
                    elimination.pivots()[v] > 0 && !elimination.singular().get(v) ? 1 : 0;
        }
        Parallel.ranges(prior.length, Rows.BLOCK, (from, to) -> {
            for (int v = from; v < to; v++) {
                if (prior[v] > 0) {
                    byColumn[variables.columns()[v]] -=
                            prior[v] * variance.applyAsDouble(ofForwarded(elimination.forward(SparseRow.unit(v))));
                }
            }
        });
    }

    /**
     * Returns the parts of every basis coefficient, with the independent errors at a dispersion. Variables that were
     * factored together keep their variances there, but not their covariances, which would be too many to save.
     */
    Covariance.Loadings loadings(double dispersion) {
        int columns = variables.loadings().rows();
        FactoredBlock block = elimination.block();
        double[] errors = Vectors.of(
                size(), v -> block != null && crossed.get(v) ? Math.sqrt(block.variance(SparseRow.unit(v))) : 0);
        Compressed.Builder shared = new Compressed.Builder(elimination.core().length, columns);
        Compressed.Builder own = new Compressed.Builder(size(), columns);
        for (int column = 0; column < columns; column++) {
            Parts parts = parts(SparseRow.unit(column));
            int[] reached = parts.own.index();
            shared.addRow(parts.core);
            own.addRow(new SparseRow(
                    reached,
                    Vectors.of(
                            reached.length,
                            k -> Math.sqrt(dispersion)
                                    * (parts.own.value()[k]
                                            + errors[reached[k]] * parts.crossed.value()[k]))));
        }
        return new Covariance.Loadings(shared.build(), own.build());
    }
}
