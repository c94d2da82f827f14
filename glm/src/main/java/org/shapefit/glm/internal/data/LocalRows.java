package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.IntervalFinder;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.isotonic.internal.Sample;
import org.shapefit.splines.internal.DistinctValues;

/** Rows in memory. Fixed stripes are summed on all cores and added in order, so the thread count changes nothing. */
public final class LocalRows implements Rows {
    private static final int STRIPE = 16 * BLOCK;

    /** Clusters are summed in about this many fixed parts. */
    private static final int CLUSTER_STRIPES = 16;

    /**
     * Up to this many distinct values of a variable are kept, for the terms that are built again as their bases grow.
     */
    private static final int MOST_KEPT = 1 << 16;

    private final Map<Expression, DistinctValues> kept = new ConcurrentHashMap<>();
    private final Frame frame;
    private final Consumer<String> check;
    private final Function<Expression, Optional<Frame>> levels;

    /** Takes complete rows of positive weight. */
    public LocalRows(Frame frame) {
        this(frame, column -> {}, variable -> Optional.empty());
    }

    /** Also takes their source's own check of a column that was not declared a factor, and any {@link #forLevels}. */
    public LocalRows(Frame frame, Consumer<String> check, Function<Expression, Optional<Frame>> levels) {
        this.levels = levels;
        this.frame = frame;
        this.check = check;
    }

    /** Returns the same observations in another frame, with the same check and the same source of levels. */
    public LocalRows rewritten(Frame other) {
        return new LocalRows(other, check, levels);
    }

    /** Returns the rows. */
    public Frame frame() {
        return frame;
    }

    @Override
    public <S extends Serializable> S aggregate(Pass<S> pass) {
        return sum(pass, frame.size(), STRIPE, 8, (from, to) -> pass.over(frame, from, to, pass.empty()));
    }

    /** Adds the results of fixed stripes in order, each as soon as those before it are in, so that few are held. */
    private static <S extends Serializable> S sum(
            Pass<S> pass, int count, int stripe, int held, BiFunction<Integer, Integer, S> range) {
        long wave = (long) held * Parallel.threads() * stripe;
        Map<Integer, S> waiting = new HashMap<>();
        AtomicReference<@Nullable S> total = new AtomicReference<>();
        int[] next = {0};
        for (long start = 0; start < count; start += wave) {
            int first = (int) start;
            Parallel.ranges((int) Math.min(wave, count - start), stripe, (from, to) -> {
                S own = range.apply(first + from, first + to);
                synchronized (waiting) {
                    waiting.put((first + from) / stripe, own);
                    for (S part = waiting.remove(next[0]); part != null; part = waiting.remove(++next[0])) {
                        S before = total.get();
                        total.set(before == null ? part : pass.merge(before, part));
                    }
                }
            });
        }
        return Objects.requireNonNullElseGet(total.get(), pass::empty);
    }

    @Override
    public <S extends Serializable> S aggregateByCluster(String column, Pass<S> pass) {
        int[][] groups = frame.groups(column);
        return sum(pass, groups.length, Math.max(1, groups.length / CLUSTER_STRIPES), 1, (from, to) -> {
            Frame own = frame.select(
                    Arrays.stream(groups, from, to).flatMapToInt(Arrays::stream).toArray());
            return pass.over(own, 0, own.size(), pass.empty());
        });
    }

    @Override
    public boolean isText(String column, boolean declared) {
        if (!declared) {
            check.accept(column);
            if (frame.column(column) instanceof Column.Labels text) {
                text.checkTrusted();
            }
        }
        return frame.column(column) instanceof Column.Labels;
    }

    @Override
    public boolean isDate(String column) {
        return frame.column(column).dates();
    }

    @Override
    public DistinctValues distinct(Expression expression) {
        DistinctValues values = kept.get(expression);
        if (values == null) {
            values = DistinctValues.of(Sample.distinct(expression.evaluate(frame)));
            if (values.count() <= MOST_KEPT) {
                kept.put(expression, values);
            }
        }
        return values;
    }

    @Override
    public Rows orderedBy(Expression expression, double[] values) {
        IntervalFinder finder = new IntervalFinder(values, frame.size());
        int[] ranks = Arrays.stream(expression.evaluate(frame))
                .mapToInt(finder::floorIndex)
                .toArray();
        int[] next = new int[values.length + 1];
        for (int rank : ranks) {
            next[rank + 1]++;
        }
        for (int k = 0; k < values.length; k++) {
            next[k + 1] += next[k];
        }
        int[] order = new int[ranks.length];
        for (int row = 0; row < ranks.length; row++) {
            order[next[ranks[row]]++] = row;
        }
        return new LocalRows(frame.select(order));
    }

    @Override
    public Rows forLevels(Expression variable) {
        return levels.apply(variable).map(LocalRows::new).orElse(this);
    }

    @Override
    public Origin origin(String column) {
        return Codes.origin(frame.column(column));
    }

    @Override
    public Frame inMemory(String feature) {
        return frame;
    }
}
