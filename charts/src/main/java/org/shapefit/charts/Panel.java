package org.shapefit.charts;

import java.awt.Color;
import java.awt.Stroke;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.DatasetRenderingOrder;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.AbstractXYItemRenderer;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.renderer.xy.StandardXYBarPainter;
import org.jfree.chart.renderer.xy.XYBarRenderer;
import org.jfree.chart.renderer.xy.XYBlockRenderer;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.Range;
import org.jfree.data.xy.DefaultXYDataset;
import org.jfree.data.xy.DefaultXYZDataset;
import org.jfree.data.xy.XYBarDataset;
import org.jfree.data.xy.XYDataset;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.inference.Band;

/** One plot, built up in layers from the back to the front. */
final class Panel {
    /** More points than this are drawn as a density. */
    static final int MOST_POINTS = 5000;

    /** An axis has a margin of one part in this many at each end. */
    private static final int MARGINS = 20;

    private static final int DENSITY_CELLS = 120;
    private final XYPlot plot;
    private int layers;
    private boolean legend;
    private @Nullable PaintScaleLegend key;

    Panel(String x, String y) {
        this(Theme.axis(x, List.of()), Theme.axis(y, List.of()));
    }

    Panel(NumberAxis x, NumberAxis y) {
        plot = new XYPlot(null, x, y, null);
        plot.setDatasetRenderingOrder(DatasetRenderingOrder.FORWARD);
        plot.setBackgroundPaint(Color.WHITE);
        plot.setOutlineVisible(false);
        plot.setDomainGridlinesVisible(false);
        plot.setRangeGridlinePaint(Theme.GRID);
        plot.setRangeGridlineStroke(Theme.THIN);
    }

    /** Adds a layer; one with a name goes into the legend. */
    private Panel add(XYDataset data, AbstractXYItemRenderer renderer, Color colour) {
        boolean named = !data.getSeriesKey(0).toString().isEmpty();
        renderer.setSeriesPaint(0, colour);
        renderer.setSeriesVisibleInLegend(0, named);
        legend |= named;
        plot.setDataset(layers, data);
        plot.setRenderer(layers++, renderer);
        return this;
    }

    private static XYDataset series(String name, double[] x, double[] y) {
        DefaultXYDataset data = new DefaultXYDataset();
        data.addSeries(name, new double[][] {x, Vectors.of(y.length, i -> Double.isFinite(y[i]) ? y[i] : Double.NaN)});
        return data;
    }

    Panel line(String name, double[] x, double[] y, Color colour, Stroke stroke) {
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, x.length == 1);
        renderer.setDrawSeriesLineAsPath(true);
        renderer.setSeriesStroke(0, stroke);
        return add(series(name, x, y), renderer, colour);
    }

    Panel marks(double[] x, double[] y, Color colour, java.awt.Shape shape) {
        return marks("", x, y, colour, shape);
    }

    Panel marks(String name, double[] x, double[] y, Color colour, java.awt.Shape shape) {
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(false, true);
        renderer.setSeriesShape(0, shape);
        renderer.setDrawOutlines(shape instanceof Line2D);
        return add(series(name, x, y), renderer, colour);
    }

    /** Draws a thin upright line between two heights at each x. */
    Panel bars(String name, double[] x, double[] lower, double[] upper, Color colour) {
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
        renderer.setSeriesStroke(0, Theme.THIN);
        renderer.setLegendLine(new Line2D.Double(0, -5, 0, 5));
        // A gap in the heights parts each line from the next.
        double[] heights = Vectors.of(3 * x.length, k -> k % 3 == 2 ? Double.NaN : (k % 3 == 0 ? lower : upper)[k / 3]);
        return add(series(name, Vectors.of(heights.length, k -> x[k / 3]), heights), renderer, colour);
    }

    Panel dots(double[] x, double[] y, Color colour) {
        return marks(x, y, colour, new Ellipse2D.Double(-3.5, -3.5, 7, 7));
    }

    /** Draws finite data as points, or as a density if there are many. */
    Panel points(double[] x, double[] y) {
        if (x.length <= MOST_POINTS) {
            return marks(x, y, Theme.DATA, new Ellipse2D.Double(-2.2, -2.2, 4.4, 4.4));
        }
        Bins across = Bins.of(x, DENSITY_CELLS);
        Bins up = Bins.of(y, DENSITY_CELLS);
        double[] counts = new double[DENSITY_CELLS * DENSITY_CELLS];
        for (int i = 0; i < x.length; i++) {
            counts[across.find(x[i]) * DENSITY_CELLS + up.find(y[i])]++;
        }
        return cells(
                across,
                up,
                Vectors.of(counts.length, k -> counts[k] == 0 ? Double.NaN : Math.sqrt(counts[k])),
                new Theme.Ramp(0, Math.sqrt(Vectors.largest(counts)), new Color(0xE4E4E4), new Color(0x606060)));
    }

    /** Draws a tick at a height for each x, thinned to what the eye can tell apart. */
    Panel rug(double[] x, double height) {
        Bins bins = Bins.of(x, 1000);
        double[] shown = Arrays.stream(x)
                .mapToInt(bins::find)
                .distinct()
                .mapToDouble(bins::centre)
                .toArray();
        return marks(shown, Vectors.filled(shown.length, height), Theme.DATA, new Line2D.Double(0, -4, 0, 4));
    }

    /** Draws those ticks along the foot of what has been drawn so far. */
    Panel rug(double[] x) {
        Range range = plot.getRangeAxis().getRange();
        plot.getRangeAxis().setRange(range);
        return rug(x, range.getLowerBound());
    }

    /** Holds the vertical axis to some values, if there are any. */
    Panel showing(double[] values) {
        if (values.length > 0) {
            Bins range = Bins.of(values, MARGINS);
            plot.getRangeAxis().setRange(range.least() - range.width(), range.greatest() + range.width());
        }
        return this;
    }

    /** Marks where rows lie on a heat map; of many, an even choice. */
    Panel places(double[] x, double[] y) {
        int[] shown = IntStream.range(0, x.length)
                .filter(i -> i % (5 * x.length / MOST_POINTS + 1) == 0)
                .toArray();
        return marks(
                Vectors.select(x, shown),
                Vectors.select(y, shown),
                Theme.ORANGE,
                new Ellipse2D.Double(-1.3, -1.3, 2.6, 2.6));
    }

    /** Draws a band along a curve, or a bar at each level. */
    Panel band(double[] x, Band band, boolean bars) {
        return band(x, band, bars, Theme.BLUE);
    }

    Panel band(double[] x, Band band, boolean bars, Color colour) {
        return band(x, band.estimate(), band.lower(), band.upper(), bars, colour);
    }

    Panel band(double[] x, double[] estimate, double[] lower, double[] upper, boolean bars, Color colour) {
        YIntervalSeries limits = new YIntervalSeries("");
        IntStream.range(0, x.length)
                .filter(i -> Double.isFinite(upper[i] - lower[i]))
                .forEach(i -> limits.add(x[i], estimate[i], lower[i], upper[i]));
        YIntervalSeriesCollection data = new YIntervalSeriesCollection();
        data.addSeries(limits);
        if (bars) {
            XYErrorRenderer renderer = new XYErrorRenderer();
            renderer.setDrawXError(false);
            renderer.setDefaultShapesVisible(false);
            renderer.setErrorStroke(Theme.SOLID);
            return add(data, renderer, colour);
        }
        DeviationRenderer renderer = new DeviationRenderer(false, false);
        renderer.setSeriesFillPaint(0, Theme.faint(colour));
        renderer.setAlpha(1);
        return add(data, renderer, Theme.faint(colour));
    }

    Panel histogram(double[] values) {
        Bins bins = Bins.of(values, (int) Math.min(40, Math.ceil(Math.sqrt(values.length))));
        double[] counts = new double[bins.count()];
        Arrays.stream(values).forEach(value -> counts[bins.find(value)]++);
        XYBarRenderer renderer = new XYBarRenderer(0.08);
        renderer.setBarPainter(new StandardXYBarPainter());
        renderer.setShadowVisible(false);
        ((NumberAxis) plot.getRangeAxis()).setAutoRangeIncludesZero(true);
        return add(
                new XYBarDataset(series("", Vectors.of(counts.length, bins::centre), counts), bins.width()),
                renderer,
                new Color(0x8FC1DD));
    }

    /** Draws a value in each cell, with y running fastest, and a key to the colours. */
    Panel heat(Bins x, Bins y, double[] values, String label) {
        Bins range = Bins.of(Arrays.stream(values).filter(Double::isFinite).toArray(), 1);
        Theme.Ramp ramp = new Theme.Ramp(range.least(), range.greatest(), new Color(0xEEF5FA), new Color(0x003A66));
        key = new PaintScaleLegend(ramp, Theme.axis(label, List.of()));
        key.setPosition(RectangleEdge.RIGHT);
        key.setAxisLocation(AxisLocation.TOP_OR_RIGHT);
        key.setMargin(8, 4, 48, 4);
        plot.getDomainAxis().setRange(x.least(), x.greatest());
        plot.getRangeAxis().setRange(y.least(), y.greatest());
        return cells(x, y, values, ramp);
    }

    private Panel cells(Bins x, Bins y, double[] values, Theme.Ramp ramp) {
        int[] filled = IntStream.range(0, values.length)
                .filter(k -> Double.isFinite(values[k]))
                .toArray();
        DefaultXYZDataset data = new DefaultXYZDataset();
        data.addSeries("", new double[][] {
            Vectors.of(filled.length, k -> x.centre(filled[k] / y.count())),
            Vectors.of(filled.length, k -> y.centre(filled[k] % y.count())),
            Vectors.select(values, filled)
        });
        XYBlockRenderer renderer = new XYBlockRenderer();
        renderer.setBlockWidth(x.width());
        renderer.setBlockHeight(y.width());
        renderer.setPaintScale(ramp);
        return add(data, renderer, Theme.BLUE);
    }

    Panel vertical(double x) {
        plot.addDomainMarker(new ValueMarker(x, Theme.ORANGE, Theme.DASHED));
        return this;
    }

    Panel horizontal(double y) {
        plot.addRangeMarker(new ValueMarker(y, Theme.GUIDE, Theme.DASHED));
        return this;
    }

    Figure figure(String title) {
        JFreeChart chart = new JFreeChart(Theme.shortened(title, 70), Theme.TITLE, plot, legend);
        chart.setBackgroundPaint(Color.WHITE);
        chart.setPadding(new RectangleInsets(8, 4, 4, 12));
        chart.getTitle().setPaint(Theme.INK);
        if (legend) {
            chart.getLegend().setItemFont(Theme.TEXT);
        }
        if (key != null) {
            chart.addSubtitle(key);
        }
        return new Figure(List.of(chart));
    }
}
