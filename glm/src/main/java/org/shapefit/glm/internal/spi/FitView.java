package org.shapefit.glm.internal.spi;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Moments;

/** What other modules may know of a finished fit. Rows of constraints are on its basis coefficients. */
public interface FitView {
    /** Returns the model. */
    ModelView model();

    /** Returns the estimate, from which others can be fitted. */
    Refit best();

    /** Returns the formula with the user's constraints, as text. */
    String description();

    /** Returns the count, weighted mean and range of the responses. */
    Moments moments();

    /** Returns the total effective degrees of freedom. */
    double edf();

    /** Returns the dispersion; NaN if no degrees of freedom are left for it. */
    double dispersion();

    /** Returns the log-likelihood; NaN if there is none. */
    double logLikelihood();

    /** Returns sentences on anything that limits trust in the fit. */
    List<String> warnings();

    /** Returns the fit as text for people, without the warnings. */
    String summary(long rows, long dropped);

    /** Returns the summary's tables, each with a heading row, by their titles. */
    Map<String, List<List<String>>> tables();

    /** Returns the named coefficients' standard errors. */
    Map<String, Double> standardErrors();

    /** Returns the number of independent units: the clusters, or else the rows. */
    long units();

    /** Says whether its rows are in memory. Otherwise only what passes can find is known of them. */
    boolean isLocal();

    /** Returns the rows of a local fit: those that are complete and have a positive weight. */
    Frame rows();

    /** Returns their responses; with trials, the proportions. */
    double[] responses();

    /** Returns their weights, times any trials. */
    double[] weights();

    /** Returns the signed square roots of the deviances of some complete rows. */
    double[] devianceResiduals(Frame rows);

    /** Returns the response's name. */
    String responseLabel();

    /** Says whether the response was divided by its trials. */
    boolean hasTrials();

    /** Returns the factor of the errors' covariance, if they were given one. */
    @Nullable
    Whitener errorCovariance();

    /**
     * Says whether the covariance of its rows has estimated parameters beside the dispersion: those of random effects,
     * or ρ.
     */
    boolean hasVariances();

    /** Returns the product with the inverse covariance of its working responses, unless they are independent. */
    Optional<UnaryOperator<double[]>> precision(WorkingRows rows);

    /** Returns what its errors allow for. */
    Robustness robustness();

    /**
     * Returns the law of the estimate without its inequalities, or refuses if no degrees of freedom are left for one.
     */
    SamplingLaw sampling();

    /** Returns the constraints of the terms, and then the user's. */
    List<Restriction> restrictions();

    /** Returns the constraints that give one term its shape. */
    List<Restriction> shapeOf(int term);

    /** Returns all constraints but those. */
    List<Restriction> restrictionsBeside(int term);

    /** Returns the equalities that say a term has no effect. */
    List<Restriction> noEffect(int term);

    /** Returns the linear predictor of one complete row, as a row on the basis coefficients and a constant. */
    Linear predictorAt(Frame row);

    /**
     * Returns the same for a row with a named column and perhaps others, and the remaining terms at their averages;
     * nothing if a transform cannot take it.
     */
    Optional<Linear> averagePredictorAt(Frame row, String column);

    /** Returns the values of an unsmoothed term, or the levels of an ordered one, in order; empty for any other. */
    List<String> steps(int term);

    /** Says whether a term's shape is a direction alone, on its whole range. */
    boolean isMonotone(int term);

    /** Returns the effective degrees of freedom, with any dispersion, size or ρ: what AIC counts. */
    double parameters();

    /** Returns the terms that a roughness penalty acts on. */
    int[] penalisedTerms();

    /** Returns the fit in which some terms are unpenalised splines of given sizes, and lists what they became. */
    FitView unpenalised(Map<Integer, Size> sizes, List<String> replacements);

    /** Returns the names of the coefficients that mean something on their own, which a spline's do not. */
    List<String> parametricCoefficients();

    /** Returns the fit in which those of some terms that are unsmoothed are smoothed. */
    FitView smoothed(Set<Integer> terms);

    /** Returns one term's effective degrees of freedom. */
    double degrees(int term);

    /**
     * Returns a term as the curves that make it up; empty unless it is in one number and has a shape, and the fit is
     * local.
     */
    List<ShapedCurve> shapedCurves(int term);

    /** Returns its rows near the estimate. Those of a loss share the mean curvature, in proportion to their weights. */
    WorkingRows workingRows();

    /** Returns the constraints that the user added to the terms' own. */
    List<Restriction> userRestrictions();

    /** Says whether some constraints involve a term's coefficients. */
    boolean involves(List<Restriction> restrictions, int term);

    /** Says whether a term is a large unsmoothed one that the data determine only through its shape. */
    boolean needsShape(int term);

    /** Says whether leaving a term out is the same as holding its coefficients at zero. */
    boolean canDrop(int term);

    /** Returns the fit without a term. */
    FitView without(int term);

    /** The function row'β + constant. */
    record Linear(SparseRow row, double constant) {}
}
