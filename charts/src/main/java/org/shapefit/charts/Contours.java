package org.shapefit.charts;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The level lines of values on a grid, by marching squares. */
final class Contours {
    /** About this many levels are drawn. */
    private static final int LEVELS = 8;

    private Contours() {}

    /**
     * Returns the x and the y of the lines' segments, with NaN between segments, given values with y running fastest.
     */
    static double[][] of(double[] x, double[] y, double[] values) {
        Bins range = Bins.of(Arrays.stream(values).filter(Double::isFinite).toArray(), LEVELS);
        double step = new Ticks(false).getCeilingTickUnit(range.width()).getSize();
        DoubleStream.Builder across = DoubleStream.builder();
        DoubleStream.Builder up = DoubleStream.builder();
        int[][] corners = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
        for (int k = 0; k <= LEVELS; k++) {
            double level = (Math.ceil(range.least() / step) + k) * step;
            for (int cell = 0; cell < (x.length - 1) * (y.length - 1); cell++) {
                int i = cell / (y.length - 1);
                int j = cell % (y.length - 1);
                int crossings = 0;
                for (int side = 0; side < 4; side++) {
                    int[] from = corners[side];
                    int[] to = corners[side + 1];
                    double a = values[(i + from[0]) * y.length + j + from[1]] - level;
                    double b = values[(i + to[0]) * y.length + j + to[1]] - level;
                    if ((a < 0) != (b < 0)) {
                        across.add(x[i + from[0]] + a / (a - b) * (x[i + to[0]] - x[i + from[0]]));
                        up.add(y[j + from[1]] + a / (a - b) * (y[j + to[1]] - y[j + from[1]]));
                        if (++crossings % 2 == 0) {
                            across.add(x[i]);
                            up.add(Double.NaN);
                        }
                    }
                }
            }
        }
        return new double[][] {across.build().toArray(), up.build().toArray()};
    }
}
