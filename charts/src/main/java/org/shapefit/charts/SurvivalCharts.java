package org.shapefit.charts;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.FittedData;
import org.shapefit.glm.internal.spi.ModelView;

/** The chances of lasting that a model of times gives some rows. */
final class SurvivalCharts {
    /** A law of the times is drawn until this share of the longest-lived row has had the event. */
    private static final double FOLLOWED = 0.95;

    /** The ranks of the predictions whose rows stand for a fit. */
    private static final double[] RANKS = {0.1, 0.5, 0.9};

    private SurvivalCharts() {}

    static Figure of(ModelView model, Frame rows, List<String> labels) {
        Checks.require(
                rows.size() >= 1 && rows.size() <= Theme.SERIES.size(),
                "a chart holds from 1 to " + Theme.SERIES.size() + " survival curves, but the table has "
                        + Spelling.count(rows.size(), "row"));
        double end = Double.isFinite(model.lastTime())
                ? model.lastTime()
                : Arrays.stream(model.timeQuantile(rows, FOLLOWED))
                        .filter(Double::isFinite)
                        .max()
                        .orElse(1);
        double[] times = Vectors.of(GlmCharts.CURVE_POINTS, k -> end * ((k + 1.0) / GlmCharts.CURVE_POINTS));
        double[][] curves = Matrices.transpose(Matrices.of(times.length, k -> model.survival(rows, times[k])));
        Panel panel = new Panel("time", "chance of lasting");
        for (int row = 0; row < rows.size(); row++) {
            panel.line(labels.get(row), times, curves[row], Theme.SERIES.get(row), Theme.SOLID);
        }
        return panel.figure("Survival");
    }

    static Figure of(FitView fit) {
        FittedData data = fit.local().orElseThrow().data();
        Frame rows = data.rows();
        double[] predictions = fit.model().predict(rows);
        int[] order = IntStream.range(0, predictions.length)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> predictions[row]))
                .mapToInt(row -> row)
                .toArray();
        double[] upTo = Vectors.select(data.counts(), order);
        Arrays.parallelPrefix(upTo, Double::sum);
        Frame chosen = rows.select(Arrays.stream(RANKS)
                .mapToInt(rank -> order[Vectors.floorIndex(upTo, rank * upTo[upTo.length - 1]) + 1])
                .toArray());
        return of(
                fit.model(),
                chosen,
                Lists.of(
                        RANKS.length,
                        k -> Math.round(100 * RANKS[k]) + "th centile"
                                + fit.model().law().strata().stream()
                                        .map(column -> ", " + column + " "
                                                + chosen.column(column).label(k))
                                        .collect(Collectors.joining())));
    }
}
