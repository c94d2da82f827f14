package org.shapefit.glm.internal.design;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Codes;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Comparison;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Ranked;
import org.shapefit.glm.internal.formula.FormulaSpec;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * Reads a file's columns as a model uses them: one that is only a factor keeps its codes apart, and a level that is
 * named is not missing.
 */
public final class ColumnUse {
    private final Set<String> numeric = new HashSet<>();
    private final Map<String, Set<String>> named = new HashMap<>();

    private ColumnUse(ModelSpec spec) {
        FormulaSpec formula = spec.formula();
        for (TermSpec term : formula.terms()) {
            term.variables()
                    .forEach(variable -> use(variable, term.factors().contains(variable), term.namedLevels(variable)));
        }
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
                .forEach(numeric::add);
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
                    return part;
                })
                .columns()
                .forEach(numeric::add);
    }

    /** Returns the columns that a model uses only to tell rows apart: as factors, groups or clusters. */
    public static List<String> labelsOnly(ModelSpec spec) {
        Set<String> numbers = new ColumnUse(spec).numeric;
        return Lists.filter(spec.columns(), name -> !numbers.contains(name));
    }

    /** Returns the columns of a table that a model uses, and adds what must be said of them to the warnings. */
    public static Frame read(ModelSpec spec, Frame table, List<String> warnings) {
        ColumnUse use = new ColumnUse(spec);
        return table.only(spec.columns()).changed((name, column) -> use.read(name, column, warnings));
    }

    private Column read(String name, Column column, List<String> warnings) {
        Set<String> levels = named.getOrDefault(name, Set.of());
        if (column instanceof Column.Labels || (!numeric.contains(name) && Codes.needText(column, levels::contains))) {
            return Codes.asText(column, levels::contains);
        }
        List<String> merged = numeric.contains(name) ? List.of() : Codes.merged(column);
        if (merged.isEmpty()) {
            return column.plain();
        }
        warnings.add("The codes " + Spelling.quote(merged.get(0)) + " and " + Spelling.quote(merged.get(1)) + " of "
                + Spelling.quote(name) + " are taken as different levels. If they are one, write them alike.");
        return Codes.asText(column, levels::contains);
    }
}
