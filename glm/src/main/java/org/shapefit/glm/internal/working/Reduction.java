package org.shapefit.glm.internal.working;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Elimination;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * What was eliminated from a working model with wide terms, to leave the dense one on its core. Given the core, the
 * eliminated variables take their best values, and vary about them independently.
 */
public final class Reduction {
    private final Variables variables;
    private final Elimination elimination;
    private final double[] forwarded;

    /** Takes the score on the basis columns. */
    Reduction(Variables variables, Elimination elimination, double[] score) {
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
                Vectors.of(pivots.length, v -> pivots[v] == 0 ? 0 : forwarded[v] * (forwarded[v] / pivots[v])));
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
    public record Parts(SparseRow core, SparseRow own) {}

    /** Returns the two parts of a linear function of β. */
    public Parts parts(SparseRow row) {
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
    public int size() {
        return variables.size();
    }

    /** Counts each eliminated variable that the data determine as a degree of freedom of its column. */
    public void addDegrees(double[] byColumn) {
        for (int v = 0; v < size(); v++) {
            byColumn[variables.columns()[v]] +=
                    elimination.pivots()[v] > 0 && !elimination.singular().get(v) ? 1 : 0;
        }
    }

    /** Returns the eliminated columns if each is a variable of its own and no two meet, as for one factor. */
    public Optional<int[]> independentColumns() {
        int[] eliminated = IntStream.range(0, size())
                .filter(v -> elimination.pivots()[v] > 0)
                .toArray();
        return elimination.rounds().size() <= 1
                        && Arrays.stream(eliminated)
                                .allMatch(v -> variables.directions().length(v) == 1)
                ? Optional.of(Arrays.stream(eliminated)
                        .map(v -> variables.columns()[v])
                        .toArray())
                : Optional.empty();
    }
}
