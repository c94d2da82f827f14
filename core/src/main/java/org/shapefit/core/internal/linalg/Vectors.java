package org.shapefit.core.internal.linalg;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Operations on vectors. */
public final class Vectors {
    /** The gap between 1 and the next double. */
    public static final double EPSILON = 0x1p-52;

    /** Below this length, adding up the lanes of a register costs more than they save. */
    static final int SHORT = 32;

    private Vectors() {}

    /** Returns the vector with the given entries. */
    public static double[] of(int length, IntToDoubleFunction entry) {
        double[] values = new double[length];
        for (int i = 0; i < length; i++) {
            values[i] = entry.applyAsDouble(i);
        }
        return values;
    }

    /** Returns a constant vector. */
    public static double[] filled(int length, double value) {
        double[] values = new double[length];
        Arrays.fill(values, value);
        return values;
    }

    /** Returns the vector with a single 1. */
    public static double[] unit(int length, int index) {
        double[] values = new double[length];
        values[index] = 1;
        return values;
    }

    /** Returns the entries at the given indices. */
    public static double[] select(double[] values, int[] indices) {
        double[] chosen = new double[indices.length];
        for (int i = 0; i < chosen.length; i++) {
            chosen[i] = values[indices[i]];
        }
        return chosen;
    }

    /** Returns one vector followed by another. */
    public static double[] concat(double[] first, double[] second) {
        double[] joined = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, joined, first.length, second.length);
        return joined;
    }

    /** Returns a'b. */
    public static double dot(double[] a, double[] b) {
        return dot(a, b, 0, a.length);
    }

    /** Returns a'b over a range. */
    public static double dot(double[] a, double[] b, int from, int to) {
        return to - from < SHORT ? KernelChoice.PLAIN.dot(a, b, from, to) : KernelChoice.LIGHT.dot(a, b, from, to);
    }

    /** Turns two vectors in their plane. */
    public static void rotate(double[] a, double[] b, double cosine, double sine) {
        KernelChoice.LIGHT.rotate(a, b, cosine, sine, 0);
    }

    /** Adds factor × source to the target. */
    public static void addScaled(double[] target, double factor, double[] source) {
        addScaled(target, factor, source, 0, target.length);
    }

    /** Adds factor × source to the target over a range. */
    public static void addScaled(double[] target, double factor, double[] source, int from, int to) {
        if (factor != 0 && to - from < SHORT) {
            KernelChoice.PLAIN.addScaled(target, factor, source, from, to);
        } else if (factor != 0) {
            KernelChoice.LIGHT.addScaled(target, factor, source, from, to);
        }
    }

    /** Returns start + factor × direction. */
    public static double[] step(double[] start, double factor, double[] direction) {
        double[] end = start.clone();
        addScaled(end, factor, direction);
        return end;
    }

    /** Returns a − b. */
    public static double[] minus(double[] a, double[] b) {
        return step(a, -1, b);
    }

    /** Returns factor × values. */
    public static double[] scaled(double factor, double[] values) {
        double[] result = new double[values.length];
        addScaled(result, factor, values);
        return result;
    }

    /** Returns the entrywise product. */
    public static double[] product(double[] a, double[] b) {
        double[] result = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            result[i] = a[i] * b[i];
        }
        return result;
    }

    /** Returns the sum of the entries. */
    public static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    /** Returns the largest absolute value, NaN if any is NaN, and 0 for an empty vector. */
    public static double largest(double[] values) {
        double largest = 0;
        for (double value : values) {
            // Math.max would make each entry wait for the last.
            if (!(Math.abs(value) <= largest)) {
                if (Double.isNaN(value)) {
                    return value;
                }
                largest = Math.abs(value);
            }
        }
        return largest;
    }

    /** Returns the Euclidean norm, without overflow or underflow. */
    public static double norm(double[] values) {
        double plain = dot(values, values);
        if (plain > 1e-250 && plain < 1e250) {
            return Math.sqrt(plain);
        }
        double unit = powerOfTwo(largest(values));
        double[] scaled = scaled(1 / unit, values);
        return unit * Math.sqrt(dot(scaled, scaled));
    }

    /** Returns a power of two near a size, or 1 for zero. Dividing by it changes the units and rounds nothing. */
    public static double powerOfTwo(double size) {
        return size == 0 ? 1 : Math.scalb(1.0, Math.max(-1022, Math.min(1022, Math.getExponent(size))));
    }

    /** Returns the last index whose entry is at most x, or −1, in a rising array. */
    public static int floorIndex(double[] sorted, double x) {
        int base = 0;
        for (int length = sorted.length; length > 1; length -= length >>> 1) {
            int middle = base + (length >>> 1);
            base = sorted[middle] <= x ? middle : base;
        }
        return sorted.length > 0 && sorted[base] <= x ? base : -1;
    }

    /** Returns the entries in reverse order. */
    public static double[] reversed(double[] values) {
        return of(values.length, i -> values[values.length - 1 - i]);
    }

    /** Returns the indices below a length that pass a test, as R's {@code which} does. */
    public static int[] which(int length, IntPredicate test) {
        return IntStream.range(0, length).filter(test).toArray();
    }

    /** Returns the same as a set. */
    public static BitSet where(int length, IntPredicate test) {
        BitSet indices = new BitSet();
        IntStream.range(0, length).filter(test).forEach(indices::set);
        return indices;
    }

    /** Returns each index as many times as its count. */
    public static int[] repeated(double[] counts) {
        return IntStream.range(0, counts.length)
                .flatMap(i -> IntStream.generate(() -> i).limit((long) counts[i]))
                .toArray();
    }

    /** Returns a function of each value. */
    public static double[] map(double[] values, DoubleUnaryOperator function) {
        return of(values.length, i -> function.applyAsDouble(values[i]));
    }

    /** Returns the first index of the least value. */
    public static int whichMin(double[] values) {
        int least = 0;
        for (int i = 1; i < values.length; i++) {
            least = Double.compare(values[i], values[least]) < 0 ? i : least;
        }
        return least;
    }
}
