package org.shapefit.glm.internal.design;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.CellText;
import org.shapefit.glm.internal.data.Codes;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.data.Comparison;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.IfElse;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.data.Origin;
import org.shapefit.glm.internal.data.Ranked;
import org.shapefit.glm.internal.formula.FormulaSpec;
import org.shapefit.glm.internal.terms.BySpec;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * Reads a file's columns as a model uses them: one that is only a factor keeps its codes apart, and a level that is
 * named is not missing.
 */
public final class ColumnUse {
    /** A spreadsheet's serial numbers for 1970 and for 2050. */
    private static final double FIRST_SERIAL = 25_569;

    private static final double LAST_SERIAL = 54_789;

    private final Set<String> numeric = new HashSet<>();
    /** Those of them whose use leaves no doubt, as in a curve or in arithmetic, unlike a lone name in a formula. */
    private final Set<String> computed = new HashSet<>();

    private final Map<String, Set<String>> named = new HashMap<>();

    /** The columns in {@code is.na}, which are read as numbers unless they are used as labels. */
    private final Set<String> tested = new HashSet<>();

    private ColumnUse(ModelSpec spec) {
        FormulaSpec formula = spec.formula();
        for (TermSpec term : formula.terms()) {
            for (Expression variable : term.variables()) {
                boolean factor = term.factors().contains(variable);
                if (!factor
                        && variable instanceof Expression.Name name
                        && (term instanceof LinearSpec
                                || term.isRandom()
                                || (term instanceof BySpec by && by.variable().equals(name)))) {
                    numeric.add(name.name());
                } else {
                    use(variable, factor, term.namedLevels(variable));
                }
            }
        }
        formula.strata().forEach(stratum -> use(stratum, true, List.of()));
        if (formula.response() instanceof Ranked ranked) {
            use(ranked.variable(), !ranked.levels().isEmpty(), ranked.levels());
        } else {
            use(formula.response(), false, List.of());
        }
        Stream.concat(formula.offsets().stream(), Stream.ofNullable(formula.failures()))
                .forEach(number -> use(number, false, List.of()));
        Stream.concat(
                        spec.weighting().columns(),
                        Stream.ofNullable(spec.dependence().time()))
                .forEach(computed::add);
        numeric.addAll(computed);
        tested.stream().filter(name -> !named.containsKey(name)).forEach(numeric::add);
    }

    private void use(Expression variable, boolean factor, List<String> levels) {
        if (factor && variable instanceof Expression.Name name) {
            named.computeIfAbsent(name.name(), unused -> new HashSet<>()).addAll(levels);
            return;
        }
        variable.map(part -> {
                    if (part instanceof Comparison comparison && comparison.matchesText()) {
                        use(comparison.left(), true, comparison.matched().labels());
                        return new Expression.Constant(0);
                    }
                    if (part instanceof Missing missing) {
                        tested.add(missing.column());
                        return new Expression.Constant(0);
                    }
                    return part instanceof IfElse choice && choice.isText()
                            ? new IfElse(choice.condition(), asLabels(choice.yes()), asLabels(choice.no()))
                            : part;
                })
                .columns()
                .forEach(computed::add);
    }

    /** Notes a column that is a branch beside text, and returns the branch without it. */
    private Expression asLabels(Expression branch) {
        if (branch instanceof Expression.Name) {
            use(branch, true, List.of());
            return new Comparison.Text("");
        }
        return branch;
    }

    /** Returns the columns that a model uses only to tell rows apart: as factors, groups or clusters. */
    public static List<String> labelsOnly(ModelSpec spec) {
        Set<String> numbers = new ColumnUse(spec).numeric;
        return Lists.filter(spec.columns(), name -> !numbers.contains(name));
    }

    /** Returns the columns of a table that a model uses, and adds what must be said of them to the warnings. */
    public static Frame read(ModelSpec spec, Frame table, List<String> warnings) {
        ColumnUse use = new ColumnUse(spec);
        Frame used = table.only(spec.columns());
        return used.changed((name, column) -> use.numeric.contains(name)
                ? use.asWritten(name, used, warnings)
                : use.asFactor(name, column, warnings));
    }

    /** Returns the model whose ordinal response has the order that its file declares, unless the formula gives one. */
    public static ModelSpec withResponseOrder(ModelSpec spec, Frame used) {
        FormulaSpec formula = spec.formula();
        if (spec.law().response(formula.response()) instanceof Ranked ranked
                && ranked.ordered()
                && ranked.levels().isEmpty()
                && ranked.variable() instanceof Expression.Name name) {
            List<String> order = Codes.origin(used.column(name.name())).order();
            Ranked declared = new Ranked(name, true, order);
            return order.isEmpty() ? spec : spec.withFormula(formula.withResponse(declared, formula.failures()));
        }
        return spec;
    }

    /** Returns the levels that a model's formula names in a column, as a factor. */
    public static List<Levels> namedLevels(ModelSpec spec, String column) {
        return List.of(new Levels(
                new Expression.Name(column), List.copyOf(new ColumnUse(spec).named.getOrDefault(column, Set.of()))));
    }

    /** Reads a column that the formula may use as numbers. */
    private Column asWritten(String name, Frame used, List<String> warnings) {
        Column given = used.column(name);
        Origin origin = Codes.origin(given);
        Column column = computed.contains(name) ? used.quantities(name) : given;
        if (column instanceof Column.Labels) {
            return Codes.asText(column, named.getOrDefault(name, Set.of())::contains);
        }
        String advice = ". If it holds labels, write factor(" + new Expression.Name(name) + ").";
        if (origin.look() == Origin.Look.CODED && (given instanceof Column.Labels || !computed.contains(name))) {
            int row = IntStream.range(0, column.size())
                    .filter(i -> !column.isMissing(i))
                    .findFirst()
                    .orElse(-1);
            if (row >= 0) {
                double value = ((Column.Numbers) column).values()[row];
                warnings.add(Spelling.quote(name) + " has text such as "
                        + Spelling.quote(String.valueOf(
                                Objects.requireNonNullElse(origin.spellings().of(row), given.label(row))))
                        + ", which is read as " + (column.dates() ? Spelling.date(value) : Spelling.rounded(value))
                        + advice);
            }
        } else if (isSerialDate(name, column)) {
            warnings.add(
                    Spelling.quote(name)
                            + " seems to hold dates as a spreadsheet's serial numbers, and is read as numbers. Save it as dates to have it shown and scored as such.");
        } else if (!computed.contains(name)) {
            nones(column)
                    .forEach(word -> warnings.add(Spelling.quote(word) + " among the numbers of " + Spelling.quote(name)
                            + " is taken as missing" + advice));
        }
        return column.with(origin.settled(origin.shown()));
    }

    private static boolean isSerialDate(String name, Column column) {
        Origin origin = Codes.origin(column);
        return origin.source() != Origin.Source.VALUES
                && !column.dates()
                && ColumnNames.loose(name).matches("(.* )?(day|datum|fecha)( .*)?|.*date.*")
                && Arrays.stream(((Column.Numbers) column).values())
                        .noneMatch(value -> value < FIRST_SERIAL || value > LAST_SERIAL);
    }

    /** Returns the words such as None that a column of numbers has, and that the user did not name as missing. */
    private static List<String> nones(Column column) {
        return Lists.filter(
                Codes.gapWords(column),
                word -> CellText.isNone(word)
                        && !Codes.origin(column).asked().missing().contains(word));
    }

    /** Reads a column that only tells rows apart. */
    private Column asFactor(String name, Column column, List<String> warnings) {
        Set<String> levels = new HashSet<>(named.getOrDefault(name, Set.of()));
        // A list of the levels is complete, but a baseline or a condition names only one.
        for (String word : levels.size() > 1 ? List.<String>of() : nones(column)) {
            if (levels.add(word)) {
                warnings.add(Spelling.quote(word) + " among the numbers of " + Spelling.quote(name)
                        + " is taken as a level. If it means missing, name it with --na (withMissingValues).");
            }
        }
        if (column instanceof Column.Labels || Codes.needText(column, levels::contains)) {
            return Codes.asText(column, levels::contains);
        }
        List<String> merged = Codes.merged(column);
        if (merged.isEmpty()) {
            Origin origin = Codes.origin(column);
            return column.with(origin.settled(origin.shown()));
        }
        warnings.add("The codes " + Spelling.quote(merged.get(0)) + " and " + Spelling.quote(merged.get(1)) + " of "
                + Spelling.quote(name) + " are taken as different levels. If they are one, write them alike.");
        return Codes.asText(column, levels::contains);
    }
}
