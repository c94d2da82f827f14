package org.shapefit.charts;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;

class CentileChartsTest {
    private static final Table ROWS = Table.builder()
            .add("x", Vectors.of(40, i -> i))
            .add("z", Vectors.of(40, i -> i * 7 % 11))
            .add("g", Lists.of(40, i -> i % 2 == 0 ? "a" : "b").toArray(String[]::new))
            .add("y", Vectors.of(40, i -> Math.sqrt(i) + Math.sin(i * i)))
            .build();

    private static Glm glm(String formula) {
        return Glm.of(formula).withFamily(Family.quantiles(0.25, 0.5, 0.75));
    }

    @ParameterizedTest
    @CsvSource({"y ~ increasing(x), 1, 4", "y ~ g, 1, 7", "y ~ x + g, 2, 4", "y ~ x + z + g, 3, 3"})
    void eachPanelHasEveryCurve(String formula, int panels, int layers) {
        Figure figure = Charts.fit(glm(formula).fitCentiles(ROWS));
        assertThat(figure.panels()).hasSize(panels);
        assertThat(figure.panels().get(0).getXYPlot().getDatasetCount()).isEqualTo(layers);
        assertThat(figure.panels().get(0).getXYPlot().getLegendItems().getItemCount())
                .isEqualTo(3);
    }
}
