package org.shapefit.io.internal.parquet;

import java.nio.ByteBuffer;
import org.shapefit.core.internal.check.Checks;

/** Small whole numbers in Parquet's RLE encoding, where a run is one value repeated or several packed into bits. */
final class Runs implements Stored {
    private final ByteBuffer in;
    private final int width;
    private final PackedBits packed;
    private long left;
    private boolean repeats;
    private long value;

    Runs(ByteBuffer in, int width) {
        Checks.require(width >= 0 && width <= Integer.SIZE, "a page's codes are too wide");
        this.in = in;
        this.width = width;
        packed = new PackedBits(in);
    }

    @Override
    public long number() {
        while (left == 0) {
            long header = Encodings.varint(in);
            Checks.require(header >>> Integer.SIZE == 0, "a run of values is too long");
            repeats = header % 2 == 0;
            left = repeats ? header / 2 : header / 2 * 8;
            value = repeats ? packed.read((width + 7) / 8 * 8) : 0;
        }
        left--;
        return repeats ? value : packed.read(width);
    }
}
