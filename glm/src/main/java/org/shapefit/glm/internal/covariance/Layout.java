package org.shapefit.glm.internal.covariance;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.Covariance;
import org.shapefit.glm.internal.terms.TermContext;
import org.shapefit.glm.internal.working.PenalisedModel;
import org.shapefit.glm.internal.working.Reduction;

/**
 * How a covariance in a working model's coordinates becomes one of the basis coefficients.
 *
 * @param directions each coordinate's change in the columns that were not eliminated
 * @param variances each column's own, at unit dispersion
 */
record Layout(SparseRow[] directions, int size, @Nullable Compressed loadings, double[] variances) {
    /** Returns nothing unless the eliminated columns are independent given the rest, and the rest few enough. */
    static Optional<Layout> of(PenalisedModel system) {
        SparseRow[] directions = system.coordinates().directions();
        int all = system.point().beta().length;
        Reduction reduction = system.reduction();
        if (reduction == null) {
            return Optional.of(new Layout(directions, all, null, new double[0]));
        }
        return reduction
                .independentColumns()
                .filter(columns -> all - columns.length <= TermContext.MOST_COEFFICIENTS)
                .map(columns -> {
                    int[] place = new int[all];
                    Arrays.stream(columns).forEach(column -> place[column] = -1);
                    int size = 0;
                    for (int j = 0; j < all; j++) {
                        place[j] = place[j] < 0 ? -1 : size++;
                    }
                    Compressed gram = system.model().sparseGram();
                    Compressed.Builder loadings = new Compressed.Builder(size, all);
                    double[] variances = new double[all];
                    for (int j = 0; j < all; j++) {
                        if (place[j] >= 0) {
                            loadings.add(place[j], 1);
                        } else {
                            variances[j] = 1
                                    / Math.max(
                                            PenalisedModel.leastCurvature(system.model()),
                                            system.model().diagonal()[j]);
                            SparseRow row = gram.row(j);
                            for (int k = 0; k < row.size(); k++) {
                                loadings.add(
                                        place[row.index()[k]],
                                        place[row.index()[k]] < 0 ? 0 : -row.value()[k] * variances[j]);
                            }
                        }
                        loadings.endRow();
                    }
                    SparseRow[] placed = Arrays.stream(directions)
                            .map(row -> new SparseRow(
                                    Arrays.stream(row.index())
                                            .map(j -> place[j])
                                            .toArray(),
                                    row.value()))
                            .toArray(SparseRow[]::new);
                    return new Layout(placed, size, loadings.build(), variances);
                });
    }

    Covariance of(double[][] inCoordinates, double dispersion) {
        return new Covariance(
                Posterior.spread(inCoordinates, directions, size), loadings, Vectors.scaled(dispersion, variances));
    }
}
