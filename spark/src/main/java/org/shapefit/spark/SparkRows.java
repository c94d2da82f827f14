package org.shapefit.spark;

import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.fit.Response;
import org.shapefit.isotonic.internal.Sample;
import scala.Tuple2;

/** The rows of a Dataset as the fitter wants them: checked once, and cached as blocks of columns on the executors. */
final class SparkRows implements Rows, AutoCloseable {
    static final int STRIPE = 16 * BLOCK;

    /** One machine adds at most this many results, and this many bytes of them unless there are only two. */
    private static final int MOST_ADDED = 16;

    private static final int MOST_BYTES = 64 << 20;
    private final Layout layout;
    private final JavaRDD<byte[]> stripes;
    private final Map<Expression, Distinct> known = new HashMap<>();
    private long @Nullable [] counts;

    /** The complete rows that carry weight, from a run of rows of which some were dropped for missing values. */
    record Stripe(Frame rows, int complete, int dropped) implements Serializable {}

    SparkRows(Dataset<?> data, List<String> columns, Response response) {
        Layout own = Layout.of(data.schema(), columns);
        layout = own;
        stripes = own.select(data, false)
                .javaRDD()
                .<byte[]>mapPartitions(rows -> new Batches<>(rows, STRIPE, (batch, before) -> {
                    Frame all = own.frame(batch, TaskContext.getPartitionId(), before);
                    Frame complete = all.without(all.incomplete());
                    return List.of(Wire.pack(
                            new Stripe(response.informative(complete), complete.size(), all.size() - complete.size())));
                }))
                .persist(StorageLevel.MEMORY_AND_DISK());
    }

    /** Returns the numbers of rows that carry weight, that are complete, and that were dropped. */
    long[] counts() {
        if (counts == null) {
            counts = Wire.run(() -> stripes.map(bytes -> Wire.unpack(bytes, Stripe.class))
                    .map(stripe -> new long[] {stripe.rows.size(), stripe.complete, stripe.dropped})
                    .fold(new long[3], (a, b) -> new long[] {a[0] + b[0], a[1] + b[1], a[2] + b[2]}));
        }
        return counts;
    }

    JavaRDD<Frame> frames() {
        return stripes.map(bytes -> Wire.unpack(bytes, Stripe.class).rows).filter(frame -> frame.size() > 0);
    }

    /** Adds the partitions' results in a tree of fixed shape and order, so that timing and retries change no digit. */
    @Override
    public <S extends Serializable> S aggregate(Pass<S> pass) {
        return Wire.run(() -> {
            int fan = Math.max(2, Math.min(MOST_ADDED, MOST_BYTES / Wire.pack(pass.empty()).length));
            JavaPairRDD<Integer, byte[]> parts = frames().mapPartitionsToPair(frames -> {
                S sum = pass.empty();
                while (frames.hasNext()) {
                    Frame frame = frames.next();
                    for (int row = 0; row < frame.size(); row += BLOCK) {
                        sum = pass.add(sum, frame.slice(row, Math.min(frame.size(), row + BLOCK)));
                    }
                }
                return List.of(new Tuple2<>(TaskContext.getPartitionId(), Wire.pack(sum)))
                        .iterator();
            });
            while (parts.getNumPartitions() > fan) {
                parts = parts.groupBy(part -> part._1() / fan, (parts.getNumPartitions() + fan - 1) / fan)
                        .mapValues(group -> Wire.pack(sum(pass, group)));
            }
            return sum(pass, parts.collect());
        });
    }

    @SuppressWarnings("unchecked") // The bytes are this pass's own results.
    private static <S extends Serializable> S sum(Pass<S> pass, Iterable<Tuple2<Integer, byte[]>> parts)
            throws IOException {
        Map<Integer, byte[]> ordered = new TreeMap<>();
        parts.forEach(part -> ordered.put(part._1(), part._2()));
        S sum = pass.empty();
        for (byte[] bytes : ordered.values()) {
            sum = pass.merge(sum, (S) Wire.unpack(bytes, Serializable.class));
        }
        return sum;
    }

    @Override
    public boolean isText(String column, boolean declared) {
        return layout.isText(column);
    }

    @Override
    public Distinct distinct(Expression expression) {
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
