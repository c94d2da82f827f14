package org.shapefit.io.internal.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.shapefit.core.internal.check.Checks;

/** The cells of one column in one group of rows, read a page at a time. */
final class Chunk {
    private final SeekableByteChannel file;
    private final LongConsumer checkUnpacked;
    private final Field field;
    private final ColumnMetaData chunk;
    private final List<Cell> dictionary = new ArrayList<>();
    private long position;
    private long leftInChunk;
    private int leftInPage;
    private LongSupplier levels = () -> 0;
    private Supplier<Cell> values = () -> Cell.MISSING;

    Chunk(SeekableByteChannel file, LongConsumer checkUnpacked, Field field, ColumnMetaData chunk) {
        this.file = file;
        this.checkUnpacked = checkUnpacked;
        this.field = field;
        this.chunk = chunk;
        leftInChunk = chunk.getNum_values();
        // Some writers give an offset of 0 for a dictionary that is absent, or that the other offset points to.
        position = chunk.getDictionary_page_offset() > 0
                ? Math.min(chunk.getDictionary_page_offset(), chunk.getData_page_offset())
                : chunk.getData_page_offset();
    }

    boolean isDone() {
        return leftInChunk == 0;
    }

    /** Returns the dictionary, which is known once a cell has been read; empty if there is none. */
    List<Cell> dictionary() {
        return dictionary;
    }

    Cell next() throws IOException {
        while (leftInPage == 0) {
            readPage();
            Checks.require(leftInPage >= 0 && leftInPage <= leftInChunk, "a page has more values than its column");
        }
        leftInPage--;
        leftInChunk--;
        long level = levels.getAsLong();
        Checks.require(level <= field.depth(), "a value is marked as neither present nor null");
        return level == field.depth() ? values.get() : Cell.MISSING;
    }

    private void readPage() throws IOException {
        Checks.require(position >= 0 && position < file.size(), "a page lies outside the file");
        PageHeader header = new PageHeader();
        Thrift.fill(header, file.position(position));
        int size = header.getUncompressed_page_size();
        Checks.require(size >= 0 && header.getCompressed_page_size() >= 0, "a page has the wrong length");
        checkUnpacked.accept(size);
        byte[] bytes = Channels.newInputStream(file).readNBytes(header.getCompressed_page_size());
        position = file.position();
        if (header.isSetCrc()) {
            CRC32 check = new CRC32();
            check.update(bytes);
            Checks.require(header.getCrc() == (int) check.getValue(), "a page does not match its checksum");
        }
        if (header.getType() == PageType.DICTIONARY_PAGE) {
            readDictionary(header.getDictionary_page_header(), unpacked(bytes, size));
        } else if (header.getType() == PageType.DATA_PAGE) {
            begin(header.getData_page_header(), unpacked(bytes, size));
        } else if (header.getType() == PageType.DATA_PAGE_V2) {
            begin(header.getData_page_header_v2(), bytes, size);
        }
    }

    private ByteBuffer unpacked(byte[] packed, int size) {
        return Encodings.buffer(Codecs.unpack(chunk.getCodec(), packed, size));
    }

    private void readDictionary(DictionaryPageHeader header, ByteBuffer page) {
        Checks.require(dictionary.isEmpty(), "a column has two dictionaries");
        Checks.require(header.getNum_values() <= 8L * page.remaining(), "a dictionary has too few values");
        Stored stored = Encodings.values(
                header.getEncoding() == Encoding.PLAIN_DICTIONARY ? Encoding.PLAIN : header.getEncoding(),
                field.element(),
                page);
        for (int k = 0; k < header.getNum_values(); k++) {
            dictionary.add(field.type().next().apply(stored));
        }
    }

    private void begin(DataPageHeader header, ByteBuffer page) {
        leftInPage = header.getNum_values();
        if (field.depth() > 0 && leftInPage > 0) {
            levels = header.getDefinition_level_encoding() == Encoding.BIT_PACKED
                    ? Encodings.highBitsFirst(page, leftInPage, levelWidth())
                    : new Runs(Encodings.take(page, page.getInt()), levelWidth())::number;
        }
        beginValues(header.getEncoding(), page);
    }

    /** In a page of version 2 the levels come first, and are never packed. */
    private void begin(DataPageHeaderV2 header, byte[] bytes, int size) {
        leftInPage = header.getNum_values();
        int start = header.getRepetition_levels_byte_length();
        int end = start + header.getDefinition_levels_byte_length();
        if (field.depth() > 0) {
            levels = new Runs(Encodings.buffer(bytes).slice(start, end - start), levelWidth())::number;
        }
        byte[] rest = Arrays.copyOfRange(bytes, end, bytes.length);
        beginValues(
                header.getEncoding(), header.isIs_compressed() ? unpacked(rest, size - end) : Encodings.buffer(rest));
    }

    private int levelWidth() {
        return Integer.SIZE - Integer.numberOfLeadingZeros(field.depth());
    }

    /** A page of nulls may lack even the header of its encoding, so that is read with the first value. */
    private void beginValues(Encoding encoding, ByteBuffer in) {
        values = () -> {
            if (encoding == Encoding.RLE_DICTIONARY || encoding == Encoding.PLAIN_DICTIONARY) {
                Runs codes = new Runs(in, in.get());
                values = () -> dictionary.get((int) codes.number());
            } else {
                Stored stored = Encodings.values(encoding, field.element(), in);
                values = () -> field.type().next().apply(stored);
            }
            return values.get();
        };
    }
}
