package org.shapefit.inference.internal.testing;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.Size;
import org.shapefit.inference.internal.mixture.Projections;

/**
 * The mixture laws hold for unpenalised fits with many rows to a parameter. So each penalised term gives way to an
 * unpenalised spline, and so does an unsmoothed one whose values each have too little information.
 *
 * @param replaced the terms that gave way
 */
public record SmallBasis(FitView fit, Set<Integer> replaced) {
    /** The functions for the term under test. Its null lies in any basis, and few give the most power. */
    private static final int TESTED = 6;

    /** Another term's misfit would leak into the test, so it gets this many functions to a degree of freedom. */
    private static final int PER_DEGREE = 4;

    /** Such a term gets at least this many, since its smoother may have missed a bend. */
    private static final int FEWEST_OTHER = 9;
    /** It gets at most this many, since each fit of a test costs their cube. */
    private static final int MOST_OTHER = 200;

    /** The rows, or events, that each function or unsmoothed value needs for the large-sample laws. */
    private static final int SUPPORT = 5;

    /** The fewest functions that can show a shape. */
    private static final int FEWEST = 4;

    /** Returns the fit that tests use, given the term under test, or else −1 and the hypothesis. */
    public static SmallBasis of(FitView given, int tested, List<Restriction> hypothesis, List<String> notes) {
        Set<Integer> terms = penalised(given);
        // A hypothesis or a constraint may name an unsmoothed term's values, which must then stay.
        List<Restriction> named = Lists.concat(hypothesis, given.restrictions(none -> false));
        IntStream.range(0, given.model().terms().size())
                .filter(t -> t == tested
                        ? isSparse(given, t, true) || hasTooManyValues(given, t)
                        : given.term(t).needsShape()
                                || ((tested >= 0 || given.best().rank() >= given.count()) && isSparse(given, t, false)))
                .filter(t -> !given.term(t).isIn(named))
                .forEach(terms::add);
        long room = room(
                given,
                terms.stream().mapToInt(t -> given.term(t).effect().parts()).sum());

        double events = given.events();
        Map<Integer, Size> functions = new TreeMap<>();
        for (int t : terms) {
            int parts = given.term(t).effect().parts();
            double used = Math.min(
                    events / SUPPORT / parts,
                    Math.ceil(PER_DEGREE * given.term(t).degrees() / parts));
            double wanted = t == tested
                    ? Math.min(testedSize(given), given.term(t).effect().beta().length / parts)
                    : Math.max(FEWEST_OTHER, Math.min(MOST_OTHER, used));
            // Where single rows say little, as binary ones do, a few at an end cannot mislead, and would only be
            // separated.
            boolean fineEnds = t != tested && room >= FEWEST_OTHER && events >= (double) SUPPORT * given.count();
            functions.put(t, new Size(Math.min(room, (long) wanted), fineEnds));
        }
        FitView fit = given.unpenalised(functions);
        if (!terms.isEmpty()) {
            notes.add(terms.stream()
                    .map(t -> fit.term(t).effect())
                    .map(term -> term.label() + " on " + term.beta().length + " functions")
                    .collect(Collectors.joining(" and ", "The nested fits took ", ", with lambda=0.")));
        }
        return new SmallBasis(fit, terms);
    }

    /** Returns the fit with every penalised term on the basis of a tested one. */
    public static FitView ofAll(FitView given) {
        Set<Integer> terms = penalised(given);
        long most = Math.min(TESTED, room(given, terms.size()));
        return given.unpenalised(terms.stream()
                .collect(Collectors.toMap(
                        t -> t,
                        t -> new Size(Math.min(most, given.term(t).effect().beta().length), false))));
    }

    private static Set<Integer> penalised(FitView fit) {
        return IntStream.range(0, fit.model().terms().size())
                .filter(t -> fit.term(t).isPenalised())
                .boxed()
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static long room(FitView fit, int terms) {
        return Math.max(FEWEST, fit.count() / SUPPORT / Math.max(1, terms));
    }

    /** A sandwich needs twice the support, in clusters. */
    private static int testedSize(FitView fit) {
        return fit.robustness().sandwich()
                ? Math.max(FEWEST, (int) Math.min(TESTED, fit.sampling().units() / (2 * SUPPORT)))
                : TESTED;
    }

    /**
     * Least squares has exact laws however few rows a value has, but another term must leave degrees of freedom to test
     * with.
     */
    private static boolean isSparse(FitView fit, int term, boolean tested) {
        Effect effect = fit.term(term).effect();
        Distribution law = fit.model().law();
        int values = effect.beta().length;
        if (!effect.isUnsmoothed() || values <= TESTED) {
            return false;
        }
        double rows = (double) fit.count();
        if (fit.robustness().sandwich()) {
            return Math.min((double) fit.sampling().units(), fit.events()) < (double) SUPPORT * values;
        }
        if (law.isLeastSquares()) {
            return !tested && 2 * values > rows;
        }
        return Math.min(
                        fit.events(),
                        law.hasKnownDispersion() && law.ownParameters() == 0 ? Double.POSITIVE_INFINITY : rows)
                < (double) SUPPORT * values;
    }

    /** Says whether an unsmoothed term has more inequalities than mixing weights can be found for. */
    private static boolean hasTooManyValues(FitView fit, int term) {
        return fit.term(term).effect().isUnsmoothed()
                && fit.term(term).shape().size() > Projections.MOST_SIMULATED
                && !LargeTerm.suits(fit, term);
    }
}
