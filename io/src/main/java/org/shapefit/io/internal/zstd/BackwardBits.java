package org.shapefit.io.internal.zstd;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Bits that are read from the last to the first, after the 1 that marks the end. Before the first they are 0. */
final class BackwardBits {
    /** The bytes, with room on both sides so that eight can always be read at once. */
    private final ByteBuffer padded;

    private int left;

    /** Takes all that remains in a buffer. */
    BackwardBits(ByteBuffer in) {
        int length = in.remaining();
        padded = ByteBuffer.allocate(length + 2 * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        padded.position(Long.BYTES).put(in);
        int last = padded.get(Long.BYTES + length - 1) & 0xFF;
        Zstandard.check(last != 0);
        left = 8 * (length - 1) + log2(last);
    }

    /** Returns the position of the highest bit that is set. */
    static int log2(int value) {
        return 31 - Integer.numberOfLeadingZeros(value);
    }

    /** Returns up to 31 bits without moving. */
    int peek(int count) {
        int from = Long.SIZE + left - count;
        return (int) ((padded.getLong(from >> 3) >>> (from & 7)) & ((1L << count) - 1));
    }

    void skip(int count) {
        left -= count;
    }

    int read(int count) {
        int bits = peek(count);
        left -= count;
        return bits;
    }

    /** Returns how many bits are unread; negative if more were read than there are. */
    int left() {
        return left;
    }
}
