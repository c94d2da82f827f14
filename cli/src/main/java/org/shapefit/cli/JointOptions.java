package org.shapefit.cli;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.isotonic.JointlyConvex;
import picocli.CommandLine.Option;

/** What {@code isotonic} takes and says for a jointly convex or concave fit. */
final class JointOptions {

    @Option(
            names = "--expectile",
            paramLabel = "TAU",
            order = 5,
            description = "Fit this expectile, such as 0.9, of a convex or concave function.")
    @Nullable
    Double expectile;

    @Option(
            names = "--slope-bound",
            split = "\\s*,\\s*",
            splitSynopsisLabel = ",",
            paramLabel = "B",
            order = 7,
            description =
                    "For a convex or concave function: the steepest slope in each predictor, or auto to cross-validate them.")
    List<String> bounds = List.of();

    boolean isAsked() {
        return expectile != null || !bounds.isEmpty();
    }

    JointlyConvex estimator(Shape[] shapes, @Nullable Double quantile) {
        Checks.require(quantile == null || expectile == null, "give --quantile or --expectile, but not both");
        JointlyConvex plain = JointlyConvex.of(shapes);
        JointlyConvex own = quantile != null
                ? plain.withQuantile(quantile)
                : expectile != null ? plain.withExpectile(expectile) : plain;
        if (bounds.isEmpty()) {
            return own;
        }
        if (bounds.equals(List.of("auto"))) {
            return own.withChosenSlopeBounds();
        }
        Checks.require(
                bounds.size() == 1 || bounds.size() == shapes.length,
                "--slope-bound has " + bounds.size() + " bounds, but --x names "
                        + Spelling.count(shapes.length, "column"));
        return own.withSlopeBounds(Vectors.of(shapes.length, c -> bound(bounds.get(c % bounds.size()))));
    }

    private static double bound(String text) {
        try {
            return text.matches("(?i)inf(inity)?") ? Double.POSITIVE_INFINITY : new BigDecimal(text).doubleValue();
        } catch (NumberFormatException notNumber) {
            throw new IllegalArgumentException(
                    "--slope-bound takes auto, or numbers, with inf for none, but finds " + Spelling.quote(text),
                    notNumber);
        }
    }

    /** Returns the slopes of some rows as a column for each predictor. */
    static Map<String, double[]> columns(List<String> predictors, double[][] slopes) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        IntStream.range(0, predictors.size())
                .forEach(c -> columns.put(
                        "slope[" + predictors.get(c) + "]", Vectors.of(slopes.length, row -> slopes[row][c])));
        return columns;
    }
}
