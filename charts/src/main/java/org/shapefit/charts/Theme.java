package org.shapefit.charts;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Paint;
import java.util.List;
import java.util.function.IntBinaryOperator;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.renderer.PaintScale;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;

/** The one look of all charts. The line colours are Okabe and Ito's, which stay apart under colour blindness. */
final class Theme {
    static final Color BLUE = new Color(0x0072B2);
    static final Color ORANGE = new Color(0xD55E00);

    static final Color BAND = new Color(0x00, 0x72, 0xB2, 50);
    static final Color DATA = new Color(70, 70, 70, 140);
    static final Color GUIDE = new Color(0x777777);
    static final Color GRID = new Color(0xECECEC);
    static final Color INK = new Color(0x222222);
    static final List<Color> SERIES = List.of(
            BLUE,
            ORANGE,
            new Color(0x009E73),
            new Color(0xCC79A7),
            new Color(0xE69F00),
            new Color(0x56B4E9),
            Color.BLACK);
    static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
    static final Font TITLE = new Font(Font.SANS_SERIF, Font.PLAIN, 14);
    static final BasicStroke SOLID = new BasicStroke(2, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND);
    static final BasicStroke THIN = new BasicStroke(1);
    static final BasicStroke DASHED =
            new BasicStroke(1.5f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {6, 4}, 0);

    /** The most letters of a level that an axis shows. */
    static final int LONGEST_LEVEL = 18;

    private Theme() {}

    /** One hue from light to dark, so that the order survives grey print. */
    record Ramp(double least, double greatest, Color light, Color dark) implements PaintScale {
        @Override
        public double getLowerBound() {
            return least;
        }

        @Override
        public double getUpperBound() {
            return greatest;
        }

        @Override
        public Paint getPaint(double value) {
            double share = Math.max(0, Math.min(1, (value - least) / (greatest - least)));
            IntBinaryOperator mix = (from, to) -> (int) Math.round(from + share * (to - from));
            return new Color(
                    mix.applyAsInt(light.getRed(), dark.getRed()),
                    mix.applyAsInt(light.getGreen(), dark.getGreen()),
                    mix.applyAsInt(light.getBlue(), dark.getBlue()));
        }
    }

    /** Returns the colour of the band about a line. */
    static Color faint(Color line) {
        return new Color(line.getRed(), line.getGreen(), line.getBlue(), BAND.getAlpha());
    }

    /** Returns an axis of numbers, or of levels at 0, 1 and so on. */
    static NumberAxis axis(String label, List<String> levels) {
        NumberAxis axis = new NumberAxis();
        if (levels.isEmpty()) {
            axis.setAutoRangeIncludesZero(false);
            axis.setAutoRangeMinimumSize(Double.MIN_NORMAL);
            axis.setStandardTickUnits(new Ticks(false));
        } else {
            SymbolAxis named = new SymbolAxis(
                    null,
                    levels.stream()
                            .map(level -> shortened(level, LONGEST_LEVEL))
                            .toArray(String[]::new));
            named.setGridBandsVisible(false);
            named.setRange(-0.5, levels.size() - 0.5);
            axis = named;
        }
        axis.setLabel(shortened(label, 50));
        axis.setLabelFont(TITLE);
        axis.setLabelPaint(INK);
        axis.setTickLabelFont(TEXT);
        axis.setTickLabelInsets(new org.jfree.chart.ui.RectangleInsets(4, 8, 4, 8));
        axis.setTickLabelPaint(INK);
        return axis;
    }

    /** Returns the axis of a column of numbers or dates. */
    static NumberAxis axis(String label, Column column) {
        NumberAxis axis = axis(label, List.of());
        axis.setStandardTickUnits(new Ticks(column.dates()));
        return axis;
    }

    static String shortened(String text, int most) {
        return Spelling.printable(text.length() <= most ? text : text.substring(0, most - 1) + "\u2026");
    }
}
