package org.shapefit.charts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.jfree.data.xy.XYDataset;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Table;
import org.shapefit.inference.Evaluation;
import org.shapefit.inference.Stability;
import org.shapefit.isotonic.Calibration;

/** The values are worked by hand. */
class ValidationChartsTest {
    private static final double[] P = {0.1, 0.4, 0.6, 0.8};
    private static final double[] Y = {0, 1, 0, 1};

    private static double[] line(Figure figure, String name) {
        XYDataset data = figure.panels().get(0).getXYPlot().getDatasets().values().stream()
                .filter(layer -> layer != null && layer.getSeriesKey(0).equals(name))
                .findFirst()
                .orElseThrow();
        return Vectors.of(data.getItemCount(0), k -> data.getYValue(0, k));
    }

    @Test
    void eachChartDrawsItsFigures() {
        Evaluation found = Evaluation.of(P, Y, Family.binomial());
        Figure gains = Charts.gains(found.gains().orElseThrow());
        assertThat(gains).hasToString("Gains, with KS 0.5");
        assertThat(line(gains, "events")).containsExactly(0, 0.5, 0.5, 1, 1);
        assertThat(line(gains, "non-events")).containsExactly(0, 0, 0.5, 0.5, 1);
        assertThat(line(Charts.lift(found.byPrediction(4)), "in the band")).containsExactly(2, 0, 2, 0);
        assertThat(line(Charts.actualAgainstExpected(found.byPrediction(2)), "expected"))
                .containsExactly(new double[] {0.7, 0.25}, within(1e-15));
        Figure shift = Charts.stability(Stability.of(List.of("y"))
                .run(Table.of("y", Y), Table.of("y", new double[] {0, 1, 1, 1}))
                .variables()
                .get("y"));
        assertThat(line(shift, "current")).containsExactly(0.25, 0.75);
        assertThat(line(Charts.reliability(Calibration.vennAbers().fit(P, Y)), "p0 and p1"))
                .startsWith(0)
                .endsWith(0.5);
    }

    @Test
    void manyBandsAreCutAndAMeaninglessLiftRefused() {
        double[] x = Vectors.of(100, i -> i - 50);
        Evaluation found = Evaluation.of(x, x, Family.gaussian());
        assertThat(Charts.actualAgainstExpected(found.byPrediction(50)).toString())
                .endsWith("in the 30 largest bands");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Charts.lift(found.byPrediction(5)))
                .withMessageContaining("none negative");
    }
}
