package org.shapefit.inference.internal.testing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.SamplingLaw;
import org.shapefit.glm.internal.spi.Size;

/**
 * Shares the independent units of a fit between its unpenalised curves and the variance that a test rests on. A curve
 * in a variable that differs only between five groups takes one of their five degrees of freedom for each function, and
 * a slow curve takes those of a correlated series. So such curves shrink until enough are left.
 *
 * @param sizes of the terms that are unpenalised splines in that fit
 * @param left Satterthwaite's degrees of freedom for the rows under test
 */
record DegreesBudget(FitView fit, Map<Integer, Size> sizes, double left) {
    /** Satterthwaite's degrees of freedom are never below 1, so up to this many, for rounding, may be none at all. */
    private static final double NONE = 1.05;

    /** Each step keeps this share of a curve's functions. */
    private static final double KEPT = 2.0 / 3;

    /** A straight line. */
    private static final int FEWEST = 2;

    /** Another term draws on the same units if it has at most this multiple of the degrees of freedom. */
    private static final double ALIKE = 2;

    /**
     * Shrinks the term under test until it leaves some degrees of freedom for each of its parameters, and then any
     * others on the same units until they leave one for each of theirs.
     *
     * @param tested that term, or −1
     * @param fewest the functions that it must keep
     */
    static DegreesBudget of(
            FitView given,
            Map<Integer, Size> asked,
            Function<FitView, List<Restriction>> rows,
            int tested,
            int fewest,
            int perParameter) {
        Map<Integer, Size> sizes = new TreeMap<>(asked);
        while (true) {
            FitView fit = given.unpenalised(sizes);
            double left = degrees(fit, rows.apply(fit));
            Size own = sizes.get(tested);
            int next = own != null && own.functions() > fewest && left < (double) perParameter * parameters(fit, tested)
                    ? tested
                    : largestRival(fit, sizes, tested, left);
            // With units to spare, terms that are aliased are so in truth, and smaller ones would only hide it.
            if (next < 0 || (left == 0 && fewestGroups(fit) > fit.best().rank())) {
                return new DegreesBudget(fit, sizes, left);
            }
            sizes.computeIfPresent(next, (term, size) -> new Size(Math.round(KEPT * (double) size.functions()), false));
        }
    }

    /** Returns the largest of the other curves on the same units, if together they leave too little; or else −1. */
    private static int largestRival(FitView fit, Map<Integer, Size> sizes, int tested, double left) {
        if (left >= fit.best().rank()) {
            return -1;
        }
        List<Integer> rivals = Lists.filter(
                sizes.keySet(), t -> t != tested && degrees(fit, rowsOf(fit, t)) <= ALIKE * Math.max(1, left));
        int spent = rivals.stream().mapToInt(t -> parameters(fit, t)).sum();
        ToLongFunction<Integer> functions =
                t -> Objects.requireNonNull(sizes.get(t)).functions();
        return rivals.stream()
                .filter(t -> (left < spent || left <= NONE) && functions.applyAsLong(t) > FEWEST)
                .max(Comparator.comparingLong(functions))
                .orElse(-1);
    }

    private static int fewestGroups(FitView fit) {
        return fit.model().terms().stream()
                .filter(Effect::isRandom)
                .mapToInt(term -> term.beta().length / term.effectKeys().size())
                .min()
                .orElse(Integer.MAX_VALUE);
    }

    private static int parameters(FitView fit, int term) {
        return fit.term(term).effect().beta().length - 1;
    }

    /** Returns the rows that a test of a term is about. */
    static List<Restriction> rowsOf(FitView fit, int term) {
        return fit.term(term).shape().isEmpty()
                ? fit.term(term).noEffect()
                : fit.term(term).shape();
    }

    /** Returns the fewest degrees of freedom of some rows: 0 if one is aliased, and without limit if none matter. */
    static double degrees(FitView fit, List<Restriction> rows) {
        if (!(fit.hasVariances() || fit.robustness().sandwich()) || rows.isEmpty() || Double.isNaN(fit.dispersion())) {
            return Double.POSITIVE_INFINITY;
        }
        return rows.stream().allMatch(row -> fit.best().determines(row.row()))
                ? fit.sampling().degrees(weakest(fit.sampling(), rows))
                : 0;
    }

    /**
     * Returns the one of some rows, or their sum, whose error has the fewest degrees of freedom. The sum of a curve's
     * steps is its whole rise, which rests more on a serial correlation than any one step does.
     */
    static SparseRow weakest(SamplingLaw sampling, List<Restriction> rows) {
        List<SparseRow> candidates = new ArrayList<>(Lists.map(rows, Restriction::row));
        candidates.stream()
                .reduce((a, b) -> a.plus(1, b, 0))
                .filter(sum -> sum.size() > 0)
                .ifPresent(candidates::add);
        return candidates.get(
                Vectors.whichMin(Vectors.of(candidates.size(), k -> sampling.degrees(candidates.get(k)))));
    }

    /** Says whether so few degrees of freedom may be none at all. */
    static boolean isSpent(double degrees) {
        return degrees <= NONE;
    }
}
