package org.shapefit.glm.internal.model;

import java.util.List;
import org.shapefit.core.internal.linalg.IntervalFinder;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.likelihood.Linearisation;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * A curve plus the working residuals, averaged in narrow bins along its variable. Only bins with rows are kept.
 *
 * @param x each bin's mean value of the variable
 * @param precisions one over the variance of each bin's value
 * @param counts each bin's observations
 * @param within the sum of their squared standardised residuals about the bin's mean
 */
record PartialResiduals(double[] x, double[] values, double[] precisions, double[] counts, double[] within) {
    /** A knot interval is cut into at least this many bins. */
    private static final int PARTS = 4;

    /** A curve with few knots gets more, up to this many in all. */
    private static final int FEWEST_BINS = 128;

    /** A bin with less than this share of the heaviest one's weight, as under separation, says nothing. */
    private static final double WEIGHTLESS = 1e-10;

    /** A bin's scatter is too large at this normal score of its χ², by Fisher's square root. */
    private static final double SCATTERED = 3;

    /** Where a bin's sums are kept: of the counts, working weights w, w times x, scores u, and u²/w. */
    private static final int COUNT = 0;

    private static final int WEIGHT = 1;
    private static final int PLACE = 2;
    private static final int SCORE = 3;
    private static final int SQUARE = 4;
    private static final int SUMS = 5;

    /**
     * Returns those of some curves from one pass.
     *
     * @param inflation the factor by which dependence raises a mean's variance
     * @param weighted whether the rows' own weights are taken as precisions; otherwise all observations count alike
     */
    static List<PartialResiduals> of(
            Estimate estimate, List<Predictor.Placed> curves, double inflation, boolean weighted) {
        Law law = estimate.lawOfErrors();
        Linearisation fit = estimate.likelihood().linearised(estimate.beta(), law);
        List<double[]> cuts = Lists.map(
                curves,
                own -> basis(own)
                        .grid(Math.max(PARTS, FEWEST_BINS / (basis(own).space().breaks().length - 1))));
        int room = SUMS * cuts.stream().mapToInt(own -> own.length).max().orElseThrow();
        // A loss's own weights are a kernel, which is too rough in a bin; its errors have one density.
        double density = law.isLoss()
                ? estimate.information().model().weight()
                        / estimate.likelihood().responses().moments().weight()
                : Double.NaN;
        double[] sums = estimate.likelihood().rows().aggregate(Pass.sums(curves.size() * room, (into, block) -> {
            Linearisation.Fitted rows = fit.at(block);
            Observations observed = rows.observed();
            Working working = fit.working(rows);
            double[] weights = Double.isNaN(density) ? working.weights() : Vectors.scaled(density, observed.weights());
            for (int k = 0; k < curves.size(); k++) {
                CurveBasis curve = basis(curves.get(k));
                double[] x = curve.variable().evaluate(block);
                double[] multipliers = curves.get(k).part().multipliers().apply(block);
                IntervalFinder bins = new IntervalFinder(cuts.get(k), x.length);
                for (int i = 0; i < x.length; i++) {
                    double share = weighted ? 1 : 1 / observed.weightOfOne(i);
                    double weight = multipliers[i] * multipliers[i] * share * weights[i];
                    if (weight > 0) {
                        double place = curve.nearest(x[i]);
                        int bin = Math.max(0, bins.floorIndex(place));
                        int at = k * room + SUMS * bin;
                        double score = share * working.scores()[i];
                        into[at + COUNT] += observed.counts()[i];
                        into[at + WEIGHT] += weight;
                        into[at + PLACE] += weight * (place - cuts.get(k)[bin]);
                        into[at + SCORE] += multipliers[i] * score;
                        into[at + SQUARE] += score * score / (share * weights[i]);
                    }
                }
            }
        }));
        return Lists.of(curves.size(), k -> {
            double[][] columns = new double[SUMS][cuts.get(k).length];
            for (int at = 0; at < SUMS * cuts.get(k).length; at++) {
                columns[at % SUMS][at / SUMS] = sums[k * room + at];
            }
            double pearson = Vectors.sum(columns[SQUARE]) / Vectors.sum(columns[COUNT]);
            double dispersion = law.hasKnownDispersion() ? Math.max(1, pearson) : pearson;
            return of(
                    basis(curves.get(k)),
                    curves.get(k).of(estimate.beta()),
                    cuts.get(k),
                    columns,
                    inflation * dispersion);
        });
    }

    private static PartialResiduals of(
            CurveBasis curve, double[] beta, double[] cuts, double[][] sums, double dispersion) {
        double least = WEIGHTLESS * Vectors.largest(sums[WEIGHT]);
        int[] kept = Vectors.which(cuts.length, bin -> sums[WEIGHT][bin] > least);
        double[] weights = Vectors.select(sums[WEIGHT], kept);
        double[] scores = Vectors.select(sums[SCORE], kept);
        double[] x = Vectors.of(kept.length, j -> cuts[kept[j]] + sums[PLACE][kept[j]] / weights[j]);
        double[] counts = Vectors.select(sums[COUNT], kept);
        double[] within =
                Vectors.of(x.length, j -> (sums[SQUARE][kept[j]] - scores[j] * scores[j] / weights[j]) / dispersion);
        // A bin that straddles a jump, or holds an outlier, shows that by its own scatter, and takes its variance from
        // it.
        double[] excess = Vectors.of(
                x.length,
                j -> counts[j] > 1 && Math.sqrt(2 * within[j]) > Math.sqrt(2 * counts[j] - 3) + SCATTERED
                        ? within[j] / (counts[j] - 1)
                        : 1);
        return new PartialResiduals(
                x,
                Vectors.of(x.length, j -> curve.at(new double[] {x[j]}, -1).dot(beta) + scores[j] / weights[j]),
                Vectors.of(x.length, j -> weights[j] / dispersion / excess[j]),
                counts,
                Vectors.of(x.length, j -> within[j] / excess[j]));
    }

    private static CurveBasis basis(Predictor.Placed curve) {
        return (CurveBasis) curve.part().basis();
    }
}
