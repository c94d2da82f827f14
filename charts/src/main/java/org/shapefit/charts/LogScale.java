package org.shapefit.charts;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;
import org.shapefit.core.internal.text.Spelling;

/** A vertical axis that is given logarithms, and labels them with the round numbers that they stand for. */
final class LogScale extends NumberAxis {
    private static final long serialVersionUID = 1L;

    /** The ticks within a power of ten, from the most to the fewest. */
    private static final List<List<Double>> STEPS =
            List.of(List.of(1.0, 1.5, 2.0, 3.0, 5.0, 7.0), List.of(1.0, 2.0, 5.0), List.of(1.0, 3.0), List.of(1.0));

    /** As many labels as fit beside a panel. */
    private static final int MOST_TICKS = 12;

    /** Within this factor a logarithm is near enough to a line for even steps. */
    private static final double NARROW = 4;

    LogScale(String label) {
        NumberAxis plain = Theme.axis(label, List.of());
        setLabel(plain.getLabel());
        setLabelFont(plain.getLabelFont());
        setLabelPaint(plain.getLabelPaint());
        setTickLabelFont(plain.getTickLabelFont());
        setTickLabelInsets(plain.getTickLabelInsets());
        setTickLabelPaint(plain.getTickLabelPaint());
    }

    @Override
    protected List<NumberTick> refreshTicksVertical(Graphics2D graphics, Rectangle2D area, RectangleEdge edge) {
        return Arrays.stream(ticks(Math.exp(getLowerBound()), Math.exp(getUpperBound())))
                .mapToObj(tick -> new NumberTick(
                        Math.log(tick),
                        Spelling.rounded(tick, 10),
                        TextAnchor.CENTER_RIGHT,
                        TextAnchor.CENTER_RIGHT,
                        0))
                .toList();
    }

    /** Returns the round numbers between two positive ones. */
    static double[] ticks(double low, double high) {
        if (high < NARROW * low) {
            double step = new Ticks(false)
                    .getCeilingTickUnit((high - low) / (MOST_TICKS - 2))
                    .getSize();
            return IntStream.range(0, MOST_TICKS)
                    .mapToDouble(k -> step * (Math.ceil(low / step) + k))
                    .filter(tick -> tick <= high)
                    .toArray();
        }
        double[] ticks = {};
        for (List<Double> steps : STEPS) {
            ticks = IntStream.rangeClosed((int) Math.floor(Math.log10(low)), (int) Math.ceil(Math.log10(high)))
                    .boxed()
                    .flatMapToDouble(power -> steps.stream().mapToDouble(step -> step * Math.pow(10, power)))
                    .filter(tick -> tick >= low && tick <= high)
                    .toArray();
            if (ticks.length <= MOST_TICKS) {
                break;
            }
        }
        return ticks;
    }
}
