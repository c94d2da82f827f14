package org.shapefit.io.internal.table;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.shapefit.io.TableFile;

/** One column of a Parquet table as the reader of tables is given it: numbers, text, and null where it is missing. */
record ParquetCase(List<Object> cells, Declared declared) {
    /** Returns a file that make.py, which lies beside it, wrote. */
    static Path sample(String name) {
        return Path.of("src/test/resources/parquet", name + ".parquet");
    }

    /** Has DuckDB write the result of a query. */
    static Path written(Path path, String query, String options) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = connection.createStatement()) {
            statement.execute("COPY (" + query + ") TO '" + path + "' (FORMAT parquet" + options + ")");
        }
        return path;
    }

    static ParquetCase of(Path path, String name) throws IOException {
        Header header = Parquet.reader(Source.of(path), ReadOptions.NONE.withColumns(List.of(name)))
                .header();
        int column = header.names().indexOf(name);
        List<Object> cells = new ArrayList<>();
        header.cells().scan(new Cells.Sink() {
            @Override
            public boolean take(Row row) {
                double number = row.number(column);
                return cells.add(
                        row.isEmpty(column) ? null : Double.isNaN(number) ? row.text(column) : (Object) number);
            }

            @Override
            public boolean wants(int other) {
                return other == column;
            }
        });
        return new ParquetCase(cells, header.cells().declared(column));
    }

    static List<Object> cells(Path path, String name) throws IOException {
        return of(path, name).cells;
    }

    static void assertRefused(Path path, String name, String... words) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TableFile.of(path).withColumns(List.of(name)).read())
                .withMessageContainingAll(words);
    }
}
