package org.shapefit.isotonic.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.isotonic.IsotonicModel;
import org.shapefit.isotonic.JointlyConvexFit;
import org.shapefit.isotonic.internal.joint.JointLoss;

/**
 * How an unsmoothed fit is described, in a summary and in a report.
 *
 * @param shape the shape in each predictor
 * @param lossName what the fit minimised
 */
public record UnsmoothedText(String shape, String lossName) {
    /** The most breakpoints in a table. */
    public static final int MOST_LISTED = 30;

    /** Describes a fit of some shapes, or of none if it is unimodal. Least squares is the expectile at one half. */
    public static UnsmoothedText of(List<Shape> shapes, JointLoss loss) {
        return new UnsmoothedText(
                shapes.isEmpty() ? "unimodal" : String.join(",", Lists.map(shapes, Shape::toString)),
                loss.equals(JointLoss.SQUARES)
                        ? "Sum of squares"
                        : (loss.isQuantile() ? "Check" : "Expectile") + " loss at " + loss.level());
    }

    /** Describes a fit by least squares or of a quantile. */
    public static UnsmoothedText of(List<Shape> shapes, Criterion criterion) {
        return of(shapes, criterion.isQuantile() ? new JointLoss(true, criterion.quantile()) : JointLoss.SQUARES);
    }

    /** Returns a line such as "cost increasing,increasing in wages, output". */
    public String title(List<String> x, String y) {
        return y + " " + shape + " in " + String.join(", ", x);
    }

    /** Returns a line such as "Unsmoothed fit, increasing. Sum of squares: 12.5". */
    public String summary(double loss) {
        return "Unsmoothed fit, " + shape + ". " + lossName + ": " + Spelling.rounded(loss);
    }

    /** Returns a curve's first breakpoints and its values there, under a heading. */
    public static List<List<String>> breakpoints(IsotonicModel model, String x, String y, boolean dates) {
        double[] breakpoints = model.breakpoints();
        double[] values = model.values();
        List<List<String>> table = new ArrayList<>(List.of(List.of(x, "fitted " + y)));
        for (int k = 0; k < Math.min(MOST_LISTED, values.length); k++) {
            table.add(List.of(
                    dates ? Spelling.date(breakpoints[k]) : Spelling.rounded(breakpoints[k], 14),
                    Spelling.rounded(values[k])));
        }
        return table;
    }

    /** Returns the range and median of the rows' slopes in each predictor, under a heading. */
    public static List<List<String>> slopes(List<String> predictors, JointlyConvexFit fit) {
        List<List<String>> table =
                new ArrayList<>(List.of(List.of("Slope in", "Least", "Median", "Greatest", "Bound")));
        double[][] slopes = Matrices.transpose(fit.slopes());
        for (int c = 0; c < slopes.length; c++) {
            double[] sorted = Arrays.stream(slopes[c]).sorted().toArray();
            int last = sorted.length - 1;
            double bound = fit.slopeBounds()[c];
            table.add(List.of(
                    predictors.get(c),
                    Spelling.rounded(sorted[0], 4),
                    Spelling.rounded((sorted[last / 2] + sorted[(last + 1) / 2]) / 2, 4),
                    Spelling.rounded(sorted[last], 4),
                    Double.isFinite(bound) ? Spelling.rounded(bound, 4) : "none"));
        }
        return table;
    }
}
