package org.shapefit.io.internal.zstd;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** A table of finite state entropy: each state's symbol, and how the next state is read (RFC 8878, section 4.1). */
final class StateTable {
    private static final int LEAST_ACCURACY = 5;

    private final int accuracy;
    private final int[] symbols;
    private final int[] widths;
    private final int[] baselines;

    /**
     * Builds a table of 2^accuracy states.
     *
     * @param counts how many states each symbol has; -1 for a rare one, which has one at the end
     */
    StateTable(int accuracy, int... counts) {
        this.accuracy = accuracy;
        int size = 1 << accuracy;
        symbols = new int[size];
        widths = new int[size];
        baselines = new int[size];
        int common = size;
        for (int symbol = 0; symbol < counts.length; symbol++) {
            if (counts[symbol] < 0) {
                symbols[--common] = symbol;
            }
        }
        int position = 0;
        for (int symbol = 0; symbol < counts.length; symbol++) {
            for (int k = 0; k < counts[symbol]; k++) {
                symbols[position] = symbol;
                do {
                    position = (position + (size >> 1) + (size >> 3) + 3) & (size - 1);
                } while (position >= common);
            }
        }
        int[] ranks = Arrays.stream(counts).map(Math::abs).toArray();
        for (int state = 0; state < size; state++) {
            int rank = ranks[symbols[state]]++;
            widths[state] = accuracy - BackwardBits.log2(rank);
            baselines[state] = (rank << widths[state]) - size;
        }
    }

    /** Returns the table that gives one symbol for ever. */
    static StateTable constant(int symbol) {
        int[] counts = new int[symbol + 1];
        counts[symbol] = 1;
        return new StateTable(0, counts);
    }

    /** Reads a table's description (section 4.1.1), and moves past it. */
    static StateTable read(ByteBuffer in, int mostAccuracy, int symbols) {
        int accuracy = LEAST_ACCURACY + bits(in, 0, 4);
        Zstandard.check(accuracy <= mostAccuracy);
        int at = 4;
        int[] counts = new int[symbols];
        int symbol = 0;
        for (int left = 1 << accuracy; left > 0; ) {
            // The value lies between 0 and left + 1, and the smallest are written with one bit fewer.
            int width = BackwardBits.log2(left + 1);
            int spare = (2 << width) - 2 - left;
            int value = bits(in, at, width);
            at += width;
            if (value >= spare && bits(in, at++, 1) == 1) {
                value += (1 << width) - spare;
            }
            counts[symbol++] = value - 1;
            left -= Math.abs(value - 1);
            for (int zeros = 3; value == 1 && zeros == 3; at += 2) {
                zeros = bits(in, at, 2);
                symbol += zeros;
            }
        }
        Zstandard.take(in, (at + 7) / 8);
        return new StateTable(accuracy, counts);
    }

    private static int bits(ByteBuffer in, int from, int count) {
        int value = 0;
        for (int k = 0; k < count; k++) {
            value |= ((in.get(in.position() + (from + k) / 8) >> ((from + k) % 8)) & 1) << k;
        }
        return value;
    }

    int first(BackwardBits bits) {
        return bits.read(accuracy);
    }

    int symbol(int state) {
        return symbols[state];
    }

    int next(int state, BackwardBits bits) {
        return baselines[state] + bits.read(widths[state]);
    }
}
