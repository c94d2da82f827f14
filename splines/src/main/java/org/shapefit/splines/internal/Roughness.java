package org.shapefit.splines.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * A roughness penalty ‖Eβ‖², kept as its root E because uneven knots spread the eigenvalues of E'E over more digits
 * than a double has.
 *
 * @param rank how many of the rows, the first ones, are independent; the others are zero whenever those are
 */
public record Roughness(SparseRow[] root, int rank) {
    /** How the second derivative is weighted along x. */
    public enum Scale {
        /** Evenly: the penalty is ∫f″², with x mapped to [0, 1]. */
        EVEN,
        /**
         * By the cube of the knots' spacing, where x is heavily skewed. With even weights, the smoothing that suits the
         * long tail flattens the crowded end, since squeezing a curve to a width h multiplies ∫f″² by h⁻³.
         */
        LOCAL
    }

    /**
     * Skew is the knot intervals' arithmetic mean over their geometric mean. Samples from the uniform, the normal and
     * the exponential stay below this, and keep even weights; at its square the weights are wholly local.
     */
    private static final double ORDINARY_SKEW = 3;

    /**
     * Returns the penalty of a curve. A corner has no integral, so it counts as its bend spread evenly over the
     * neighbouring half-segments.
     */
    public static Roughness of(CurveSpace curves, Scale scale) {
        SplineSpace space = curves.splines();
        List<ControlPolygon.Slope> slopes = new ControlPolygon(curves).slopes();
        int degree = space.degree();
        double width = space.upper() - space.lower();
        double[][] products = degree == 1
                ? new double[0][]
                : space.derivativeSpace().derivativeSpace().gram();
        int[] functions = slopes.stream()
                .limit(slopes.size() - 1L)
                .mapToInt(ControlPolygon.Slope::last)
                .toArray();
        double[] supports = Vectors.of(
                functions.length, i -> (space.knot(functions[i] + degree + 1) - space.knot(functions[i] + 2)) / width);
        double[][] gram = new double[functions.length][functions.length];
        for (int i = 0; i < functions.length; i++) {
            for (int j = 0; supports[i] > 0 && j < functions.length; j++) {
                // A bend is the mass of a function that integrates to its support over the degree less 1.
                gram[i][j] = supports[j] == 0
                        ? 0
                        : products[functions[i]][functions[j]]
                                / supports[i]
                                / supports[j]
                                * (degree - 1)
                                * (degree - 1);
            }
            if (supports[i] == 0) {
                gram[i][i] =
                        2.0 * degree * width / (space.knot(functions[i] + degree + 2) - space.knot(functions[i] + 1));
            }
        }
        double locality = locality(curves, scale);
        SparseRow[] bends = new SparseRow[functions.length];
        for (int i = 0; i < bends.length; i++) {
            double spacing = Math.min(
                    space.relativeSpacing(functions[i] + 1, functions[i] + degree + 1),
                    space.relativeSpacing(functions[i] + 2, functions[i] + degree + 2));
            double factor = Math.pow(spacing, locality / 2);
            bends[i] = ControlPolygon.bend(slopes, i).times(factor * factor).times(factor);
        }
        return new Roughness(ControlPolygon.combinations(factorRows(gram), bends), bends.length);
    }

    private static SparseRow[] factorRows(double[][] gram) {
        return Arrays.stream(Cholesky.skipping(gram, 0).upper())
                .map(SparseRow::of)
                .toArray(SparseRow[]::new);
    }

    /** Returns the power, from 0 to 1, to which the local weights are raised. Gaps are no skew: they have corners. */
    private static double locality(CurveSpace curves, Scale scale) {
        double[] breaks = curves.splines().breaks();
        double[] widths = IntStream.range(1, breaks.length)
                .filter(k ->
                        curves.straight().stream().noneMatch(stretch -> stretch.contains(breaks[k - 1], breaks[k])))
                .mapToDouble(k -> breaks[k] - breaks[k - 1])
                .toArray();
        if (scale == Scale.EVEN || widths.length == 0) {
            return 0;
        }
        double logSkew = Math.log(Vectors.sum(widths) / widths.length)
                - Arrays.stream(widths).map(Math::log).average().orElseThrow();
        return Math.max(0, Math.min(1, logSkew / Math.log(ORDINARY_SKEW) - 1));
    }

    /**
     * Returns the root of ∫f², with x mapped to [0, 1], by which a surface's other variables weight its roughness in
     * one. On the local scale a long tail, or a gap, counts for no more than the crowded stretches.
     */
    static SparseRow[] mass(CurveSpace curves, Scale scale) {
        SplineSpace space = curves.splines();
        int[] untied = curves.untied();
        double[][] gram = SparseRow.sandwich(curves.directions(), space.gram());
        double locality = scale == Scale.LOCAL && !curves.straight().isEmpty() ? 1 : locality(curves, scale);
        double[] factors = Vectors.of(
                untied.length,
                k -> Math.pow(space.relativeSpacing(untied[k], untied[k] + space.degree() + 1), -locality / 2));
        return Arrays.stream(factorRows(gram))
                .map(row -> new SparseRow(
                        Arrays.stream(row.index()).map(k -> untied[k]).toArray(),
                        Vectors.product(row.value(), Vectors.select(factors, row.index()))))
                .toArray(SparseRow[]::new);
    }
}
