package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Progress;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.design.Shrinkage;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.response.ExponentialFamily;
import org.shapefit.glm.internal.terms.CurveSpec;
import org.shapefit.glm.internal.terms.Steps;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * Finds the cuts of a model's binned terms. Each term's best cuts given the rest of the model come from
 * {@link BinSums}. For a term that stands alone they are the best of all. Beside other terms the two depend on each
 * other, so the cuts are found again from each new fit, for as long as that lowers the deviance.
 */
final class BinSearch {
    /** Each round lowers the deviance, and two or three are usual. */
    private static final int MOST_ROUNDS = 20;

    /** New cuts must lower the deviance by this share, which the error of a rough fit does not. */
    private static final double LOWER = 1e-7;

    private final ModelSpec spec;

    /** The formula's terms as they were written, and with the present cuts. */
    private final List<TermSpec> written;

    private List<TermSpec> terms;
    private Estimate fit;

    private BinSearch(ModelSpec spec, Rows rows) {
        this.spec = spec;
        written = spec.formula().terms();
        terms = Lists.map(written, term -> isOpen(term) ? Steps.at((CurveSpec) term, List.of()) : term);
        fit = Estimation.estimate(Estimation.replaced(spec, terms), rows, new ArrayList<>());
    }

    /** Says whether a term's cuts are yet to be found. */
    static boolean isOpen(TermSpec term) {
        return term instanceof CurveSpec curve && curve.seeksCuts();
    }

    /** Returns the terms of a complete model, each binned one with its cuts. */
    static List<TermSpec> terms(ModelSpec spec, Rows rows) {
        Shrinkage shrinkage = spec.shrinkage().isOfSlopes() ? PenaltyPath.light(spec, rows) : Shrinkage.NONE;
        BinSearch search = new BinSearch(spec.withShrinkage(shrinkage), rows);
        int[] open = Vectors.which(search.written.size(), t -> isOpen(search.written.get(t)));
        // The first fit has no steps, so the curves beside them must choose their smoothing again.
        search.terms = search.proposed(open);
        search.fit = Estimation.estimate(Estimation.replaced(search.spec, search.terms), rows, new ArrayList<>());
        // The cuts of a term that stands alone in an exponential family are now the best of all.
        boolean alone = spec.formula().offsets().isEmpty()
                && search.fit.law() instanceof ExponentialFamily
                && search.written.size() == 1;
        for (int round = 0; round < MOST_ROUNDS && !alone && search.improves(open); round++) {
            Progress.begin("moving the cuts of the bins");
        }
        return search.terms;
    }

    /** Moves all terms' cuts at once, which takes one fit, or if that fails each in turn. */
    private boolean improves(int[] open) {
        List<TermSpec> all = proposed(open);
        int[] moved = Arrays.stream(open)
                .filter(t -> !all.get(t).equals(terms.get(t)))
                .toArray();
        if (moved.length == 0 || takes(all)) {
            return moved.length > 0;
        }
        boolean improved = false;
        for (int k = 0; moved.length > 1 && k < moved.length; k++) {
            improved |= takes(proposed(new int[] {moved[k]}));
        }
        return improved;
    }

    /** Returns the terms with some of them at their best cuts, given the rest of the present fit. */
    private List<TermSpec> proposed(int[] which) {
        List<TermSpec> changed = new ArrayList<>(terms);
        for (int t : which) {
            CurveSpec term = (CurveSpec) written.get(t);
            changed.set(
                    t, Steps.at(term, new BinSums(fit, fit.predictor().terms().indexOf(terms.get(t)), term).cuts()));
        }
        return changed;
    }

    /** Fits other cuts, and keeps them if they lower the deviance. */
    private boolean takes(List<TermSpec> other) {
        if (other.equals(terms)) {
            return false;
        }
        Estimate trial = Estimation.like(fit, Estimation.replaced(spec, other), term -> false);
        if (!(trial.score() < fit.score() - LOWER * Math.abs(fit.score()))) {
            return false;
        }
        terms = other;
        fit = trial;
        return true;
    }
}
