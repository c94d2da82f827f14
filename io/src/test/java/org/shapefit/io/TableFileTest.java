package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;
import org.shapefit.io.internal.Outputs;

class TableFileTest {
    private static final double[] DOSE = {0.5, 1, 2.5};
    private static final double[] COST = {1200.25, -3.5, 4000};

    @TempDir
    Path folder;

    static TableFile file(String text, String charset) throws IOException {
        return TableFile.of(new ByteArrayInputStream(text.getBytes(charset)), "t.csv");
    }

    static TableFile file(String text) throws IOException {
        return file(text, "UTF-8");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dose,cost\n0.5,1200.25\n1,-3.5\n2.5,4000\n",
                "\uFEFFdose,cost\r\n0.5,1200.25\r\n1,-3.5\r2.5,4000",
                "dose\tcost\n0.5\t1200.25\n1\t-3.5\n2.5\t4e3\n",
                "  dose   cost\n  0.5 \t1200.25\n  1   -3.5  \n  2.5   4000\n",
                "dose;cost\n0,5;1.200,25\n1;-3,5\n2,5;4.000\n",
                "sep=|\ndose|cost\n0.5|1200.25\n1|\u22123.5\n2.5|4000\n",
                "dose;cost\n0,5;1\u00A0200,25\n1;-3,5\n2,5;4 000\n",
                "dose,cost\n50%,\"$1,200.25\"\n100%,-3.5\n250 %,\"4,000\"\n",
                "Trial 7,\n\n dose , COST \n0.5,1200.25\n,\n\n   \n1,-3.5\n2.5,4000\n,\n",
                "\"\",\"dose\",\"cost\"\n\"1\",0.5,1200.25\n\"2\",1,-3.5\n\"3\",2.5,4000\n",
                "\"dose\" \"cost\"\n\"1\" 0.5 1200.25\n\"2\" 1 -3.5\n\"3\" 2.5 4000\n",
                "\"dose\", \"cost\"\n\"0.5\" , \"1200.25\"\n1, -3.5\n2.5, 4000\n",
                "dose,cost,\n0.5,1200.25,\n1,-3.5,\n2.5,4000,\n"
            })
    void everydayFormsGiveTheCleanTable(String text) throws IOException {
        for (TableFile file : List.of(file(text), file(text).withColumns(List.of("dose", "cost")))) {
            assertThat(file.read().numbers("dose")).containsExactly(DOSE);
            assertThat(file.read().numbers("cost")).containsExactly(COST);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
    void encodingsAreFound(String charset) throws IOException {
        assertThat(file("Größe,x\n" + "a,1\n".repeat(30_000) + "café,2\n", charset)
                        .read()
                        .text("Größe"))
                .endsWith("café");
    }

    @Test
    void anotherCodePageNeedsItsName() throws IOException {
        TableFile file = file("g,x\nдоза,1\n", "windows-1251");
        assertThatThrownBy(file::read).hasMessageContaining("line 2").hasMessageContaining("--encoding");
        assertThat(file.withEncoding(Charset.forName("windows-1251")).read().text("g"))
                .containsExactly("доза");
    }

    @Test
    void gzipIsUnpackedAndDamageIsNoticed() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write("x,y\n1,2\n".getBytes(StandardCharsets.UTF_8));
        }
        assertThat(TableFile.of(new ByteArrayInputStream(packed.toByteArray()), "t")
                        .read()
                        .numbers("y"))
                .containsExactly(2);
        assertThatThrownBy(() -> TableFile.of(new ByteArrayInputStream(packed.toByteArray(), 0, packed.size() - 6), "t")
                        .read())
                .hasMessageContaining("cut short");
    }

    @Test
    void missingHasManySpellingsAmongNumbersButFewAmongWords() throws IOException {
        Table table = file("x,g,y\n1,None,yes\nNA,a,No\n,NA,TRUE\nnone,-,false\n.,a,\n#N/A,a,NA\n")
                .read();
        assertThat(Arrays.stream(table.numbers("x")).filter(Double::isNaN)).hasSize(5);
        assertThat(table.text("g")).containsExactly("None", "a", null, "-", "a", "a");
        assertThat(table.numbers("y")).startsWith(1, 0, 1, 0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            x,y/1,2//2,abc/3,4          | t.csv, line 4, column 'y': 'abc' is not a finite number
            x,y/1,Inf/2,3               | line 2, column 'y': 'Inf' is not a finite number
            x,y/1,1e999/2,3             | too large
            x,y/1,"1,234"/2,5           | '1,234' is ambiguous
            x;y/1;1.234/2;5             | --decimal
            x;y/1;1.5/2;2,5             | line 3, column 'y': '2,5' does not use the decimal mark
            x,y/1,5%/2,7                | no percent sign
            x,y/1,2,5/2,3,5             | line 2: the row has 3 cells
            x,y/1,2/3/4,5               | line 3: the row has 1 cell
            x,y/1,2/3,"4/5,6            | line 3: a quote is never closed
            x,y,y/1,2,3                 | fits columns 2, 3
            1,2/3,4                     | no header
            /                           | empty
            """)
    void doubtfulContentIsRefusedWithItsPlace(String text, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Glm.of("x ~ y")
                        .fit(file(text.replace('/', '\n'))
                                .withColumns(List.of("x", "y"))
                                .read()))
                .withMessageContaining(message);
    }

    @Test
    void optionsAndFactorSettleTheDoubts() throws IOException {
        assertThat(file("x,y\n1,\"1,234\"\n").withDecimalMark('.').read().numbers("y"))
                .containsExactly(1234);
        assertThat(file("x,y\n1,\"1,234\"\n").withDecimalMark(',').read().numbers("y"))
                .containsExactly(1.234);
        assertThat(Glm.of("x ~ factor(y)").fit(file("x,y\n1,01\n2,2+\n").read()).coefficients())
                .containsKey("y[2+]");
    }

    @Test
    void copyKeepsTheInputAndDisarmsFormulas() throws IOException {
        TableFile file = file("id;x;fitted\n007;1,5;=1+1\n008;-2;b\n").withColumns(List.of("x"));
        StringWriter out = new StringWriter();
        file.copyTo(out, file.read(), Table.of("fitted", new double[] {0.1, Double.NaN}));
        assertThat(out).hasToString("id,x,fitted_input,fitted\n007,1.5,'=1+1,0.1\n008,-2,b,\n");
    }

    @Test
    void writtenNumbersReadBackExactly() throws IOException {
        Random random = new Random(1);
        double[] values = Vectors.of(
                1000, i -> i == 5 ? Double.NaN : random.nextGaussian() * Math.pow(10, random.nextInt(600) - 300));
        TableFile.write(Table.of("x", values), folder.resolve("x.csv"));
        assertThat(TableFile.of(folder.resolve("x.csv")).read().numbers("x")).isEqualTo(values);
    }

    @Test
    void aFailedWriteLeavesTheOldFileAndNothingElse() throws IOException {
        Path target = Files.writeString(folder.resolve("old.csv"), "old");
        assertThatThrownBy(() -> Outputs.write(target, out -> {
                    out.write(1);
                    throw new IOException("disk full");
                }))
                .hasMessageEndingWith("old.csv could not be written: disk full");
        assertThat(target).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("old.csv");
    }

    @Test
    void plainDecimalsAreRoundedAsJavaRoundsThem() throws IOException {
        Random random = new Random(1);
        List<String> cells = IntStream.range(0, 20_000)
                .mapToObj(i -> BigDecimal.valueOf(random.nextLong() >> random.nextInt(60), random.nextInt(18))
                        .toPlainString())
                .toList();
        double[] read = file("v\n0.5\n" + String.join("\n", cells)).read().numbers("v");
        assertThat(Arrays.mismatch(
                        Arrays.copyOfRange(read, 1, read.length),
                        cells.stream().mapToDouble(Double::parseDouble).toArray()))
                .isEqualTo(-1);
    }
}
