package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.likelihood.Linearisation;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.terms.BuiltTerm;

/** Finds what a user should know before trusting a fit. */
final class FitWarnings {
    /**
     * A log scale with a greater standard error is on its way to an infinite value. One from a handful of rows is about
     * 1.
     */
    private static final double UNDETERMINED = 30;

    private FitWarnings() {}

    static List<String> of(Estimate estimate, Separation separation, double[] degrees) {
        List<String> warnings = new ArrayList<>();
        Problem problem = estimate.problem();
        Likelihood likelihood = estimate.likelihood();
        Moments moments = likelihood.responses().moments();
        // Beside an offset a constant still informs, as one event in each row does beside its person-time.
        if (moments.least() == moments.greatest()
                && !estimate.law().isPartial()
                && (estimate.separated() || estimate.predictor().offsets().isEmpty())) {
            warnings.add("The response is constant (always " + Spelling.rounded(moments.least())
                    + "), so the data say nothing about the terms.");
        }
        if (estimate.separated()) {
            warnings.add(separation.warning(problem.design()));
        }
        if (estimate.smoothness().unsettled()) {
            warnings.add(
                    "The choice of smoothing reached its limit on steps without settling, so the fit is exact only for the last lambda tried."
                            + " Give lambda yourself to compare other amounts of smoothing.");
        }
        if (estimate.information().model().edges().heavy().stream().anyMatch(row -> row.distance() < 2 * row.floor())) {
            warnings.add(
                    "Some row's linear predictor is as near the edge of its range as double precision allows, and the best fit lies nearer still."
                            + " The coefficients are right, but that row's fitted mean and the deviance are not. The log link has no such edge.");
        }
        warnings.addAll(ShapeCheck.warnings(estimate));
        warnings.addAll(IncidentalParameters.warnings(estimate, separation, degrees));
        warnings.addAll(GroupChecks.warnings(estimate));
        warnings.addAll(likelihood.errors().warnings(() -> {
            Linearisation.Fitted rows =
                    likelihood.linearised(estimate.beta(), estimate.law()).at(((LocalRows) likelihood.rows()).frame());
            return Vectors.minus(rows.observed().y(), rows.eta());
        }));
        warnings.addAll(estimate.law().warnings(likelihood.responses()));
        if (!estimate.law().hasOnlyRightCensoring() && !(errorOfLogScale(estimate) < UNDETERMINED)) {
            warnings.add(
                    "The scale has no estimate, so the coefficients, errors and p-values mean nothing. The fit lies within every interval, or the chance of an"
                            + " event hardly grows with time. Use fewer coefficients, or fix the scale by a constraint such as Log(scale) = 0.");
        }
        if (!problem.aliasing().isSettledBy(estimate.bounds().restrictions())) {
            // A lasso or ridge settles aliased slopes itself, as it must where they outnumber the rows.
            IntStream.range(0, problem.design().terms().size())
                    .filter(term -> Overlaps.lines(problem, term).isEmpty())
                    .filter(term -> !(problem.shrinkage().isOfSlopes()
                            && problem.design().terms().get(term).basis().isParametric()))
                    .forEach(term -> aliasing(problem, term).ifPresent(warnings::add));
        }
        return warnings;
    }

    /**
     * Returns the model's own standard error of the log scale, with the constraints that hold the fit taken as
     * equalities.
     */
    private static double errorOfLogScale(Estimate estimate) {
        List<Restriction> all = estimate.bounds().restrictions();
        List<SparseRow> held = IntStream.range(0, all.size())
                .filter(k ->
                        all.get(k).isEquality() || estimate.bounds().binding().get(k))
                .mapToObj(k -> all.get(k).row())
                .toList();
        Estimate expected = estimate.expected();
        return Vectors.norm(expected.posterior(expected.information().model(), held)
                .whiten(SparseRow.unit(estimate.predictor().firstOwn())));
    }

    private static Optional<String> aliasing(Problem problem, int index) {
        int first = problem.design().predictor().first(index);
        BitSet columns = problem.aliasing()
                .columns()
                .get(first, problem.design().predictor().first(index + 1));
        BuiltTerm term = problem.design().terms().get(index);
        if (columns.isEmpty()) {
            return Optional.empty();
        }
        if (problem.design().isAnchored(index)) {
            return Optional.of(
                    "Another term or the intercept can absorb any constant in "
                            + term.spec().label()
                            + ", so bounds on it alone settle neither its height nor the intercept. Hold it through a point, as in term(x, 0) = 0, or bound or drop the intercept.");
        }
        if (!term.basis().isParametric()) {
            return Optional.of("Aliased: " + Spelling.count(columns.cardinality(), "direction") + " of "
                    + term.spec().label()
                    + " (too few distinct values for its basis, or an overlap with an earlier term)."
                    + " The fitted values are unique, but its coefficients, and its curve away from the data, may not be."
                    + " Any coefficient that only a shape settles, the intercept too, has no standard error.");
        }
        List<String> names = term.coefficients().entrySet().stream()
                .filter(named -> columns.get(named.getValue()))
                .map(Map.Entry::getKey)
                .toList();
        return Optional.of("Aliased: " + Spelling.list(names)
                + " (constant" + (problem.likelihood().law().isPartial() ? " within each set" : "")
                + ", or a combination of earlier columns). The fitted values are unique, but the coefficients are not:"
                + " these are set to 0 where the constraints allow.");
    }
}
