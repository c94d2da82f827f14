package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.isotonic.internal.Sample;

/**
 * What a model knows of the columns that it was fitted to.
 *
 * @param kinds empty for a model file that did not keep them
 * @param notations how the fit's file wrote each column
 * @param extents what each held; empty for a model file that did not keep them, or the notations
 * @param fills for each predictor that may be missing, the number or label that stands in for it
 */
public record Inputs(
        Map<String, Kind> kinds,
        Map<String, Notation> notations,
        Map<String, Extent> extents,
        Map<String, Serializable> fills,
        Weighting weighting)
        implements Serializable {
    /** Nothing is known. */
    public static final Inputs NONE = new Inputs(Map.of(), Map.of(), Map.of(), Map.of(), Weighting.NONE);

    /** What a column holds. */
    public enum Kind {
        NUMBER,
        DATE,
        TEXT
    }

    /** Says whether a column is known to hold dates. */
    public boolean isDate(String column) {
        return kinds.get(column) == Kind.DATE;
    }

    /** Says whether an expression is known to give labels. */
    public boolean isText(Expression variable) {
        return variable.isText(column -> kinds.get(column) == Kind.TEXT);
    }

    /** Returns a value of an expression for people: rounded, or as a date if it is a column of dates. */
    public String shown(Expression variable, double value) {
        return variable instanceof Expression.Name name && isDate(name.name())
                ? Spelling.date(value)
                : Spelling.rounded(value);
    }

    /**
     * Returns a column's median, which is one of its values, or its commonest label, given how many times each row
     * counts; nothing if it has no value.
     */
    public static Optional<Serializable> typical(Column column, double[] counts) {
        int[] present = Vectors.which(counts.length, row -> !column.isMissing(row));
        if (!(column instanceof Column.Numbers numbers) || present.length == 0) {
            Map<String, Double> totals = new TreeMap<>();
            Arrays.stream(present)
                    .forEach(row -> totals.merge(String.valueOf(column.label(row)), counts[row], Double::sum));
            return totals.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
        }
        double[] values = Vectors.select(numbers.values(), present);
        Sample sorted = Sample.of(values, values, Vectors.select(counts, present));
        int middle = -1;
        for (double left = Vectors.sum(sorted.weights()) / 2; left > 0; left -= sorted.weights()[middle]) {
            middle++;
        }
        return Optional.of(sorted.x()[middle]);
    }

    /** Returns what some columns hold, and how their file wrote them. */
    public static Inputs of(List<String> columns, Rows rows) {
        Map<String, Kind> kinds = new HashMap<>();
        Map<String, Notation> notations = new HashMap<>();
        Map<String, Extent> extents = new HashMap<>();
        List<Extent> seen = Extent.of(columns, rows);
        for (int j = 0; j < columns.size(); j++) {
            String name = columns.get(j);
            kinds.put(name, rows.isText(name, true) ? Kind.TEXT : rows.isDate(name) ? Kind.DATE : Kind.NUMBER);
            notations.put(name, rows.origin(name).shown());
            extents.put(name, seen.get(j));
        }
        return new Inputs(Map.copyOf(kinds), Map.copyOf(notations), Map.copyOf(extents), Map.of(), Weighting.NONE);
    }

    /** Returns the same columns, with their fills and their roles as weights. */
    public Inputs with(@Nullable Map<String, Serializable> gaps, Weighting roles) {
        return new Inputs(kinds, notations, extents, Objects.requireNonNullElse(gaps, Map.of()), roles);
    }

    /** Returns how the fit's file wrote a column. */
    public Notation notation(String column) {
        return notations.getOrDefault(column, Notation.NONE);
    }

    /** Says whether a release that ignored the notations could score a row wrongly. */
    public boolean hasDecisiveNotation() {
        return notations.values().stream().anyMatch(Notation::isDecisive);
    }

    /** Returns the rule for a column, given the model's factors in it. */
    public ColumnRule rule(String column, List<Levels> factors) {
        return new ColumnRule(column, kinds.get(column), notation(column), extents.get(column), factors);
    }

    /**
     * Reads a user's columns by the rules of the fit.
     *
     * @param levels gives the model's factors in a column
     */
    public Frame matched(Frame rows, Function<String, List<Levels>> levels) {
        rows.checkFinite();
        return rows.changed((name, column) -> column.origin() == null
                ? column
                : rule(name, levels.apply(name)).read(column, rows.places(), remark -> {}));
    }

    /** Returns some rows with their gaps filled, and marked for {@link Missing}. */
    public Frame filled(Frame rows) {
        Frame filled = rows;
        for (Map.Entry<String, Serializable> fill : fills.entrySet()) {
            Column column = rows.columns().get(fill.getKey());
            if (column != null && IntStream.range(0, rows.size()).anyMatch(column::isMissing)) {
                filled = filled.with(
                                Frame.MARK + fill.getKey(),
                                new Column.Numbers(Vectors.of(rows.size(), row -> column.isMissing(row) ? 1 : 0)))
                        .with(fill.getKey(), filled(column, fill.getValue()).with(column.origin()));
            }
        }
        return filled;
    }

    private static Column filled(Column column, Serializable fill) {
        if (column instanceof Column.Numbers numbers && fill instanceof Double number) {
            return new Column.Numbers(
                    Vectors.map(numbers.values(), value -> Double.isNaN(value) ? number : value), numbers.dates());
        }
        String label = fill instanceof Double number ? Spelling.exact(number) : fill.toString();
        Column.Labels text = Column.Labels.of(IntStream.range(0, column.size())
                .mapToObj(row -> column.isMissing(row) ? label : column.label(row))
                .toArray(String[]::new));
        return new Column.Labels(
                text.codes(), text.labels(), column instanceof Column.Labels given ? given.doubt() : null);
    }

    /** Adds its fields to a model file's. */
    public Fields save(Fields model) {
        List<Fields> columns = Lists.map(new TreeSet<>(kinds.keySet()), name -> {
            Fields column = new Fields()
                    .put("name", name)
                    .put("kind", Spelling.of(Objects.requireNonNull(kinds.get(name))))
                    .put("fill", fills.get(name));
            notation(name).save(column);
            Optional.ofNullable(extents.get(name)).ifPresent(extent -> extent.save(column));
            return column;
        });
        return model.put("columns", columns.isEmpty() ? null : columns)
                .put("trials", weighting.trials())
                .put("weights", weighting.weights())
                .put("counts", weighting.counts());
    }

    /** Reads what {@link #save} wrote. */
    public static Inputs read(Tree model) {
        Map<String, Kind> kinds = new HashMap<>();
        Map<String, Serializable> fills = new HashMap<>();
        Map<String, Notation> notations = new HashMap<>();
        Map<String, Extent> extents = new HashMap<>();
        for (Tree column : model.list("columns")) {
            String name = column.get("name").text();
            notations.put(name, Notation.read(column));
            if (column.has("seen")) {
                extents.put(name, Extent.read(column.get("seen")));
            }
            kinds.put(name, column.get("kind").constant(Kind.class, "kind"));
            if (column.has("fill")) {
                Tree fill = column.get("fill");
                fills.put(name, fill.value() instanceof String label ? label : fill.number());
            }
        }
        return new Inputs(
                Map.copyOf(kinds),
                Map.copyOf(notations),
                Map.copyOf(extents),
                Map.copyOf(fills),
                new Weighting(model.text("weights"), model.text("trials"), model.text("counts"), false));
    }
}
