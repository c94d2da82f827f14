package org.shapefit.io.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.shapefit.io.internal.table.ParquetCase.assertRefused;
import static org.shapefit.io.internal.table.ParquetCase.cells;
import static org.shapefit.io.internal.table.ParquetCase.sample;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.io.TableFile;

/** DuckDB writes the parts. */
class ParquetFolderTest {
    @TempDir
    Path folder;

    private Path place(String name) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return folder.resolve(name);
    }

    private void part(String name, String columns) throws SQLException, IOException {
        ParquetCase.written(place(name), "SELECT " + columns, "");
    }

    @Test
    void partsAreMatchedByNameInTheOrderOfTheirNumbers() throws SQLException, IOException {
        part("part-10.parquet", "'c' AS g, 2.5 AS x");
        part("part-2.parquet", "1 AS x, 'b' AS g");
        part("part-0.parquet", "'none' AS x WHERE false");
        for (String other : new String[] {"_SUCCESS", "._SUCCESS.crc", ".part-2.parquet.crc", "_metadata"}) {
            Files.writeString(place(other), "");
        }
        assertThat(TableFile.of(folder).read().numbers("x")).containsExactly(1, 2.5);
        assertThat(cells(folder, "g")).containsExactly("b", "c");
    }

    @Test
    void foldersGiveColumns() throws SQLException, IOException {
        ParquetCase.written(
                folder,
                "FROM (VALUES (1, 9, 'a/b é+%', '01'), (2, 10, 'NA', '1'), (3, NULL, NULL, '2')) t(x, n, site, code)",
                ", PARTITION_BY (n, site, code)");
        assertThat(cells(folder, "x")).containsExactly(1.0, 2.0, 3.0);
        assertThat(cells(folder, "n")).containsExactly(9.0, 10.0, null);
        assertThat(cells(folder, "site")).containsExactly("a/b é+%", "NA", null);
        assertThat(cells(folder, "code")).containsExactly("01", "1", "2");
    }

    @Test
    void aKeyThatThePartsHoldTooIsOneColumn() throws SQLException, IOException {
        part("k=1/a.parquet", "'1' AS k, 2 AS x");
        assertThat(TableFile.of(folder).read().names()).containsExactly("k", "x");
    }

    @Test
    void aColumnOnWhichThePartsDisagreeIsRefused() throws SQLException, IOException {
        part("a.parquet", "1 AS x, 5 AS day, 1 AS early");
        part("b.parquet", "2 AS x, DATE '2024-01-01' AS day, 1 AS late");
        assertRefused(folder, "day", "'day'", "numbers in", "a.parquet but dates", "b.parquet");
        assertRefused(folder, "early", "'early'", "nothing in", "b.parquet");
        assertRefused(folder, "late", "'late'", "nothing in", "a.parquet");
        assertThat(TableFile.of(folder).read().names()).containsExactly("x");
    }

    @Test
    void anOrderHoldsUnlessAPartContradictsIt() throws IOException {
        Files.copy(sample("fewer"), place("a.parquet"));
        Files.copy(sample("polars"), place("b.parquet"));
        assertThat(ParquetCase.of(folder, "grade").declared().order())
                .containsExactly("low", "très bien", "unused", "high");
        Files.copy(sample("reversed"), place("c.parquet"));
        assertThat(ParquetCase.of(folder, "grade").declared().order()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            _delta_log/0.json    | Delta table
            _temporary/0         | has not finished
            notes.txt            | 'notes.txt' is not a Parquet file
            test/a.parquet       | 'test' is not named key=value
            k=1/a.parquet        | different keys
            k=1/k=2/a.parquet    | repeats a key
            """)
    void aFolderThatIsNotOneTableIsRefused(String other, String reason) throws IOException {
        Files.copy(sample("range"), place("a.parquet"));
        Files.copy(other.endsWith(".parquet") ? sample("range") : Path.of("pom.xml"), place(other));
        assertThatIOException().isThrownBy(() -> TableFile.of(folder)).withMessageContaining(reason);
    }

    @Test
    void anEmptyFolderIsRefused() {
        assertThatIOException().isThrownBy(() -> TableFile.of(folder)).withMessageContaining("no Parquet files");
    }
}
