package org.shapefit.charts;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** Cells of equal width along an axis. */
record Bins(double least, double greatest, int count) {
    /** Covers some finite values, with some width even if they are all the same. */
    static Bins of(double[] values, int count) {
        DoubleSummaryStatistics range =
                Arrays.stream(values.length == 0 ? new double[1] : values).summaryStatistics();
        double size = Math.max(Math.abs(range.getMin()), Math.abs(range.getMax()));
        double padding = range.getMax() - range.getMin() > 1e-13 * size ? 0 : size == 0 ? 0.5 : size / 100;
        return new Bins(range.getMin() - padding, range.getMax() + padding, count);
    }

    double width() {
        return (greatest - least) / count;
    }

    int find(double value) {
        return Math.min(count - 1, (int) ((value - least) / width()));
    }

    double centre(int cell) {
        return least + (cell + 0.5) * width();
    }
}
