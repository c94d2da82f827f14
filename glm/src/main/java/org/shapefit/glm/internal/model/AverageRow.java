package org.shapefit.glm.internal.model;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * The linear predictor of a row that gives only some columns. A term in any other is at its average, and an offset or a
 * random effect at 0.
 *
 * @param onDesign takes a row on the predictor's columns to the design's
 */
record AverageRow(Fit fit, Predictor predictor, UnaryOperator<SparseRow> onDesign) {
    /**
     * Returns nothing if a transform cannot take the row or a curve is not extrapolated to it, and refuses a term that
     * has the named column beside one that is not given.
     */
    Optional<FitView.Linear> at(Frame row, String column) {

        Predictor built = fit.design().predictor();
        double[] means = fit.separation.finite().populationMean(built);
        SparseRow given = SparseRow.ZERO;
        for (int t = 0; t < predictor.terms().size(); t++) {
            Predictor term = predictor.alone(t);
            if (row.columns().keySet().containsAll(term.columns())) {
                if (!term.unpredictable(row).isEmpty() && term.unseen(row).isEmpty()) {
                    return Optional.empty();
                }
                SparseRow own = term.design(row).row(0);
                if (Arrays.stream(own.value()).anyMatch(Double::isNaN)) {
                    return Optional.empty();
                }
                given = given.plus(1, own.shifted(predictor.first(t)), 0);
                Arrays.fill(means, built.first(t), built.first(t + 1), 0);
            } else {
                Checks.require(
                        predictor.terms().get(t).isRandom()
                                || (!term.columns().contains(column)
                                        && fit.design().hasIntercept()),
                        predictor.terms().get(t).label() + " needs a value for each of " + Spelling.list(term.columns())
                                + "; give them (--at, or Inverse.at)");
            }
        }
        double offset = predictor.offsets().stream()
                .filter(own -> own.columns().allMatch(row.columns()::containsKey))
                .mapToDouble(own -> own.compute(row)[0])
                .sum();
        return Double.isFinite(offset)
                ? Optional.of(new FitView.Linear(onDesign.apply(given).plus(1, SparseRow.of(means), 0), offset))
                : Optional.empty();
    }
}
