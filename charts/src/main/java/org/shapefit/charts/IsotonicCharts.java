package org.shapefit.charts;

import java.awt.Color;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.isotonic.CalibrationFit;
import org.shapefit.isotonic.CalibrationModel;
import org.shapefit.isotonic.IsotonicModel;
import org.shapefit.isotonic.JointlyConvexModel;
import org.shapefit.isotonic.internal.Sample;

/** The charts of unsmoothed fits. */
final class IsotonicCharts {
    private static final int MOST_CORNERS = 4000;
    private static final int SURFACE_POINTS = 60;

    /** A step function over this few values is drawn with a cell for each. */
    private static final int MOST_CELLS = 12;

    private IsotonicCharts() {}

    private static Frame complete(Table table, String... columns) {
        Frame used = Access.get().frame(table).only(List.of(columns));
        Frame rows = used.without(used.incomplete());
        Checks.require(rows.size() > 0, "there is nothing to draw: every row misses a value");
        return rows;
    }

    static Figure curve(IsotonicModel model, Table table, String xName, String yName) {
        Frame rows = complete(table, xName, yName);
        double[] x = rows.numbers(xName);
        Panel panel = observed(rows, xName, yName);
        double[] at = model.breakpoints();

        if (at.length > MOST_CORNERS) {
            double[] grid = Vectors.of(MOST_CORNERS, Bins.of(at, MOST_CORNERS)::centre);
            return panel.line("", grid, model.predict(grid), Theme.BLUE, Theme.SOLID)
                    .figure("Unsmoothed fit");
        }
        // The curve goes on to the ends of the rows by its own rule.
        DoubleSummaryStatistics range = Arrays.stream(x).summaryStatistics();
        double[] corners = DoubleStream.concat(Arrays.stream(at), DoubleStream.of(range.getMin(), range.getMax()))
                .sorted()
                .distinct()
                .toArray();
        return panel.line("", corners, model.predict(corners), Theme.BLUE, Theme.SOLID)
                .figure("Unsmoothed fit");
    }

    static Figure curve(JointlyConvexModel model, Table table, String xName, String yName) {
        Frame rows = complete(table, xName, yName);
        double[] grid = Vectors.of(MOST_CORNERS, Bins.of(rows.numbers(xName), MOST_CORNERS)::centre);
        return observed(rows, xName, yName)
                .line("", grid, Vectors.map(grid, model::predict), Theme.BLUE, Theme.SOLID)
                .figure("Unsmoothed fit");
    }

    private static Panel observed(Frame rows, String xName, String yName) {
        return Observations.draw(
                new Panel(Theme.axis(xName, rows.column(xName)), Theme.axis(yName, rows.column(yName))),
                rows.numbers(xName),
                rows.numbers(yName),
                Vectors.filled(rows.size(), 1));
    }

    static Figure reliability(CalibrationFit fit) {
        CalibrationModel model = fit.model();
        double[] breakpoints = model.breakpoints();
        double least = breakpoints[0];
        double greatest = breakpoints[breakpoints.length - 1];
        // A step is drawn through the values just before it, at it and just after it.
        double[] at = breakpoints.length > MOST_CORNERS
                ? Vectors.of(MOST_CORNERS, Bins.of(breakpoints, MOST_CORNERS)::centre)
                : Arrays.stream(breakpoints)
                        .flatMap(score -> DoubleStream.of(Math.nextDown(score), score, Math.nextUp(score)))
                        .filter(score -> score >= least && score <= greatest)
                        .toArray();
        boolean probabilities = fit.brierParts().brier().isPresent();
        Panel panel = new Panel(probabilities ? "predicted probability" : "score", "calibrated probability");
        if (probabilities) {
            double[] diagonal = {0, 1};
            panel.line("", diagonal, diagonal, Theme.GUIDE, Theme.DASHED);
        }
        panel.rug(fit.scores(), 0);
        if (model.isVennAbers()) {
            panel.line("p0 and p1", at, Vectors.map(at, model::p0), Theme.ORANGE, Theme.THIN)
                    .line("", at, Vectors.map(at, model::p1), Theme.ORANGE, Theme.THIN);
        }
        return panel.line("", at, model.predict(at), Theme.BLUE, Theme.SOLID)
                .figure(model.isVennAbers() ? "Reliability, by Venn-Abers" : "Reliability, by isotonic regression");
    }

    /** Draws the first two predictors, with any others at their medians. */
    static Figure surface(
            Function<double[][], double[]> model, Table table, List<String> names, String yName, boolean continuous) {
        Checks.require(names.size() >= 2, "a surface needs two predictors");
        Frame rows = complete(table, names.toArray(String[]::new));
        double[][] distinct =
                names.stream().map(name -> Sample.distinct(rows.numbers(name))).toArray(double[][]::new);
        Sweep x = sweep(names.get(0), distinct[0], continuous);
        Sweep y = sweep(names.get(1), distinct[1], continuous);
        Frame grid = x.across(y, rows);
        for (String name : names.subList(2, names.size())) {
            grid = grid.with(
                    name,
                    new Column.Numbers(Vectors.filled(
                            grid.size(),
                            Arrays.stream(rows.numbers(name)).sorted().toArray()[rows.size() / 2])));
        }
        double[] values = model.apply(grid.points(names));
        Panel panel = new Panel(x.axis(), y.axis()).heat(x.cells(), y.cells(), values, "fitted " + yName);
        if (continuous && !x.isFactor() && !y.isFactor()) {
            double[][] lines = Contours.of(x.at(), y.at(), values);
            panel.line("", lines[0], lines[1], Color.WHITE, Theme.THIN)
                    .places(rows.numbers(names.get(0)), rows.numbers(names.get(1)));
        }
        return panel.figure(names.size() > 2 ? "Unsmoothed fit, others at their medians" : "Unsmoothed fit");
    }

    private static Sweep sweep(String name, double[] distinct, boolean continuous) {
        if (distinct.length <= (continuous ? 1 : MOST_CELLS)) {
            return new Sweep(
                    name,
                    new Column.Numbers(distinct),
                    Vectors.of(distinct.length, k -> k),
                    Arrays.stream(distinct).mapToObj(Spelling::rounded).toList(),
                    new double[0]);
        }
        double[] grid = Vectors.of(SURFACE_POINTS, Bins.of(distinct, SURFACE_POINTS)::centre);
        return new Sweep(name, new Column.Numbers(grid), grid, List.of(), new double[0]);
    }
}
