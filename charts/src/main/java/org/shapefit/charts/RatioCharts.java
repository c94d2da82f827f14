package org.shapefit.charts;

import java.awt.Color;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.inference.RatioTable;
import org.shapefit.inference.internal.bands.RatioText;

/** Ratios against a reference, on a log axis: a curve with its band, or a dot with a bar at each level. */
final class RatioCharts {
    /** A log ratio beyond this belongs to a separated level, and is left off the axis. */
    private static final double FAR = 12;

    /** The axis follows the limits this far beyond the estimates, which is a factor of 100. */
    private static final double WIDEST = Math.log(100);

    /** It shows at least this much on each side of 1, so that a flat curve has an axis. */
    private static final double NARROWEST = 0.01;

    /** The dots of several curves at one level are spread over this share of the way to the next. */
    private static final double DODGE = 0.4;

    private RatioCharts() {}

    static Figure of(RatioTable ratios) {
        Frame frame = Access.get().frame(ratios.curves());
        List<String> names = List.copyOf(frame.columns().keySet());
        Column along = frame.column(names.get(0));
        Map<String, List<Integer>> curves = IntStream.range(0, frame.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        row -> names.subList(1, names.size() - RatioText.FIGURES).stream()
                                .map(name -> name + " = " + RatioText.cell(frame.column(name), row))
                                .collect(Collectors.joining(", ")),
                        LinkedHashMap::new,
                        Collectors.toList()));
        int size = frame.size() / curves.size();
        boolean factor = along instanceof Column.Labels;
        Panel panel = new Panel(
                factor
                        ? Theme.axis(ratios.column(), Lists.of(size, row -> RatioText.cell(along, row)))
                        : Theme.axis(ratios.column(), along),
                new LogScale(ratios.kind().toLowerCase(Locale.ROOT) + " (log scale)"));
        double[] logs = Vectors.map(frame.numbers("ratio"), Math::log);
        double[] lower = Vectors.map(frame.numbers("lower"), Math::log);
        double[] upper = Vectors.map(frame.numbers("upper"), Math::log);
        // With more curves than colours, bands and a legend would hide them.
        boolean few = curves.size() <= Theme.SERIES.size();
        int index = 0;
        for (Map.Entry<String, List<Integer>> curve : curves.entrySet()) {
            int[] rows = curve.getValue().stream().mapToInt(Integer::intValue).toArray();
            double shift = DODGE * ((index + 0.5) / curves.size() - 0.5);
            Color colour = Theme.SERIES.get(index++ % Theme.SERIES.size());
            double[] x = factor ? Vectors.of(size, k -> k + shift) : Vectors.select(frame.numbers(names.get(0)), rows);
            double[] y = Vectors.select(logs, rows);
            if (few) {
                panel.band(x, y, offAxis(lower, rows), offAxis(upper, rows), factor, colour);
            }
            // The line of a factor is there only for the legend.
            panel.line(
                    few ? Theme.shortened(curve.getKey(), 40) : "",
                    factor ? new double[] {x[0], x[0]} : x,
                    factor ? new double[] {y[0], y[0]} : y,
                    colour,
                    Theme.SOLID);
            if (factor) {
                panel.dots(x, y, colour);
            }
        }
        String title = RatioText.title(ratios);
        return panel.showing(few ? range(logs, Vectors.concat(lower, upper)) : range(logs, logs))
                .horizontal(0)
                .figure(few || !title.endsWith(" limits") ? title : title.substring(0, title.lastIndexOf(", with ")));
    }

    /** An open limit is drawn to beyond the edge of any axis. */
    private static double[] offAxis(double[] limits, int[] rows) {
        double edge = 2 * (FAR + WIDEST);
        return Vectors.map(Vectors.select(limits, rows), limit -> Math.max(-edge, Math.min(edge, limit)));
    }

    private static double[] range(double[] logs, double[] limits) {
        DoubleSummaryStatistics estimates = DoubleStream.concat(
                        Arrays.stream(logs).filter(log -> Math.abs(log) < FAR), DoubleStream.of(-NARROWEST, NARROWEST))
                .summaryStatistics();
        return DoubleStream.concat(
                        DoubleStream.of(estimates.getMin(), estimates.getMax()),
                        Arrays.stream(limits)
                                .filter(limit -> !Double.isNaN(limit))
                                .map(limit -> Math.max(
                                        estimates.getMin() - WIDEST, Math.min(estimates.getMax() + WIDEST, limit))))
                .toArray();
    }
}
