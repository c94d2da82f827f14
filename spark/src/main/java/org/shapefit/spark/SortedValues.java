package org.shapefit.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.shapefit.splines.internal.DistinctValues;

/**
 * A variable's distinct values, left on the executors; the driver asks for a few by rank.
 *
 * @param starts the rank of each range's first value, and then the count
 */
record SortedValues(JavaRDD<double[][]> ranges, long[] starts) implements DistinctValues {
    static SortedValues of(JavaRDD<double[][]> ranges) {
        long[] starts = new long[ranges.getNumPartitions() + 1];
        ranges.map(range -> new int[] {TaskContext.getPartitionId(), range[0].length})
                .collect()
                .forEach(size -> starts[size[0] + 1] = size[1]);
        for (int k = 1; k < starts.length; k++) {
            starts[k] += starts[k - 1];
        }
        return new SortedValues(ranges, starts);
    }

    @Override
    public long count() {
        return starts[starts.length - 1];
    }

    @Override
    public double[] at(long[] ranks) {
        long[] first = starts;
        IntFunction<long[]> local = (IntFunction<long[]> & Serializable) range -> Arrays.stream(ranks)
                .filter(rank -> rank >= first[range] && rank < first[range + 1])
                .map(rank -> rank - first[range])
                .toArray();
        int[] needed = IntStream.range(0, first.length - 1)
                .filter(range -> local.apply(range).length > 0)
                .toArray();
        return Wire.run(() -> Arrays.stream(ranges.map(range -> Arrays.stream(local.apply(TaskContext.getPartitionId()))
                                .mapToDouble(rank -> range[0][(int) rank])
                                .toArray())
                        .collectPartitions(needed))
                .flatMap(List::stream)
                .flatMapToDouble(Arrays::stream)
                .toArray());
    }
}
