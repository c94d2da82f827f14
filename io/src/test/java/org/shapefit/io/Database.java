package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;

/** A real database that runs a model's SQL on a table of its own. */
enum Database {
    SQLITE(SqlDialect.SQLITE),
    DUCKDB(SqlDialect.ANSI),
    POSTGRES(SqlDialect.POSTGRES);

    /** Those that need no server. */
    static final List<Database> EMBEDDED = List.of(SQLITE, DUCKDB);

    final SqlDialect dialect;

    Database(SqlDialect dialect) {
        this.dialect = dialect;
    }

    static String name(String column) {
        return "\"" + column.replace("\"", "\"\"") + "\"";
    }

    double[] score(ModelFile model, Table table) throws SQLException {
        Frame frame = Access.get().frame(table);
        String columns = table.names().stream()
                .map(name -> name(name) + " "
                        + (table.isText(name) ? "TEXT" : frame.column(name).dates() ? "TIMESTAMP" : "FLOAT8"))
                .collect(Collectors.joining(", "));
        return score(
                model.toSql(dialect),
                columns,
                Lists.of(table.rows(), i -> Lists.map(table.names(), name -> cell(frame.column(name), i))));
    }

    /**
     * Returns an expression's value in each row, with NaN for NULL. The table is called r, as the rows within the
     * expression are, and the query does not sort, so that an expression which reorders the rows is found out.
     *
     * @param columns their names and types, as CREATE TABLE takes them
     * @param before any statements to run first
     */
    double[] score(String expression, String columns, List<List<@Nullable Object>> rows, String... before)
            throws SQLException {
        List<String> setup = Lists.concat(List.of(before), List.of("CREATE TEMPORARY TABLE r (" + columns + ")"));
        String query = "SELECT " + expression + " FROM r";
        if (this == POSTGRES) {
            String insert = insert(
                    rows, cell -> cell == null ? "NULL" : "'" + cell.toString().replace("'", "''") + "'");
            return Postgres.run(Lists.concat(setup, List.of(insert, query))).stream()
                    .mapToDouble(line -> line.isEmpty() ? Double.NaN : finite(Double.parseDouble(line)))
                    .toArray();
        }
        try (Connection connection =
                        DriverManager.getConnection(this == SQLITE ? "jdbc:sqlite::memory:" : "jdbc:duckdb:");
                Statement statement = connection.createStatement()) {
            for (String command : setup) {
                statement.execute(command);
            }
            try (PreparedStatement insert = connection.prepareStatement(insert(rows, cell -> "?"))) {
                int place = 1;
                for (List<@Nullable Object> row : rows) {
                    for (Object cell : row) {
                        insert.setObject(place++, cell);
                    }
                }
                insert.execute();
            }
            DoubleStream.Builder scores = DoubleStream.builder();
            try (ResultSet result = statement.executeQuery(query)) {
                while (result.next()) {
                    scores.add(result.getObject(1) == null ? Double.NaN : finite(result.getDouble(1)));
                }
            }
            return scores.build().toArray();
        }
    }

    /** Fails on a database's own NaN, which would otherwise pass for NULL. */
    private static double finite(double score) {
        assertThat(score).isFinite();
        return score;
    }

    private static String insert(List<List<@Nullable Object>> rows, Function<@Nullable Object, String> spelling) {
        return rows.stream()
                .map(row -> row.stream().map(spelling).collect(Collectors.joining(", ", "(", ")")))
                .collect(Collectors.joining(", ", "INSERT INTO r VALUES ", ""));
    }

    private static @Nullable Object cell(Column column, int row) {
        if (column.isMissing(row) || !(column instanceof Column.Numbers numbers)) {
            return column.isMissing(row) ? null : column.label(row);
        }
        return column.dates()
                ? Instant.ofEpochSecond(Math.round(86_400 * numbers.values()[row]))
                        .toString()
                : (Object) numbers.values()[row];
    }
}
