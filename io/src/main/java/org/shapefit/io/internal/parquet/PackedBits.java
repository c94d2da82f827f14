package org.shapefit.io.internal.parquet;

import java.nio.ByteBuffer;

/** Reads numbers of any width from a buffer, lowest bit first. It takes a byte only when it needs one of its bits. */
final class PackedBits {
    private final ByteBuffer in;
    private long held;
    private int count;

    PackedBits(ByteBuffer in) {
        this.in = in;
    }

    long read(int width) {
        if (width > Integer.SIZE) {
            long low = read(Integer.SIZE);
            return low | (read(width - Integer.SIZE) << Integer.SIZE);
        }
        for (; count < width; count += Byte.SIZE) {
            held |= (in.get() & 0xFFL) << count;
        }
        long value = held & ((1L << width) - 1);
        held >>>= width;
        count -= width;
        return value;
    }
}
