package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.TermSpec;
import org.shapefit.glm.internal.working.Problem;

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

    /** The p-values of the residuals' misfit that lead to growth, and to a warning. */
    private static final double SUGGESTIVE = 0.05;

    private static final double PLAIN = 1e-6;

    private BasisSize() {}

    /** Returns the estimate on bases that are large enough, given the way to fit other terms. */
    static Estimate settle(Estimate first, Function<List<TermSpec>, Estimate> fit, List<String> warnings) {
        List<TermSpec> asked = first.problem().design().predictor().terms();
        Estimate estimate = first;
        while (true) {
            Problem problem = estimate.problem();
            Predictor predictor = problem.design().predictor();
            List<TermSpec> terms = new ArrayList<>(predictor.terms());
            int total = predictor.size();
            int wide = problem.design().structure().wide().stream()
                    .map(t -> predictor.bases().get(t).size())
                    .sum();
            int[] crowded = crowded(estimate, asked);
            double[] misfit = problem.count() > MANY_ROWS
                            || Arrays.stream(crowded).anyMatch(t -> asked.get(t).sizing() == TermSpec.Sizing.GIVEN)
                    ? Misfit.pValues(estimate, crowded)
                    : new double[crowded.length];
            List<String> small = new ArrayList<>();
            for (int k = 0; k < crowded.length; k++) {
                int t = crowded[k];
                int size = predictor.bases().get(t).size();
                if (asked.get(t).sizing() == TermSpec.Sizing.GIVEN) {
                    if (misfit[k] < PLAIN) {
                        small.add(
                                "The basis of " + asked.get(t).label()
                                        + " is too small for the curve in the data, so the fit is biased and its bands cover too little. Raise k, or leave it out.");
                    }
                } else if ((problem.count() <= MANY_ROWS || misfit[k] < SUGGESTIVE)
                        && size < LARGEST
                        && 2L * size * ROWS_PER_FUNCTION <= problem.count()
                        && total + size - wide <= MOST_NARROW) {
                    terms.set(t, terms.get(t).resized(Math.min(LARGEST, 2 * size)));
                    total += size;
                }
            }
            Estimate larger = total > predictor.size() ? fit.apply(terms) : estimate;
            // A basis with a knot at every distinct value can grow no more.
            if (larger.beta().length <= predictor.size()) {
                warnings.addAll(small);
                return estimate;
            }
            estimate = larger;
        }
    }

    /** Returns the curves that use most of their functions, and whose size is not settled in another way. */
    private static int[] crowded(Estimate estimate, List<TermSpec> asked) {
        List<Basis> bases = estimate.problem().design().predictor().bases();
        int[] open = IntStream.range(0, asked.size())
                .filter(t -> asked.get(t).sizing() != TermSpec.Sizing.FIXED && bases.get(t) instanceof CurveBasis)
                .toArray();
        if (open.length == 0 || estimate.separated()) {
            return new int[0];
        }
        double[] used = estimate.posterior(estimate.bounds().equalities()).degreesOfFreedom(asked.size());
        return Arrays.stream(open)
                .filter(t -> used[t] > CROWDED * bases.get(t).size())
                .toArray();
    }
}
