package org.shapefit.spark;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.isotonic.internal.Sample;
import org.shapefit.splines.internal.DistinctValues;
import scala.Tuple2;

/** The rows of a Dataset as the fitter wants them: checked once, and cached as blocks of columns on the executors. */
final class SparkRows implements Rows, AutoCloseable {
    static final int STRIPE = 16 * BLOCK;

    /** One machine adds at most this many results, and this many bytes of them unless there are only two. */
    private static final int MOST_ADDED = 16;

    private static final int MOST_BYTES = 64 << 20;
    private final Doubts doubts = new Doubts(this);
    private final @Nullable String clusters;
    private final Layout layout;
    private final JavaRDD<byte[]> stripes;
    private final Map<Expression, DistinctValues> known = new HashMap<>();
    private long @Nullable [] counts;
    private @Nullable Frame whole;

    /** The complete rows that carry weight, from a run of rows of which some were dropped for missing values. */
    record Stripe(Frame rows, int complete, int dropped) implements Serializable {}

    /** Reads the rows; given a column of clusters, each cluster's are brought together first. */
    SparkRows(Dataset<?> data, Layout own, Filter filter, @Nullable String clusters) {
        layout = own;
        this.clusters = clusters;
        stripes = (clusters == null ? own.select(data) : own.selectBy(data, clusters))
                .javaRDD()
                .<byte[]>mapPartitions(rows -> new Batches<>(rows, STRIPE, (batch, before) -> {
                    Frame all = own.frame(batch, TaskContext.getPartitionId(), before);
                    Frame complete = all.without(filter.incomplete(all));
                    return List.of(Wire.pack(
                            new Stripe(filter.informative(complete), complete.size(), all.size() - complete.size())));
                }))
                .persist(StorageLevel.MEMORY_AND_DISK());
    }

    /** Returns the numbers of rows that carry weight, that are complete, and that were dropped. Any pass finds them. */
    long[] counts() {
        if (counts == null) {
            Pass<Double> nothing = Pass.sum(block -> 0.0);
            aggregate(nothing);
        }
        return Objects.requireNonNull(counts);
    }

    /** What a pass found in some partitions, with their {@link #counts}. */
    private record Partial<S extends Serializable>(S result, long[] counts) implements Serializable {}

    JavaRDD<Frame> frames() {
        return stripes.map(bytes -> Wire.unpack(bytes, Stripe.class).rows).filter(frame -> frame.size() > 0);
    }

    /** Adds the partitions' results in a tree of fixed shape and order, so that timing and retries change no digit. */
    @Override
    public <S extends Serializable> S aggregate(Pass<S> pass) {
        return Wire.run(() -> {
            int fan = Math.max(2, Math.min(MOST_ADDED, MOST_BYTES / Wire.pack(pass.empty()).length));
            JavaPairRDD<Integer, byte[]> parts = stripes.mapPartitionsToPair(packed -> {
                S sum = pass.empty();
                long[] own = new long[3];
                while (packed.hasNext()) {
                    Stripe stripe = Wire.unpack(packed.next(), Stripe.class);
                    Frame frame = stripe.rows;
                    own[0] += frame.size();
                    own[1] += stripe.complete;
                    own[2] += stripe.dropped;
                    sum = pass.over(frame, 0, frame.size(), sum);
                }
                return List.of(new Tuple2<>(TaskContext.getPartitionId(), Wire.pack(new Partial<>(sum, own))))
                        .iterator();
            });
            while (parts.getNumPartitions() > fan) {
                parts = parts.groupBy(part -> part._1() / fan, (parts.getNumPartitions() + fan - 1) / fan)
                        .mapValues(group -> Wire.pack(sum(pass, group)));
            }
            Partial<S> whole = sum(pass, parts.collect());
            counts = whole.counts;
            return whole.result;
        });
    }

    @SuppressWarnings("unchecked") // The bytes are this pass's own results.
    private static <S extends Serializable> Partial<S> sum(Pass<S> pass, Iterable<Tuple2<Integer, byte[]>> parts)
            throws IOException {
        Map<Integer, byte[]> ordered = new TreeMap<>();
        parts.forEach(part -> ordered.put(part._1(), part._2()));
        S sum = pass.empty();
        long[] counts = new long[3];
        for (byte[] bytes : ordered.values()) {
            Partial<S> part = (Partial<S>) Wire.unpack(bytes, Serializable.class);
            sum = pass.merge(sum, part.result);
            Arrays.setAll(counts, k -> counts[k] + part.counts[k]);
        }
        return new Partial<>(sum, counts);
    }

    @Override
    public <S extends Serializable> S aggregateByCluster(String column, Pass<S> pass) {
        if (!column.equals(clusters)) {
            throw new IllegalStateException("the rows were not arranged by " + column);
        }
        return aggregate(pass);
    }

    @Override
    public boolean isText(String column, boolean declared) {
        if (!declared) {
            doubts.check(layout.field(column));
        }
        return layout.field(column).isText();
    }

    @Override
    public List<String> warnings() {
        return doubts.warnings();
    }

    @Override
    public boolean isDate(String column) {
        return layout.field(column).isDate();
    }

    @Override
    public synchronized Frame inMemory(String feature) {
        // The fit keeps a sorted copy of the rows, and a few numbers for each.
        Heap.require(
                feature + ", which are fitted on the driver,",
                (double) counts()[0] * (3 * layout.fields().size() + 30),
                "give the driver more memory, or fit a sample of the rows, or of whole groups");
        whole = whole == null ? collect(Integer.MAX_VALUE).frame() : whole;
        return whole;
    }

    /** Brings the rows to the driver: all of them, or if they are more than this, a seeded sample of about as many. */
    LocalRows collect(int most) {
        double rate = (double) most / counts()[0];
        Layout own = layout;
        return Wire.run(() -> {
            List<Frame> parts = new ArrayList<>();
            for (byte[] bytes : frames().mapPartitions(blocks -> {
                        SplittableRandom random = new SplittableRandom(TaskContext.getPartitionId());
                        return new Batches<Frame, byte[]>(
                                blocks,
                                1,
                                (batch, before) -> List.of(Wire.pack(own.joined(List.of(batch.get(0)
                                        .select(IntStream.range(0, batch.get(0).size())
                                                .filter(row -> random.nextDouble() < rate)
                                                .toArray()))))));
                    })
                    .collect()) {
                parts.add(Wire.unpack(bytes, Frame.class));
            }
            return new LocalRows(
                    layout.joined(parts), column -> doubts.check(layout.field(column)), variable -> Optional.empty());
        });
    }

    @Override
    public DistinctValues distinct(Expression expression) {
        return known.computeIfAbsent(
                expression,
                key -> Wire.run(() -> SortedValues.of(
                        Ranges.sort(this, frame -> new double[][] {expression.evaluate(frame)}, values ->
                                new double[][] {Sample.distinct(values[0])}))));
    }

    @Override
    public void close() {
        stripes.unpersist(false);
    }
}
