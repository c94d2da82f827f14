package org.shapefit.charts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.jfree.chart.plot.XYPlot;
import org.jfree.data.xy.XYDataset;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.inference.Inverse;

/** Charts and inverses of models in cut, pmin and ifelse, whose rows may have gaps that they do not need. */
class BranchChartsTest {
    private static final double[] X = Vectors.of(41, i -> i % 7 == 0 ? Double.NaN : i);

    /** y is min(x, 30), and 12 where x is missing, as it is in the first row. */
    private static final Table TABLE =
            Table.of("x", X, "y", Vectors.map(X, x -> Double.isNaN(x) ? 12 : Math.min(x, 30)));

    private static XYDataset front(GlmFit fit) {
        Figure figure = Charts.fit(fit);
        assertThat(figure.image(200, 150).getWidth()).isPositive();
        XYPlot plot = figure.panels().get(0).getXYPlot();
        return plot.getDataset(plot.getDatasetCount() - 1);
    }

    @Test
    void aCurveRunsOverTheValuesThatArePresent() {
        Glm glm = Glm.of("y ~ ifelse(is.na(x), 12, pmin(x, 30))");
        for (GlmFit fit : new GlmFit[] {glm.fit(TABLE), glm.withMissingLevels().fit(TABLE)}) {
            XYDataset line = front(fit);
            assertThat(line.getXValue(0, 0)).isEqualTo(1);
            for (int k = 0; k < line.getItemCount(0); k++) {
                assertThat(line.getYValue(0, k)).isCloseTo(Math.min(line.getXValue(0, k), 30), within(1e-9));
            }
            assertThat(Inverse.of(fit, "x", 17.5).estimate()).isCloseTo(17.5, within(1e-6));
        }
    }

    @Test
    void aCutHasADotForEachIntervalInOrder() {
        XYDataset dots =
                front(Glm.of("y ~ cut(x, c(0, 5, 30, Inf), c('z', 'm', 'a'))").fit(TABLE));
        // The means of 1 to 5, of 6 to 30 without the multiples of 7, and of the capped values.
        assertThat(Vectors.of(dots.getItemCount(0), k -> dots.getYValue(0, k)))
                .containsExactly(new double[] {3, 380.0 / 21, 30}, within(1e-9));
    }
}
