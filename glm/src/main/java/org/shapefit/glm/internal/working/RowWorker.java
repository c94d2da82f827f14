package org.shapefit.glm.internal.working;

import java.io.Serializable;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.spi.WorkingRows;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * Gives the working rows of any block at one estimate.
 *
 * @param typical the information in a typical row
 */
public record RowWorker(Predictor predictor, Outcome outcome, Law law, double[] beta, double typical)
        implements Serializable {
    /** Returns a block's rows, with their expected information. */
    public WorkingRows apply(Frame block) {
        SparseDesign design = predictor.design(block);
        Working working =
                Working.expected(law, outcome.read(block), design.addProduct(beta, predictor.offset(block)), typical);
        return OwnCoefficients.rows(predictor, working, design);
    }
}
