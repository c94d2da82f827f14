package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.util.HashSet;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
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
            sum = add(sum, rows.block(row, Math.min(to, row + Rows.BLOCK)));
        }
        return sum;
    }

    /** As {@link #empty}, in a form that can be sent to the rows. */
    interface Empty<S> extends Supplier<S>, Serializable {}

    /** As {@link #add} or {@link #merge}. */
    interface Addition<S, T> extends BiFunction<S, T, S>, Serializable {}

    /** Adds a block to a result in place. */
    interface Adder<S> extends BiConsumer<S, Frame>, Serializable {}

    /** Any function of a block. */
    interface OfBlock<T> extends Function<Frame, T>, Serializable {}

    /** The pass that is made of three functions. */
    record Of<S extends Serializable>(Empty<S> start, Addition<S, Frame> adder, Addition<S, S> merger)
            implements Pass<S> {
        @Override
        public S empty() {
            return start.get();
        }

        @Override
        public S add(S result, Frame block) {
            return adder.apply(result, block);
        }

        @Override
        public S merge(S first, S second) {
            return merger.apply(first, second);
        }
    }

    /** Returns the pass that adds each block to its result in place. */
    static <S extends Serializable> Pass<S> inPlace(Empty<S> empty, Adder<S> adder, Addition<S, S> merger) {
        return new Of<>(
                empty,
                (result, block) -> {
                    adder.accept(result, block);
                    return result;
                },
                merger);
    }

    /** Returns the pass that adds up a number for each block. */
    static Pass<Double> sum(OfBlock<Double> number) {
        return new Of<>(() -> 0.0, (sum, block) -> sum + number.apply(block), Double::sum);
    }

    /** Returns the pass that adds up a vector of this length. */
    static Pass<double[]> sums(int length, Adder<double[]> adder) {
        return inPlace(() -> new double[length], adder, (first, second) -> Vectors.step(first, 1, second));
    }

    /** Returns the pass that collects the different values, given the error for more of them than a limit. */
    @SuppressWarnings("NonApiType") // A result must be Serializable, which Set is not.
    static <T> Pass<HashSet<T>> union(OfBlock<Stream<T>> values, int limit, String tooMany) {
        Addition<HashSet<T>, Stream<T>> join = (seen, more) -> {
            more.forEach(seen::add);
            Checks.require(seen.size() <= limit, tooMany);
            return seen;
        };
        return new Of<>(
                HashSet::new,
                (seen, block) -> join.apply(seen, values.apply(block)),
                (first, second) -> join.apply(first, second.stream()));
    }
}
