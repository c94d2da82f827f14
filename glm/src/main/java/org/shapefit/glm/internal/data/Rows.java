package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.util.Arrays;
import org.shapefit.core.internal.linalg.Vectors;

/** The complete rows of positive weight that a model is fitted to, wherever they are kept. */
public interface Rows {
    /** The rows in a block: few enough that its columns and basis values stay in cache. */
    int BLOCK = 1024;

    /** Runs a pass over all rows. */
    <S extends Serializable> S aggregate(Pass<S> pass);

    /**
     * Says whether a column holds text. Unless it was declared a factor, one that may be damaged numbers is refused.
     */
    boolean isText(String column, boolean declared);

    /** Returns the distinct values of an expression. */
    Distinct distinct(Expression expression);

    /** The distinct values of a variable, in rising order. */
    interface Distinct {
        /** Returns how many there are. */
        long count();

        /** Returns the values at these zero-based ranks, which do not fall. */
        double[] at(long[] ranks);

        /** Returns this many quantiles, at least two, evenly spaced from the least value to the greatest. */
        default double[] quantiles(int number) {
            long last = count() - 1;
            long[] below = new long[number];
            Arrays.setAll(below, k -> last * k / (number - 1));
            double[] low = at(below);
            double[] high = at(
                    Arrays.stream(below).map(rank -> Math.min(last, rank + 1)).toArray());
            return Vectors.of(number, k -> low[k] + (high[k] - low[k]) * (last * k % (number - 1)) / (number - 1));
        }

        /** Returns them all; the caller has seen that they are few. */
        default double[] all() {
            return count() == 1 ? at(new long[1]) : quantiles((int) count());
        }
    }
}
