package org.shapefit.glm.internal.design;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * Keeps the rows that miss a predictor. The gap is filled with the column's typical value and gets an indicator, so for
 * a term in that column alone those rows have a coefficient of their own and do not touch the curve. Gaps that are too
 * few to estimate it get none.
 */
public final class MissingLevels {
    /** The group of the rows that have none, among labels and among numbers. */
    private static final String NO_LABEL = "(missing)";

    private static final double NO_NUMBER = -Double.MAX_VALUE;

    /**
     * Fewer binary, counted or censored observations than this leave a log ratio with a standard error of about 1 or
     * more.
     */
    private static final int FEWEST = 5;

    /**
     * Gaps that all have one outcome are unlike the other rows beyond doubt if chance would do that less often than
     * this. To take them for typical would then bend the whole fit.
     */
    private static final double BEYOND_CHANCE = 1e-6;

    private MissingLevels() {}

    /** Returns the columns in which a gap drops its row. */
    public static List<String> required(ModelSpec spec) {
        Map<String, Serializable> fills = spec.fills();
        if (fills == null) {
            return spec.columns();
        }
        return fills.isEmpty() ? outsideTerms(spec) : Lists.filter(spec.columns(), Predicate.not(fills::containsKey));
    }

    private static List<String> outsideTerms(ModelSpec spec) {
        return spec.withFormula(spec.formula().withTerms(List.of())).columns();
    }

    /** Returns the columns whose gaps are a bin of their own. */
    static List<String> binned(ModelSpec spec) {
        return spec.formula().terms().stream()
                .filter(TermSpec::isBinned)
                .flatMap(term -> term.variables().stream())
                .flatMap(Expression::columns)
                .filter(Predicate.not(outsideTerms(spec)::contains))
                .distinct()
                .toList();
    }

    /**
     * Returns the model that keeps the gaps which a table has in its binned columns. {@link #of} then finds their
     * fills.
     */
    public static ModelSpec forBins(ModelSpec spec, Frame table) {
        Map<String, Serializable> open = new HashMap<>();
        for (String name : binned(spec)) {
            if (IntStream.range(0, table.size()).anyMatch(table.column(name)::isMissing)) {
                open.put(name, Double.NaN);
            }
        }
        boolean keepsAll = spec.fills() != null && spec.fills().isEmpty();
        return keepsAll || open.isEmpty() ? spec : spec.withFills(open);
    }

    /**
     * Returns the model with its fills, and with an indicator for each predictor that enough of these rows miss. Each
     * that too few miss adds a warning.
     */
    public static ModelSpec of(ModelSpec spec, Frame rows, List<String> warnings) {
        if (spec.fills() == null) {
            return spec;
        }
        List<TermSpec> terms = new ArrayList<>(spec.formula().terms());
        Map<String, Serializable> fills = new HashMap<>();
        for (String name : Lists.filter(spec.columns(), Predicate.not(required(spec)::contains))) {
            Column column = rows.column(name);
            boolean grouping = isOnlyGrouping(spec, name);
            Serializable typical = Inputs.typical(
                            column, rows.numbersOrOnes(spec.weighting().counts()))
                    .orElseThrow(() -> new IllegalArgumentException(
                            "column " + Spelling.quote(name) + " has no value in any row that can be fitted"));
            fills.put(name, !grouping ? typical : column instanceof Column.Labels ? NO_LABEL : NO_NUMBER);
            if (!grouping && IntStream.range(0, rows.size()).anyMatch(column::isMissing)) {
                TermSpec indicator = LinearSpec.of(new Missing(name), false);
                Optional<String> doubt = isAskedFor(spec, indicator) ? Optional.empty() : tooLittle(spec, rows, column);
                if (doubt.isEmpty()) {
                    terms.add(indicator);
                } else {
                    String shown = !(typical instanceof Double number)
                            ? Spelling.quote(typical.toString())
                            : column.dates() ? Spelling.date(number) : Spelling.rounded(number);
                    warnings.add("Column " + Spelling.quote(name) + " is missing in " + doubt.get()
                            + ", so a gap has no coefficient of its own. It is fitted and scored as the typical value, "
                            + shown + ". To estimate one anyway, add " + indicator.label() + " to the formula.");
                }
            }
        }
        return spec.withFormula(
                        spec.formula().withTerms(terms.stream().distinct().toList()))
                .withFills(Map.copyOf(fills));
    }

    /** Says whether a column's values serve only as groups. Its gaps can then be a group of their own. */
    private static boolean isOnlyGrouping(ModelSpec spec, String column) {
        Expression name = new Expression.Name(column);
        Predicate<TermSpec> groups = term -> term.isRandom() && term.subjects().contains(name);
        Predicate<TermSpec> reads =
                term -> term.variables().stream().flatMap(Expression::parts).anyMatch(name::equals);
        List<TermSpec> terms = spec.formula().terms();
        return terms.stream().anyMatch(groups) && terms.stream().filter(reads).allMatch(groups);
    }

    private static boolean isAskedFor(ModelSpec spec, TermSpec indicator) {
        return spec.formula().terms().contains(indicator)
                || spec.constraints().stream()
                        .flatMap(statement -> statement.form().multiples().keySet().stream())
                        .anyMatch(quantity -> quantity.name().equals(indicator.label()));
    }

    /**
     * Says why a column's gaps cannot carry a coefficient, if they cannot. That needs a response which can lie at a
     * limit, such as no event: even one measurement is a sane estimate of its mean.
     */
    private static Optional<String> tooLittle(ModelSpec spec, Frame rows, Column column) {
        // An ordinal response learns its levels from the rows.
        ModelSpec plain =
                spec.withFormula(spec.formula().withTerms(List.of())).withOptions(spec.extrapolation(), List.of());
        Outcome outcome =
                Completion.of(plain, new LocalRows(rows), new ArrayList<>()).outcome();
        Law law = outcome.law();
        Observations observed = outcome.read(rows);
        double[] y = observed.y();
        // Without a column of trials, the weights of proportions are their trials.
        boolean trials = law.takesTrials()
                && (outcome.second() != null || Arrays.stream(y).anyMatch(share -> share > 0 && share < 1));
        double[] cases = trials ? Vectors.product(observed.counts(), observed.second()) : observed.counts();
        int[] gaps = Vectors.which(y.length, column::isMissing);
        double missing = Vectors.sum(Vectors.select(cases, gaps));
        String count = Spelling.count(Math.round(missing), "observation");
        int side = law.limitSide(observed, gaps[0]);
        if (side != 0 && Arrays.stream(gaps).allMatch(row -> law.limitSide(observed, row) == side)) {
            double limit = y[gaps[0]];
            double[] alike = Vectors.of(
                    y.length,
                    row -> trials ? 1 - Math.abs(y[row] - limit) : law.limitSide(observed, row) == side ? 1 : 0);
            if (Math.pow(Vectors.dot(alike, cases) / Vectors.sum(cases), missing) > BEYOND_CHANCE) {
                return Optional.of("only " + count + (missing > 1 ? ", all with the same outcome" : ""));
            }
        } else if (missing < FEWEST
                && IntStream.range(0, y.length).anyMatch(row -> law.limitSide(observed, row) != 0)) {
            return Optional.of("only " + count);
        }
        return Optional.empty();
    }
}
