package org.shapefit.splines.internal;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.shapefit.core.internal.linalg.Vectors;

/** The distinct values of a variable, in rising order. They may be too many to hold, so they are read by rank. */
public interface DistinctValues {
    /** Returns how many there are. */
    long count();

    /** Returns the values at these zero-based ranks, which do not fall. */
    double[] at(long[] ranks);

    /** Wraps strictly rising values. */
    static DistinctValues of(double[] sorted) {
        return new DistinctValues() {
            @Override
            public long count() {
                return sorted.length;
            }

            @Override
            public double[] at(long[] ranks) {
                return Vectors.of(ranks.length, k -> sorted[(int) ranks[k]]);
            }
        };
    }

    /** Returns this many quantiles, at least two, evenly spaced from the least value to the greatest. */
    default double[] quantiles(int number) {
        long last = count() - 1;
        long[] below = new long[number];
        Arrays.setAll(below, k -> last * k / (number - 1));
        double[] low = at(below);
        double[] high =
                at(Arrays.stream(below).map(rank -> Math.min(last, rank + 1)).toArray());
        return Vectors.of(number, k -> low[k] + (high[k] - low[k]) * (last * k % (number - 1)) / (number - 1));
    }

    /** Returns them all; the caller has seen that they are few. */
    default double[] all() {
        return at(LongStream.range(0, count()).toArray());
    }

    /** Returns these values with those of some points that lie beyond them. */
    default DistinctValues extendedTo(double[] points) {
        if (points.length == 0) {
            return this;
        }
        DistinctValues inner = this;
        double[] ends = at(new long[] {0, count() - 1});
        double[] below = Arrays.stream(points)
                .filter(x -> x < ends[0])
                .map(x -> x + 0.0)
                .distinct()
                .sorted()
                .toArray();
        double[] above = Arrays.stream(points)
                .filter(x -> x > ends[1])
                .map(x -> x + 0.0)
                .distinct()
                .sorted()
                .toArray();
        return new DistinctValues() {
            @Override
            public long count() {
                return below.length + inner.count() + above.length;
            }

            @Override
            public double[] at(long[] ranks) {
                long[] own =
                        Arrays.stream(ranks).map(rank -> rank - below.length).toArray();
                double[] values = inner.at(Arrays.stream(own)
                        .map(rank -> Math.max(0, Math.min(inner.count() - 1, rank)))
                        .toArray());
                return Vectors.of(
                        own.length,
                        k -> own[k] < 0
                                ? below[(int) ranks[k]]
                                : own[k] >= inner.count() ? above[(int) (own[k] - inner.count())] : values[k]);
            }
        };
    }
}
