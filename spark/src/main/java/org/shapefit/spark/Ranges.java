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
import org.shapefit.core.internal.linalg.IntervalFinder;
import org.shapefit.glm.internal.data.Frame;
import scala.Tuple2;

/** A distributed sort of primitive columns by the first. Equal keys always meet in one range. */
final class Ranges {
    /** About this many rows are handled at once, before and after the shuffle. */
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
        // Ties all go to one range, so if they are common they are merged before the shuffle too.
        boolean tied = Arrays.stream(sample).distinct().count() < sample.length;
        return stripes.<Integer, byte[]>mapPartitionsToPair(own -> new Batches<>(
                        own,
                        ROWS / SparkRows.STRIPE,
                        (batch, before) -> cut(tied ? tidy.of(joined(batch)) : joined(batch), cuts)))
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

    private static List<Tuple2<Integer, byte[]>> cut(double[][] columns, double[] cuts) throws IOException {
        int[] ranges = new int[columns[0].length];
        if (cuts.length > 0) {
            IntervalFinder finder = new IntervalFinder(cuts, ranges.length);
            Arrays.setAll(ranges, row -> finder.floorIndex(columns[0][row]) + 1);
        }
        int[] sizes = new int[cuts.length + 1];
        for (int range : ranges) {
            sizes[range]++;
        }
        double[][][] parts = Arrays.stream(sizes)
                .mapToObj(size -> new double[columns.length][size])
                .toArray(double[][][]::new);
        int[] filled = new int[sizes.length];
        for (int row = 0; row < ranges.length; row++) {
            int at = filled[ranges[row]]++;
            for (int j = 0; j < columns.length; j++) {
                parts[ranges[row]][j][at] = columns[j][row];
            }
        }
        List<Tuple2<Integer, byte[]>> pieces = new ArrayList<>();
        for (int range = 0; range < sizes.length; range++) {
            if (sizes[range] > 0) {
                pieces.add(new Tuple2<>(range, Wire.pack(parts[range])));
            }
        }
        return pieces;
    }
}
