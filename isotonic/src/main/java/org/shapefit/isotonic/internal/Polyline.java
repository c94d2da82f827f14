package org.shapefit.isotonic.internal;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.linalg.IntervalFinder;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/** A piecewise linear curve through points with strictly rising x. The arrays are shared and never changed. */
public record Polyline(double[] x, double[] y) implements Serializable {
    /** Returns the value at a point; beyond the ends the curve is held, extended or missing. */
    public double at(double point, Extrapolation beyond) {
        return at(point, Vectors.floorIndex(x, point), beyond);
    }

    private double at(double point, int left, Extrapolation beyond) {
        int last = x.length - 1;
        if (left >= 0 && left < last) {
            double low = y[left];
            double high = y[left + 1];
            if (low == high) {
                return low;
            }
            double value = along(point, left, left + 1);
            return low < high ? Math.min(value, high) : Math.max(value, high);
        }
        if (point == x[last]) {
            return y[last];
        }
        if (Double.isNaN(point) || beyond == Extrapolation.MISSING) {
            return Double.NaN;
        }
        int end = left < 0 ? 0 : last;
        int inner = left < 0 ? Math.min(1, last) : Math.max(0, last - 1);
        return beyond == Extrapolation.LINEAR && y[end] != y[inner] ? along(point, end, inner) : y[end];
    }

    private double along(double point, int from, int to) {
        double run = x[to] - x[from];
        double offset = point - x[from];
        double share = Double.isInfinite(run) || Double.isInfinite(offset)
                ? (point / 2 - x[from] / 2) / (x[to] / 2 - x[from] / 2)
                : offset / run;
        return y[from] + share * (y[to] - y[from]);
    }

    /** Returns the values at many points on all cores, in O(1) a point if they are sorted or evenly spread. */
    public double[] at(double[] points, Extrapolation beyond) {
        IntervalFinder finder = new IntervalFinder(x, points.length);
        double[] values = new double[points.length];
        Parallel.ranges(points.length, Parallel.CHUNK, (from, to) -> {
            int left = 0;
            for (int i = from; i < to; i++) {
                double point = points[i];
                if (left < 0 || left + 1 >= x.length || !(x[left] <= point && point < x[left + 1])) {
                    left = finder.floorIndex(point);
                }
                values[i] = at(point, left, beyond);
            }
        });
        return values;
    }

    /** Returns the curve with its values multiplied. */
    public Polyline scaled(double factor) {
        return new Polyline(x, Vectors.scaled(factor, y));
    }

    /** Returns the curve through some points, without those inside a flat stretch. */
    static Polyline through(double[] x, double[] y) {
        int[] kept = IntStream.range(0, x.length)
                .filter(k -> k == 0 || k == x.length - 1 || y[k] != y[k - 1] || y[k] != y[k + 1])
                .toArray();
        return new Polyline(Vectors.select(x, kept), Vectors.select(y, kept));
    }

    /** Returns the least x in the curve's range at which it has a value, or NaN. */
    public double first(double value) {
        for (int k = 0; k < x.length; k++) {
            if (y[k] == value) {
                return x[k];
            }
            if (k + 1 < x.length && (y[k] < value ? value < y[k + 1] : value > y[k + 1])) {
                return new Polyline(y, x).along(value, k, k + 1);
            }
        }
        return Double.NaN;
    }
}
