package org.shapefit.glm.internal.spi;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Levels;

/** A model's columns in SQL. Every model's SQL gets them here, as variables, and ends with {@link #expression}. */
public final class SqlColumns {
    /** With this setting at 0 or less, PostgreSQL rounds a double when it writes it, so the query ends and says why. */
    private static final String POSTGRES_KEEPS_DIGITS =
            "CAST(CASE WHEN CAST(current_setting('extra_float_digits') AS INTEGER) > 0 THEN 'true'"
                    + " ELSE 'this model needs SET extra_float_digits = 1' END AS BOOLEAN)";

    private final SqlSteps steps;
    private final Map<String, SqlColumn> columns = new LinkedHashMap<>();
    private final String comment;

    /** Whether every row needs a value in a column. It does unless {@link #use} has said otherwise. */
    private final Map<String, Boolean> needed = new HashMap<>();

    /**
     * Takes a model's columns.
     *
     * @param levels gives the model's factors in a column
     */
    public SqlColumns(SqlTarget target, List<String> names, Inputs inputs, Function<String, List<Levels>> levels) {
        target.check(names);
        steps = new SqlSteps(target.sql());
        SqlCells cells = new SqlCells(target.sql(), steps);
        for (String name : names) {
            List<Levels> factors = levels.apply(name);
            List<String> labels = factors.stream()
                    .flatMap(factor -> factor.labels().stream())
                    .distinct()
                    .toList();
            String cell = steps.let(target.reference(name));
            columns.put(
                    name,
                    new SqlColumn(
                            cells,
                            cell,
                            inputs.rule(name, factors),
                            labels,
                            inputs.fills().get(name)));
        }
        comment = SqlComment.of(target, names, inputs, name -> get(name).isText());
    }

    /** Returns the expression's variables. */
    public SqlSteps steps() {
        return steps;
    }

    /** Returns one of the model's columns. */
    public SqlColumn get(String name) {
        return Objects.requireNonNull(columns.get(name), name);
    }

    /** Notes a use of a column, and whether that needs a value in every row, as {@code is.na} does not. */
    public void use(String name, boolean always) {
        needed.merge(name, always, Boolean::logicalOr);
    }

    /**
     * Returns the finished SQL for a prediction, which is NULL if that is not finite or a needed column has no value.
     */
    public String expression(String prediction) {
        List<String> values = columns.keySet().stream()
                .filter(name -> needed.getOrDefault(name, true))
                .map(this::get)
                .map(column -> column.isText() ? column.label() : column.number())
                .toList();
        String result = Sql.finite(steps.let(prediction));
        List<String> checks = new ArrayList<>();
        if (steps.sql() == Sql.POSTGRES && !columns.isEmpty()) {
            checks.add(POSTGRES_KEEPS_DIGITS);
        }
        if (!values.isEmpty()) {
            checks.add(Sql.arePresent(values));
        }
        if (!checks.isEmpty()) {
            result = "CASE WHEN " + steps.let(String.join(" AND ", checks)) + " THEN " + result + " END";
        }
        String whole = comment + steps.expression(result);
        if (steps.sql() == Sql.SQLITE) {
            // Reading a column takes up to a thousand characters, which only SQLite's limit must count.
            Sql.checkLength(whole.length());
        }
        return whole;
    }
}
