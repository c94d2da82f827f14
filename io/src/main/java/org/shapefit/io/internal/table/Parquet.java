package org.shapefit.io.internal.table;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.shapefit.core.internal.text.Spelling;

/**
 * The rows of a Parquet file, with its rows' numbers as their lines. Apache Parquet decodes the values; its own reader
 * of files needs Hadoop.
 */
record Parquet(Source source, FileMetaData footer, List<ParquetColumn> columns) implements Cells {
    static Header header(Source source, ReadOptions options) throws IOException {
        FileMetaData footer = footer(source);
        List<ParquetColumn> columns = new ArrayList<>();
        Iterator<SchemaElement> schema = footer.getSchema().iterator();
        for (int left = schema.next().getNum_children(); left > 0; left--) {
            addLeaves(schema, "", 0, false, columns);
        }
        List<ParquetColumn> flat =
                columns.stream().filter(ParquetColumn::isReadable).toList();
        Header header = new Header(
                new Parquet(source, footer, flat),
                0,
                flat.stream().map(ParquetColumn::name).toList(),
                flat.size(),
                options.columns().size(),
                List.of(),
                List.of(),
                List.of());
        if (options.skipped() > 0) {
            throw source.error("a Parquet file has no lines to skip");
        }
        return flat.size() == columns.size()
                ? header
                : header.with("left out the lists, maps and half-precision numbers: "
                        + Spelling.list(columns.stream()
                                .filter(column -> !column.isReadable())
                                .map(ParquetColumn::name)
                                .toList())
                        + ".");
    }

    /** The file ends in its footer, the footer's length and four letters. */
    private static FileMetaData footer(Source source) throws IOException {
        try (SeekableByteChannel file = source.channel()) {
            long end = file.size() - 2 * Integer.BYTES;
            byte[] tail =
                    Channels.newInputStream(file.position(Math.max(0, end))).readAllBytes();
            int length = end < 0
                    ? -1
                    : ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
            if (length < 0 || length > end || !new String(tail, StandardCharsets.ISO_8859_1).endsWith("PAR1")) {
                throw source.error("the Parquet file is cut short, damaged or encrypted");
            }
            try {
                return Util.readFileMetaData(
                        new BufferedInputStream(Channels.newInputStream(file.position(end - length))));
            } catch (IOException | RuntimeException fault) {
                throw damaged(source, fault);
            }
        }
    }

    private static void addLeaves(
            Iterator<SchemaElement> schema, String parent, int optional, boolean repeated, List<ParquetColumn> leaves) {
        SchemaElement element = schema.next();
        int depth = optional + (element.getRepetition_type() == FieldRepetitionType.REQUIRED ? 0 : 1);
        boolean list = repeated || element.getRepetition_type() == FieldRepetitionType.REPEATED;
        if (element.isSetType()) {
            leaves.add(new ParquetColumn(parent + element.getName(), leaves.size(), element, depth, list));
        }
        for (int left = element.getNum_children(); left > 0; left--) {
            addLeaves(schema, parent + element.getName() + ".", depth, list, leaves);
        }
    }

    private static IllegalArgumentException damaged(Source source, Exception cause) {
        return new IllegalArgumentException(
                source.name() + ": the Parquet file is damaged, or in a form that is not read ("
                        + Spelling.printable(String.valueOf(cause.getMessage())) + ")",
                cause);
    }

    @Override
    public boolean isBare() {
        return true;
    }

    @Override
    public boolean scan(Sink sink) throws IOException {
        Row row = new Row();
        try (SeekableByteChannel file = source.channel()) {
            for (RowGroup group : footer.getRow_groups()) {
                List<Consumer<Row>> readers = new ArrayList<>();
                for (long k = 0; k < group.getNum_rows(); k++) {
                    row.begin(row.line() + 1);
                    try {
                        for (int j = readers.size(); j < columns.size(); j++) {
                            ColumnMetaData chunk = group.getColumns()
                                    .get(columns.get(j).index())
                                    .getMeta_data();
                            readers.add(
                                    sink.wants(j)
                                            ? columns.get(j).reader(new ParquetPages(source, file, chunk))
                                            : unread -> unread.add(Double.NaN));
                        }
                        readers.forEach(reader -> reader.accept(row));
                    } catch (RuntimeException fault) {
                        throw damaged(source, fault);
                    }
                    if (!sink.take(row)) {
                        return true;
                    }
                }
            }
        }
        return true;
    }
}
