package org.shapefit.glm.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Progress;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.design.Shrinkage;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.fit.SlopePenalty;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.likelihood.NullModel;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Responses;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Problem;

/** Fits a model under a ridge or a lasso, at the strength that is given or that has the least held-out deviance. */
final class PenaltyPath {
    /** Each strength tried is this share of the last: six to a power of ten. */
    private static final double RATIO = Math.pow(10, -1.0 / 6);

    /** A ridge of this many times a row's information shrinks a slope to a thousandth. */
    private static final double HEAVIEST_RIDGE = 1e3;

    /** The path ends when this many strengths in a row, a power of ten, have done worse than the best. */
    private static final int PATIENCE = 6;

    /** It also ends when the penalty is worth less than this share of one observation, and so changes nothing. */
    private static final double SLIGHT = 0.01;

    /** Held-out deviances that differ by less than this share are the same, as while every slope is 0. */
    private static final double SAME = 1e-9;

    private PenaltyPath() {}

    /**
     * Returns a ridge worth one observation. It hardly changes a model that its rows determine, and settles any other.
     */
    static Shrinkage light(ModelSpec spec, Rows rows) {
        Responses responses = spec.outcome().of(rows);
        Law law = spec.law().forResponses(responses);
        return new Shrinkage(
                Shrinkage.Kind.RIDGE,
                law.information(law.nullEta(responses.moments()))
                        / (double) responses.moments().count());
    }

    /** Returns the penalised fit, with the bases and smoothing of a fit under the {@link #light} ridge. */
    static Estimate fit(ModelSpec spec, Estimate light) {
        Problem first = light.problem();
        int slopes = first.slopes().columns().length;
        Shrinkage.Kind kind = spec.shrinkage().kind();
        Checks.require(
                slopes > 0,
                kind
                        + " acts on slopes, such as x or log(x), and the formula has none; curves have their own penalty, and a factor can be shrunk as (1 | g)");
        double[] smoothing =
                Arrays.copyOf(light.smoothness().lambdas(), first.penalties().size() - slopes);
        List<Restriction> restrictions = first.design().restrictions(term -> true, spec.constraints());
        DoubleFunction<Problem> problem = strength -> new Problem(
                first.design(),
                first.likelihood().responses(),
                first.likelihood().errors(),
                new Shrinkage(kind, strength),
                Problem.Guess.NONE);
        double strength = spec.shrinkage().strength();
        if (Double.isNaN(strength)) {
            InnerFolds folds = new InnerFolds(spec, first.likelihood().rows(), kind + " without a given strength");
            Problem whole = problem.apply(1);
            strength = best(
                    folds,
                    Lists.of(
                            folds.size(),
                            fold -> new SlopePenalty(folds.without(fold, whole), restrictions, smoothing)),
                    kind,
                    light);
        }
        return new SlopePenalty(problem.apply(strength), restrictions, smoothing)
                .at(strength)
                .expected();
    }

    /** Goes from a strength that leaves no slope to one that changes none, or until the loss has plainly turned. */
    private static double best(InnerFolds folds, List<SlopePenalty> fits, Shrinkage.Kind kind, Estimate light) {
        Likelihood likelihood = light.likelihood();
        NullModel base = likelihood.base();
        // No standardised column has a greater mean score than the root mean square of the scores themselves.
        double unit = kind == Shrinkage.Kind.LASSO ? base.information() * base.spread() : base.information();
        double best = kind == Shrinkage.Kind.LASSO ? unit : HEAVIEST_RIDGE * unit;
        double least = Double.POSITIVE_INFINITY;
        int worse = 0;
        for (double strength = best;
                worse < PATIENCE && strength > SLIGHT * unit / (double) likelihood.count();
                strength *= RATIO) {
            Progress.begin("cross-validating the penalty " + Spelling.rounded(strength, 3));
            double tried = strength;
            double loss = Vectors.sum(Vectors.of(
                    fits.size(),
                    fold -> Vectors.sum(folds.deviances(fold, fits.get(fold).at(tried), light.law()))));
            worse = loss > least + SAME * Math.abs(least) ? worse + 1 : 0;
            if (loss + SAME * Math.abs(loss) < least) {
                least = loss;
                best = strength;
            }
        }
        return best;
    }
}
