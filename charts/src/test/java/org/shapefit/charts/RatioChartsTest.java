package org.shapefit.charts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.inference.Ratios;

class RatioChartsTest {
    @Test
    void theAxisIsLogarithmicAndHoldsOne() {
        Table table = Table.of("dose", new double[] {0, 1, 2}, "cases", new double[] {10, 40, 160});
        GlmModel model =
                Glm.of("cases ~ dose").withFamily(Family.poisson()).fit(table).model();
        Figure figure = Charts.ratios(Ratios.of(model, "dose").pointwise(0.95));
        assertThat(figure.toString()).isEqualTo("Rate ratio against dose = 0, with 95% pointwise limits");
        assertThat(figure.panels().get(0).getXYPlot().getRangeAxis().getRange())
                .matches(range -> range.contains(0) && range.contains(Math.log(16)) && !range.contains(16));
        assertThat(figure.image(200, 200).getWidth()).isEqualTo(400);
        assertThat(LogScale.ticks(0.15, 30)).containsExactly(new double[] {0.2, 0.5, 1, 2, 5, 10, 20}, within(1e-12));
        assertThat(LogScale.ticks(0.75, 1.35))
                .containsExactly(new double[] {0.8, 0.9, 1, 1.1, 1.2, 1.3}, within(1e-12));
    }
}
