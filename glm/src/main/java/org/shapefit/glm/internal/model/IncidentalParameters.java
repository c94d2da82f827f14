package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.Run;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * Finds a factor whose levels have so few observations each that estimating them biases the rest of the model (Neyman
 * and Scott, 1948). With m to a level, log odds ratios are too large by about 1/(m − 1) of themselves, and the variance
 * of a log time too small by 1/m, however many levels there are. Poisson and least-squares fits have no such bias.
 */
final class IncidentalParameters {
    /** With fewer levels the sample is merely small, and the bias is well within the errors. */
    private static final int FEW_LEVELS = 5;

    /** A relative bias this large matters at any size: a true null is then rejected about 7% of the time, or more. */
    private static final double LARGE = 0.2;

    /** One below this changes no reading of an estimate. */
    private static final double SLIGHT = 0.05;

    /**
     * In between it matters if it is half a standard error. A moderate effect, of half a logit for each standard
     * deviation, is √n/4 errors from zero; so this is the least relative bias times √n.
     */
    private static final double HALF_AN_ERROR = 2;

    private IncidentalParameters() {}

    static List<String> warnings(Estimate estimate, Separation separation, double[] degrees) {
        Law law = estimate.law();
        List<String> warnings = new ArrayList<>();
        List<BuiltTerm> terms = estimate.design().terms();
        boolean prone = law.takesTrials() || law.isCensored() || !law.levels().isEmpty();
        for (int t = 0; prone && t < terms.size(); t++) {
            BuiltTerm term = terms.get(t);
            if (!isFreeFactor(term) || !(law.isCensored() || hasOtherEffects(terms, term))) {
                continue;
            }
            // A level whose responses are all alike is fitted perfectly, and drops out with its rows.
            BitSet lost = separation.lost(estimate.design(), t);
            long levels = Math.round(Vectors.sum(estimate.predictor().part(t, degrees))) + 1 - lost.cardinality();
            if (levels < FEW_LEVELS) {
                continue;
            }
            double observations = observations(estimate, t, lost);
            double bias = levels / Math.max(0, observations - levels) * variation(estimate, degrees);
            if (bias >= LARGE || (bias >= SLIGHT && bias * Math.sqrt(observations) >= HALF_AN_ERROR)) {
                warnings.add(warning(law, term, observations / levels));
            }
        }
        return warnings;
    }

    private static boolean isFreeFactor(BuiltTerm term) {
        Basis basis = term.basis();
        return basis.isParametric()
                && basis.spansConstant()
                && !basis.factors().isEmpty()
                && !term.spec().isRandom()
                && term.restrictions().isEmpty();
    }

    private static boolean hasOtherEffects(List<BuiltTerm> terms, BuiltTerm factor) {
        List<Expression> own = factor.spec().variables();
        return terms.stream().anyMatch(other -> !own.containsAll(other.spec().variables()));
    }

    /** The bias grows with the variance, so fractions that scatter less than trials would have less of it. */
    private static double variation(Estimate estimate, double[] degrees) {
        double dispersion = estimate.dispersion((double) estimate.likelihood().count() - Vectors.sum(degrees));
        return dispersion < 1 ? dispersion : 1;
    }

    /** Returns the number of cases or trials outside some levels of a term. */
    private static double observations(Estimate estimate, int term, BitSet without) {
        if (without.isEmpty()) {
            return estimate.likelihood().responses().moments().weight();
        }
        Predictor alone = estimate.predictor().alone(term);
        Outcome outcome = estimate.likelihood()
                .linearised(estimate.beta(), estimate.law())
                .outcome();
        return estimate.likelihood().rows().aggregate(Pass.sum(block -> {
            Run levels = alone.design(block).runs().get(0);
            double[] weights = outcome.read(block).weights();
            double sum = 0;
            for (int i = 0; i < weights.length; i++) {
                sum += without.get(levels.start(i)) ? 0 : weights[i];
            }
            return sum;
        }));
    }

    private static String warning(Law law, BuiltTerm term, double each) {
        String groups = String.join(":", Lists.map(term.spec().variables(), Expression::label));
        return "The factor " + Spelling.quote(term.spec().label()) + " has few rows to a level (about "
                + Spelling.rounded(each, 2) + " "
                + (law.takesTrials() ? "trials" : "cases") + " in each that is informative), so "
                + (law.isCensored()
                        ? "the scale is biased towards 0 and the errors are too small"
                        : "the other effects are biased away from 0 and their p-values are too small")
                + ", however many levels there are. Use the random effect (1 | " + groups + ") in its place."
                + (law.takesTrials()
                        ? " Sets chosen by their outcome, as in a matched case-control study, need conditional logistic regression instead: the family conditional, with strata("
                                + groups.replace(":", ", ") + ") for the factor."
                        : "");
    }
}
