package org.shapefit.spark;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.glm.internal.data.Frame;
import scala.Tuple2;

/** A distributed sort of primitive columns by the first. Equal keys always meet in one range. */
final class Ranges {
    /** About this many rows are sorted at once, before and after the shuffle. */
    private static final int ROWS = 1 << 19;

    private static final int SAMPLES_PER_RANGE = 64;

    private Ranges() {}

    /** Makes columns from something, on an executor. */
    interface Columns<T> extends Serializable {
        double[][] of(T source);
    }

    /**
     * Returns one item in each partition that has rows, in rising order of range.
     *
     * @param tidy sorts columns by the first, and merges its ties
     */
    static JavaRDD<double[][]> sort(SparkRows rows, Columns<Frame> read, Columns<double[][]> tidy) {
        JavaRDD<double[][]> stripes = rows.frames().map(read::of);
        long count = rows.counts()[0];
        int wanted = (int) Math.max(count / ROWS + 1, Math.min(64, stripes.getNumPartitions()));
        double rate = Math.min(1, (double) SAMPLES_PER_RANGE * wanted / count);
        double[] sample = stripes
                .mapPartitions(own -> {
                    SplittableRandom random = new SplittableRandom(TaskContext.getPartitionId());
                    DoubleStream.Builder keys = DoubleStream.builder();
                    own.forEachRemaining(stripe -> random.ints(
                                    (long) (rate * stripe[0].length + random.nextDouble()), 0, stripe[0].length)
                            .forEach(i -> keys.add(stripe[0][i] + 0.0)));
                    return List.of(keys.build().toArray()).iterator();
                })
                .collect()
                .stream()
                .flatMapToDouble(Arrays::stream)
                .sorted()
                .toArray();
        double[] cuts = IntStream.range(1, sample.length == 0 ? 1 : wanted)
                .mapToDouble(k -> sample[(int) ((long) k * sample.length / wanted)])
                .distinct()
                .toArray();
        return stripes.<Integer, byte[]>mapPartitionsToPair(own -> new Batches<>(
                        own, ROWS / SparkRows.STRIPE, (batch, before) -> cut(tidy.of(joined(batch)), cuts)))
                .partitionBy(new HashPartitioner(cuts.length + 1))
                .values()
                .map(bytes -> Wire.unpack(bytes, double[][].class))
                .mapPartitions(pieces -> new Batches<double[][], double[][]>(
                        pieces,
                        Integer.MAX_VALUE,
                        (batch, before) -> Collections.singletonList(tidy.of(joined(batch)))));
    }

    private static double[][] joined(List<double[][]> pieces) {
        double[][] all = new double[pieces.get(0).length]
                [pieces.stream().mapToInt(piece -> piece[0].length).sum()];
        int at = 0;
        for (double[][] piece : pieces) {
            for (int j = 0; j < all.length; j++) {
                System.arraycopy(piece[j], 0, all[j], at, piece[j].length);
            }
            at += piece[0].length;
        }
        return all;
    }

    private static List<Tuple2<Integer, byte[]>> cut(double[][] sorted, double[] cuts) throws IOException {
        List<Tuple2<Integer, byte[]>> pieces = new ArrayList<>();
        for (int range = 0, end = 0; range <= cuts.length; range++) {
            int from = end;
            while (end < sorted[0].length && (range == cuts.length || sorted[0][end] < cuts[range])) {
                end++;
            }
            int to = end;
            if (to > from) {
                pieces.add(new Tuple2<>(
                        range, Wire.pack(Matrices.of(sorted.length, j -> Arrays.copyOfRange(sorted[j], from, to)))));
            }
        }
        return pieces;
    }
}
