package org.shapefit.io.internal.parquet;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.lz4.BlockLZ4CompressorInputStream;
import org.apache.commons.compress.compressors.snappy.SnappyCompressorInputStream;
import org.apache.parquet.format.CompressionCodec;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.io.internal.zstd.Zstandard;

/** Unpacks a page. */
final class Codecs {
    private Codecs() {}

    static byte[] unpack(CompressionCodec codec, byte[] packed, int size) {
        if (size == 0) {
            // Some writers pack an empty page, and some do not.
            return new byte[0];
        }
        InputStream in = new ByteArrayInputStream(packed);
        try {
            byte[] plain = switch (codec) {
                case UNCOMPRESSED -> packed;
                // Snappy may copy from anywhere earlier in the page.
                case SNAPPY -> drain(new SnappyCompressorInputStream(in, size), size);
                case ZSTD -> Zstandard.unpack(packed, size);
                case GZIP -> drain(new GZIPInputStream(in), size);
                case LZ4_RAW -> lz4(ByteBuffer.wrap(packed), size);
                case LZ4 -> olderLz4(packed, size);
                default ->
                    throw new IllegalArgumentException(
                            "it is packed with " + codec + "; use Snappy, Zstandard, gzip or LZ4");
            };
            Checks.require(plain.length == size, "a page has the wrong length");
            return plain;
        } catch (IOException fault) {
            throw new IllegalArgumentException("a page cannot be unpacked with " + codec, fault);
        }
    }

    /** Reads one byte more than there should be, so that a page that is too long shows. */
    private static byte[] drain(InputStream unpacking, int size) throws IOException {
        try (unpacking) {
            return unpacking.readNBytes(size + 1);
        }
    }

    private static byte[] lz4(ByteBuffer block, int size) throws IOException {
        return drain(
                new BlockLZ4CompressorInputStream(
                        new ByteArrayInputStream(block.array(), block.arrayOffset(), block.limit())),
                size);
    }

    /** The name means Hadoop's frames, but early versions of Arrow gave it to a bare block. */
    private static byte[] olderLz4(byte[] packed, int size) throws IOException {
        try {
            return hadoopLz4(ByteBuffer.wrap(packed), size);
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException | BufferUnderflowException bare) {
            return lz4(ByteBuffer.wrap(packed), size);
        }
    }

    /** A frame is its unpacked length, and then blocks that each begin with their packed length. */
    private static byte[] hadoopLz4(ByteBuffer in, int size) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream(size);
        while (in.hasRemaining()) {
            int length = in.getInt();
            Checks.require(length >= 0 && length <= size - out.size(), "a frame is longer than its page");
            for (int end = out.size() + length; out.size() < end; ) {
                out.writeBytes(lz4(Encodings.take(in, in.getInt()), end - out.size()));
            }
        }
        return out.toByteArray();
    }
}
