package org.shapefit.glm.internal.spi;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;

/**
 * Gives one SQL expression local variables, so that a value is written and computed once however often it is used.
 *
 * <p>The expression is a chain of steps. Each makes one row, called r, from that of the step before: the values that
 * can now be computed, and the earlier ones that are still needed. Only the first step sees the table's columns, so no
 * name of ours can hide one.
 */
public final class SqlSteps {
    /** Stands for a variable until the expression is written. No name or label can hold the character 0. */
    private static final Pattern VARIABLE = Pattern.compile("\0(\\d+)\0");

    private static final int MOST_POSTGRES_COLUMNS = 1664;
    private static final int MOST_SQLITE_COLUMNS = 2000;

    private final Sql sql;
    private final List<Value> values = new ArrayList<>();
    private final Map<String, String> variables = new HashMap<>();

    private record Value(String text, int step) {}

    SqlSteps(Sql sql) {
        this.sql = sql;
    }

    /** Returns the dialect. */
    public Sql sql() {
        return sql;
    }

    /** Returns a variable that holds a value, which may use other variables or else the table's columns. */
    public String let(String value) {
        if (VARIABLE.matcher(value).matches()) {
            return value;
        }
        Sql.checkLength(value.length());
        return variables.computeIfAbsent(value, text -> {
            values.add(new Value(text, firstStep(text)));
            return "\0" + (values.size() - 1) + "\0";
        });
    }

    private static IntStream used(String text) {
        return VARIABLE.matcher(text).results().mapToInt(found -> Integer.parseInt(found.group(1)));
    }

    private int firstStep(String text) {
        return 1 + used(text).map(k -> values.get(k).step).max().orElse(-1);
    }

    /** DuckDB would look for r.v1 in a table or a struct called r first. */
    private String field(String number) {
        return sql == Sql.ANSI ? "r['v" + number + "']" : "r.v" + number;
    }

    private String spelled(String text) {
        return VARIABLE.matcher(text).replaceAll(field("$1"));
    }

    /** Returns the whole expression for a result, without the variables that it does not need. */
    String expression(String result) {
        int steps = firstStep(result);
        int[] lastUse = new int[values.size()];
        used(result).forEach(k -> lastUse[k] = steps);
        for (int k = values.size() - 1; k >= 0; k--) {
            Value value = values.get(k);
            if (lastUse[k] > 0) {
                used(value.text).forEach(j -> lastUse[j] = Math.max(lastUse[j], value.step));
            }
        }
        List<String> rows = Lists.of(steps, step -> row(step, lastUse));
        return rows.isEmpty() ? result : chain(rows, spelled(result));
    }

    private String row(int step, int[] lastUse) {
        IntFunction<String> named = k -> {
            String value = values.get(k).step == step ? spelled(values.get(k).text) : field(String.valueOf(k));
            return sql == Sql.ANSI ? "'v" + k + "': " + value : value + " AS v" + k;
        };
        List<String> fields = IntStream.range(0, values.size())
                .filter(k -> values.get(k).step <= step && step < lastUse[k])
                .mapToObj(named)
                .toList();
        int most = sql == Sql.POSTGRES
                ? MOST_POSTGRES_COLUMNS
                : sql == Sql.SQLITE ? MOST_SQLITE_COLUMNS : Integer.MAX_VALUE;
        Checks.require(
                fields.size() <= most,
                "the model is too large for " + sql.engine + ": it needs " + fields.size()
                        + " columns and transforms at once, and a row there holds " + most);
        return String.join(", ", fields);
    }

    /**
     * DuckDB and Spark map a list of one struct, since they would run a subquery as a join, which reorders the rows. In
     * the others, OFFSET keeps the planner from copying a value to each of its uses.
     */
    private String chain(List<String> rows, String result) {
        if (sql == Sql.SQLITE || sql == Sql.POSTGRES) {
            IntFunction<String> from = step -> step == 0 ? "" : " FROM step" + step + " AS r";
            return IntStream.range(0, rows.size())
                            .mapToObj(step -> "step" + (step + 1) + " AS (SELECT " + rows.get(step) + from.apply(step)
                                    + " LIMIT 1 OFFSET 0)")
                            .collect(Collectors.joining(", ", "(WITH ", " SELECT "))
                    + result + from.apply(rows.size()) + ")";
        }
        List<String> structs = Lists.map(rows, row -> sql == Sql.ANSI ? "{" + row + "}" : "struct(" + row + ")");
        String list = sql == Sql.ANSI ? "[" + structs.get(0) + "]" : "array(" + structs.get(0) + ")";
        for (String next : Lists.concat(structs.subList(1, structs.size()), List.of(result))) {
            list = sql == Sql.ANSI
                    ? "[" + next + " FOR r IN " + list + "]"
                    : "transform(" + list + ", r -> " + next + ")";
        }
        return list + (sql == Sql.ANSI ? "[1]" : "[0]");
    }
}
