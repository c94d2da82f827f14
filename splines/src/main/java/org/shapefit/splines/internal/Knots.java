package org.shapefit.splines.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Places knots from the distinct values of a variable, of which there are at least two, and never from the response.
 */
public final class Knots {
    /** The quantiles among which knots around a stretch are chosen, and the most intervals on either side of it. */
    private static final int GRID = 400;

    private static final int INTERVALS_OUTSIDE = 12;

    private Knots() {}

    /** Returns the curves with these interior knots on the variable's range. */
    public static CurveSpace given(DistinctValues x, double[] interior, int degree) {
        double[] ends = x.quantiles(2);
        return new CurveSpace(SplineSpace.of(ends[0], interior, ends[1], degree), List.of());
    }

    /**
     * Returns the interior knots of this many intervals between quantiles, with the outer two halved again and again
     * down to a few values. A curve such as a logarithm bends most where its variable ends.
     */
    public static double[] closerAtEnds(DistinctValues x, int intervals) {
        long last = x.count() - 1;
        Set<Long> ranks = new TreeSet<>();
        for (int k = 1; k < intervals; k++) {
            ranks.add(last * k / intervals);
        }
        for (long rank = last / intervals / 2; rank >= 2; rank /= 2) {
            ranks.add(rank);
            ranks.add(last - rank);
        }
        return x.at(ranks.stream().mapToLong(Long::longValue).toArray());
    }

    /**
     * Returns the interior knots of about this many intervals on a stretch, with a corner at each of its ends and more
     * intervals on either side. The curve there is then free of its course elsewhere, and is well fitted elsewhere.
     */
    public static double[] around(DistinctValues x, CurveSpace.Stretch stretch, int intervals, int degree) {
        double[] grid = x.quantiles((int) Math.min(x.count(), GRID));
        double[] ends = {Double.NEGATIVE_INFINITY, stretch.from(), stretch.to(), Double.POSITIVE_INFINITY};
        DoubleStream.Builder knots = DoubleStream.builder();
        for (int piece = 0; piece < 3; piece++) {
            double from = ends[piece];
            double to = ends[piece + 1];
            double[] inside = Arrays.stream(grid)
                    .filter(value -> value > from && value < to)
                    .toArray();
            int count = Math.min(
                    piece == 1 ? intervals : Math.max(intervals, INTERVALS_OUTSIDE), inside.length / (2 * degree));
            for (int k = 1; k < count; k++) {
                knots.add(inside[k * inside.length / count]);
            }
            // A corner needs values on both sides to fix the pieces that meet there.
            boolean corner = Math.min(
                            Arrays.stream(grid).filter(value -> value < to).count(),
                            Arrays.stream(grid).filter(value -> value > to).count())
                    >= degree;
            for (int k = 0; corner && k < degree; k++) {
                knots.add(to);
            }
        }
        return knots.build().toArray();
    }

    /** Returns the curves that are straight between neighbouring values. */
    public static CurveSpace polygon(DistinctValues x) {
        double[] all = x.all();
        return given(x, Arrays.copyOfRange(all, 1, all.length - 1), 1);
    }

    /**
     * Returns the curves with this many functions on knots at quantiles, plus those that let the curve cross each gap
     * as a straight line with a corner at both ends. Values that gaps cut off in a group too small to fix a polynomial
     * piece are joined by straight lines too.
     */
    public static CurveSpace atQuantiles(DistinctValues x, int size, int degree, List<Gap> gaps) {
        double[] breaks = x.quantiles(size - degree + 1);
        double lower = breaks[0];
        double upper = breaks[breaks.length - 1];
        List<CurveSpace.Stretch> straight = straightStretches(x, degree, gaps);
        // A quantile may fall between a gap's edge and the next value, where no data could fix the piece it makes.
        DoubleStream simple = IntStream.range(0, breaks.length)
                .filter(k -> gaps.stream().noneMatch(gap -> isBeside(gap, (x.count() - 1.0) * k / (breaks.length - 1))))
                .mapToDouble(k -> breaks[k])
                .filter(knot -> straight.stream().noneMatch(stretch -> stretch.contains(knot, knot)))
                .distinct();
        DoubleStream corners = straight.stream()
                .flatMapToDouble(stretch -> DoubleStream.of(stretch.from(), stretch.to()))
                .distinct()
                .flatMap(corner -> Arrays.stream(Vectors.filled(degree, corner)));
        double[] interior = DoubleStream.concat(simple, corners)
                .filter(knot -> knot > lower && knot < upper)
                .toArray();
        return new CurveSpace(SplineSpace.of(lower, interior, upper, degree), straight);
    }

    private static boolean isBeside(Gap gap, double rank) {
        return rank > gap.rank() - 1 && rank < gap.rank() + 2;
    }

    private static List<CurveSpace.Stretch> straightStretches(DistinctValues x, int degree, List<Gap> gaps) {
        List<CurveSpace.Stretch> stretches = new ArrayList<>();
        for (int g = 0; !gaps.isEmpty() && g <= gaps.size(); g++) {
            long first = g == 0 ? 0 : gaps.get(g - 1).rank() + 1;
            long last = g == gaps.size() ? x.count() - 1 : gaps.get(g).rank();
            if (last > first && last - first < degree) {
                double[] group = x.at(LongStream.rangeClosed(first, last).toArray());
                for (int k = 1; k < group.length; k++) {
                    stretches.add(new CurveSpace.Stretch(group[k - 1], group[k]));
                }
            }
            if (g < gaps.size()) {
                stretches.add(
                        new CurveSpace.Stretch(gaps.get(g).from(), gaps.get(g).to()));
            }
        }
        return stretches;
    }
}
