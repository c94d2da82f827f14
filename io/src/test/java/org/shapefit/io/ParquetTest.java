package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;

/** DuckDB writes the files. */
class ParquetTest {
    @TempDir
    Path folder;

    private TableFile written(String query, String options) throws SQLException, IOException {
        try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = connection.createStatement()) {
            statement.execute(
                    "COPY (" + query + ") TO '" + folder.resolve("t.parquet") + "' (FORMAT parquet" + options + ")");
        }
        return TableFile.of(folder.resolve("t.parquet"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"snappy", "zstd", "gzip", "lz4_raw", "uncompressed", "snappy, PARQUET_VERSION V2"})
    void everyCodecGivesTheValues(String codec) throws SQLException, IOException {
        Table table = written(
                        "SELECT i, CASE WHEN i % 7 > 0 THEN i / 8 END AS x, 'g' || i % 3 AS g, 'row ' || i AS id FROM range(9000) t(i)",
                        ", ROW_GROUP_SIZE 4096, COMPRESSION " + codec)
                .read();
        assertThat(table.numbers("i")).isEqualTo(Vectors.of(9000, i -> i));
        assertThat(table.numbers("x")).isEqualTo(Vectors.of(9000, i -> i % 7 > 0 ? i / 8.0 : Double.NaN));
        assertThat(table.text("g")).endsWith("g1", "g2");
        assertThat(table.text("id")).endsWith("row 8999");
    }

    @Test
    void everyTypeIsReadAsItsTextWouldBe() throws SQLException, IOException {
        TableFile file = written(
                "SELECT 0.1::FLOAT AS f, true AS b, 1.234::DECIMAL(9, 3) AS d, -1.5::DECIMAL(30, 2) AS wide, 4000000000::UINTEGER AS u, 12345678901234567 AS id, DATE '2025-01-01' AS day,"
                        + " TIMESTAMP '2025-01-01 12:00' AS t, TIMESTAMP_NS '2025-01-01 06:00' AS ns, TIME '06:00' AS clock, [1, 2] AS list, {'a': 7} AS s",
                "");
        Table table = file.read();
        assertThat(table.names().stream().mapToDouble(name -> table.numbers(name)[0]))
                .containsExactly(
                        0.1, 1.0, 1.234, -1.5, 4e9, 1.2345678901234568e16, 20089.0, 20089.5, 20089.25, 0.25, 7.0);
        assertThat(table.warnings()).singleElement().asString().contains("list");
        StringWriter out = new StringWriter();
        file.withColumns(List.of("s.a")).copyTo(out, part -> Table.of("y", part.numbers("s.a")));
        assertThat(out.toString()).contains("12345678901234567,2025-01-01,2025-01-01T12:00");
    }

    @Test
    void longNumbersAreNumbersThoughTheyRepeatAndCodesAreLabels() throws SQLException, IOException {
        Table table = written(
                        "SELECT (1 + i % 2) * 1000000000000000000 AS big, '00' || i % 2 AS code, 3 * (i % 2) AS y FROM range(6) t(i)",
                        "")
                .read();
        assertThat(table.numbers("big")).startsWith(1e18, 2e18);
        assertThat(Glm.of("y ~ big").fit(table).coefficients()).containsKey("big");
        assertThat(table.text("code")).startsWith("000", "001");
    }

    /** The 20 cycles of 400 years from the year 2000 to 10,000 have 146,097 days each. */
    @Test
    void farDatesAreDays() throws SQLException, IOException {
        Table table = written(
                        "FROM (VALUES (DATE '10000-01-01', TIMESTAMP '10000-01-01 12:00'), (DATE '2000-01-01', TIMESTAMP '2000-01-01')) t(d, t)",
                        "")
                .read();
        assertThat(table.numbers("d")).containsExactly(10_957 + 20 * 146_097, 10_957);
        assertThat(table.numbers("t")).containsExactly(10_957.5 + 20 * 146_097, 10_957);
    }

    /** In the order that pandas declares, though not in the alphabet's, the responses rise. */
    @Test
    void aFitFollowsTheDeclaredOrderAndSaysTheUnit() throws IOException {
        Table table = TableFile.of(Path.of("src/test/resources/parquet/pandas.parquet"))
                .withColumns(List.of("grade", "wait", "y"))
                .read();
        assertThat(table.numbers("wait")).containsExactly(90, 1e5, Double.NaN, -1.5);
        assertThat(table.warnings()).singleElement().asString().contains("'wait'", "seconds");
        assertThat(Glm.of("y ~ increasing(grade)").fit(table).fitted())
                .containsExactly(new double[] {4, 0, Double.NaN, 2}, within(1e-9));
    }

    @Test
    void damageIsNamed() throws SQLException, IOException {
        written("SELECT i / 3 AS x FROM range(1000) t(i)", "");
        byte[] bytes = Files.readAllBytes(folder.resolve("t.parquet"));
        assertThatIllegalArgumentException()
                .isThrownBy(TableFile.of(new ByteArrayInputStream(bytes, 0, bytes.length - 9), "t")::read)
                .withMessageContaining("cut short");
        Arrays.fill(bytes, 30, 300, (byte) -1);
        assertThatIllegalArgumentException()
                .isThrownBy(TableFile.of(new ByteArrayInputStream(bytes), "t")::read)
                .withMessageContaining("damaged");
    }
}
