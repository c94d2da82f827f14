package org.shapefit.io.internal.table;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;

/** The pages of one column in one group of rows, read and unpacked one at a time. */
final class ParquetPages implements PageReader {
    private final Source source;
    private final SeekableByteChannel file;
    private final ColumnMetaData chunk;
    private long position;

    private record Page(PageHeader header, byte[] bytes) {}

    ParquetPages(Source source, SeekableByteChannel file, ColumnMetaData chunk) {
        this.source = source;
        this.file = file;
        this.chunk = chunk;
        position = chunk.getDictionary_page_offset() > 0
                ? Math.min(chunk.getDictionary_page_offset(), chunk.getData_page_offset())
                : chunk.getData_page_offset();
    }

    @Override
    public long getTotalValueCount() {
        return chunk.getNum_values();
    }

    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
        long start = position;
        Page page = next();
        if (!page.header.isSetDictionary_page_header()) {
            position = start;
            return null;
        }
        return new DictionaryPage(
                unpacked(page, 0),
                page.header.getDictionary_page_header().getNum_values(),
                encoding(page.header.getDictionary_page_header().getEncoding()));
    }

    @Override
    public DataPage readPage() {
        Page page = next();
        if (page.header.isSetData_page_header()) {
            DataPageHeader own = page.header.getData_page_header();
            return new DataPageV1(
                    unpacked(page, 0),
                    own.getNum_values(),
                    page.header.getUncompressed_page_size(),
                    null,
                    encoding(own.getRepetition_level_encoding()),
                    encoding(own.getDefinition_level_encoding()),
                    encoding(own.getEncoding()));
        }
        // In a page of version 2 the levels come first, and are never packed.
        DataPageHeaderV2 own = page.header.getData_page_header_v2();
        int repeats = own.getRepetition_levels_byte_length();
        int levels = repeats + own.getDefinition_levels_byte_length();
        return DataPageV2.uncompressed(
                own.getNum_rows(),
                own.getNum_nulls(),
                own.getNum_values(),
                BytesInput.from(page.bytes, 0, repeats),
                BytesInput.from(page.bytes, repeats, levels - repeats),
                encoding(own.getEncoding()),
                own.isIs_compressed() && levels < page.bytes.length
                        ? unpacked(page, levels)
                        : BytesInput.from(page.bytes, levels, page.bytes.length - levels),
                null);
    }

    private static org.apache.parquet.column.Encoding encoding(org.apache.parquet.format.Encoding saved) {
        return org.apache.parquet.column.Encoding.valueOf(saved.name());
    }

    private Page next() {
        try {
            InputStream stream = Channels.newInputStream(file.position(position));
            PageHeader header = Util.readPageHeader(stream);
            source.checkUnpacked(header.getUncompressed_page_size());
            byte[] bytes = stream.readNBytes(header.getCompressed_page_size());
            position = file.position();
            CRC32 check = new CRC32();
            check.update(bytes);
            Checks.require(
                    !header.isSetCrc() || header.getCrc() == (int) check.getValue(),
                    "a page does not match its checksum");
            return new Page(header, bytes);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private BytesInput unpacked(Page page, int from) {
        byte[] packed = Arrays.copyOfRange(page.bytes, from, page.bytes.length);
        int size = page.header.getUncompressed_page_size() - from;
        byte[] plain = switch (chunk.getCodec()) {
            case UNCOMPRESSED -> packed;
            case SNAPPY -> unpacked(new SnappyDecompressor(), packed, size);
            case ZSTD -> unpacked(new ZstdDecompressor(), packed, size);
            case LZ4_RAW -> unpacked(new Lz4Decompressor(), packed, size);
            case GZIP -> {
                try (InputStream stream = new GZIPInputStream(new ByteArrayInputStream(packed))) {
                    yield stream.readNBytes(size + 1);
                } catch (IOException failure) {
                    throw new UncheckedIOException(failure);
                }
            }
            default ->
                throw new IllegalArgumentException(
                        "it is packed with " + chunk.getCodec() + "; use Snappy, Zstandard, gzip or raw LZ4");
        };
        Checks.require(plain.length == size, "a page has the wrong length");
        return BytesInput.from(plain);
    }

    private static byte[] unpacked(Decompressor codec, byte[] packed, int size) {
        byte[] plain = new byte[size];
        return codec.decompress(packed, 0, packed.length, plain, 0, size) == size ? plain : new byte[0];
    }
}
