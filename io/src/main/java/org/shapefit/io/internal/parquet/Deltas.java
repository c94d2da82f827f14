package org.shapefit.io.internal.parquet;

import java.nio.ByteBuffer;
import org.shapefit.core.internal.check.Checks;

/**
 * Whole numbers in the encoding DELTA_BINARY_PACKED. A block of differences has their least, and then miniblocks that
 * each pack the excess over it into their own number of bits. Sums wrap round, as the differences did.
 */
final class Deltas implements Stored {
    private final ByteBuffer in;
    private final boolean narrow;
    private final int miniblocks;
    private final int length;
    private final long count;
    private final PackedBits packed;
    private ByteBuffer widths = ByteBuffer.allocate(0);
    private long done;
    private long least;
    private int width;
    private long value;

    /** Begins at a buffer's position; narrow numbers have 32 bits. */
    Deltas(ByteBuffer in, boolean narrow) {
        this.in = in;
        this.narrow = narrow;
        int block = Math.toIntExact(Encodings.varint(in));
        miniblocks = Math.toIntExact(Encodings.varint(in));
        length = miniblocks > 0 ? block / miniblocks : 0;
        Checks.require(length > 0 && length % 8 == 0 && block % miniblocks == 0, "a page's blocks have a wrong size");
        count = Encodings.varint(in);
        value = signed();
        packed = new PackedBits(in);
    }

    /** Returns the lengths of strings that begin at a buffer's position, and moves it to the bytes that follow them. */
    static Deltas lengths(ByteBuffer in) {
        Deltas lengths = new Deltas(in.duplicate(), true);
        Deltas skipped = new Deltas(in, true);
        for (long left = skipped.count - 1; left > 0; left -= skipped.length) {
            skipped.nextMiniblock();
            // Some writers do not pad the last miniblock of a page that ends with it.
            Encodings.take(in, (int) Math.min(in.remaining(), (long) skipped.length / 8 * skipped.width));
        }
        return lengths;
    }

    private long signed() {
        long zigzag = Encodings.varint(in);
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    private void nextMiniblock() {
        if (!widths.hasRemaining()) {
            least = signed();
            widths = Encodings.take(in, miniblocks);
        }
        width = widths.get();
        Checks.require(width >= 0 && width <= Long.SIZE, "a page's differences are too wide");
    }

    @Override
    public long number() {
        Checks.require(done < count, "a page has too few values");
        if (done > 0) {
            if ((done - 1) % length == 0) {
                nextMiniblock();
            }
            value += least + packed.read(width);
        }
        done++;
        return narrow ? (int) value : value;
    }
}
