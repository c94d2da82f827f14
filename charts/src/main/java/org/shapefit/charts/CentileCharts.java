package org.shapefit.charts;

import java.awt.Color;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.CentileFit;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.CentileFitView;
import org.shapefit.glm.internal.spi.Effect;

/** Draws the curves of several centiles. */
final class CentileCharts {
    /** The most levels of a factor that get a panel each. */
    private static final int MOST_PANELS = 9;

    /** The outer curves are this share of the way from their colour to white. */
    private static final double PALEST = 0.5;

    private final CentileFitView fit;
    private final Effect predictor;
    private final Frame rows;
    private final double[] levels;

    CentileCharts(CentileFit given) {
        fit = Access.get().centiles(given);
        predictor = fit.model().terms().linearPredictor();
        rows = fit.data().rows();
        levels = fit.model().levels();
    }

    Figure draw() {
        List<String> columns = predictor.columns();
        if (columns.isEmpty()) {
            Panel panel =
                    new Panel(fit.responseLabel(), "rows").histogram(fit.data().responses());
            Arrays.stream(fit.model().predict(rows)).forEach(values -> panel.vertical(values[0]));
            return panel.figure("Centiles");
        }
        List<Sweep> sweeps = Lists.map(columns, column -> sweep(rows, column));
        if (columns.size() == 1) {
            return withData(sweeps.get(0), rows, fit.data().responses()).figure("Centiles");
        }
        for (int j = 0; columns.size() == 2 && j < 2; j++) {
            if (sweeps.get(j).isFactor() && sweeps.get(j).at().length <= MOST_PANELS) {
                return byLevel(sweeps.get(j), columns.get(1 - j));
            }
        }
        Frame typical = rows.select(new int[1]).changed((name, column) -> typical(rows.column(name)));
        return sweeps.stream()
                .map(sweep -> curves(panel(sweep), sweep, typical).figure("Centiles, other columns at typical values"))
                .reduce(Figure::and)
                .orElseThrow();
    }

    private Sweep sweep(Frame own, String column) {
        return Sweep.of(predictor, own, column, GlmCharts.CURVE_POINTS).withCorners(predictor);
    }

    /** Returns a column's median, or its commonest label, as a column of one row. */
    private static Column typical(Column column) {
        List<Integer> present = IntStream.range(0, column.size())
                .filter(row -> !column.isMissing(row))
                .boxed()
                .toList();
        List<Integer> candidates = column instanceof Column.Numbers numbers
                ? present.stream()
                        .sorted(Comparator.comparingDouble(row -> numbers.values()[row]))
                        .toList()
                : present.stream()
                        .collect(Collectors.groupingBy(row -> String.valueOf(column.label(row))))
                        .values()
                        .stream()
                        .max(Comparator.comparingInt(List::size))
                        .orElse(present);
        return column.select(new int[] {candidates.isEmpty() ? 0 : candidates.get(candidates.size() / 2)});
    }

    /** Draws a panel for each level of a factor, all on one vertical scale. */
    private Figure byLevel(Sweep factor, String column) {
        double[] y = fit.data().responses();
        double[][] fitted = fit.model().predict(rows);
        double[] shown = Vectors.concat(y, Vectors.concat(fitted[0], fitted[levels.length - 1]));
        return IntStream.range(0, factor.at().length)
                .mapToObj(level -> {
                    int[] own = Vectors.which(y.length, row -> factor.positions()[row] == level);
                    Frame part = rows.select(own);
                    return withData(sweep(part, column), part, Vectors.select(y, own))
                            .showing(shown)
                            .figure("Centiles, " + factor.name() + " = "
                                    + factor.levels().get(level));
                })
                .reduce(Figure::and)
                .orElseThrow();
    }

    private Panel panel(Sweep sweep) {
        return new Panel(sweep.axis(), Theme.axis(fit.responseLabel(), List.of()));
    }

    private Panel withData(Sweep sweep, Frame own, double[] responses) {
        return curves(panel(sweep).points(sweep.placed(sweep.positions()), sweep.placed(responses)), sweep, own);
    }

    private Panel curves(Panel panel, Sweep sweep, Frame others) {
        double[][] values = fit.model().predict(sweep.over(others));
        for (int k = 0; k < levels.length; k++) {
            panel.line(Spelling.exact(levels[k]), sweep.at(), values[k], colour(k), Theme.SOLID);
            if (sweep.isFactor()) {
                panel.dots(sweep.at(), values[k], colour(k));
            }
        }
        return panel;
    }

    /** The median is black. The curves below it are blue and those above orange, and grow paler outwards. */
    private Color colour(int k) {
        double side = Math.signum(levels[k] - 0.5);
        if (side == 0) {
            return Theme.INK;
        }
        int[] alike = Vectors.which(levels.length, j -> Math.signum(levels[j] - 0.5) == side);
        int outwards = side > 0 ? k - alike[0] : alike[alike.length - 1] - k;
        return (Color) new Theme.Ramp(0, 1, side > 0 ? Theme.ORANGE : Theme.BLUE, Color.WHITE)
                .getPaint(PALEST * outwards / Math.max(1, alike.length - 1));
    }
}
