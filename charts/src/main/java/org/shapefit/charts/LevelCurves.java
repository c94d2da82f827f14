package org.shapefit.charts;

import java.awt.Color;
import java.awt.geom.Ellipse2D;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.inference.Bands;

/** One panel with a curve for each level of a factor, over the stretch on which that level has rows. */
record LevelCurves(Effect effect, Frame rows, Sweep along, Sweep levels, Panel panel) {
    /** Takes an effect of two columns, of which one is the factor after {@code by}. */
    static LevelCurves of(Effect effect, Frame rows, String label) {
        String factor = effect.by().orElseThrow();
        Sweep along = Sweep.of(
                effect,
                rows,
                effect.columns().stream()
                        .filter(column -> !column.equals(factor))
                        .findFirst()
                        .orElseThrow(),
                GlmCharts.CURVE_POINTS);
        return new LevelCurves(
                effect,
                rows,
                along,
                Sweep.of(effect, rows, factor, 0),
                new Panel(along.axis(), Theme.axis(label, List.of())));
    }

    private int[] rowsAt(int level) {
        return IntStream.range(0, rows.size())
                .filter(row -> levels.positions()[row] == level)
                .toArray();
    }

    private static Color colour(int level) {
        return Theme.SERIES.get(level % Theme.SERIES.size());
    }

    /** Draws the responses behind the curves, in their levels' colours if they are few enough to tell apart. */
    LevelCurves withData(FitView fit) {
        double[] y = fit.local().orElseThrow().data().responses();
        if (y.length > Panel.MOST_POINTS
                || fit.model().law().countsCases()
                || Arrays.stream(y).allMatch(value -> value == 0 || value == 1)) {
            Observations.draw(panel, along.positions(), fit);
            return this;
        }
        for (int level = 0; level < levels.at().length; level++) {
            int[] own = rowsAt(level);
            panel.marks(
                    Vectors.select(along.positions(), own),
                    Vectors.select(y, own),
                    colour(level),
                    new Ellipse2D.Double(-1.6, -1.6, 3.2, 3.2));
        }
        return this;
    }

    /** Draws the curves. With more levels than colours they get no bands and no legend. */
    Figure draw(Function<Table, double[]> values, Optional<Bands> bands, String title) {
        boolean few = levels.at().length <= Theme.SERIES.size();
        for (int level = 0; level < levels.at().length; level++) {
            Frame own = rows.select(rowsAt(level));
            Sweep sweep = along.isFactor() ? along : Sweep.of(effect, own, along.name(), GlmCharts.CURVE_POINTS);
            Table grid = Access.get().table(sweep.over(own));
            if (few && bands.isPresent()) {
                panel.band(sweep.at(), bands.get().pointwise(grid, GlmCharts.LEVEL), sweep.isFactor(), colour(level));
            }
            panel.line(
                    few
                            ? levels.name() + " = "
                                    + Theme.shortened(levels.levels().get(level), 20)
                            : "",
                    sweep.at(),
                    values.apply(grid),
                    colour(level),
                    Theme.SOLID);
        }
        return panel.figure(title + (few && bands.isPresent() ? ", with 95% limits" : ""));
    }
}
