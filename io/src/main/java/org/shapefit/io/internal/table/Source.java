package org.shapefit.io.internal.table;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.zip.GZIPInputStream;
import org.shapefit.core.internal.text.Spelling;

/** Bytes that can be read more than once: a file, or a stream kept in a temporary file. Gzip is unpacked. */
public final class Source {
    /** Packed data may grow by this factor, or to {@link #ALWAYS_UNPACKED}; more is taken for a decompression bomb. */
    static final int MOST_EXPANSION = 200;

    static final long ALWAYS_UNPACKED = 256L << 20;

    private static final int BUFFER = 1 << 16;

    private final String name;
    private final Opener opener;
    private final long size;

    private interface Opener {
        InputStream open() throws IOException;
    }

    private Source(String name, Opener opener, long size) {
        this.name = Spelling.printable(name);
        this.opener = opener;
        this.size = size;
    }

    /** Opens a file; a pipe is read to its end at once. */
    public static Source of(Path path) throws IOException {
        if (Files.isRegularFile(path)) {
            return new Source(path.toString(), () -> Files.newInputStream(path), Files.size(path));
        }
        if (Files.isDirectory(path)) {
            throw new FileSystemException(path.toString(), null, "it is a folder, not a file");
        }
        try (InputStream stream = Files.newInputStream(path)) {
            return of(stream, path.toString());
        }
    }

    /** Reads a stream to its end. The temporary file goes when this object does. */
    public static Source of(InputStream stream, String name) throws IOException {
        FileChannel spool = FileChannel.open(
                Files.createTempFile("shapefit", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        long size = stream.transferTo(Channels.newOutputStream(spool));
        return new Source(
                name,
                () -> new InputStream() {
                    private long position;

                    @Override
                    public int read() throws IOException {
                        byte[] one = new byte[1];
                        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
                    }

                    @Override
                    public int read(byte[] bytes, int offset, int length) throws IOException {
                        int count = spool.read(ByteBuffer.wrap(bytes, offset, length), position);
                        position += Math.max(0, count);
                        return count;
                    }
                },
                size);
    }

    String name() {
        return name;
    }

    /** Returns the most bytes that this source may unpack to. */
    long unpackedLimit() {
        return Math.max(ALWAYS_UNPACKED, MOST_EXPANSION * size);
    }

    IllegalArgumentException error(String cause) {
        return new IllegalArgumentException(name + ": " + cause);
    }

    IllegalArgumentException error(long line, String cause) {
        return new IllegalArgumentException(name + ", line " + line + ": " + cause);
    }

    IllegalArgumentException tooLarge() {
        return error("it unpacks to more than the limit of " + (unpackedLimit() >> 20) + " MB (" + MOST_EXPANSION
                + " times its size); if it is genuine, unpack or export it first");
    }

    /** Returns up to this many first bytes, unpacked. */
    byte[] head(int count) throws IOException {
        try (InputStream stream = open()) {
            return stream.readNBytes(count);
        }
    }

    InputStream open() throws IOException {
        InputStream stream = new BufferedInputStream(opener.open(), BUFFER);
        stream.mark(2);
        boolean gzip = stream.read() == 0x1F && stream.read() == 0x8B;
        stream.reset();
        return !gzip
                ? stream
                : new GZIPInputStream(stream, BUFFER) {
                    private long unpacked;

                    @Override
                    public int read(byte[] bytes, int offset, int length) throws IOException {
                        try {
                            int count = super.read(bytes, offset, length);
                            unpacked += count;
                            if (unpacked > unpackedLimit()) {
                                throw tooLarge();
                            }
                            return count;
                        } catch (EOFException | java.util.zip.ZipException damaged) {
                            throw error("the gzip data is damaged or cut short");
                        }
                    }
                };
    }
}
