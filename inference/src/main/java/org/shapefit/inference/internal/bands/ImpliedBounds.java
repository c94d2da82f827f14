package org.shapefit.inference.internal.bands;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Constraints;
import org.shapefit.core.LeastSquares;
import org.shapefit.core.PreparedProblem;
import org.shapefit.core.Solution;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.Restriction;

/**
 * How far a linear function of β can go before it breaks the model's constraints. The true value obeys them, so a band
 * that stops there loses no coverage.
 */
final class ImpliedBounds {
    /** Each limit may cost the square of the number of coefficients that the constraints involve. */
    static final int MOST_COLUMNS = 500;

    /**
     * The projection of a point this many times further out than the limit solves the linear program (Mangasarian and
     * Meyer, 1979). The error, from stopping there and from rounding, is about 10⁻⁸ of the distance.
     */
    private static final double FAR = 1e7;

    /** The feasible changes in β that are kept, since one that passes a row's limit shows that no bound cuts it. */
    private static final int KEPT = 8;

    /** A function that can rise by this many times the size of the coefficients and their bounds has no bound. */
    private static final double UNBOUNDED = 1e4;

    private final int[] columns;

    /** The size of those coefficients and of their bounds. */
    private final double size;

    /** Projects a change in those coefficients on the changes that keep the constraints. */
    private final @Nullable PreparedProblem projection;

    ImpliedBounds(List<Restriction> constraints, double[] beta) {
        columns = constraints.stream()
                .flatMapToInt(own -> Arrays.stream(own.row().index()))
                .distinct()
                .sorted()
                .toArray();
        List<Restriction> all =
                Lists.filter(constraints, own -> Vectors.largest(own.row().value()) > 0);
        size = Math.max(
                Vectors.largest(Vectors.select(beta, columns)),
                all.stream()
                        .flatMapToDouble(own -> DoubleStream.of(own.lower(), own.upper())
                                .map(bound -> Math.abs(bound)
                                        / Vectors.largest(own.row().value())))
                        .filter(Double::isFinite)
                        .max()
                        .orElse(0));
        projection = all.isEmpty() || isTooLarge() ? null : projection(all, beta);
    }

    /** The fit may break a constraint by its rounding, but no change at all must still be feasible. */
    private PreparedProblem projection(List<Restriction> all, double[] beta) {
        double[] lower = new double[all.size()];
        double[] upper = new double[all.size()];
        for (int i = 0; i < lower.length; i++) {
            Restriction own = all.get(i);
            lower[i] =
                    own.isEquality() ? 0 : Math.min(0, own.lower() - own.row().dot(beta));
            upper[i] =
                    own.isEquality() ? 0 : Math.max(0, own.upper() - own.row().dot(beta));
        }
        double[][] rows =
                Matrices.of(all.size(), i -> onColumns(all.get(i).row()).orElseThrow());
        return LeastSquares.of(Matrices.identity(columns.length), new double[columns.length])
                .subjectTo(Constraints.between(lower, rows, upper))
                .prepare();
    }

    boolean isTooLarge() {
        return columns.length > MOST_COLUMNS;
    }

    /** Returns a row on the constrained columns; nothing if it reaches another, along which it has no bound. */
    private Optional<double[]> onColumns(SparseRow row) {
        double[] dense = new double[columns.length];
        for (int k = 0; k < row.size(); k++) {
            int place = Arrays.binarySearch(columns, row.index()[k]);
            if (place >= 0) {
                dense[place] = row.value()[k];
            } else if (row.value()[k] != 0) {
                return Optional.empty();
            }
        }
        return Optional.of(dense);
    }

    /** Shortens each distance, in place, to the most that its row's function of β can rise. */
    double[] shortened(double[] distances, IntFunction<SparseRow> rows) {
        // An infinite distance is first tried as a long one, and any bound is then found again to more digits.
        double[] tried = Vectors.of(
                distances.length,
                i -> Double.isInfinite(distances[i])
                        ? UNBOUNDED
                                * (size > 0 ? size : 1)
                                * Vectors.norm(rows.apply(i).value())
                        : 0);
        double[] found = ofFinite(tried.clone(), rows);
        Arrays.setAll(distances, i -> found[i] < tried[i] / 2 ? 2 * found[i] : distances[i]);
        return ofFinite(distances, rows);
    }

    private double[] ofFinite(double[] distances, IntFunction<SparseRow> rows) {
        List<double[]> changes = new ArrayList<>();
        Solution last = null;
        for (int i = 0; i < distances.length && projection != null; i++) {
            double distance = distances[i];
            double[] row = distance > 0 && Double.isFinite(distance)
                    ? onColumns(rows.apply(i)).orElse(null)
                    : null;
            if (row != null
                    && Vectors.norm(row) > 0
                    && changes.stream().noneMatch(change -> Vectors.dot(row, change) >= distance)) {
                double[] far = Vectors.scaled(FAR * distance / Vectors.dot(row, row), row);
                last = last == null ? projection.solve(far) : projection.solve(far, last);
                // A second projection takes off the rounding of so long a step.
                changes.add(0, projection.solve(last.parameters(), last).parameters());
                changes.subList(Math.min(KEPT, changes.size()), changes.size()).clear();
                distances[i] = Math.max(0, Math.min(distance, Vectors.dot(row, changes.get(0))));
            }
        }
        return distances;
    }
}
