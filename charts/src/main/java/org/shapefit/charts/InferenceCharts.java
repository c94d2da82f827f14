package org.shapefit.charts;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.inference.BootstrapResult;
import org.shapefit.inference.Interval;
import org.shapefit.inference.Profile;

/** The charts of intervals and of iterations. */
final class InferenceCharts {
    private static final int PROFILE_POINTS = 41;

    private InferenceCharts() {}

    static Figure profile(Profile profile, double level) {
        Interval interval = profile.interval(level);
        double centre = interval.estimate();
        double reach = DoubleStream.of(centre - interval.lower(), interval.upper() - centre)
                .filter(gap -> gap > 0 && Double.isFinite(gap))
                .max()
                .orElse(Math.max(1, Math.abs(centre)));
        double from = edge(centre, interval.lower(), interval.lowerEnd(), -reach);
        double to = edge(centre, interval.upper(), interval.upperEnd(), reach);
        double[] values = Vectors.of(PROFILE_POINTS, k -> from + (to - from) * k / (PROFILE_POINTS - 1));
        double below = cutoff(profile, level, interval.lower(), interval.lowerEnd());
        double above = cutoff(profile, level, interval.upper(), interval.upperEnd());
        double cutoff = Math.max(below, above);
        double[] statistics = Arrays.stream(values)
                .map(value -> statistic(profile, value))
                .map(value -> value > 3 * cutoff ? Double.NaN : value)
                .toArray();
        Panel panel = new Panel(profile.name(), "likelihood ratio statistic")
                .line("", values, statistics, Theme.BLUE, Theme.SOLID)
                .line(
                        "cut-off",
                        new double[] {from, centre, centre, to},
                        new double[] {below, below, above, above},
                        Theme.GUIDE,
                        Theme.DASHED);
        return ends(panel, interval)
                .figure("Profile likelihood, with the " + Spelling.rounded(100 * level) + "% interval");
    }

    /** The cut-off is raised at an end that brings several inequalities to their bounds. */
    private static double cutoff(Profile profile, double level, double end, Interval.End kind) {
        double reached = kind == Interval.End.ORDINARY ? statistic(profile, end) : 0;
        return reached > profile.cutoff(level) ? reached : profile.cutoff(level);
    }

    /** Far outside the interval, as under separation, a fit may fail; that leaves a gap in the curve. */
    private static double statistic(Profile profile, double value) {
        try {
            return profile.statistics(value)[0];
        } catch (SolverException unfitted) {
            return Double.NaN;
        }
    }

    private static double edge(double centre, double end, Interval.End kind, double reach) {
        return kind == Interval.End.INFINITE
                ? centre + 3 * reach
                : kind == Interval.End.BOUND ? end : centre + 1.25 * (end - centre);
    }

    private static Panel ends(Panel panel, Interval interval) {
        DoubleStream.of(interval.lower(), interval.upper())
                .filter(Double::isFinite)
                .forEach(panel::vertical);
        return panel;
    }

    static Figure bootstrap(BootstrapResult result, String name, double level) {
        Panel panel = new Panel(name, "replicates").histogram(result.replicates(result.indexOf(name)));
        return ends(panel, result.percentile(name, level))
                .figure("Bootstrap, with the " + Spelling.rounded(100 * level) + "% percentile interval");
    }

    static Figure convergence(Map<String, double[]> traces) {
        Checks.require(
                !traces.isEmpty() && traces.values().stream().allMatch(trace -> trace.length > 0),
                "there is no trace to draw");
        boolean rising = traces.values().stream()
                        .mapToDouble(trace -> trace[trace.length - 1] - trace[0])
                        .sum()
                >= 0;
        DoubleSummaryStatistics ends = traces.values().stream()
                .mapToDouble(trace -> Checks.finite("trace", trace)[trace.length - 1])
                .summaryStatistics();
        double best = rising ? ends.getMax() : ends.getMin();
        Panel panel = new Panel("iteration", "log\u2081\u2080 gap to the best objective");
        int count = 0;
        for (Map.Entry<String, double[]> entry : traces.entrySet()) {
            double[] trace = entry.getValue();
            panel.line(
                    entry.getKey(),
                    Vectors.of(trace.length, k -> k),
                    Vectors.of(trace.length, k -> Math.log10(Math.abs(trace[k] - best))),
                    Theme.SERIES.get(count % Theme.SERIES.size()),
                    count++ % 2 == 0 ? Theme.SOLID : Theme.DASHED);
        }
        return panel.figure("Convergence");
    }
}
