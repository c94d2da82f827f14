package org.shapefit.charts;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGraphics2D;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.io.internal.Outputs;

/** One or more charts, drawn side by side in rows. Changes made to its {@link #panels} show in later drawings. */
public final class Figure {
    /** Pixels to a point, so that the picture stays sharp in print. */
    private static final int SCALE = 2;

    /** The size of a panel, in points. */
    private static final int WIDTH = 560;

    private static final int HEIGHT = 400;

    private final List<JFreeChart> panels;

    Figure(List<JFreeChart> panels) {
        this.panels = panels;
    }

    /** Returns the charts themselves, to restyle or to put in a window. */
    public List<JFreeChart> panels() {
        return panels;
    }

    /** Returns a figure with these panels and then another's. */
    public Figure and(Figure other) {
        return new Figure(Stream.concat(panels.stream(), other.panels.stream()).toList());
    }

    /** Returns each panel as a figure of its own. */
    public List<Figure> split() {
        return panels.stream().map(panel -> new Figure(List.of(panel))).toList();
    }

    /** Draws each panel at 1120 × 800 pixels. */
    public BufferedImage image() {
        return image(WIDTH, HEIGHT);
    }

    /**
     * Draws each panel at a size in points, of two pixels each.
     *
     * @throws IllegalArgumentException if a side is under 100 points, or the picture would not fit in memory
     */
    public BufferedImage image(int width, int height) {
        int columns = columns();
        int rows = rows();
        Checks.require(
                (double) Checks.atLeast("width", width, 100) * Checks.atLeast("height", height, 100) * rows * columns
                        < 5e7,
                "the picture would have over 200 million pixels; split the figure");
        BufferedImage image =
                new BufferedImage(SCALE * width * columns, SCALE * height * rows, BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        graphics.scale(SCALE, SCALE);
        draw(graphics, width, height);
        return image;
    }

    private int columns() {
        return (int) Math.ceil(Math.sqrt(panels.size()));
    }

    private int rows() {
        return (panels.size() + columns() - 1) / columns();
    }

    private void draw(Graphics2D graphics, int width, int height) {
        Fonts.check();
        graphics.setColor(Color.WHITE);
        graphics.fillRect(0, 0, width * columns(), height * rows());
        for (int k = 0; k < panels.size(); k++) {
            int row = k / columns();
            panels.get(k).draw(graphics, new Rectangle2D.Double(k % columns() * width, row * height, width, height));
        }
        graphics.dispose();
    }

    /**
     * Writes the figure as SVG, and leaves the stream open.
     *
     * @throws IOException if it cannot be written
     */
    public void writeSvg(OutputStream stream) throws IOException {
        Fonts.check();
        SVGGraphics2D graphics;
        try {
            graphics = new SVGGraphics2D(DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .newDocument());
        } catch (ParserConfigurationException impossible) {
            throw new IllegalStateException(impossible);
        }
        graphics.setSVGCanvasSize(new Dimension(WIDTH * columns(), HEIGHT * rows()));
        draw((Graphics2D) graphics.create(), WIDTH, HEIGHT);
        Outputs.utf8(text -> graphics.stream(text, false)).writeTo(stream);
    }

    /**
     * Saves the {@link #image()} as PNG, or if the name ends in .svg the figure as SVG, to a temporary file that then
     * takes the name.
     *
     * @throws IOException if it cannot be written
     */
    public void write(Path path) throws IOException {
        Outputs.write(path, path.toString().toLowerCase(Locale.ROOT).endsWith(".svg") ? this::writeSvg : this::write);
    }

    /**
     * Writes the {@link #image()} as PNG, and leaves the stream open.
     *
     * @throws IOException if it cannot be written
     */
    public void write(OutputStream stream) throws IOException {
        ChartUtils.writeBufferedImageAsPNG(stream, image());
    }

    /** Returns the panels' titles. */
    @Override
    public String toString() {
        return panels.stream()
                .map(JFreeChart::getTitle)
                .filter(Objects::nonNull)
                .map(title -> title.getText())
                .collect(Collectors.joining("; "));
    }
}
