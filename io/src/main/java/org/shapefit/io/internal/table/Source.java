package org.shapefit.io.internal.table;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.io.internal.Spool;

/**
 * Bytes that can be read more than once: a file, a stream that has been kept, or a folder of Parquet files. Gzip is
 * unpacked.
 */
public final class Source {
    /** Packed data may grow by this factor, or to {@link #ALWAYS_UNPACKED}; more is taken for a decompression bomb. */
    private static final int MOST_EXPANSION = 200;

    private static final long ALWAYS_UNPACKED = 256L << 20;

    private static final int BUFFER = 1 << 16;

    private final String name;
    private final Opener opener;
    private final long size;

    /** Empty unless it is a folder. */
    private final List<ParquetFolder.Part> parts;

    private interface Opener {
        SeekableByteChannel open() throws IOException;
    }

    private Source(String name, Opener opener, long size, List<ParquetFolder.Part> parts) {
        this.parts = parts;
        this.name = Spelling.printable(name);
        this.opener = opener;
        this.size = size;
    }

    /** Opens a file. A pipe is read to its end at once, and a folder is listed. */
    public static Source of(Path path) throws IOException {
        if (Files.isRegularFile(path)) {
            return new Source(path.toString(), () -> Files.newByteChannel(path), Files.size(path), List.of());
        }
        if (Files.isDirectory(path)) {
            Opener none = () -> {
                throw new FileSystemException(path.toString(), null, "it is a folder, not a file");
            };
            return new Source(path.toString(), none, 0, ParquetFolder.parts(path));
        }
        try (InputStream stream = Files.newInputStream(path)) {
            return of(stream, path.toString());
        }
    }

    /** Reads a stream to its end. Any temporary file goes when this object does. */
    public static Source of(InputStream stream, String name) throws IOException {
        Spool spool = new Spool();
        return new Source(name, spool::reader, stream.transferTo(spool), List.of());
    }

    String name() {
        return name;
    }

    boolean isFolder() {
        return !parts.isEmpty();
    }

    /** Returns a folder's files, or else itself. */
    List<ParquetFolder.Part> parts() {
        return isFolder() ? parts : List.of(new ParquetFolder.Part(this, Map.of()));
    }

    IllegalArgumentException error(String cause) {
        return new IllegalArgumentException(name + ": " + cause);
    }

    IllegalArgumentException error(long line, String cause) {
        return new IllegalArgumentException(name + ", line " + line + ": " + cause);
    }

    /** Refuses packed data that grow to this many bytes, if that is too many. */
    void checkUnpacked(long bytes) {
        long limit = Math.max(ALWAYS_UNPACKED, MOST_EXPANSION * size);
        if (bytes > limit) {
            throw error("it unpacks to more than the limit of " + (limit >> 20) + " MB (" + MOST_EXPANSION
                    + " times its size); if it is genuine, unpack or export it first");
        }
    }

    /** Returns up to this many first bytes, unpacked. */
    byte[] head(int count) throws IOException {
        try (InputStream stream = open()) {
            return stream.readNBytes(count);
        }
    }

    private boolean isGzip() throws IOException {
        try (InputStream stream = Channels.newInputStream(opener.open())) {
            return stream.read() == 0x1F && stream.read() == 0x8B;
        }
    }

    /** Returns the source for a format that is not read from its start. */
    Source seekable() throws IOException {
        if (!isGzip()) {
            return this;
        }
        try (InputStream stream = open()) {
            return of(stream, name);
        }
    }

    /** Opens a source that is {@link #seekable}. */
    SeekableByteChannel channel() throws IOException {
        return opener.open();
    }

    InputStream open() throws IOException {
        boolean gzip = isGzip();
        InputStream stream = new BufferedInputStream(Channels.newInputStream(opener.open()), BUFFER);
        String damage = "the gzip data is damaged or cut short";
        try {
            // The JDK's own reader may stop between two members of a file, without a word.
            return gzip
                    ? unpacking(
                            GzipCompressorInputStream.builder()
                                    .setInputStream(stream)
                                    .setDecompressConcatenated(true)
                                    .get(),
                            damage)
                    : stream;
        } catch (IOException damaged) {
            stream.close();
            throw new IllegalArgumentException(name + ": " + damage, damaged);
        }
    }

    /** Holds a stream of unpacked bytes to the limit, and gives its failures a cause. */
    InputStream unpacking(InputStream unpacked, String damage) {
        return new FilterInputStream(unpacked) {
            private long total;

            @Override
            public int read(byte[] bytes, int offset, int length) {
                try {
                    int count = in.read(bytes, offset, length);
                    total += count;
                    checkUnpacked(total);
                    return count;
                } catch (IOException damaged) {
                    throw new IllegalArgumentException(name + ": " + damage, damaged);
                }
            }
        };
    }
}
