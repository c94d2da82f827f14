package org.shapefit.charts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.jfree.data.xy.XYDataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.inference.Bootstrap;
import org.shapefit.inference.Profile;
import org.shapefit.isotonic.Isotonic;
import org.shapefit.isotonic.JointlyConvex;

class ChartsTest {
    private static final double[] X = Vectors.of(60, i -> i);
    private static final Table TABLE = Table.builder()
            .add("x", X)
            .add("z", Vectors.of(60, i -> i * 7 % 11))
            .add("y", Vectors.of(60, i -> i / 20.0 + Math.sin(i * i)))
            .add(
                    "g",
                    IntStream.range(0, 60)
                            .mapToObj(i -> i % 2 == 0 ? "yes" : "no")
                            .toArray(String[]::new))
            .build();

    /** Returns the x and y of the layer in front. */
    private static double[][] front(Figure figure) {
        var plot = figure.panels().get(0).getXYPlot();
        XYDataset data = plot.getDataset(plot.getDatasetCount() - 1);
        assertThat(figure.image(200, 150).getWidth()).isPositive();
        return new double[][] {
            Vectors.of(data.getItemCount(0), i -> data.getXValue(0, i)),
            Vectors.of(data.getItemCount(0), i -> data.getYValue(0, i))
        };
    }

    @Test
    void aStaircaseIsDrawnAsItPredicts() {
        Table table = Table.of("x", new double[] {1, 2, 4}, "y", new double[] {3, 1, 5});
        double[][] line = front(Charts.fit(
                Isotonic.of(Shape.INCREASING)
                        .fit(table.numbers("x"), table.numbers("y"))
                        .model(),
                table,
                "x",
                "y"));
        assertThat(line[0]).containsExactly(1, 2, 4);
        assertThat(line[1]).containsExactly(2, 2, 5);
    }

    @Test
    void aJointlyConvexFitOfOnePredictorIsDrawnAsACurve() {
        // The rows lie on a vee, which is convex and so is its own fit.
        Table table = Table.of("x", new double[] {-2, -1, 0, 1, 2}, "y", new double[] {2, 1, 0, 1, 2});
        double[][] points = {{-2}, {-1}, {0}, {1}, {2}};
        double[][] line = front(Charts.fit(
                JointlyConvex.of(Shape.CONVEX).fit(points, table.numbers("y")).model(), table, List.of("x"), "y"));
        assertThat(line[0][line[0].length - 1] - line[0][0]).isCloseTo(4, within(0.01));
        assertThat(line[1]).containsExactly(Vectors.map(line[0], Math::abs), within(1e-4));
    }

    @Test
    void survivalCurvesAreThoseOfTheFittedLaw() {
        // The log times have means of 1 and 2, and a variance of 1 by maximum likelihood.
        Table table =
                Table.of("time", Vectors.map(new double[] {0, 2, 1, 3}, Math::exp), "x", new double[] {0, 0, 1, 1});
        GlmFit fit = Glm.of("time ~ x").withFamily(Family.parse("lognormal")).fit(table);
        for (Figure figure :
                List.of(Charts.survival(fit), Charts.survival(fit.model(), Table.of("x", new double[] {0, 1}), "x"))) {
            double[][] line = front(figure);
            assertThat(line[1])
                    .containsExactly(
                            Vectors.map(line[0], time -> Erf.erfc((Math.log(time) - 2) / Math.sqrt(2)) / 2),
                            within(1e-6));
        }
    }

    @Test
    void theCurveIsTheModelsPrediction() {
        GlmFit fit = Glm.of("y ~ increasing(log(x + 1))").fit(TABLE);
        double[][] line = front(Charts.comparison(fit, Glm.of("y ~ x").fit(TABLE)));
        assertThat(line[1]).containsExactly(fit.model().predict(Table.of("x", line[0])));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "y ~ 1|1",
                "y ~ g|1",
                "g ~ increasing(x)|1",
                "y ~ increasing(x) + factor(z) + g|3",
                "y ~ x*g|3",
                "y ~ monotone(x, z, directions=['increasing', 'increasing'], k=4)|1",
                "y ~ x + offset(z)|1"
            })
    void eachTermGetsAPanel(String formula, int panels) {
        GlmFit fit = Glm.of(formula).fit(TABLE);
        Figure figure = Charts.fit(fit).and(Charts.residuals(fit)).and(Charts.calibration(fit));
        assertThat(figure.panels()).hasSize(panels + 2);
        assertThat(front(figure)[0]).isNotEmpty();
    }

    @Test
    void calibrationAveragesTiedPredictions() {
        double[][] dots = front(Charts.calibration(
                Vectors.of(60, i -> i % 2 == 0 ? 0.2 : 0.7), Vectors.of(60, i -> i % 4 == 1 ? 1 : 0)));
        assertThat(dots[0]).containsExactly(new double[] {0.2, 0.7}, within(1e-14));
        assertThat(dots[1]).containsExactly(0, 0.5);
    }

    @Test
    void inferenceChartsShowTheirCutOffCountsAndGaps() {
        GlmFit fit = Glm.of("y ~ x").fit(TABLE);
        // R 4.2.2: qf(0.95, 1, 58).
        assertThat(front(Charts.profile(Profile.ofCoefficient(fit, "x"), 0.95))[1][0])
                .isCloseTo(4.006873, within(1e-6));
        assertThat(Vectors.sum(front(
                        Charts.bootstrap(Bootstrap.create().withReplicates(100).run(fit), "x", 0.9))[1]))
                .isEqualTo(100);
        assertThat(front(Charts.convergence(Map.of("EM", new double[] {-101, -11, -1})))[1])
                .containsExactly(2, 1, Double.NaN);
    }

    @Test
    void aSeparatedFitHasAProfileThatFallsToZero() {
        GlmFit fit = Glm.of("y ~ x")
                .withFamily(Family.binomial())
                .fit(Table.of("x", new double[] {1, 2, 3, 4, 5, 6}, "y", new double[] {0, 0, 0, 1, 1, 1}));
        for (String name : fit.coefficients().keySet()) {
            XYDataset curve = Charts.profile(Profile.ofCoefficient(fit, name), 0.95)
                    .panels()
                    .get(0)
                    .getXYPlot()
                    .getDataset(0);
            assertThat(IntStream.range(0, curve.getItemCount(0))
                            .mapToDouble(i -> curve.getYValue(0, i))
                            .filter(value -> value < 1e-3)
                            .count())
                    .isGreaterThan(10);
        }
    }

    @Test
    void aColumnOfDatesIsLabelledWithDates() {
        Frame frame = Access.get().frame(TABLE).with("x", new Column.Numbers(Vectors.of(60, i -> 20089 + i), true));
        Figure figure = Charts.fit(Glm.of("y ~ increasing(x)").fit(Access.get().table(frame)));
        var ticks = figure.panels().get(0).getXYPlot().getDomainAxis().getStandardTickUnits();
        assertThat(ticks.getCeilingTickUnit(1).valueToString(20089)).isEqualTo("2025-01-01");
        assertThat(ticks.getCeilingTickUnit(0.5).valueToString(20089.5)).isEqualTo("2025-01-01 12:00");
    }

    @Test
    void aGapHasNoPanelAndAFigureIsAlsoSvg(@TempDir Path folder) throws IOException {
        Table gaps = Table.of(
                "x", X, "z", Vectors.of(60, i -> i % 9 == 0 ? Double.NaN : i * 7 % 11), "y", TABLE.numbers("y"));
        Figure figure =
                Charts.terms(Glm.of("y ~ increasing(x) + z").withMissingLevels().fit(gaps));
        assertThat(figure.panels()).hasSize(2);
        figure.panels().get(0).setTitle("<b> & x");
        figure.write(folder.resolve("terms.svg"));
        assertThat(folder.resolve("terms.svg")).content().contains("<svg", "&lt;b&gt; &amp; x");
    }

    /** The contours of x² + y² are circles. */
    @Test
    void contoursKeepTheirLevel() {
        double[] at = Vectors.of(41, i -> i / 20.0 - 1);
        double[][] lines =
                Contours.of(at, at, Vectors.of(41 * 41, k -> Math.pow(at[k / 41], 2) + Math.pow(at[k % 41], 2)));
        assertThat(IntStream.range(0, lines[0].length)
                        .mapToDouble(k -> Math.pow(lines[0][k], 2) + Math.pow(lines[1][k], 2))
                        .filter(Double::isFinite)
                        .map(level -> Math.rint(100 * level))
                        .distinct()
                        .count())
                .isBetween(3L, 12L);
    }

    @Test
    void aMissingFontIsNamed() {
        assertThatThrownBy(() -> Fonts.check(() -> {
                    throw new InternalError("Fontconfig head is null");
                }))
                .hasMessageContaining("fonts-dejavu-core");
    }
}
