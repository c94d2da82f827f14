package org.shapefit.glm.internal.spi;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;

/** A model's linear predictor, or one of its terms, as a function of a row: (x − centre)'β plus any offset. */
public interface Effect {
    /** Returns a term's label. */
    String label();

    /** Returns what a term's constraints claim, or that it has no effect. */
    Claim claim();

    /** Says whether a term gives each distinct value of a number its own effect. */
    boolean isUnsmoothed();

    /** Returns the values of a column at which its unsmoothed curves have their corners, in no order. */
    double[] corners(String column);

    /** Says whether a term only marks the rows that miss a predictor. */
    boolean marksGaps();

    /** Says whether it is a random effect, or has one among its terms. */
    boolean isRandom();

    /** Returns, for each row of a complete block, the variance of the random effects of its unseen groups. */
    double[] unseenVariances(Frame block);

    /** Says whether it reads the groups of its random effects, and does not take every row as of a typical one. */
    boolean readsGroups();

    /** Returns a random term's effects, by their short names in results; none for any other term. */
    List<String> effectKeys();

    /** Returns the table columns that it reads. */
    List<String> columns();

    /** Returns those columns of a table. */
    Frame select(Frame frame);

    /** Returns its own coefficients. */
    double[] beta();

    /** Returns its columns' means over the fitted rows if it is a centred term, and otherwise zeros. */
    double[] centre();

    /** Returns where its columns begin among the model's. */
    int first();

    /** Returns x for each row of a complete block. */
    SparseRow[] rows(Frame block);

    /** Returns the part of x that belongs to the law's own coefficients, such as thresholds, which may depend on η. */
    SparseRow ownPart(double eta);

    /** Returns how many curves, surfaces or sets of levels make it up: one for each level after {@code by}. */
    int parts();

    /** Returns the column that follows {@code by} in one of its terms, if that is a plain column. */
    Optional<String> by();

    /** Returns the points along each of its terms that is monotone in one variable. */
    List<MonotoneGrid> monotoneGrids();

    /**
     * Returns, for each row of a complete block, what x would gain if curves held constant beyond the data went on at
     * their last slope.
     */
    SparseRow[] continuations(Frame block);

    /** Returns how many rows lie beyond the range of the data for some curve or surface. */
    long beyondData(Frame frame);

    /** Says where each of its curves jumps, as in "increasing(x) near 3", given the jumps of the whole model. */
    List<String> jumps(List<Departures.Jump> all);

    /** Returns its value in each row; NaN where a value is missing. */
    double[] values(Frame frame);

    /** Applies a function to the complete rows block by block, on all cores, and returns NaN for the others. */
    double[] map(Frame frame, Function<Frame, double[]> function);

    /** Returns the levels of a column as text, coded for some complete rows, if it reads the column as a factor. */
    Optional<Column.Labels> levels(String column, Frame rows);

    /** Says whether it has a factor whose levels are in other units than a column's, as those of cut(log(x), 3) are. */
    boolean hasLevelsOfTransform(String column);
}
