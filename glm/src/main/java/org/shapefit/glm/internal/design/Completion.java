package org.shapefit.glm.internal.design;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Comparison;
import org.shapefit.glm.internal.data.Cut;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.IfElse;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Polynomial;
import org.shapefit.glm.internal.data.Ranked;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.formula.FormulaSpec;
import org.shapefit.glm.internal.response.Ordinal;
import org.shapefit.glm.internal.terms.BySpec;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.ObservedLevels;
import org.shapefit.glm.internal.terms.TermSpec;

/** Fills in what a model leaves to its rows, before any term is built. A model that is complete stays as it is. */
public final class Completion {
    private Completion() {}

    /**
     * Returns the model with its polynomials and cuts fitted, its response's levels found, and with a main effect for
     * each factor that follows {@code by}.
     */
    public static ModelSpec of(ModelSpec spec, Rows rows, List<String> warnings) {
        FormulaSpec formula = fitted(spec, rows);
        List<TermSpec> terms = new ArrayList<>();
        for (TermSpec written : formula.terms()) {
            TermSpec term = written instanceof BySpec by ? by.beside(formula.terms()) : written;
            if (term instanceof BySpec by
                    && by.isByLevel(rows)
                    && Stream.concat(terms.stream(), formula.terms().stream())
                            .noneMatch(other -> isMainEffect(other, by, rows))) {
                terms.add(by.by());
            }
            Checks.require(
                    term.shapedStretch().isEmpty()
                            || terms.stream()
                                    .noneMatch(other -> other.shapedStretch().isPresent()
                                            && other.variables().equals(term.variables())),
                    "two terms in the same variable would be two curves added up; for one curve with a second shaped stretch, add a constraint such as slope(x, on=[5, 9]) <= 0");
            terms.add(term);
        }
        // Sets absorb the intercept, whether or not the formula has one.
        FormulaSpec whole = formula.withTerms(terms)
                .withIntercept(formula.intercept() || spec.law().isPartial());
        ModelSpec complete = withCases(
                        spec.withFormula(whole).withResponse(whole.bind(spec.law()), spec.weighting()), rows, warnings)
                .withInputsOf(rows);
        return complete.outcome().variable() instanceof Ranked ranked && ranked.ordered()
                ? withLevels(complete, ranked, rows, warnings)
                : complete;
    }

    /** Returns the formula with the constants that its expressions take from the rows. */
    private static FormulaSpec fitted(ModelSpec spec, Rows rows) {
        boolean dropsRows =
                spec.formula().expressions().flatMap(Expression::parts).anyMatch(IfElse.NA::equals);
        Checks.require(
                !dropsRows || spec.fills() == null,
                "NA in ifelse cannot go with missing values as a level; name the code as missing instead (--na, or"
                        + " withMissingValues)");
        Map<Polynomial, List<Double>> constants = new HashMap<>();
        Map<Cut, Cut> cuts = new HashMap<>();
        FormulaSpec formula = spec.formula().map(part -> {
            // A level that a condition turns into NA is no longer among the rows.
            if (part instanceof Comparison comparison && comparison.matchesText() && !dropsRows) {
                checkOccurs(comparison, rows);
            }
            if (part instanceof Cut cut && cut.breaks().isEmpty()) {
                return cuts.computeIfAbsent(cut, open -> open.fit(rows));
            }
            return part instanceof Polynomial polynomial && polynomial.fitted().isEmpty()
                    ? polynomial.withFitted(constants.computeIfAbsent(
                            polynomial.withColumn(1),
                            first -> first.fit(rows, spec.weighting().counts()).fitted()))
                    : part;
        });
        // A model keeps its response only in the formula's text, so there the breaks are written out.
        UnaryOperator<Expression> written = part -> part instanceof Cut cut ? cut.withBreaks(0, cut.breaks()) : part;
        Expression failures = formula.failures();
        return formula.withResponse(formula.response().map(written), failures == null ? null : failures.map(written));
    }

    /**
     * Takes whole weights on an ordinal or censored response for counts of cases, as R's {@code polr} does. With robust
     * errors they may as well be sampling weights, which need other errors, so there they stay weights.
     */
    public static ModelSpec withCases(ModelSpec spec, Rows rows, List<String> warnings) {
        Weighting given = spec.weighting();
        String weights = given.weights();
        if (weights == null || !spec.law().countsCases()) {
            return spec;
        }
        double[] found = rows.aggregate(Pass.sums(2, (sums, block) -> {
            for (double weight : block.numbers(weights)) {
                sums[0] += weight == Math.rint(weight) && weight <= Frame.MOST_COUNT ? 0 : 1;
                sums[1] += weight > 1 ? 1 : 0;
            }
        }));
        boolean whole = found[0] == 0 && found[1] > 0;
        boolean sampling = spec.robustness().robust() && spec.robustness().clusters() == null;
        if (whole && sampling) {
            warnings.add(
                    "Robust errors take " + Spelling.quote(weights) + " as sampling weights, and each row as one unit."
                            + " If it counts cases, give it as counts instead (--counts, or withCounts).");
        }
        return spec.withResponse(
                spec.law(), new Weighting(weights, given.trials(), given.counts(), whole && !sampling));
    }

    /** Gives an ordinal response, and its law, the levels that occur. */
    private static ModelSpec withLevels(ModelSpec spec, Ranked given, Rows rows, List<String> warnings) {
        FormulaSpec formula = spec.formula();
        String name = Spelling.quote(given.label());
        Checks.require(
                formula.intercept(),
                "an ordinal model's thresholds take the intercept's place, so it cannot be dropped; remove the 0 or -1");
        List<String> observed = ObservedLevels.sorted(given.variable(), rows);
        Checks.require(
                observed.size() > 1,
                "the ordinal response " + name + " has only one level, " + Spelling.list(observed)
                        + ", but needs at least two");
        Checks.require(
                observed.size() <= Ordinal.MOST_LEVELS,
                "the ordinal response " + name + " has " + observed.size() + " levels, but the limit is "
                        + Ordinal.MOST_LEVELS + "; round it, or use another family");
        Predicate<String> occurs = label -> observed.contains(label) || observed.contains(Levels.spelled(label));
        List<String> absent = Lists.filter(given.levels(), occurs.negate());
        if (!absent.isEmpty()) {
            warnings.add(
                    "No row of " + name + " has the level " + Spelling.list(absent) + ", so the model leaves it out.");
        }
        Ranked ranked = new Ranked(
                given.variable(), true, given.levels().isEmpty() ? observed : Lists.filter(given.levels(), occurs));
        return spec.withFormula(formula.withResponse(ranked, null))
                .withResponse(spec.law().forResponse(given).forResponse(ranked), spec.weighting());
    }

    private static boolean isMainEffect(TermSpec term, BySpec by, Rows rows) {
        return term.variables().equals(by.by().variables())
                && (term instanceof LinearSpec || term.isShaped())
                && (!term.factors().isEmpty()
                        || by.variable().isText(column -> rows.isText(column, true))
                        // A slope in a number with two values spans its two levels.
                        || (term instanceof LinearSpec
                                && rows.distinct(by.variable()).count() == 2));
    }

    /** A misspelt level would quietly make a condition false in every row. */
    private static void checkOccurs(Comparison comparison, Rows rows) {
        Expression column = comparison.left();
        if (rows.isText(column.label(), true)) {
            List<String> labels = ObservedLevels.sorted(column, rows);
            String wanted = ((Comparison.Text) comparison.right()).text();
            if (!labels.contains(wanted)) {
                throw new IllegalArgumentException(comparison + ": " + Spelling.unknown("level", wanted, labels));
            }
        }
    }

    /** Refuses a level that is to have a curve but has lost all its rows, to missing values or zero weights. */
    public static void checkNoLevelLost(ModelSpec spec, Frame given, Frame fitted) {
        for (TermSpec term : spec.formula().terms()) {
            if (term instanceof BySpec by
                    && by.variable() instanceof Expression.Name name
                    && fitted.size() > 0
                    && fitted.size() < given.size()
                    && by.isByLevel(new LocalRows(fitted))) {
                Column column = given.column(name.name());
                Set<String> kept = Set.copyOf(ObservedLevels.sorted(name, new LocalRows(fitted)));
                for (int row = 0; row < given.size(); row++) {
                    String label = column.label(row);
                    if (label != null && !kept.contains(label)) {
                        throw new IllegalArgumentException(
                                term.label() + ": level " + Spelling.quote(label) + " of " + Spelling.quote(name.name())
                                        + " has no complete row of positive weight, so it can have no curve; remove its rows");
                    }
                }
            }
        }
    }
}
