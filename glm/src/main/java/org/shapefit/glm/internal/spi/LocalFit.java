package org.shapefit.glm.internal.spi;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.glm.internal.data.Frame;

/** What is known of a fit whose rows are in memory. */
public interface LocalFit {
    /** Returns the rows that are complete and have a positive weight. */
    FittedData data();

    /** Returns the response's name. */
    String responseLabel();

    /** Says whether the response was divided by its trials. */
    boolean hasTrials();

    /** Returns the signed square root of the deviance of one observation in each row. */
    double[] devianceResiduals();

    /** Returns the factor of the errors' covariance, unless they are independent. */
    Optional<Whitener> errorCovariance();

    /** Returns the rows near the estimate. Those of a loss share the mean curvature, in proportion to their weights. */
    WorkingRows workingRows();

    /** Returns the product with the inverse covariance of those rows' responses, unless they are independent. */
    Optional<UnaryOperator<double[]>> precision(WorkingRows rows);

    /** Returns those rows, in a design with this many columns, with all that each contributes to the score. */
    WorkingRows contributions(WorkingRows rows, int size);

    /**
     * Returns the standard error of the log cumulative hazard at a time in each of some rows, or refuses unless the
     * family is Cox's.
     */
    double[] survivalErrors(Frame rows, double time);
}
