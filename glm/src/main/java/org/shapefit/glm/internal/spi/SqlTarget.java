package org.shapefit.glm.internal.spi;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;

/**
 * The table that an expression is written for.
 *
 * @param structs its columns that are structs. A model's name does not show whether loan.amount is a field or a column
 */
public record SqlTarget(Sql sql, List<String> structs) {
    /** Refuses a struct that holds none of a model's columns, and two columns that the engine would take for one. */
    void check(List<String> columns) {
        Checks.require(sql != Sql.SQLITE || structs.isEmpty(), "SQLite has no structs");
        for (String struct : structs) {
            Checks.require(
                    columns.stream().anyMatch(column -> column.startsWith(struct + ".")),
                    "the model reads no field of " + Spelling.quote(struct) + "; its columns are "
                            + Spelling.list(columns));
        }
        Map<List<String>, String> seen = new HashMap<>();
        for (String column : columns) {
            String other = seen.put(path(column).stream().map(sql::identity).toList(), column);
            if (other != null && !other.equals(column)) {
                throw new IllegalArgumentException(sql.engine + " takes " + Spelling.quote(other) + " and "
                        + Spelling.quote(column) + " for one column, since it "
                        + (sql == Sql.POSTGRES
                                ? "cuts names at " + Sql.POSTGRES_NAME_BYTES + " bytes"
                                : "ignores letter case")
                        + "; rename one and fit again");
            }
        }
    }

    /** Returns the table's column that holds one of the model's, and then any fields within it. */
    List<String> path(String column) {
        String outer = structs.stream()
                .filter(struct -> column.startsWith(struct + "."))
                .max(Comparator.comparingInt(String::length))
                .orElse(column);
        List<String> path = new ArrayList<>(List.of(outer));
        if (!outer.equals(column)) {
            path.addAll(List.of(column.substring(outer.length() + 1).split("\\.", -1)));
        }
        return path;
    }

    /** Returns the reference to one of the model's columns. Without brackets, PostgreSQL takes a struct for a table. */
    String reference(String column) {
        List<String> path = path(column);
        String outer = sql.name(path.get(0));
        return path.stream()
                .skip(1)
                .map(field -> "." + sql.name(field))
                .collect(Collectors.joining("", path.size() > 1 ? "(" + outer + ")" : outer, ""));
    }
}
