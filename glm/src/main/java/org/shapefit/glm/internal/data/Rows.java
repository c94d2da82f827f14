package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.shapefit.splines.internal.DistinctValues;

/** The complete rows of positive weight that a model is fitted to, wherever they are kept. */
public interface Rows {
    /** The rows in a block: few enough that its columns and basis values stay in cache. */
    int BLOCK = 1024;

    /** Runs a pass over all rows. */
    <S extends Serializable> S aggregate(Pass<S> pass);

    /**
     * Runs a pass in which rows that share a value of the model's column of clusters come one after another, and are
     * never parted by a merge.
     */
    <S extends Serializable> S aggregateByCluster(String column, Pass<S> pass);

    /** Says whether a column holds text. One that may be damaged numbers is refused unless declared a factor. */
    boolean isText(String column, boolean declared);

    /** Says whether a column holds dates. */
    boolean isDate(String column);

    /** Returns what a column's file said of it. */
    default Origin origin(String column) {
        return Origin.PROGRAM;
    }

    /** Returns what was doubtful in reading the rows, if that is found only as they are fitted. */
    default List<String> warnings() {
        return List.of();
    }

    /** Returns all the rows in memory, or refuses some feature that needs them there. */
    default Frame inMemory(String feature) {
        throw new IllegalArgumentException(feature + " need all the rows in memory");
    }

    /** Returns the distinct values of an expression. */
    DistinctValues distinct(Expression expression);

    /** Returns the distinct values of any number, rising, given the error for more of them than a limit. */
    default double[] union(Pass.OfBlock<double[]> number, int limit, String tooMany) {
        Pass.OfBlock<Stream<Double>> values =
                block -> Arrays.stream(number.apply(block)).mapToObj(x -> x + 0.0);
        return aggregate(Pass.union(values, limit, tooMany)).stream()
                .mapToDouble(x -> x)
                .sorted()
                .toArray();
    }

    /** Returns the rows sorted by an expression with these distinct values, or as they are if that is costly. */
    default Rows orderedBy(Expression expression, double[] values) {
        return this;
    }

    /** Returns the rows from which a variable takes its levels, which for a fold may be those of the whole table. */
    default Rows forLevels(Expression variable) {
        return this;
    }

    /** Checks complete rows before they are fitted. */
    @FunctionalInterface
    interface Filter extends Serializable {
        /** Refuses an impossible value, and returns the rows that carry weight. */
        Frame informative(Frame complete);

        /** Returns the rows that are dropped for missing values. */
        default BitSet incomplete(Frame rows) {
            return rows.incomplete();
        }
    }
}
