package org.shapefit.io.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.jspecify.annotations.Nullable;

/**
 * Bytes kept for later: in memory while they are few, and then in a temporary file, which has no name where the system
 * allows that.
 */
public final class Spool extends OutputStream {
    private static final int IN_MEMORY = 1 << 20;

    private final ByteArrayOutputStream memory = new ByteArrayOutputStream();
    private @Nullable FileChannel file;

    @Override
    public void write(int one) throws IOException {
        write(new byte[] {(byte) one});
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        memory.write(bytes, offset, length);
        if (memory.size() >= IN_MEMORY) {
            spill();
        }
    }

    private FileChannel spill() throws IOException {
        try {
            if (file == null) {
                file = FileChannel.open(
                        Files.createTempFile("shapefit", null),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
            }
            memory.writeTo(Channels.newOutputStream(file));
        } catch (IOException failure) {
            throw new IOException(
                    "the temporary folder " + System.getProperty("java.io.tmpdir") + " cannot be written: "
                            + failure.getMessage(),
                    failure);
        }
        memory.reset();
        return file;
    }

    /** Returns a new view of all that was written, from its start. */
    public synchronized SeekableByteChannel reader() throws IOException {
        return file == null ? new SeekableInMemoryByteChannel(memory.toByteArray()) : new View(spill());
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }

    /** Has a position of its own, and leaves the file open. */
    private static final class View implements SeekableByteChannel {
        private final FileChannel file;
        private long position;

        View(FileChannel file) {
            this.file = file;
        }

        @Override
        public int read(ByteBuffer bytes) throws IOException {
            int count = file.read(bytes, position);
            position += Math.max(0, count);
            return count;
        }

        @Override
        public long position() {
            return position;
        }

        @Override
        public SeekableByteChannel position(long next) {
            position = next;
            return this;
        }

        @Override
        public long size() throws IOException {
            return file.size();
        }

        @Override
        public boolean isOpen() {
            return file.isOpen();
        }

        @Override
        public void close() {}

        @Override
        public int write(ByteBuffer bytes) {
            throw new NonWritableChannelException();
        }

        @Override
        public SeekableByteChannel truncate(long size) {
            throw new NonWritableChannelException();
        }
    }
}
