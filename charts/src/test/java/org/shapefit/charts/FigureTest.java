package org.shapefit.charts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import javax.imageio.ImageIO;
import org.jfree.data.xy.XYDataset;
import org.junit.jupiter.api.Test;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.inference.Evaluation;
import org.shapefit.isotonic.ComponentwiseIsotonic;
import org.shapefit.isotonic.ComponentwiseModel;

class FigureTest {
    private static final Table TABLE =
            Table.of("x", new double[] {1, 2, 3, 4}, "z", new double[] {1, 1, 2, 2}, "y", new double[] {0, 1, 0, 1});

    private static double[] drawn(Figure figure, boolean last) {
        var plot = figure.panels().get(0).getXYPlot();
        XYDataset data = plot.getDataset(last ? plot.getDatasetCount() - 1 : 0);
        return Vectors.of(data.getItemCount(0), k -> data.getYValue(0, k));
    }

    @Test
    void diagnosticsDrawTheirClosedForms() {
        // The residuals are ±0.5, so standardised they are ±1; and the outcomes pool to 0, ½, ½ and 1.
        assertThat(drawn(Charts.quantiles(Glm.of("y ~ 1").fit(TABLE)), false))
                .containsExactly(new double[] {-1, -1, 1, 1}, within(1e-12));
        GlmModel logistic =
                Glm.of("y ~ x").withFamily(Family.binomial()).fit(TABLE).model();
        assertThat(drawn(Charts.reliability(Evaluation.of(logistic, TABLE)), true))
                .containsExactly(new double[] {0, 0.5, 0.5, 1}, within(1e-12));
    }

    @Test
    void aFigureIsSplitAndWrittenToStreams() throws IOException {
        ComponentwiseModel model = ComponentwiseIsotonic.of(Shape.INCREASING, Shape.INCREASING)
                .fit(new double[][] {{1, 1}, {2, 1}, {3, 2}, {4, 2}}, TABLE.numbers("y"))
                .model();
        List<Figure> parts = Charts.fit(model, TABLE, List.of("x", "z"), "y")
                .and(Charts.residuals(Glm.of("y ~ x").fit(TABLE)))
                .split();
        assertThat(parts).hasSize(2);
        Figure map = parts.get(0);
        assertThat(map.panels().get(0).getXYPlot().getRangeAxis().getLabel()).isEqualTo("z");
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        map.write(png);
        assertThat(ImageIO.read(new ByteArrayInputStream(png.toByteArray())).getWidth())
                .isEqualTo(map.image().getWidth())
                .isEqualTo(1120);
        ByteArrayOutputStream svg = new ByteArrayOutputStream();
        map.writeSvg(svg);
        assertThat(svg.toString(StandardCharsets.UTF_8)).contains("<svg", "</svg");
    }
}
