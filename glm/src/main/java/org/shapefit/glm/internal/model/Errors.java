package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.List;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.probability.Sandwich;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.covariance.Posterior;
import org.shapefit.glm.internal.covariance.Sampling;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.spi.Robustness;
import org.shapefit.glm.internal.working.Problem;
import org.shapefit.glm.internal.working.WorkingModel;

/**
 * Finds the sampling law of a fit, by its model or by the sandwich.
 *
 * @param units the number of clusters, or else of rows
 */
record Errors(Sampling sampling, long units, List<String> warnings) {
    /** Below this many clusters, the t law on their number less one is known to be rough (Cameron and Miller, 2015). */
    private static final int FEW_CLUSTERS = 10;

    static Errors of(Estimate estimate, Robustness robustness, double dispersion, double residualDegrees) {
        Problem problem = estimate.problem();
        Law law = lawOf(estimate);
        WorkingModel fitted = estimate.information().model();
        WorkingModel model =
                law.equals(estimate.law()) ? fitted : problem.at(estimate.beta(), null, law, Working.EXPECTED, 0);
        double scale = law.equals(estimate.law())
                ? dispersion
                : law.scatter(
                                model.deviance(),
                                model.pearson(),
                                model.weight() / problem.responses().moments().weight())
                        / residualDegrees;
        List<SparseRow> equalities = estimate.bounds().equalities();
        if (!robustness.sandwich()) {
            // Errors of one law have one density, which all rows together estimate better than each row's own kernel
            // weight.
            double degrees = law.hasKnownDispersion() ? Double.POSITIVE_INFINITY : residualDegrees;
            return new Errors(
                    new Sampling(
                            estimate.posterior(equalities),
                            model.equals(fitted) ? scale : scale * fitted.weight() / model.weight(),
                            degrees,
                            new Satterthwaite(estimate, degrees),
                            null),
                    problem.count(),
                    List.of());
        }
        Posterior posterior = estimate.posterior(model, equalities);
        String clusters = robustness.clusters();
        SandwichPass.Sum sum = SandwichPass.run(estimate, law, posterior, scale, clusters);
        Sandwich sandwich = sum.sandwich;
        boolean clustered = clusters != null;
        robustness.checkClusters(sum.units);
        List<String> warnings = new ArrayList<>();
        if (sandwich.lone() > 0) {
            warnings.add(
                    "A single " + (clustered ? "cluster" : "row") + " determines "
                            + Spelling.count(sandwich.lone(), "parameter")
                            + " of the model, such as a level that occurs nowhere else. Their errors are model-based, not robust.");
        }
        if (clustered && sum.units < FEW_CLUSTERS) {
            warnings.add("There are only " + sum.units + " clusters, so the clustered errors are themselves rough.");
        }
        double degrees = clustered ? sum.units - 1 : residualDegrees;
        return new Errors(
                new Sampling(posterior, scale, degrees, row -> degrees, sandwich.meat()), sum.units, warnings);
    }

    /** Returns the law whose scores and weights give the errors. */
    static Law lawOf(Estimate estimate) {
        Problem problem = estimate.problem();
        return estimate.law().forErrors(function -> problem.mean(estimate.beta(), function), problem.count());
    }
}
