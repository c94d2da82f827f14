package org.shapefit.glm.internal.likelihood;

import java.io.Serializable;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Lazy;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.response.Comparisons;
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
 * @param sets if the rows are compared within sets, which keeps them on this machine
 */
public record Linearisation(
        Designs designs,
        Outcome outcome,
        Law law,
        double[] beta,
        double typical,
        @Nullable InSets sets) implements Serializable {
    /** The sets' baselines at these coefficients, and any rows' contributions to the score. */
    public record InSets(Comparisons.Shares shares, Lazy<Function<int[], WorkingRows>> contributions) {}

    /** One block's design, responses and linear predictors, with any set's baseline in them. */
    public record Fitted(SparseDesign design, Observations observed, double[] eta) {}

    /** Returns the bases and offsets. */
    public Predictor predictor() {
        return designs.predictor();
    }

    /** Returns a block as it is fitted. */
    public Fitted at(Frame block) {
        SparseDesign design = designs.of(block);
        double[] eta = design.addProduct(beta, predictor().offset(block));
        if (sets != null) {
            Vectors.addScaled(eta, 1, Vectors.select(sets.shares.baseline(), PartialLikelihood.positions(block)));
        }
        return new Fitted(design, outcome.read(block), eta);
    }

    /** Returns its scores and expected information. */
    public Working working(Fitted rows) {
        return Working.expected(law, rows.observed, rows.eta, typical);
    }

    /** Returns the same as rows of least squares. */
    public WorkingRows workingRows(Fitted rows) {
        return OwnCoefficients.rows(predictor(), working(rows), rows.design, rows.observed.counts());
    }

    /** Returns a block as working rows whose scores are all that its rows contribute, as a sandwich needs. */
    public WorkingRows contributions(Frame block, Fitted rows) {
        return sets == null
                ? workingRows(rows)
                : Objects.requireNonNull(sets.contributions.get()).apply(PartialLikelihood.positions(block));
    }

    /** Says whether a row is fitted perfectly at an infinite η, as {@link Law#isAtLimit} judges it. */
    public boolean isAtLimit(Fitted rows, int row, double hidden) {
        return law.isAtLimit(rows.observed, row, rows.eta[row], typical, hidden);
    }
}
