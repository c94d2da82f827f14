package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * Lets each default basis grow while the data ask for it, and warns of a given one that is plainly too small. A basis
 * limits its curve once the smoother uses most of its functions; the penalty makes a larger one harmless.
 */
final class BasisSize {
    /** The share of its functions that a curve may use. Up to here, doubling them changes the fit by little. */
    private static final double CROWDED = 0.6;

    /** Three doublings of the default; each trial of λ costs the cube of this. */
    private static final int LARGEST = 160;

    /** Growth stops well short of the limit on a dense matrix, where one more fit would take a minute. */
    private static final int MOST_NARROW = 2400;

    private static final int ROWS_PER_FUNCTION = 4;

    /** On more rows than this another fit is dear, so the residuals must first show that it is needed. */
    private static final int MANY_ROWS = 20_000;

    /** The p-value of the residuals' misfit that leads to growth. */
    private static final double SUGGESTIVE = 0.05;

    /** The p-value that leads to a warning. */
    private static final double PLAIN = 1e-6;

    private BasisSize() {}

    /** Returns the estimate on bases that are large enough, given the way to fit other terms from an estimate. */
    static Estimate settle(Estimate first, BiFunction<List<TermSpec>, Estimate, Estimate> fit, List<String> warnings) {
        List<TermSpec> asked = first.predictor().terms();
        Estimate estimate = first;
        while (true) {
            Problem problem = estimate.problem();
            long count = problem.likelihood().count();
            Predictor predictor = problem.design().predictor();
            List<TermSpec> terms = new ArrayList<>(predictor.terms());
            int total = predictor.size();
            int wide = problem.design().wideColumns().cardinality();
            List<Predictor.Placed> crowded = crowded(estimate, asked);
            double[] misfit = count > MANY_ROWS
                            || crowded.stream()
                                    .anyMatch(curve -> asked.get(curve.term()).sizing() == TermSpec.Sizing.GIVEN)
                    ? Misfit.pValues(estimate, crowded)
                    : new double[crowded.size()];
            Set<String> small = new LinkedHashSet<>();
            for (int k = 0; k < crowded.size(); k++) {
                int t = crowded.get(k).term();
                int size = crowded.get(k).part().basis().size();
                int all = predictor.bases().get(t).size();
                if (asked.get(t).sizing() == TermSpec.Sizing.GIVEN) {
                    if (misfit[k] < PLAIN) {
                        small.add(
                                "The basis of " + asked.get(t).label()
                                        + " is too small for the curve in the data, so the fit is biased and its bands cover too little. Raise k, or leave it out.");
                    }
                } else if ((count <= MANY_ROWS
                                || problem.likelihood().errors().covariance().isPresent()
                                || misfit[k] < SUGGESTIVE)
                        && size < LARGEST
                        && 2L * all * ROWS_PER_FUNCTION <= count
                        && total + all - wide <= MOST_NARROW
                        && terms.get(t).equals(predictor.terms().get(t))) {
                    terms.set(t, terms.get(t).resized(Math.min(LARGEST, 2 * size)));
                    total += all;
                }
            }
            Estimate larger = total > predictor.size() ? fit.apply(terms, estimate) : estimate;
            // A basis with a knot at every distinct value can grow no more.
            if (larger.beta().length <= predictor.size()) {
                warnings.addAll(small);
                return estimate;
            }
            estimate = larger;
        }
    }

    /** Returns the curves that use most of their functions, and whose size is not settled in another way. */
    private static List<Predictor.Placed> crowded(Estimate estimate, List<TermSpec> asked) {
        List<Predictor.Placed> open = Lists.filter(
                estimate.predictor().parts(),
                own -> asked.get(own.term()).sizing() != TermSpec.Sizing.FIXED
                        && own.part().basis() instanceof CurveBasis);
        if (open.isEmpty() || estimate.separated()) {
            return List.of();
        }
        double[] used = estimate.posterior().degreesOfCore();
        return Lists.filter(
                open,
                own -> Vectors.sum(own.of(used)) > CROWDED * own.part().basis().size());
    }
}
