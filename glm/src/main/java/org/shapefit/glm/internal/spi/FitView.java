package org.shapefit.glm.internal.spi;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.data.Frame;

/** What other modules may know of a finished fit. Rows of constraints are on its basis coefficients. */
public interface FitView {
    /** Returns the model. */
    ModelView model();

    /** Returns the estimate, from which others can be fitted. */
    Refit best();

    /** Returns one term, by its position in the model. */
    TermView term(int index);

    /** Returns what needs its rows in memory; nothing if they are elsewhere. */
    Optional<LocalFit> local();

    /** Returns its figures as people read them. */
    Summary summary();

    /** Returns the number of observations. */
    long count();

    /** Returns the number of events, as {@link Distribution#events} counts them. */
    double events();

    /** Returns the total effective degrees of freedom. */
    double edf();

    /**
     * Returns those of the fixed terms, with any dispersion, size, ρ and parameters of the groups' covariances: what
     * AIC counts.
     */
    double parameters();

    /** Returns the dispersion; NaN if no degrees of freedom are left for it. */
    double dispersion();

    /** Returns sentences on anything that limits trust in the fit. */
    List<String> warnings();

    /** Returns those, and what else a p-value or an interval must be read with. */
    List<String> doubts();

    /** Says whether the covariance of its rows has estimated parameters beside the dispersion. */
    boolean hasVariances();

    /** Refuses a fit whose estimates are biased on purpose, and so bear no test or interval. */
    void checkInference();

    /** Returns what its errors allow for. */
    Robustness robustness();

    /** Returns the law of the estimate without its inequalities, or refuses if it has no degrees of freedom. */
    SamplingLaw sampling();

    /** Returns the shapes of some terms, by their positions, and then the user's constraints. */
    List<Restriction> restrictions(IntPredicate shapes);

    /**
     * Returns the linear predictor of a complete row that has a named column and perhaps others, with the remaining
     * terms at their averages; nothing if a transform cannot take it.
     *
     * @param asPredicted whether an unsmoothed curve is joined to an infinite value on the scale of the mean, as in
     *     predictions. That holds for this estimate alone, so a profile joins it on the scale of the link
     */
    Optional<Linear> predictorAt(Frame row, String column, boolean asPredicted);

    /** Returns the fit whose estimated λ are so small that its bias matters little beside its errors. */
    FitView undersmoothed();

    /** Returns the fit in which some terms are unpenalised splines of given sizes. */
    FitView unpenalised(Map<Integer, Size> sizes);

    /**
     * Returns the fit in which each combination of some columns' values has its own mean. It lacks the fixed terms in
     * the first column, and the other terms keep their λ and their constraints.
     */
    FitView withGroupMeans(List<String> columns);

    /** Returns the fit without any inequality, with λ as it is. */
    FitView freed();

    /** Returns the fit in which those of some terms that are unsmoothed are smoothed. */
    FitView smoothed(IntPredicate terms);

    /** The function row'β + constant. */
    record Linear(SparseRow row, double constant) {
        /** Returns its value. */
        public double at(double[] beta) {
            return row.dot(beta) + constant;
        }
    }
}
