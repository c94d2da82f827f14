package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shapefit.glm.Table;

class OutputTest {
    private static final Table TABLE = Table.of("x", new double[] {1});

    @TempDir
    Path folder;

    @Test
    void linksAreFollowedAndAReadOnlyFileIsRefused() throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("link.csv"), Path.of("new.csv"));
        TableFile.write(TABLE, link);
        assertThat(link).isSymbolicLink();
        assertThat(folder.resolve("new.csv")).hasContent("x\n1\n");
        Files.setPosixFilePermissions(link, PosixFilePermissions.fromString("r--r--r--"));
        assertThatThrownBy(() -> TableFile.write(TABLE, link)).hasMessageContaining("read-only");
    }

    @Test
    void aNameThatPromisesAnotherFormatIsKeptOrRefused() throws IOException {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TableFile.write(TABLE, folder.resolve("t.xlsx")))
                .withMessageContaining("CSV");
        TableFile.write(TABLE, folder.resolve("t.csv.gz"));
        assertThat(new java.util.zip.GZIPInputStream(Files.newInputStream(folder.resolve("t.csv.gz"))))
                .hasContent("x\n1\n");
    }

    @Test
    void copiedNumbersGainNoApostrophe() throws IOException {
        StringWriter out = new StringWriter();
        TableFileTest.file("x;a;b;c\n1;-1,5;-5%;-1+2\n")
                .withColumns(List.of("x"))
                .copyTo(out, part -> Table.of("y", part.numbers("x")));
        assertThat(out).hasToString("x,a,b,c,y\n1,\"-1,5\",-5%,'-1+2,1\n");
    }

    /** Only the last row shows that the comma separates thousands, and that the day comes first. */
    @Test
    void everyPartIsReadByTheRulesOfTheWhole() throws IOException {
        List<Double> seen = new ArrayList<>();
        TableFileTest.file("x\tt\n" + "1,250\t03/04/2025\n".repeat(40_000) + "0.5\t13/04/2025\n")
                .copyTo(Writer.nullWriter(), part -> {
                    seen.add(part.numbers("x")[0] + part.numbers("t")[0]);
                    return part;
                });
        assertThat(seen).hasSizeGreaterThan(2).containsOnly(1250.0 + 20181);
    }

    @Test
    void aFailureOfTheWriterIsNoFaultOfTheFile() throws IOException {
        TableFile file = TableFileTest.file("x\n" + "1\n".repeat(50_000));
        Writer closed = Writer.nullWriter();
        closed.close();
        assertThatThrownBy(() -> file.copyTo(closed, part -> part))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("closed");
        assertThatThrownBy(() -> file.copyTo(Writer.nullWriter(), part -> {
                    throw new OutOfMemoryError();
                }))
                .isInstanceOf(OutOfMemoryError.class);
    }
}
