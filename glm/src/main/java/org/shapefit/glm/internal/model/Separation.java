package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.system.Posterior;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.Intercept;

/**
 * What a maximum at infinity concerns. The rows that are fitted perfectly say nothing of size, so a column that only
 * they reach is <em>lost</em>, and a coefficient is unbounded if the other rows and the binding constraints leave it
 * open.
 *
 * @param lost the basis columns
 * @param complete whether every row is fitted perfectly
 * @param finite the other rows
 */
record Separation(BitSet lost, List<String> unbounded, boolean complete, FiniteRows finite) {
    /** The share of their weight that perfectly fitted rows keep, so that the information can still be inverted. */
    private static final double KEPT = 1e-11;

    /** A standard error that grows this many times without those rows rests on them alone: half way, on a log scale. */
    private static final double GROWTH = Math.pow(KEPT, -0.25);

    /** Lists of names are cut to this length. */
    private static final int MOST_NAMED = 8;

    static Separation of(Estimate estimate) {
        if (!estimate.separated()) {
            return new Separation(new BitSet(), List.of(), false, FiniteRows.of(estimate));
        }
        Problem problem = estimate.problem();
        Likelihood likelihood = estimate.likelihood();

        double hidden = estimate.separation().orElseThrow();
        WorkingModel all = likelihood.reference();
        WorkingModel rest = likelihood.withoutLimits(estimate.beta(), estimate.law(), hidden, KEPT);
        BitSet lost = new BitSet();
        for (int j = 0; j < all.diagonal().length; j++) {
            lost.set(j, rest.diagonal()[j] < 2 * KEPT * all.diagonal()[j]);
        }
        Posterior with = estimate.onFace(all);
        Posterior without = estimate.onFace(rest);
        List<String> unbounded = problem.design().named().entrySet().stream()
                .filter(named ->
                        without.standardError(named.getValue()) > GROWTH * with.standardError(named.getValue()))
                .map(Map.Entry::getKey)
                .toList();
        return new Separation(lost, unbounded, rest.weight() < 2 * KEPT * all.weight(), FiniteRows.of(estimate));
    }

    /** Returns a term's lost columns, counted from its first. */
    BitSet lost(Design design, int term) {
        return lost.get(design.predictor().first(term), design.predictor().first(term + 1));
    }

    String warning(Design design) {
        Set<String> open = new HashSet<>(unbounded);
        List<String> places = new ArrayList<>();
        List<String> terms = new ArrayList<>();
        List<String> names = new ArrayList<>();
        for (int t = 0; t < design.terms().size(); t++) {
            BuiltTerm term = design.terms().get(t);
            List<String> own = Lists.filter(term.coefficients().keySet(), open::contains);
            List<String> where = complete ? List.of() : term.basis().places(lost(design, t));
            places.addAll(where);
            if (!(term.spec() instanceof Intercept) && !(own.isEmpty() && where.isEmpty())) {
                terms.add(term.spec().label());
            }
            names.addAll(
                    own.size() > MOST_NAMED && own.size() == term.coefficients().size()
                            ? List.of("those of " + term.spec().label())
                            : own);
        }
        String rows = complete
                ? "every row is"
                : places.isEmpty() ? "some rows are" : "the rows " + shortened(places) + " are";
        return FitRecord.SEPARATED + (terms.isEmpty() ? "" : " by " + shortened(terms)) + ": " + rows
                + " fitted perfectly, so the likelihood has no finite maximum. The fitted values are near their limits."
                + (names.isEmpty() ? "" : " The sizes of these coefficients mean nothing: " + shortened(names) + ".")
                + (names.isEmpty() || open.size() == design.named().size()
                        ? ""
                        : " The others are estimated from the remaining rows.");
    }

    private static String shortened(List<String> items) {
        return String.join(", ", items.subList(0, Math.min(MOST_NAMED, items.size())))
                + (items.size() > MOST_NAMED ? " and " + (items.size() - MOST_NAMED) + " more" : "");
    }
}
