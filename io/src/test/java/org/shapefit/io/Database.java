package org.shapefit.io;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;

/** A database in memory that runs a model's SQL on a table. */
enum Database {
    SQLITE("jdbc:sqlite::memory:", SqlDialect.SQLITE),
    DUCKDB("jdbc:duckdb:", SqlDialect.ANSI);

    private final String url;
    private final SqlDialect dialect;

    Database(String url, SqlDialect dialect) {
        this.url = url;
        this.dialect = dialect;
    }

    double[] score(ModelFile model, Table table) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            Frame frame = Access.get().frame(table);
            statement.execute(table.names().stream()
                    .map(name -> ", \"" + name.replace("\"", "\"\"") + "\" "
                            + (table.isText(name) ? "TEXT" : frame.column(name).dates() ? "TIMESTAMP" : "DOUBLE"))
                    .collect(Collectors.joining("", "CREATE TABLE t (line INTEGER", ")")));
            try (PreparedStatement insert = connection.prepareStatement(IntStream.range(0, table.rows())
                    .mapToObj(i -> "(" + i + ", ?".repeat(table.names().size()) + ")")
                    .collect(Collectors.joining(", ", "INSERT INTO t VALUES ", "")))) {
                int place = 1;
                for (int i = 0; i < table.rows(); i++) {
                    for (String name : table.names()) {
                        insert.setObject(place++, cell(frame.column(name), i));
                    }
                }
                insert.execute();
            }
            double[] scores = new double[table.rows()];
            try (ResultSet result = statement.executeQuery("SELECT line, " + model.toSql(dialect) + " FROM t")) {
                while (result.next()) {
                    scores[result.getInt(1)] = result.getObject(2) == null ? Double.NaN : result.getDouble(2);
                }
            }
            return scores;
        }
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
