package org.shapefit.inference.internal.testing;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.core.Constraints;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.glm.Constraint;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.SamplingLaw;
import org.shapefit.inference.internal.mixture.Mixture;
import org.shapefit.inference.internal.mixture.Projections;
import org.shapefit.inference.internal.simulation.Simulation;

/**
 * Some hypotheses and their last rival, with the two parts of each one's GORIC.
 *
 * @param misfits minus twice the greatest log-likelihood under each
 */
public record Rivals(List<String> names, double[] misfits, double[] penalties) {
    /** A misfit within this of the free one is the free one but for the fits' accuracy. */
    private static final double NO_MISFIT = 1e-9;

    /**
     * A model as the criterion sees it.
     *
     * @param free its misfit without any hypothesis
     * @param background the equalities that hold under every hypothesis
     */
    private record Model(
            ToDoubleFunction<Hypothesis> misfit,
            double free,
            double parameters,
            UnaryOperator<double[]> whiten,
            double[][] background) {}

    /** A fit on the basis that tests use, with its inequalities freed. */
    private record Freed(Refit free, List<Restriction> equalities, List<Hypothesis> hypotheses) {
        static Freed of(FitView given, List<Constraint> statements) {
            Function<FitView, List<Restriction>> named = own -> statements.stream()
                    .flatMap(one -> Access.get().resolve(own, one).stream())
                    .toList();
            FitView fit =
                    SmallBasis.of(given, -1, named, Findings.of(List.of())).fit();
            List<Restriction> equalities = Lists.filter(fit.restrictions(any -> true), Restriction::isEquality);
            Function<Constraint, Hypothesis> resolved =
                    one -> Hypothesis.of(Access.get().resolve(fit, one), fit.best(), Hypothesis.claim(one.toString()));
            return new Freed(fit.best().afresh(equalities), equalities, Lists.map(statements, resolved));
        }

        double[][] background() {
            return Hypothesis.dense(Restriction.equalities(equalities), free);
        }
    }

    /** Weighs hypotheses about a fit by its likelihood. */
    public static Rivals byLikelihood(FitView given, List<Constraint> statements) {
        String obstacle = Double.isNaN(given.best().logLikelihood())
                ? "the " + given.model().law().name() + " family"
                : given.robustness().sandwich()
                        ? "robust or clustered errors"
                        : given.model().linearPredictor().isRandom()
                                ? "random effects"
                                : given.hasVariances() ? "AR(1) errors" : "";
        Checks.require(
                obstacle.isEmpty(),
                "GORIC needs a likelihood of independent rows, so it cannot go with " + obstacle
                        + "; use GORICA (Goric.approximate, or --criterion gorica)");
        Freed freed = Freed.of(given, statements);
        Refit free = freed.free;
        ToDoubleFunction<Hypothesis> misfit =
                one -> -2 * free.afresh(one.with(freed.equalities, false)).logLikelihood();
        int parameters = free.rank() + free.law().ownParameters();
        return of(
                new Model(misfit, -2 * free.logLikelihood(), parameters, free.whitening(), freed.background()),
                freed.hypotheses);
    }

    /** Weighs them by its estimate and errors. */
    public static Rivals byErrors(FitView given, List<Constraint> statements) {
        Freed freed = Freed.of(given, statements);
        SamplingLaw sampling = freed.free.sampling();
        UnaryOperator<double[]> whiten = row -> sampling.whiten(SparseRow.of(row));
        // The errors already hold the model's equalities.
        double parameters = freed.free.rank()
                - RowSpace.of(freed.background(), freed.free.beta().length).rank();
        ToDoubleFunction<Hypothesis> misfit = one -> one.distance(freed.free.beta(), whiten, false);
        return of(new Model(misfit, 0, parameters, whiten, new double[0][]), freed.hypotheses);
    }

    /** Weighs hypotheses about a normal estimate. */
    public static Rivals ofEstimate(double[] estimate, double[][] covariance, List<Constraints> statements) {
        Cholesky factor = LikelihoodTesting.factor(estimate, covariance);
        UnaryOperator<double[]> whiten = row -> Matrices.times(factor.upper(), row);
        double free = factor.logDeterminant() + 2 * estimate.length * Normal.LOG_ROOT_TWO_PI;
        ToDoubleFunction<Hypothesis> misfit = one -> free + one.distance(estimate, whiten, false);
        List<Hypothesis> all = Lists.map(statements, one -> LikelihoodTesting.hypothesis(one, estimate.length));
        return of(new Model(misfit, free, estimate.length, whiten, new double[0][]), all);
    }

    private static Rivals of(Model model, List<Hypothesis> hypotheses) {
        Checks.require(!hypotheses.isEmpty(), "there is no hypothesis to weigh");
        int count = hypotheses.size();
        double[] misfits = Vectors.filled(count + 1, model.free);
        double[] penalties = new double[count + 1];
        for (int k = 0; k < count; k++) {
            Hypothesis hypothesis = hypotheses.get(k);
            Hypothesis.Geometry geometry = hypothesis.geometry(model.whiten, model.background);
            Mixture weights = Projections.weights(geometry.inequalities(), Projections.DRAWS, Simulation.DEFAULT);
            misfits[k] = model.misfit.applyAsDouble(hypothesis);
            penalties[count] = model.parameters - geometry.background();
            penalties[k] = penalties[count]
                    - geometry.equalities()
                    - weights.reversed().mix(tight -> tight);
            if (count == 1) {
                // The complement is as free as the whole space, except where the estimate falls inside the hypothesis.
                penalties[count] -= weights.mix(slack -> slack == weights.inequalities() ? slack : 0);
                if (geometry.equalities() == 0 && misfits[k] <= model.free + NO_MISFIT) {
                    misfits[count] = IntStream.range(0, hypothesis.rows().length)
                            .mapToObj(hypothesis::edge)
                            .mapToDouble(model.misfit)
                            .min()
                            .orElseThrow();
                }
            }
        }
        String last = count == 1 ? "its complement" : MixtureLaws.ANYTHING;
        return new Rivals(Lists.concat(Lists.map(hypotheses, Hypothesis::text), List.of(last)), misfits, penalties);
    }
}
