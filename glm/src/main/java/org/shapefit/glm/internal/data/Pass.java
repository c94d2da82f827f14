package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.util.HashSet;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;

/** A walk over the rows that yields a small result, such that the results of separate parts can be added. */
public interface Pass<S extends Serializable> extends Serializable {
    /** Returns the result for no rows. */
    S empty();

    /** Returns the result with a block of rows added; the argument may be changed and returned. */
    S add(S result, Frame block);

    /** Returns the sum of two results; the first may be changed and returned. */
    S merge(S first, S second);

    /** Returns the result with a range of rows added, a block at a time. */
    default S over(Frame rows, int from, int to, S result) {
        S sum = result;
        for (int row = from; row < to; row += Rows.BLOCK) {
            sum = add(sum, rows.slice(row, Math.min(to, row + Rows.BLOCK)));
        }
        return sum;
    }

    /** A pass that adds up a number for each block. */
    @FunctionalInterface
    interface Sum extends Pass<Double> {
        /** Returns one block's number. */
        double of(Frame block);

        @Override
        default Double empty() {
            return 0.0;
        }

        @Override
        default Double add(Double result, Frame block) {
            return result + of(block);
        }

        @Override
        default Double merge(Double first, Double second) {
            return first + second;
        }
    }

    /** The pass that adds up a vector of this length. */
    record Sums(int length, Adder adder) implements Pass<double[]> {
        /** Adds one block to the sums. */
        @FunctionalInterface
        public interface Adder extends Serializable {
            /** Changes the sums in place. */
            void add(double[] sums, Frame block);
        }

        @Override
        public double[] empty() {
            return new double[length];
        }

        @Override
        public double[] add(double[] sums, Frame block) {
            adder.add(sums, block);
            return sums;
        }

        @Override
        public double[] merge(double[] first, double[] second) {
            return Vectors.step(first, 1, second);
        }
    }

    /**
     * The pass that collects some different values.
     *
     * @param tooMany the error for more of them than the limit
     */
    record Union<T extends Serializable>(Source<T> source, int limit, String tooMany) implements Pass<HashSet<T>> {
        /** Gives the values of a block. */
        @FunctionalInterface
        public interface Source<T> extends Serializable {
            /** Returns them, in any order and perhaps repeated. */
            Stream<T> of(Frame block);
        }

        @Override
        public HashSet<T> empty() {
            return new HashSet<>();
        }

        @Override
        public HashSet<T> add(HashSet<T> seen, Frame block) {
            source.of(block).forEach(seen::add);
            return checked(seen);
        }

        @Override
        public HashSet<T> merge(HashSet<T> first, HashSet<T> second) {
            first.addAll(second);
            return checked(first);
        }

        private HashSet<T> checked(HashSet<T> seen) {
            Checks.require(seen.size() <= limit, tooMany);
            return seen;
        }
    }
}
