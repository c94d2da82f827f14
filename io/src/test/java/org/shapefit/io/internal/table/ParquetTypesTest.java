package org.shapefit.io.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shapefit.io.internal.table.ParquetCase.assertRefused;
import static org.shapefit.io.internal.table.ParquetCase.cells;
import static org.shapefit.io.internal.table.ParquetCase.sample;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.glm.Table;
import org.shapefit.io.TableFile;

/** The expected values are those that DuckDB, or the programs in make.py, were told to write. */
class ParquetTypesTest {
    @TempDir
    Path folder;

    private Path written(String query) throws SQLException {
        return ParquetCase.written(folder.resolve("t.parquet"), query, "");
    }

    private static List<Object> formula(IntFunction<Object> value) {
        return IntStream.range(0, 700)
                .mapToObj(i -> i % 7 == 0 || (i >= 300 && i < 450) ? null : value.apply(i))
                .toList();
    }

    private static long wide(int i) {
        return (i * 0x9E3779B97F4A7C15L) >> (i / 11);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dictionary", "delta", "split"})
    void everyEncodingGivesTheValues(String name) throws IOException {
        Path file = sample(name);
        assertThat(cells(file, "long"))
                .isEqualTo(formula(i -> Math.abs(wide(i)) < 1e15 ? (Object) (double) wide(i) : Long.toString(wide(i))));
        assertThat(cells(file, "int")).isEqualTo(formula(i -> (double) (wide(i) >> 32)));
        assertThat(cells(file, "double")).isEqualTo(formula(i -> i / 8.0));
        assertThat(cells(file, "float")).isEqualTo(formula(i -> i / 8.0));
        assertThat(cells(file, "decimal")).isEqualTo(formula(i -> (i - 350) / 4.0));
        assertThat(cells(file, "text")).isEqualTo(formula(i -> "row " + i / 3 + "é"));
        assertThat(cells(file, "flag")).isEqualTo(formula(i -> String.valueOf(i % 5 < 2)));
    }

    @Test
    void numbersKeepTheirValues() throws SQLException, IOException {
        Path file =
                written("SELECT 255::UTINYINT AS u8, 18446744073709551615::UBIGINT AS u64, 12::DECIMAL(38, 0) AS whole,"
                        + " -123456789012345678901::DECIMAL(38, 0) AS id, 'nan'::DOUBLE AS nan, '-inf'::FLOAT AS inf");
        assertThat(cells(file, "u8")).containsExactly(255.0);
        assertThat(cells(file, "u64")).containsExactly("18446744073709551615");
        assertThat(cells(file, "whole")).containsExactly(12.0);
        assertThat(cells(file, "id")).containsExactly("-123456789012345678901");
        assertThat(cells(file, "nan")).hasSize(1).containsOnlyNulls();
        assertThat(cells(file, "inf")).containsExactly(Double.NEGATIVE_INFINITY);
        assertThat(cells(sample("types"), "half")).containsExactly(-2.5, 0x1p-24, 65504.0, null);
        assertThat(cells(sample("types"), "nothing")).hasSize(4).containsOnlyNulls();
    }

    @Test
    void timesAreNeverWrappedRound() throws SQLException, IOException {
        assertThat(cells(sample("types"), "far")).containsExactly("+10000-01-01", "-0001-12-31", "1970-01-01", null);
        assertThat(cells(sample("types"), "stamp"))
                .containsExactly("+10000-01-01T00:00Z", "1969-12-31T23:59:59Z", "1970-01-01T00:00Z", null);
        assertThat(cells(sample("unannotated"), "int96"))
                .containsExactly("9999-12-31T03:00", "0001-01-01T00:00", "1969-12-31T23:59:59.000005");
        Path file = written("SELECT TIME '24:00:00' AS late, TIMETZ '06:00:00+00' AS zoned, DATE 'infinity' AS never,"
                + " TIMESTAMP '-infinity' AS always");
        assertThat(cells(file, "late")).containsExactly("24:00");
        assertThat(cells(file, "zoned")).containsExactly("06:00");
        assertThat(cells(file, "never")).containsExactly("infinity");
        assertThat(cells(file, "always")).containsExactly("-infinity");
    }

    /**
     * Spark 3.5.10 wrote these literals, in UTC and with its codec lz4: {@code timestamp'290000-12-30 23:00:00.5' as
     * far, timestamp'-5000-01-01 06:00' as early, date'1000-03-01' as old, timestamp'0001-01-01 00:00' as first,
     * interval '1 02' day to hour as wait, interval 14 months as months, binary('abc') as bytes, named_struct('wait',
     * interval 2 seconds) as s}. The second file has two of them, with both rebase modes set to LEGACY.
     */
    @Test
    void sparksOwnConventionsAreFollowed() throws IOException {
        assertThat(cells(sample("spark"), "far")).containsExactly("+290000-12-30T23:00:00.500");
        assertThat(cells(sample("spark"), "early")).containsExactly("-5000-01-01T06:00");
        for (String name : List.of("spark", "spark_julian")) {
            assertThat(cells(sample(name), "old")).containsExactly("1000-03-01");
            assertThat(cells(sample(name), "first")).containsExactly("0001-01-01T00:00");
        }
        assertDuration("spark", "wait", 1e6, 93_600.0);
        assertDuration("spark", "s.wait", 1e6, 2.0);
        assertRefused(sample("spark"), "months", "'months'", "calendar intervals");
        assertRefused(sample("spark"), "bytes", "'bytes'", "binary data");
    }

    @Test
    void durationsAreInSeconds() throws IOException {
        assertDuration("types", "s", 1, 90.0, -1.0, 0.0, null);
        assertDuration("types", "ns", 1e9, 9e-8, -1e-9, 0.0, null);
        assertDuration("types", "outer.ms", 1e3, 1.5, null, null, 0.0);
        assertDuration("pandas", "wait", 1e9, 90.0, 1e5, null, -1.5);
        assertDuration("fastparquet", "wait", 1e6, 90.0, 1e5, null, -1.5);
        assertThat(ParquetCase.of(sample("pandas"), "y").declared()).isEqualTo(Declared.NOTHING);
    }

    private static void assertDuration(String file, String name, double ticks, Double... seconds) throws IOException {
        ParquetCase column = ParquetCase.of(sample(file), name);
        assertThat(column.cells()).containsExactly((Object[]) seconds);
        assertThat(column.declared().ticks()).isEqualTo(ticks);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Y", "Y-MAR", "Q", "Q-JAN", "2M", "W", "W-WED", "B", "D", "h", "min", "s", "ms", "us", "ns"})
    void aPeriodIsItsStart(String frequency) throws IOException {
        assertThat(cells(sample("periods"), frequency))
                .map(start -> start + (start.toString().contains("T") ? "" : "T00:00"))
                .hasSize(3)
                .isEqualTo(cells(sample("periods"), "start of " + frequency));
    }

    @ParameterizedTest
    @ValueSource(strings = {"pandas", "fastparquet", "polars"})
    void anOrderedCategoryDeclaresItsLevels(String writer) throws IOException {
        ParquetCase grade = ParquetCase.of(sample(writer), "grade");
        assertThat(grade.cells()).containsExactly("high", "low", null, "très bien");
        assertThat(grade.declared().order()).containsExactly("low", "très bien", "unused", "high");
    }

    @Test
    void noOrderIsMadeUp() throws IOException {
        assertThat(ParquetCase.of(sample("pandas"), "unordered").declared().order())
                .isEmpty();
        assertThat(ParquetCase.of(sample("no_dictionary"), "grade").declared().order())
                .isEmpty();
    }

    @Test
    void pandasIndexIsReadOnlyByName() throws IOException {
        Table table = TableFile.of(sample("pandas")).read();
        assertThat(table.names()).containsExactly("grade", "unordered", "wait", "month", "y");
        assertThat(table.warnings()).anyMatch(note -> note.contains("left out '__index_level_0__' (pandas' index)"));
        assertThat(cells(sample("pandas"), "__index_level_0__")).containsExactly(7.0, 3.0, 5.0, 1.0);
        assertThat(cells(sample("range"), "year")).containsExactly(2000.0, 2005.0, 2010.0, 2015.0);
        assertThat(TableFile.of(sample("range")).read().names()).containsExactly("y");
    }

    @Test
    void bytesAreTextOnlyIfAllOfThemAreAndNothingSaysOtherwise() throws IOException {
        assertThat(cells(sample("unannotated"), "text")).containsExactly("é", "a\tb", null);
        assertRefused(sample("unannotated"), "control", "'control'", "binary data");
        assertRefused(sample("unannotated"), "latin", "'latin'", "binary data");
        assertRefused(sample("unannotated"), "wrong", "column 'wrong', at row 3", "not text in UTF-8");
        assertRefused(sample("types"), "bytes", "'bytes'", "binary data");
        assertRefused(sample("types"), "fixed", "'fixed'", "binary data");
        assertRefused(sample("types"), "id", "'id'", "UUIDs");
    }

    @Test
    void whatCannotBeModelledIsRefusedByNameAndOtherwiseLeftOut() throws SQLException, IOException {
        String id = "00112233-4455-6677-8899-aabbccddeeff";
        Path file = written(
                "SELECT 1 AS x, '" + id + "'::UUID AS id, '\\xFF'::BLOB AS raw, [{'a': 1}] AS tags,"
                        + " MAP {'k': 1} AS dict, {'a': 7, 'b': [1]} AS s, INTERVAL 1 MONTH AS span, 1::VARIANT AS any_type, 2 AS y");
        assertRefused(file, "ID", "'id'", "UUIDs");
        assertRefused(file, "raw", "'raw'", "binary data");
        assertRefused(file, "tags", "'tags'", "lists");
        assertRefused(file, "tags.a", "'tags'", "lists");
        assertRefused(file, "dict", "'dict'", "maps");
        assertRefused(file, "s", "'s'", "structs", "such as 's.a'");
        assertRefused(file, "s.b", "'s.b'", "lists");
        assertRefused(file, "span", "'span'", "calendar intervals");
        assertRefused(file, "any_type", "'any_type'", "variants");
        assertThat(TableFile.of(file).withColumns(List.of("x", "y")).read().warnings())
                .isEmpty();

        Table all = TableFile.of(file).read();
        assertThat(all.names()).containsExactly("x", "s.a", "y");
        assertThat(all.warnings()).singleElement().asString().contains("'id' (UUIDs)", "'raw' (binary data)");
        StringWriter out = new StringWriter();
        TableFile.of(file).copyTo(out, part -> Table.of("z", part.numbers("y")));
        assertThat(out).hasToString("x,id,s.a,y,z\n1," + id + ",7,2,2\n");
    }

    @Test
    void anUnreadCodecIsNamed() {
        assertRefused(sample("brotli"), "x", "column 'x'", "BROTLI", "use Snappy");
    }

    @Test
    void aFileWithNoRowsHasItsColumns() throws SQLException, IOException {
        Table table = TableFile.of(written("SELECT 1 AS x WHERE false")).read();
        assertThat(table.names()).containsExactly("x");
        assertThat(table.rows()).isZero();
    }
}
