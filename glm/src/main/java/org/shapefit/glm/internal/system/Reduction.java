package org.shapefit.glm.internal.system;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Elimination;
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

    /**
     * Takes the score on the basis columns, with the wide penalties' pull.
     *
     * @param prior for each column, the strength of any wide penalty on it
     * @param penalty those penalties' present sum
     */
    Reduction(Variables variables, Elimination elimination, double[] score, double[] prior, double penalty) {
        this.prior = prior;
        this.penalty = penalty;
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
        double[] pivots = elimination.pivots();
        return Vectors.sum(
                        Vectors.of(pivots.length, v -> pivots[v] == 0 ? 0 : forwarded[v] * (forwarded[v] / pivots[v])))
                - penalty;
    }

    double logDeterminant() {
        return Arrays.stream(elimination.pivots())
                .filter(pivot -> pivot > 0)
                .map(Math::log)
                .sum();
    }

    /** Returns the whole change in β for a step in the core. */
    double[] change(double[] step) {
        return variables.directions().combine(elimination.backward(step, forwarded));
    }

    /**
     * A linear function of β, as one of the core plus an independent error.
     *
     * @param own that error's parts, each of unit variance at unit dispersion, by variable
     */
    record Parts(SparseRow core, SparseRow own) {}

    /** Returns the two parts of a linear function of β. */
    Parts parts(SparseRow row) {
        SparseRow all = elimination.forward(variables.loadings().combine(row));
        double[] pivots = elimination.pivots();
        double[] own = new double[all.size()];
        for (int k = 0; k < own.length; k++) {
            double pivot = pivots[all.index()[k]];
            own[k] = pivot == 0 ? 0 : all.value()[k] / Math.sqrt(pivot);
        }
        return new Parts(elimination.inCore(all), new SparseRow(all.index(), own));
    }

    /** Returns the number of variables, eliminated or not. */
    int size() {
        return variables.size();
    }

    /** Adds to each column the degrees of freedom of the eliminated variables, given each coefficient's error. */
    void addDegrees(double[] byColumn, IntToDoubleFunction error) {
        for (int v = 0; v < size(); v++) {
            byColumn[variables.columns()[v]] +=
                    elimination.pivots()[v] > 0 && !elimination.singular().get(v) ? 1 : 0;
        }
        Parallel.ranges(prior.length, Rows.BLOCK, (from, to) -> {
            for (int j = from; j < to; j++) {
                byColumn[j] -= prior[j] == 0 ? 0 : prior[j] * Math.pow(error.applyAsDouble(j), 2);
            }
        });
    }

    /** Returns the parts of every basis coefficient, with the independent errors at a dispersion. */
    Covariance.Loadings loadings(double dispersion) {
        Compressed.Builder shared = new Compressed.Builder(elimination.core().length, prior.length);
        Compressed.Builder own = new Compressed.Builder(size(), prior.length);
        for (int column = 0; column < prior.length; column++) {
            Parts parts = parts(SparseRow.unit(column));
            shared.addRow(parts.core);
            own.addRow(parts.own.times(Math.sqrt(dispersion)));
        }
        return new Covariance.Loadings(shared.build(), own.build());
    }
}
