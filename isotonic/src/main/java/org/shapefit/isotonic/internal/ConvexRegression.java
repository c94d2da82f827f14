package org.shapefit.isotonic.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shapefit.core.Shape;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * Least squares under a curvature constraint by Meyer's hinge algorithm, in O(n) time a round and O(n) memory.
 *
 * <p>Reflections turn each of the six shapes into convex, or increasing and convex. The fit is piecewise linear between
 * its hinges, and (if increasing) flat before the first. Each round offers the most wanted hinge of every segment to
 * {@link HingeGrid}, which settles them without looking at the rows again. The residuals are updated, not recomputed,
 * so that rounding at a very heavy row cannot drown the light ones.
 */
public final class ConvexRegression {
    /** The responses are scaled to about ±1; a round that moves the fit by less than this has changed nothing. */
    static final double SETTLED = 1e-14;

    /** The share of its terms by which a fresh check of the optimality conditions may fail. */
    private static final double OPTIMAL = 1e-9;

    private static final int FIRST_GRID = 64;
    private static final int MOST_ROUNDS = 1000;

    private final double[] x;
    private final double[] w;
    private final double[] residuals;
    private final double[] suffix;
    private final boolean flatStart;

    /** The rows at the segments' ends: the first, the hinges and the last. */
    private int[] knots;

    private double[] values = new double[2];
    /** Whether the first segment is held flat. */
    private boolean level;

    private ConvexRegression(double[] x, double[] y, double[] w, boolean flatStart) {
        this.x = x;
        this.w = w;
        this.flatStart = flatStart;
        residuals = y.clone();
        suffix = new double[x.length];
        knots = new int[] {0, x.length - 1};
        level = flatStart;
    }

    /** Fits one of the six shapes with curvature. */
    public static Polyline fit(Sample sample, Shape shape) {
        Sample points = sample.withoutTies();
        int n = points.size();
        double[] y = points.y();
        double low = y[0];
        double high = y[0];
        for (double value : y) {
            low = value < low ? value : low;
            high = value > high ? value : high;
        }
        if (low == high) {
            return n == 1
                    ? new Polyline(points.x(), y)
                    : new Polyline(new double[] {points.x()[0], points.x()[n - 1]}, new double[] {low, low});
        }
        boolean mirrored = shape.direction() * shape.curvature() < 0;
        double centre = Math.max(low, Math.min(high, 0));
        double yUnit = shape.curvature() * Vectors.powerOfTwo(high - low);
        double xScale = (mirrored ? -1 : 1) / Vectors.powerOfTwo(points.x()[n - 1] / 2 - points.x()[0] / 2);
        double[] x = new double[n];
        double[] scaled = new double[n];
        double[] w = new double[n];
        for (int i = 0; i < n; i++) {
            int row = mirrored ? n - 1 - i : i;
            x[i] = xScale * points.x()[row];
            scaled[i] = (y[row] - centre) / yUnit;
            w[i] = points.weights()[row];
        }
        ConvexRegression fit = new ConvexRegression(x, scaled, w, shape.direction() != 0);
        fit.solve();
        fit.verify(scaled);
        int m = fit.knots.length;
        return new Polyline(
                Vectors.of(m, k -> points.x()[mirrored ? n - 1 - fit.knots[m - 1 - k] : fit.knots[k]]),
                Vectors.of(m, k -> centre + yUnit * fit.values[mirrored ? m - 1 - k : k]));
    }

    private void solve() {
        int n = x.length;
        refit(new int[0]);
        int spread = Math.min(FIRST_GRID, n - 1);
        refit(IntStream.range(flatStart ? 0 : 1, spread)
                .map(k -> (int) ((long) k * (n - 1) / spread))
                .toArray());
        double lightest = Arrays.stream(w).min().orElseThrow();
        for (int round = 0, quiet = 0; quiet < 2; round++) {
            Parallel.checkInterrupt();
            if (round == MOST_ROUNDS) {
                throw unsettled();
            }
            quiet = refit(wanted(SETTLED, SETTLED / 8, lightest)) <= SETTLED ? quiet + 1 : 0;
        }
    }

    /** Checks the optimality conditions on residuals computed afresh. */
    private void verify(double[] y) {
        System.arraycopy(y, 0, residuals, 0, y.length);
        subtract(knots, values);
        if (wanted(OPTIMAL, OPTIMAL, Double.POSITIVE_INFINITY).length > 0 || refit(new int[0]) > OPTIMAL) {
            throw unsettled();
        }
    }

    private static SolverException unsettled() {
        return new SolverException(
                "the hinge algorithm did not reach the optimum: the weights or the gaps in x differ too widely for double precision");
    }

    /** Returns, for each segment that has one, the row where a hinge would lower the loss fastest. */
    private int[] wanted(double relative, double absolute, double weightCap) {
        int[] best = new int[knots.length - 1];
        Parallel.ranges(best.length, segmentsPerTask(best.length), (from, to) -> {
            for (int s = from; s < to; s++) {
                best[s] = wanted(knots[s], knots[s + 1], s == 0 && level, relative, absolute, weightCap);
            }
        });
        return Arrays.stream(best).filter(row -> row >= 0).toArray();
    }

    private int segmentsPerTask(int segments) {
        return x.length < Parallel.CHUNK ? segments : segments / 64 + 1;
    }

    /**
     * The residuals are orthogonal to the present fit's space, so a hinge at row j pulls as the tent on (a, j, b) does,
     * and two running sums give that for every j. On a level segment the tent's left side is a plateau.
     */
    private int wanted(int a, int b, boolean plateau, double relative, double absolute, double weightCap) {
        double left = x[a];
        double right = x[b];
        int first = plateau ? a : a + 1;
        double sum = 0;
        for (int i = b - 1; i >= first; i--) {
            suffix[i] = sum;
            sum += pull(i, relative, absolute, weightCap) * (right - x[i]);
        }
        int best = -1;
        double most = 0;
        sum = 0;
        for (int i = first; i < b; i++) {
            double rise = plateau ? 1 : x[i] - left;
            sum += pull(i, relative, absolute, weightCap) * rise;
            double gain = (right - x[i]) * sum + rise * suffix[i];
            if (gain > most) {
                most = gain;
                best = i;
            }
        }
        return best;
    }

    /** Returns how hard a row pulls the fit down, less what rounding could account for. */
    private double pull(int i, double relative, double absolute, double weightCap) {
        return -w[i] * (residuals[i] + relative * Math.abs(residuals[i]))
                - absolute * (w[i] < weightCap ? w[i] : weightCap);
    }

    /** Lets the fit bend at these rows too, and returns how far it moved. */
    private double refit(int[] offered) {
        int[] grid = new int[knots.length + offered.length];
        double[] start = new double[grid.length];
        boolean[] fresh = new boolean[grid.length];
        boolean freed = offered.length > 0 && offered[0] == 0;
        int m = 0;
        for (int k = 0, o = freed ? 1 : 0; k < knots.length; k++) {
            for (; o < offered.length && offered[o] < knots[k]; o++) {
                double share = (x[offered[o]] - x[knots[k - 1]]) / (x[knots[k]] - x[knots[k - 1]]);
                start[m] = values[k - 1] + share * (values[k] - values[k - 1]);
                fresh[m] = true;
                grid[m++] = offered[o];
            }
            start[m] = values[k];
            grid[m++] = knots[k];
        }
        fresh[0] = freed;
        int[] rows = Arrays.copyOf(grid, m);
        HingeGrid problem =
                new HingeGrid(Vectors.select(x, rows), Arrays.copyOf(start, m), Vectors.select(w, rows), flatStart);
        Parallel.ranges(m - 1, segmentsPerTask(m - 1), (from, to) -> {
            for (int s = from; s < to; s++) {
                sumSegment(rows[s], rows[s + 1], s, problem);
            }
        });
        problem.addKnotRows(Vectors.select(residuals, rows));
        double[] change = problem.solve(fresh, level && !freed, x.length);
        subtract(rows, change);
        int[] kept =
                IntStream.range(0, m).filter(k -> k == 0 || problem.keeps(k)).toArray();
        level = !problem.keeps(0);
        knots = Arrays.stream(kept).map(k -> rows[k]).toArray();
        values = Vectors.of(kept.length, k -> start[kept[k]] + change[kept[k]]);
        values[0] = level ? values[1] : values[0];
        return Vectors.largest(change);
    }

    /** Sums the rows strictly inside a segment against its two hat functions. */
    private void sumSegment(int a, int b, int segment, HingeGrid problem) {
        double left = x[a];
        double right = x[b];
        double scale = 1 / (right - left);
        double leftLeft = 0;
        double leftRight = 0;
        double rightRight = 0;
        double leftPull = 0;
        double rightPull = 0;
        for (int i = a + 1; i < b; i++) {
            double falling = (right - x[i]) * scale;
            double rising = (x[i] - left) * scale;
            double toLeft = w[i] * falling;
            double toRight = w[i] * rising;
            leftLeft += toLeft * falling;
            leftRight += toLeft * rising;
            rightRight += toRight * rising;
            leftPull += toLeft * residuals[i];
            rightPull += toRight * residuals[i];
        }
        problem.setSegment(segment, leftLeft, leftRight, rightRight, leftPull, rightPull);
    }

    /** Takes a piecewise linear function, given at some rows, from the residuals. */
    private void subtract(int[] rows, double[] heights) {
        Parallel.ranges(rows.length - 1, segmentsPerTask(rows.length - 1), (from, to) -> {
            for (int s = from; s < to; s++) {
                double left = x[rows[s]];
                double height = heights[s];
                double slope = (heights[s + 1] - height) / (x[rows[s + 1]] - left);
                for (int i = rows[s], end = rows[s + 1]; i < end; i++) {
                    residuals[i] -= height + slope * (x[i] - left);
                }
            }
        });
        residuals[x.length - 1] -= heights[rows.length - 1];
    }
}
