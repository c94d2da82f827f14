package org.shapefit.io.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shapefit.io.internal.table.ParquetCase.assertRefused;
import static org.shapefit.io.internal.table.ParquetCase.cells;
import static org.shapefit.io.internal.table.ParquetCase.sample;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.parquet.format.ColumnCryptoMetaData;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.EncryptionWithFooterKey;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.transport.TMemoryBuffer;

/** What old, odd and faulty writers do, made by changing the footer of a sound file. */
class ParquetFootersTest {
    @TempDir
    Path folder;

    private Path changed(String name, Consumer<FileMetaData> change) throws IOException, TException {
        byte[] bytes = Files.readAllBytes(sample(name));
        int length = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(bytes.length - 8);
        int start = bytes.length - 8 - length;
        TMemoryBuffer buffer = new TMemoryBuffer(length);
        buffer.write(bytes, start, length);
        FileMetaData footer = new FileMetaData();
        footer.read(new TCompactProtocol(buffer));
        change.accept(footer);
        footer.write(new TCompactProtocol(buffer));
        int written = buffer.length() - length;
        ByteBuffer file = ByteBuffer.allocate(start + written + 8).order(ByteOrder.LITTLE_ENDIAN);
        file.put(bytes, 0, start)
                .put(buffer.getArray(), length, written)
                .putInt(written)
                .put(bytes, 0, 4);
        return Files.write(folder.resolve("t.parquet"), file.array());
    }

    private static SchemaElement element(FileMetaData footer, String name) {
        return footer.getSchema().stream()
                .filter(one -> one.getName().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static ColumnMetaData firstChunk(FileMetaData footer) {
        return footer.getRow_groups().get(0).getColumns().get(0).getMeta_data();
    }

    @Test
    void eitherKindOfAnnotationIsEnough() throws IOException, TException {
        List<Consumer<SchemaElement>> drops = List.of(SchemaElement::unsetLogicalType, one -> {
            one.unsetConverted_type();
            one.unsetScale();
        });
        for (Consumer<SchemaElement> drop : drops) {
            Consumer<FileMetaData> change = footer -> footer.getSchema().forEach(drop);
            assertThat(cells(changed("delta", change), "decimal")).startsWith(null, -87.25);
            assertThat(cells(changed("types", change), "stamp")).startsWith("+10000-01-01T00:00Z");
            assertThat(cells(changed("types", change), "unsigned")).startsWith(4e9);
        }
    }

    @Test
    void oddCountsAndOffsetsAreRead() throws IOException, TException {
        Path file = changed("range", footer -> {
            footer.setNum_rows(0);
            footer.getRow_groups().add(footer.getRow_groups().get(0).deepCopy().setNum_rows(0));
            firstChunk(footer)
                    .setData_page_offset(4)
                    .setDictionary_page_offset(0)
                    .setTotal_compressed_size(1);
        });
        assertThat(cells(file, "y")).containsExactly(4.0, 0.0, 9.0, 2.0);
    }

    @Test
    void aBareBlockUnderHadoopsNameIsRead() throws IOException, TException {
        assertThat(cells(changed("dictionary", footer -> firstChunk(footer).setCodec(CompressionCodec.LZ4)), "long"))
                .isEqualTo(cells(sample("dictionary"), "long"));
    }

    @Test
    void aDictionaryIsAnOrderOnlyFromAWriterThatKeepsIt() throws IOException, TException {
        Path file = changed("fewer", footer -> footer.setCreated_by("parquet-rs version 55.0.0"));
        assertThat(ParquetCase.of(file, "grade").declared().order()).isEmpty();
    }

    @Test
    void otherTypesAreNamed() throws IOException, TException {
        Path file = changed("unannotated", footer -> {
            element(footer, "text").setConverted_type(ConvertedType.BSON);
            element(footer, "control").setRepetition_type(FieldRepetitionType.REPEATED);
            element(footer, "latin").setConverted_type(ConvertedType.DATE);
            footer.getRow_groups()
                    .get(1)
                    .getColumns()
                    .get(3)
                    .setCrypto_metadata(ColumnCryptoMetaData.ENCRYPTION_WITH_FOOTER_KEY(new EncryptionWithFooterKey()));
        });
        assertRefused(file, "text", "'text'", "binary JSON");
        assertRefused(file, "control", "'control'", "lists");
        assertRefused(file, "latin", "'latin'", "unknown form of DATE");
        assertRefused(file, "wrong", "'wrong'", "encrypted");
        assertThat(cells(file, "int96")).startsWith("9999-12-31T03:00");
    }

    @Test
    void countsThatDisagreeAreRefused() throws IOException, TException {
        assertRefused(changed("range", footer -> footer.getRow_groups().get(0).setNum_rows(3)), "y", "number of rows");
        assertRefused(
                changed(
                        "pandas",
                        footer -> footer.getRow_groups().get(1).getColumns().remove(0)),
                "y",
                "schema");
        assertRefused(
                changed(
                        "range",
                        footer -> footer.getRow_groups()
                                .get(0)
                                .getColumns()
                                .get(0)
                                .setFile_path("part-0")),
                "y",
                "name their folder");
    }

    @Test
    void aPageThatDoesNotMatchItsChecksumIsRefused() throws IOException {
        byte[] bytes = Files.readAllBytes(sample("dictionary"));
        Arrays.fill(bytes, 100, 104, (byte) 0);
        assertRefused(Files.write(folder.resolve("t.parquet"), bytes), "long", "column 'long', at row 1", "checksum");
    }
}
