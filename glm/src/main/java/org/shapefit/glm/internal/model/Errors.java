package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.probability.Sandwich;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.covariance.Posterior;
import org.shapefit.glm.internal.covariance.Sampling;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.design.Structure;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.spi.Robustness;
import org.shapefit.glm.internal.spi.WorkingRows;
import org.shapefit.glm.internal.working.Problem;
import org.shapefit.glm.internal.working.WorkingModel;

/** Finds the sampling law of a fit, by its model or by the sandwich. */
record Errors(Sampling sampling, List<String> warnings) {
    /** Below this many clusters, the t law on their number less one is known to be rough (Cameron and Miller, 2015). */
    private static final int FEW_CLUSTERS = 10;

    /** The clusters are summed in this many fixed parts, so the thread count changes nothing. */
    private static final int STRIPES = 16;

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
                    List.of());
        }
        Posterior posterior = estimate.posterior(model, equalities);
        Frame frame = ((LocalRows) problem.rows()).frame();
        int[][] groups = robustness.groups(frame);
        Sandwich sandwich = sandwich(estimate, law, posterior, frame, groups, scale);
        boolean clustered = robustness.clusters() != null;
        List<String> warnings = new ArrayList<>();
        if (sandwich.lone() > 0) {
            warnings.add(
                    "A single " + (clustered ? "cluster" : "row") + " determines "
                            + Spelling.count(sandwich.lone(), "parameter")
                            + " of the model, such as a level that occurs nowhere else. Their errors are model-based, not robust.");
        }
        if (clustered && groups.length < FEW_CLUSTERS) {
            warnings.add(
                    "There are only " + groups.length + " clusters, so the clustered errors are themselves rough.");
        }
        double degrees = clustered ? groups.length - 1 : residualDegrees;
        return new Errors(new Sampling(posterior, scale, degrees, row -> degrees, sandwich.meat()), warnings);
    }

    /** Returns the law whose scores and weights give the errors. */
    static Law lawOf(Estimate estimate) {
        Problem problem = estimate.problem();
        return estimate.law().forErrors(function -> problem.mean(estimate.beta(), function), problem.count());
    }

    /** The residuals are those one step on, without the inequalities, so that a wrong one is not taken for noise. */
    private static Sandwich sandwich(
            Estimate estimate, Law law, Posterior posterior, Frame frame, int[][] groups, double dispersion) {
        Problem problem = estimate.problem();
        double[][] bread = posterior.inverse();
        double[] step = posterior.step();
        double[] beta = estimate.beta();
        int stripe = Math.max(1, groups.length / STRIPES);
        List<Sandwich> parts = Parallel.mapRanges(
                groups.length, bread.length > Structure.DENSE_UP_TO ? groups.length : stripe, (from, to) -> {
                    Sandwich part = new Sandwich(bread.length);
                    Frame own = frame.select(Arrays.stream(groups, from, to)
                            .flatMapToInt(Arrays::stream)
                            .toArray());
                    WorkingRows rows = problem.workingRows(own, beta, law).after(step);
                    for (int g = from, first = 0; g < to; first += groups[g++].length) {
                        rows.addCluster(
                                IntStream.range(first, first + groups[g].length).toArray(), part, bread, dispersion);
                    }
                    if (estimate.separated()) {
                        addSeparated(estimate, own, rows, part, dispersion);
                    }
                    return part;
                });
        return parts.stream().reduce(Sandwich::plus).orElseThrow();
    }

    /** Perfectly fitted rows have no residuals, which must not pass for certainty. */
    private static void addSeparated(
            Estimate estimate, Frame frame, WorkingRows rows, Sandwich sandwich, double dispersion) {
        Problem problem = estimate.problem();
        Observations observed = problem.outcome().read(frame);
        double[] eta = problem.design().predictor().evaluate(frame, estimate.beta());
        for (int i = 0; i < eta.length; i++) {
            if (estimate.law()
                    .isAtLimit(
                            observed.y()[i],
                            observed.weights()[i],
                            eta[i],
                            problem.base().information(),
                            estimate.separation().orElseThrow())) {
                sandwich.addVariance(rows.design()[i], dispersion * rows.weights()[i]);
            }
        }
    }
}
