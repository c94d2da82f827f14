package org.shapefit.isotonic.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * The best rising step function with at most some number of steps, each of at least some size.
 *
 * <p>A bin with total weight a and weighted sum b costs a·p(μ) − b·q(μ) at the level μ, which is least at its mean b/a.
 * That is the deviance of any exponential family, less a constant. The dynamic programme goes through the values once
 * for each number of bins. It keeps, as a function of the last bin's level, the least cost of all ways to reach the
 * present value; a way that is best at no level can never be again, since later values cost every way the same (Hocking
 * and others, 2020). Few ways survive, so the time is nearly linear in the values, and the answer is exact.
 */
public final class ReducedIsotonic {
    /** The relative accuracy of a level at which two ways cost the same. */
    private static final double ACCURACY = 1e-14;

    /** A mean may lie outside its way's levels by this share of their whole range, which rounding can cause. */
    private static final double LEEWAY = 1e-12;

    /** More bins must lower the cost by more than this share of it, which rounding cannot. */
    private static final double LOWER = 1e-12;

    /** The cost of a level, for means from the least to the greatest that are allowed. */
    public record Cost(DoubleUnaryOperator p, DoubleUnaryOperator q, double least, double greatest) {}

    /** Bins for the first {@code end} values, by the last one's level, their cost, and the bins before it. */
    private record Way(
            int end, double level, double cost, @Nullable Way before) {}

    private record Level(double mean, double p, double q) {}

    /** The levels of a new bin for which it best follows one way; for none, if no way is low enough. */
    private record Piece(Level from, Level to, @Nullable Way way) {}

    private final Cost cost;

    private final int count;
    private final RangeSums weights;
    private final RangeSums sums;
    private final RangeSums sizes;
    private final Level lowest;
    private final Level highest;

    /** Takes each distinct value's weight, weighted sum and size, in order. */
    public ReducedIsotonic(double[] weights, double[] sums, double[] sizes, Cost cost) {
        this.cost = cost;
        count = weights.length;
        this.weights = new RangeSums(weights);
        this.sums = new RangeSums(sums);
        this.sizes = new RangeSums(sizes);
        lowest = level(cost.least);
        highest = level(cost.greatest);
    }

    private Level level(double mean) {
        return new Level(mean, cost.p.applyAsDouble(mean), cost.q.applyAsDouble(mean));
    }

    /** Returns the position of the first value in each bin but the first. */
    public int[] cuts(int mostBins, double leastSize) {

        List<List<Way>> ways = new ArrayList<>(Collections.nCopies(count + 1, List.of()));
        Way best = new Way(0, cost.least, 0, null);
        ways.set(0, List.of(best));
        for (int bins = 1; bins <= Math.min(mostBins, count) && cost.least < cost.greatest; bins++) {
            ways = withOneMore(ways, leastSize, bins == mostBins);
            for (Way way : ways.get(count)) {
                best = best.end == 0 || way.cost < best.cost - LOWER * Math.abs(best.cost) ? way : best;
            }
        }
        Deque<Integer> cuts = new ArrayDeque<>();
        for (Way way = best.before; way != null && way.end > 0; way = way.before) {
            cuts.addFirst(way.end);
        }
        return cuts.stream().mapToInt(cut -> cut).toArray();
    }

    /** Returns, for each end, the ways with one more bin. After the last bin only the last end matters. */
    private List<List<Way>> withOneMore(List<List<Way>> fewer, double leastSize, boolean last) {

        List<List<Way>> ways = new ArrayList<>(Collections.nCopies(count + 1, List.of()));
        List<Piece> pieces = List.of(new Piece(lowest, highest, null));
        int start = 0;
        for (int end = last ? count : 1; end <= count; end++) {
            for (; start < end && sizes.of(start, end) >= leastSize; start++) {
                Parallel.checkInterrupt();
                for (Way way : fewer.get(start)) {
                    pieces = with(pieces, way);
                }
            }
            ways.set(end, ending(pieces, end));
        }
        return ways;
    }

    /** Returns the ways that end here with a bin at its own mean, each cheaper than all those at lower levels. */
    private List<Way> ending(List<Piece> pieces, int end) {
        List<Way> ways = new ArrayList<>();
        double leeway = LEEWAY * (cost.greatest - cost.least);
        double least = Double.POSITIVE_INFINITY;
        for (Piece piece : pieces) {
            Way before = piece.way;
            double mean = before == null ? Double.NaN : mean(before.end, end, cost.least, cost.greatest);
            if (before != null && mean >= piece.from.mean - leeway && mean <= piece.to.mean + leeway) {
                double total = total(before, end, level(mean));
                if (total < least) {
                    least = total;
                    ways.add(new Way(end, mean, total, before));
                }
            }
        }
        return List.copyOf(ways);
    }

    /** Returns the best level within some limits for the values from one position up to another. */
    private double mean(int from, int to, double least, double greatest) {
        double mean = sums.of(from, to) / weights.of(from, to);
        return Double.isNaN(mean) ? least : Math.max(least, Math.min(greatest, mean));
    }

    /** Returns the cost of a way with one more bin up to an end. */
    private double total(Way way, int end, Level level) {
        return way.cost + weights.of(way.end, end) * level.p - sums.of(way.end, end) * level.q;
    }

    /** Returns the pieces once a new bin may also follow a later way, at any level from that way's own. */
    private List<Piece> with(List<Piece> pieces, Way later) {
        List<Piece> changed = new ArrayList<>(pieces.size() + 2);
        for (Piece piece : pieces) {
            if (piece.to.mean <= later.level && piece.to.mean < cost.greatest) {
                changed.add(piece);
                continue;
            }
            Level from = piece.from.mean >= later.level ? piece.from : level(later.level);
            append(changed, piece.from, from, piece.way);
            Way earlier = piece.way;
            Level[] kept = earlier == null ? null : kept(earlier, later, from, piece.to);
            if (kept == null) {
                append(changed, from, piece.to, later);
            } else {
                append(changed, from, kept[0], later);
                append(changed, kept[0], kept[1], earlier);
                append(changed, kept[1], piece.to, later);
            }
        }
        return changed;
    }

    /**
     * Returns the ends of the levels at which an earlier way stays best, or null if there are none. They are one
     * interval, since its excess over the later way is the cost of the values between them, which has one minimum.
     */
    private Level @Nullable [] kept(Way earlier, Way later, Level from, Level to) {
        ToDoubleFunction<Level> excess = level -> total(earlier, later.end, level) - later.cost;
        boolean keepsFrom = excess.applyAsDouble(from) <= 0;
        boolean keepsTo = excess.applyAsDouble(to) <= 0;
        Level inside = keepsFrom ? from : keepsTo ? to : level(mean(earlier.end, later.end, from.mean, to.mean));
        if (excess.applyAsDouble(inside) > 0) {
            return null;
        }
        return new Level[] {keepsFrom ? from : root(excess, from, inside), keepsTo ? to : root(excess, inside, to)};
    }

    private Level root(ToDoubleFunction<Level> excess, Level from, Level to) {
        if (to.mean - from.mean <= 2 * Math.ulp(Math.max(Math.abs(from.mean), Math.abs(to.mean)))) {
            return to;
        }
        BrentSolver solver = new BrentSolver(ACCURACY, ACCURACY * (cost.greatest - cost.least), 0);
        return level(solver.solve(Integer.MAX_VALUE, mean -> excess.applyAsDouble(level(mean)), from.mean, to.mean));
    }

    /** Adds a piece unless it is empty, and joins it to the last if that has the same way. */
    @SuppressWarnings("ReferenceEquality") // Equal ways would have to be compared bin by bin.
    private static void append(List<Piece> pieces, Level from, Level to, @Nullable Way way) {
        int last = pieces.size() - 1;
        if (last >= 0 && pieces.get(last).way == way) {
            pieces.set(last, new Piece(pieces.get(last).from, to, way));
        } else if (from.mean < to.mean) {
            pieces.add(new Piece(from, to, way));
        }
    }
}
