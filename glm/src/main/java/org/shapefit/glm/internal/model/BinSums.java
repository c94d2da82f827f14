package org.shapefit.glm.internal.model;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.likelihood.Linearisation;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.response.ExponentialFamily;
import org.shapefit.glm.internal.response.Gaussian;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.terms.CurveSpec;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.Steps;
import org.shapefit.isotonic.internal.ReducedIsotonic;

/**
 * What the rows say of a binned term at each distinct value of its variable, with the model's other terms as they are.
 *
 * <p>Each row is replaced by one that has the same score and information, in a model where the other terms are a
 * constant. That is the row itself if they are one, and it has the same deviance for every binning under least squares,
 * and under the log link of a Poisson, gamma or Tweedie model. A law that is no exponential family is replaced by least
 * squares on its working response.
 */
final class BinSums {
    /**
     * A bin's mean stays this share of the null mean's distance from the edge of its range, where its cost is infinite.
     */
    private static final double EDGE = 1e-10;

    private final CurveSpec term;
    private final double[] values;
    private final Law law;
    private final double nullEta;
    private final double unit;

    /** For each value in turn: the weight, the weighted sum of responses less the null mean, and the cases. */
    private final double[] sums;

    private final double cases;

    BinSums(Estimate fit, int index, CurveSpec term) {
        this.term = term;
        Likelihood likelihood = fit.likelihood();
        Expression x = term.variable();
        values = likelihood.rows().distinct(x).all();
        law = fit.law() instanceof ExponentialFamily ? fit.law() : Gaussian.IDENTITY;
        nullEta = fit.law() instanceof ExponentialFamily ? likelihood.base().eta() : 0;
        unit = likelihood.unit();
        Predictor predictor = fit.predictor();
        // The rest of the model gives way to one constant, which leaves the weighted mean of η at the null model's.
        double[] own = new double[predictor.size()];
        System.arraycopy(
                fit.beta(),
                predictor.first(index),
                own,
                predictor.first(index),
                predictor.bases().get(index).size());
        WorkingModel model = fit.information().model();
        double centre = fit.design().hasIntercept() ? model.times(own)[0] / model.diagonal()[0] : 0;
        List<Expression> gaps = Lists.filter(
                x.columns().<Expression>map(Missing::new).toList(),
                gap -> predictor.terms().contains(LinearSpec.of(gap, false)));
        Adder adder = new Adder(
                likelihood.linearised(fit.beta(), fit.lawOfErrors()),
                own,
                nullEta - centre,
                law,
                nullEta,
                x,
                gaps,
                values);
        sums = likelihood.rows().aggregate(Pass.sums(3 * values.length + 1, adder));
        cases = sums[3 * values.length];
    }

    /**
     * Adds a block's sums, and last all its cases.
     *
     * @param own the coefficients, with those of the other terms 0
     * @param constant what takes those terms' place
     * @param gaps the indicators of rows that have a bin of their own
     */
    private record Adder(
            Linearisation about,
            double[] own,
            double constant,
            Law law,
            double nullEta,
            Expression x,
            List<Expression> gaps,
            double[] values)
            implements Pass.Adder<double[]> {
        @Override
        public void accept(double[] sums, Frame block) {
            Linearisation.Fitted rows = about.at(block);
            Working working = about.working(rows);
            Observations observed = rows.observed();
            double[] steps = rows.design().times(own);
            double[] places = x.evaluate(block);
            double[] missing = new double[block.size()];
            gaps.forEach(gap -> Vectors.addScaled(missing, 1, gap.compute(block)));
            for (int i = 0; i < block.size(); i++) {
                double size = observed.counts()[i] * (about.outcome().second() == null ? 1 : observed.second()[i]);
                sums[sums.length - 1] += size;
                if (missing[i] == 0) {
                    double eta = law.clip(constant + steps[i]);
                    double weight = working.weights()[i] / law.information(eta);
                    double residual = (law.isFalling() ? -1 : 1)
                            * working.scores()[i]
                            * Math.sqrt(law.variance(eta) / law.information(eta));
                    // On the edge of its range a mean has no usable information, and the row stands for itself.
                    boolean usable = weight > 0 && Double.isFinite(weight + residual);
                    int at = 3 * Vectors.floorIndex(values, places[i] + 0.0);
                    sums[at] += usable ? weight : observed.weights()[i];
                    sums[at + 1] += usable
                            ? weight * (law.mean(eta) - law.mean(nullEta)) + residual
                            : observed.weights()[i] * (observed.y()[i] - law.mean(nullEta));
                    sums[at + 2] += size;
                }
            }
        }
    }

    /** Returns the best cuts, each half way between two values. */
    List<Double> cuts() {
        int[] seen = Vectors.which(values.length, k -> sums[3 * k + 2] > 0);
        boolean rising = (Objects.requireNonNull(term.shape()).direction() > 0) != law.isFalling();
        int[] order = IntStream.range(0, seen.length)
                .map(k -> seen[rising ? k : seen.length - 1 - k])
                .toArray();
        double[][] columns = Matrices.of(3, column -> Vectors.of(order.length, k -> sums[3 * order[k] + column]));
        return Arrays.stream(new ReducedIsotonic(columns[0], columns[1], columns[2], cost(columns[0], columns[1]))
                        .cuts(term.mostBins(), Steps.leastCases(term, cases)))
                .mapToObj(cut -> Steps.between(values[order[cut - 1]], values[order[cut]]))
                .sorted()
                .toList();
    }

    /**
     * Returns the deviance at a mean μ as p(μ) − (y − m) q(μ), where m is the null mean and μ is given as its excess
     * over m. That leaves out a term in y alone. It is linear in y, so p is the deviance of the response m, and q comes
     * from that of any other response.
     */
    private ReducedIsotonic.Cost cost(double[] weights, double[] totals) {
        double mean = law.mean(nullEta);
        double other = law.mean(
                law.isBounded()
                        ? (nullEta + (Double.isFinite(law.least()) ? law.least() : law.greatest())) / 2
                        : nullEta - unit);
        DoubleUnaryOperator eta = excess -> law.link().apply(mean + excess);
        DoubleUnaryOperator p = excess -> law.deviance(mean, eta.applyAsDouble(excess));
        DoubleUnaryOperator q = excess -> (p.applyAsDouble(excess)
                        - law.deviance(other, eta.applyAsDouble(excess))
                        + law.deviance(other, nullEta))
                / (other - mean);
        DoubleSummaryStatistics means = IntStream.range(0, weights.length)
                .mapToDouble(k -> totals[k] / weights[k])
                .summaryStatistics();
        // A bin with no events, or only events, has its mean on the edge of the range, and must stay just inside.
        boolean positive = law.link() != Link.IDENTITY || law.isBounded();
        return new ReducedIsotonic.Cost(
                p,
                q,
                positive && !law.hasPole() ? Math.max(means.getMin(), -(1 - EDGE) * mean) : means.getMin(),
                law.takesTrials() ? Math.min(means.getMax(), (1 - EDGE) * (1 - mean)) : means.getMax());
    }
}
