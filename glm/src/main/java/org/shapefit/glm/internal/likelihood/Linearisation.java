package org.shapefit.glm.internal.likelihood;

import java.io.Serializable;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.spi.WorkingRows;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * The model at some coefficients, to be applied to any block of rows. It holds no rows, so it can be sent to them.
 *
 * @param typical the null model's information in a row of unit weight
 */
public record Linearisation(Designs designs, Outcome outcome, Law law, double[] beta, double typical)
        implements Serializable {
    /** One block's design, responses and linear predictors. */
    public record Fitted(SparseDesign design, Observations observed, double[] eta) {}

    /** Returns the bases and offsets. */
    public Predictor predictor() {
        return designs.predictor();
    }

    /** Returns a block as it is fitted. */
    public Fitted at(Frame block) {
        SparseDesign design = designs.of(block);
        return new Fitted(
                design, outcome.read(block), design.addProduct(beta, predictor().offset(block)));
    }

    /** Returns its scores and expected information. */
    public Working working(Fitted rows) {
        return Working.expected(law, rows.observed, rows.eta, typical);
    }

    /** Returns the same as rows of least squares. */
    public WorkingRows workingRows(Fitted rows) {
        return OwnCoefficients.rows(predictor(), working(rows), rows.design, rows.observed.counts());
    }

    /** Says whether a row is fitted perfectly at an infinite η, as {@link Law#isAtLimit} judges it. */
    public boolean isAtLimit(Fitted rows, int row, double hidden) {
        return law.isAtLimit(rows.observed.y()[row], rows.observed.weights()[row], rows.eta[row], typical, hidden);
    }
}
