package org.shapefit.glm.internal.response;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.TiedPredictions;
import org.shapefit.isotonic.internal.Sample;

/**
 * Who is at risk at each time of an event. Those times are numbered stratum after stratum, and within each from the
 * last back to the first, followed by one spare number. So a row is at risk over a run of numbers, and a risk set is
 * the one before it with a few rows added and a few removed.
 */
public final class RiskSets implements Comparisons {
    /** Efron's method takes a term for each tied event, so counts of more than this would take minutes. */
    private static final double MOST_EVENTS = 1e8;

    /** Times that differ by less than this share are tied, as 40.1 + 0.2 and 40.3 are though rounding parts them. */
    private static final double SAME_TIME = 1e-12;

    final Observations observed;

    /** Each row's first number, at which it has its event if it has one, and the number after its last. */
    final int[] from;

    final int[] to;

    /** Each number's time, or NaN for a spare one. */
    final double[] times;

    /** The weight of the events at each number, and the terms among which it is shared: one under Breslow's method. */
    final double[] eventWeights;

    final double[] terms;

    /** The rows that join at each number, and those that have left by it before their stratum ends. */
    final Compressed joining;

    final Compressed leaving;

    final int[][] strata;

    RiskSets(int[][] strata, double[] starts, double[] stops, Observations observed, boolean efron) {
        this.strata = strata;
        this.observed = observed;
        from = new int[stops.length];
        to = new int[stops.length];
        DoubleStream.Builder all = DoubleStream.builder();
        int first = 0;
        for (int[] members : strata) {
            double[] own = eventTimes(members, stops);
            for (int row : members) {
                from[row] = first + later(own, stops[row]);
                // A row is at risk at its own event, however short its stretch.
                to[row] = Math.max(first + later(own, starts[row]), hasEvent(row) ? from[row] + 1 : 0);
            }
            for (int k = own.length - 1; k >= 0; k--) {
                all.add(own[k]);
            }
            all.add(Double.NaN);
            first += own.length + 1;
        }
        times = all.build().toArray();
        eventWeights = new double[times.length];
        terms = new double[times.length];
        for (int row = 0; row < from.length; row++) {
            if (hasEvent(row)) {
                eventWeights[from[row]] += observed.weights()[row];
                terms[from[row]] = efron ? terms[from[row]] + observed.counts()[row] : 1;
            }
        }
        Checks.require(
                Vectors.sum(terms) <= MOST_EVENTS,
                "Efron's method takes at most " + (long) MOST_EVENTS + " events; use Breslow's ties");
        joining = byNumber(from, this::isAtRisk);
        leaving = byNumber(to, row -> isAtRisk(row) && !isSpare(to[row]));
    }

    /** Returns the times of some rows' events, rising. The least of any that are tied stands for them. */
    private double[] eventTimes(int[] members, double[] stops) {
        double[] own = Arrays.stream(members)
                .filter(this::hasEvent)
                .mapToDouble(row -> stops[row])
                .sorted()
                .toArray();
        int count = 0;
        for (double time : own) {
            if (count == 0 || time > lastTiedWith(own[count - 1])) {
                own[count++] = time;
            }
        }
        return Arrays.copyOf(own, count);
    }

    /** Returns the last time that is tied with one. */
    static double lastTiedWith(double time) {
        return time * (1 + Math.copySign(SAME_TIME, time));
    }

    /** Returns how many of some rising times are later than one. */
    private static int later(double[] rising, double time) {
        return rising.length - 1 - Vectors.floorIndex(rising, lastTiedWith(time));
    }

    /** Lists the rows of positive weight that pass a test, by a number of theirs. */
    private Compressed byNumber(int[] numbers, IntPredicate test) {
        int[] rows = Vectors.which(numbers.length, row -> observed.weights()[row] > 0 && test.test(row));
        int[] start = new int[times.length + 1];
        for (int row : rows) {
            start[numbers[row] + 1]++;
        }
        Arrays.parallelPrefix(start, Integer::sum);
        int[] next = start.clone();
        int[] sorted = new int[rows.length];
        for (int row : rows) {
            sorted[next[numbers[row]]++] = row;
        }
        return new Compressed(numbers.length, start, sorted, new double[0]);
    }

    /** Says whether a row is in any risk set. */
    boolean isAtRisk(int row) {
        return from[row] < to[row] && observed.weights()[row] > 0;
    }

    boolean hasEvent(int row) {
        return observed.y()[row] > 0 && observed.weights()[row] > 0;
    }

    /** Says whether a row has its event among several that Efron's method takes in an unknown order. */
    boolean isTied(int row) {
        return hasEvent(row) && terms[from[row]] > 1;
    }

    boolean isSpare(int number) {
        return Double.isNaN(times[number]);
    }

    @Override
    public Hazards at(double[] eta) {
        return new Hazards(this, eta);
    }

    @Override
    public double[] concordance(double[] eta) {
        int[] ranks = Sample.ranks(TiedPredictions.restoredLogs(eta));
        RankSums atRisk = new RankSums(eta.length);
        BitSet present = new BitSet();
        double[] weights = observed.weights();
        double[] pairs = new double[2];
        int stratum = 0;
        for (int k = 0; k < times.length; k++) {
            for (int row : isSpare(k) ? strata[stratum++] : rows(leaving, k)) {
                atRisk.add(ranks[row], present.get(row) ? -weights[row] : 0);
                present.clear(row);
            }
            int[] joined = rows(joining, k);
            for (int row : joined) {
                atRisk.add(ranks[row], hasEvent(row) ? 0 : weights[row]);
            }
            for (int row : joined) {
                if (hasEvent(row)) {
                    pairs[0] += weights[row] * (atRisk.below(ranks[row]) + atRisk.below(ranks[row] + 1)) / 2;
                    pairs[1] += weights[row] * atRisk.below(eta.length);
                }
            }
            for (int row : joined) {
                atRisk.add(ranks[row], hasEvent(row) ? weights[row] : 0);
                present.set(row);
            }
        }
        return pairs;
    }

    private static int[] rows(Compressed lists, int number) {
        return Arrays.copyOfRange(lists.index(), lists.start()[number], lists.start()[number + 1]);
    }

    /** The weight at each rank, in a tree of partial sums (Fenwick, 1994). */
    private static final class RankSums {
        private final double[] tree;

        RankSums(int ranks) {
            tree = new double[ranks + 1];
        }

        void add(int rank, double weight) {
            for (int at = rank + 1; at < tree.length && weight != 0; at += at & -at) {
                tree[at] += weight;
            }
        }

        double below(int rank) {
            double sum = 0;
            for (int at = rank; at > 0; at -= at & -at) {
                sum += tree[at];
            }
            return sum;
        }
    }

    @Override
    public int[] order() {
        return byNumber(from, row -> true).index();
    }

    @Override
    public int strata() {
        return strata.length;
    }

    @Override
    public int[] idleStrata() {
        return Arrays.stream(strata)
                .filter(members -> {
                    int[] atRisk = Arrays.stream(members).filter(this::isAtRisk).toArray();
                    // Nothing is compared if each row is at risk only at its own event, and is alone there.
                    return Arrays.stream(atRisk)
                            .allMatch(
                                    row -> hasEvent(row) && to[row] == from[row] + 1 && joining.length(from[row]) == 1);
                })
                .mapToInt(members -> members[0])
                .toArray();
    }
}
