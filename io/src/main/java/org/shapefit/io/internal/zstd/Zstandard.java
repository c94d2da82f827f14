package org.shapefit.io.internal.zstd;

import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Unpacks frames of Zstandard whose total length is known (RFC 8878, section 3.1). */
public final class Zstandard {
    private static final int MAGIC = 0xFD2FB528;

    /** With any last four bits, this begins a frame that holds no data. */
    private static final int SKIPPABLE = 0x184D2A50;

    private Zstandard() {}

    /**
     * Returns the content of one or more frames.
     *
     * @throws IllegalArgumentException if they are damaged, or do not hold exactly this many bytes
     */
    public static byte[] unpack(byte[] packed, int size) {
        ByteBuffer in = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
        ByteBuffer out = ByteBuffer.allocate(size);
        try {
            while (in.hasRemaining()) {
                int magic = in.getInt();
                if ((magic & ~0xF) == SKIPPABLE) {
                    take(in, in.getInt());
                } else {
                    check(magic == MAGIC);
                    frame(in, out);
                }
            }
        } catch (BufferUnderflowException | BufferOverflowException | IndexOutOfBoundsException overrun) {
            throw new IllegalArgumentException("the Zstandard data is cut short or damaged", overrun);
        }
        check(!out.hasRemaining());
        return out.array();
    }

    private static void frame(ByteBuffer in, ByteBuffer out) {
        int flags = in.get() & 0xFF;
        boolean singleSegment = (flags & 0x20) != 0;
        check((flags & 0x08) == 0);
        // The window's size does not matter, since all the output is kept.
        take(in, singleSegment ? 0 : 1);
        long dictionary = unsigned(in, (1 << (flags & 3)) / 2);
        check(dictionary == 0);
        int sizeBytes = flags >> 6 == 0 && !singleSegment ? 0 : 1 << (flags >> 6);
        long size = unsigned(in, sizeBytes) + (sizeBytes == 2 ? 256 : 0);

        ByteBuffer content = out.slice();
        blocks(in, content);
        content.flip();
        check(sizeBytes == 0 || size == content.limit());
        check((flags & 0x04) == 0 || in.getInt() == (int) XxHash64.of(content));
        out.position(out.position() + content.limit());
    }

    private static void blocks(ByteBuffer in, ByteBuffer out) {
        Literals literals = new Literals();
        Sequences sequences = new Sequences();
        int header;
        do {
            header = (int) unsigned(in, 3);
            int size = header >> 3;
            switch ((header >> 1) & 3) {
                case 0 -> out.put(take(in, size));
                case 1 -> out.put(repeated(in.get(), size));
                case 2 -> {
                    ByteBuffer block = take(in, size);
                    sequences.execute(literals.read(block), block, out);
                }
                default -> check(false);
            }
        } while ((header & 1) == 0);
    }

    static void check(boolean sound) {
        if (!sound) {
            throw new IllegalArgumentException("the Zstandard data is damaged");
        }
    }

    /** Reads a little-endian number of up to eight bytes. */
    static long unsigned(ByteBuffer in, int bytes) {
        long value = 0;
        for (int k = 0; k < bytes; k++) {
            value |= (in.get() & 0xFFL) << (8 * k);
        }
        return value;
    }

    /** Returns the next bytes, and moves past them. */
    static ByteBuffer take(ByteBuffer in, int bytes) {
        ByteBuffer taken = in.slice(in.position(), bytes);
        in.position(in.position() + bytes);
        return taken;
    }

    static ByteBuffer repeated(byte value, int count) {
        byte[] bytes = new byte[count];
        Arrays.fill(bytes, value);
        return ByteBuffer.wrap(bytes);
    }
}
