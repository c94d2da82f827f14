package org.shapefit.glm.internal.response;

import java.util.function.Function;
import java.util.function.IntFunction;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.basis.RowEntries;
import org.shapefit.glm.internal.spi.WorkingRows;

/**
 * Rows that are compared only with others in their set, a risk set or a matched one, so that whatever a set's rows
 * share drops out of the likelihood.
 */
public interface Comparisons {
    /** Returns the likelihood at the rows' linear predictors. */
    Shares at(double[] eta);

    /**
     * Returns the weight of the pairs in which the row with the event has the higher η, with ties as half, and that of
     * all pairs of an event and a row of its set that has none then. Their ratio is Harrell's concordance.
     */
    double[] concordance(double[] eta);

    /** Returns the rows in the order that a pass meets them, so that it need not jump about in memory. */
    int[] order();

    /** Returns the first row of each stratum that carries no information. */
    int[] idleStrata();

    /** Returns the number of strata. */
    int strata();

    /**
     * How the events are shared among the rows. Given its baseline, a row has the score of an independent count or
     * trial. It has that row's weight too, but the information is less than the weights give, since the baseline moves
     * with η.
     */
    interface Shares {
        /** Returns what each row's set adds to its η. */
        double[] baseline();

        /** Returns each row's part of minus the log-likelihood. */
        double[] losses();

        /** Returns what the baselines take from the weights' matrix, times a vector on the rows. */
        double[] absorbed(double[] values);

        /** Returns what they take from X'WX, for a design with this many columns. */
        double[][] absorbed(RowEntries design, int size);

        /**
         * Returns, as a function of any rows' positions, their whole contributions to the score in a design with this
         * many columns: what a sandwich needs.
         */
        Function<int[], WorkingRows> contributions(IntFunction<SparseRow> design, int size);
    }
}
