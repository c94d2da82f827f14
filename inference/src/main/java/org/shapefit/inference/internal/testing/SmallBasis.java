package org.shapefit.inference.internal.testing;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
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
 * @param sizes of the terms that gave way
 */
public record SmallBasis(FitView fit, Map<Integer, Size> sizes) {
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

    /** For each function of the curve under test, two degrees of freedom are kept for the variance. */
    private static final int LEFT_PER_TESTED = 2;

    /**
     * Returns the fit that tests use, given the term under test or else −1, and any statements under test.
     *
     * @param statements as they are for any fit of the same model
     */
    static SmallBasis of(
            FitView given, int tested, Function<FitView, List<Restriction>> statements, Findings findings) {
        Set<Integer> terms = penalised(given);
        // A hypothesis or a constraint may name an unsmoothed term's values, which must then stay.
        List<Restriction> named = Lists.concat(statements.apply(given), given.restrictions(none -> false));
        Function<FitView, List<Restriction>> rows =
                fit -> tested < 0 ? statements.apply(fit) : DegreesBudget.rowsOf(fit, tested);
        IntStream.range(0, given.model().terms().size())
                .filter(t -> (t == tested
                                ? isSparse(given, t, true) || hasTooManyValues(given, t)
                                : given.term(t).needsShape()
                                        || ((tested >= 0 || given.best().rank() >= given.count())
                                                && isSparse(given, t, false)))
                        || takesEveryUnit(given, t, rows))
                .filter(t -> !given.term(t).isIn(named))
                .forEach(terms::add);
        DegreesBudget budget = DegreesBudget.of(given, sizes(given, terms, tested), rows, tested, 2, LEFT_PER_TESTED);
        FitView fit = budget.fit();
        if (!terms.isEmpty()) {
            findings.notes()
                    .add(terms.stream()
                            .map(t -> fit.term(t).effect())
                            .map(term -> term.label() + " on " + term.beta().length + " functions")
                            .collect(Collectors.joining(" and ", "The nested fits took ", ", with lambda=0.")));
        }
        for (int t : terms) {
            Effect other = fit.term(t).effect();
            if (t != tested
                    && budget.left() < fit.best().rank()
                    && given.term(t).isPenalised()
                    && given.term(t).degrees() > other.beta().length) {
                findings.warnings()
                        .add(
                                "There are too few independent units to allow for all the bends of " + other.label()
                                        + ", and what is missed may pass for an effect. Give it a simpler form, such as a line or a transform.");
            }
        }
        return new SmallBasis(fit, budget.sizes());
    }

    private static Map<Integer, Size> sizes(FitView given, Set<Integer> terms, int tested) {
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
        return functions;
    }

    /**
     * Returns the fit from which a test of a curve's shape takes its variances: one that holds as large a space of
     * curves as leaves a degree of freedom for each function, and at least a parabola.
     */
    DegreesBudget forShape(FitView given, int tested, int largest) {
        Map<Integer, Size> asked = new TreeMap<>(sizes);
        int parts = given.term(tested).effect().parts();
        double support = Math.min(given.events(), (double) given.count()) / SUPPORT / parts;
        asked.put(tested, new Size((long) Math.max(FEWEST, Math.min(largest, support)), false));
        DegreesBudget budget = DegreesBudget.of(given, asked, own -> DegreesBudget.rowsOf(own, tested), tested, 3, 1);
        // An integrated likelihood estimates its variances under the shape, so they would take in any breach of it.
        return budget.fit().best().integratedScale().isPresent()
                ? new DegreesBudget(budget.fit().freed(), budget.sizes(), budget.left())
                : budget;
    }

    /** Says whether an unsmoothed term has a value for each group, and the test needs the variance between them. */
    private static boolean takesEveryUnit(FitView fit, int term, Function<FitView, List<Restriction>> tested) {
        return fit.term(term).effect().isUnsmoothed()
                && fit.term(term).shape().size() <= Projections.MOST_SIMULATED
                && DegreesBudget.isSpent(DegreesBudget.degrees(fit, DegreesBudget.rowsOf(fit, term)))
                && DegreesBudget.isSpent(DegreesBudget.degrees(fit, tested.apply(fit)));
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

    /** Says whether a binomial test would pool an unsmoothed term of so many values into a spline. */
    static boolean pools(int values, double events) {
        return values > TESTED && events < (double) SUPPORT * values;
    }

    /** Says whether an unsmoothed term has more inequalities than mixing weights can be found for. */
    private static boolean hasTooManyValues(FitView fit, int term) {
        return fit.term(term).effect().isUnsmoothed()
                && fit.term(term).shape().size() > Projections.MOST_SIMULATED
                && !LargeTerm.suits(fit, term);
    }
}
