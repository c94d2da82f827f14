package org.shapefit.charts;

import java.awt.Color;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.chart.axis.NumberAxis;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.inference.ActualExpected;
import org.shapefit.inference.Gains;
import org.shapefit.inference.PopulationShift;

/** The charts by which a model is validated and watched. */
final class ValidationCharts {
    /** More labels than this do not fit along an axis. */
    private static final int MOST_BANDS = 30;

    /** Labels with more letters than this in all are turned upright. */
    private static final int MOST_LETTERS = 50;

    /** A curve moves by less than a pixel within one of this many steps. */
    private static final int CURVE_STEPS = 2000;

    private ValidationCharts() {}

    /** Some bands along an axis: all, or if they are many the largest, in their own order. */
    private record Shown(int[] bands, Panel panel, String suffix) {
        static Shown of(String name, List<String> labels, double[] sizes, String value) {
            int[] bands = IntStream.range(0, sizes.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(band -> -sizes[band]))
                    .limit(MOST_BANDS)
                    .mapToInt(Integer::intValue)
                    .sorted()
                    .toArray();
            List<String> whole = Lists.of(bands.length, k -> labels.get(bands[k]));
            // The axis would cut long ranges short, so they are then named by their upper ends.
            List<String> shown = whole.stream().allMatch(label -> label.length() <= Theme.LONGEST_LEVEL)
                    ? whole
                    : Lists.map(whole, label -> label.replaceFirst("^-?\\d[-:.\\de ]* to ", "to "));
            NumberAxis axis = Theme.axis(name, shown);
            axis.setVerticalTickLabels(shown.size()
                            * (1 + shown.stream().mapToInt(String::length).max().orElse(0))
                    > MOST_LETTERS);
            return new Shown(
                    bands,
                    new Panel(axis, Theme.axis(value, List.of())),
                    bands.length < sizes.length ? ", in the " + bands.length + " largest bands" : "");
        }

        Shown series(String name, double[] values, Color colour) {
            double[] x = Vectors.of(bands.length, k -> k);
            double[] y = Vectors.select(values, bands);
            if (Arrays.stream(y).anyMatch(Double::isFinite)) {
                panel.line(name, x, y, colour, Theme.THIN).dots(x, y, colour);
            }
            return this;
        }

        Figure figure(String title) {
            return panel.figure(title + suffix);
        }
    }

    static Figure gains(Gains gains) {
        double[] shares = gains.shares();
        double[] captured = gains.captured();
        int[] shown = Vectors.which(
                shares.length,
                k -> k == 0
                        || k == shares.length - 1
                        || step(shares, captured, k - 1) != step(shares, captured, k + 1));
        double[] x = Vectors.select(shares, shown);
        double[] diagonal = {0, 1};
        Panel panel = new Panel("share taken, from the highest prediction", "share captured")
                .line("", diagonal, diagonal, Theme.GUIDE, Theme.DASHED);
        double[] others = gains.nonEvents().orElse(null);
        if (others == null) {
            return panel.line("", x, Vectors.select(captured, shown), Theme.BLUE, Theme.SOLID)
                    .figure("Gains");
        }
        int widest = Vectors.whichMin(Vectors.of(shares.length, k -> -Math.abs(captured[k] - others[k])));
        return panel.line("events", x, Vectors.select(captured, shown), Theme.BLUE, Theme.SOLID)
                .line("non-events", x, Vectors.select(others, shown), Theme.ORANGE, Theme.SOLID)
                .line(
                        "KS",
                        Vectors.filled(2, shares[widest]),
                        new double[] {others[widest], captured[widest]},
                        Theme.INK,
                        Theme.SOLID)
                .figure("Gains, with KS " + Spelling.rounded(Math.abs(captured[widest] - others[widest]), 3));
    }

    private static int step(double[] shares, double[] captured, int k) {
        return (int) (CURVE_STEPS * (shares[k] + captured[k]));
    }

    static Figure lift(ActualExpected bands) {
        Checks.require(
                !Double.isNaN(bands.lift()[0]), "a lift needs events, counts or amounts: none negative, and not all 0");
        Shown shown = Shown.of(bands.name(), bands.labels(), bands.exposure(), "lift")
                .series("in the band", bands.lift(), Theme.BLUE)
                .series("cumulative", bands.cumulativeLift(), Theme.ORANGE);
        shown.panel.horizontal(1);
        return shown.figure("Lift");
    }

    static Figure actualAgainstExpected(ActualExpected bands) {
        return Shown.of(bands.name(), bands.labels(), bands.exposure(), bands.hasExposure() ? "rate" : "mean")
                .series("actual", bands.actualRate(), Theme.BLUE)
                .series("expected", bands.expectedRate(), Theme.ORANGE)
                .figure("Actual against expected by " + bands.name());
    }

    static Figure stability(PopulationShift shift) {
        Shown shown = Shown.of(
                        shift.name(), shift.labels(), Vectors.step(shift.baseline(), 1, shift.current()), "share")
                .series("baseline", shift.baseline(), Theme.BLUE)
                .series("current", shift.current(), Theme.ORANGE);
        shown.panel.showing(Vectors.concat(new double[1], Vectors.concat(shift.baseline(), shift.current())));
        return shown.figure("PSI " + Spelling.rounded(shift.psi(), 3) + " for " + shift.name());
    }
}
