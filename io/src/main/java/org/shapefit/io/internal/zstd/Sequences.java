package org.shapefit.io.internal.zstd;

import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The commands of a frame's blocks, each of which copies some literals and then some earlier output (RFC 8878, sections
 * 3.1.1.3.2 to 3.1.1.5). A block may use the tables and the offsets of the block before it.
 */
final class Sequences {
    /** How many more bits follow each code for a number of literals. */
    private static final int[] LITERAL_BITS = {
        0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
        16
    };

    /** How many more bits follow each code for the length of a match. */
    private static final int[] MATCH_BITS = {
        0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2,
        2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16
    };

    private static final int[] LITERAL_BASES = bases(0, LITERAL_BITS);
    private static final int[] MATCH_BASES = bases(3, MATCH_BITS);

    /** Larger codes are for offsets beyond any array. */
    private static final int OFFSET_CODES = 31;

    private static final StateTable USUAL_LITERALS = new StateTable(6, new int[] {
        4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1, -1
    });
    private static final StateTable USUAL_OFFSETS = new StateTable(
            5, new int[] {1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1});
    private static final StateTable USUAL_MATCHES = new StateTable(6, new int[] {
        1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
        1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1
    });

    private final Code literalCode = new Code(USUAL_LITERALS, 9, LITERAL_BITS.length);
    private final Code offsetCode = new Code(USUAL_OFFSETS, 8, OFFSET_CODES);
    private final Code matchCode = new Code(USUAL_MATCHES, 9, MATCH_BITS.length);

    /** The last three offsets, latest first. */
    private final int[] recent = {1, 4, 8};

    /** One of a command's three codes, with the table that it last had. */
    private static final class Code {
        private final StateTable usual;
        private final int mostAccuracy;
        private final int symbols;
        private @Nullable StateTable last;

        Code(StateTable usual, int mostAccuracy, int symbols) {
            this.usual = usual;
            this.mostAccuracy = mostAccuracy;
            this.symbols = symbols;
        }

        StateTable table(int mode, ByteBuffer in) {
            last = switch (mode & 3) {
                case 0 -> usual;
                case 1 -> StateTable.constant(Objects.checkIndex(in.get(), symbols));
                case 2 -> StateTable.read(in, mostAccuracy, symbols);
                default -> last;
            };
            Zstandard.check(last != null);
            return Objects.requireNonNull(last);
        }
    }

    /** Each code's range begins where the one before it ends. */
    private static int[] bases(int least, int[] bits) {
        int[] bases = new int[bits.length];
        bases[0] = least;
        for (int code = 1; code < bits.length; code++) {
            bases[code] = bases[code - 1] + (1 << bits[code - 1]);
        }
        return bases;
    }

    /** Carries out the rest of a block, adding to the frame's output. */
    void execute(ByteBuffer literals, ByteBuffer block, ByteBuffer out) {
        int first = block.get() & 0xFF;
        int count = first < 128
                ? first
                : first < 255
                        ? ((first - 128) << 8) + (block.get() & 0xFF)
                        : (int) Zstandard.unsigned(block, 2) + 0x7F00;
        if (count > 0) {
            commands(count, literals, block, out);
        }
        Zstandard.check(!block.hasRemaining());
        out.put(literals);
    }

    private void commands(int count, ByteBuffer literals, ByteBuffer block, ByteBuffer out) {
        int modes = block.get();
        Zstandard.check((modes & 3) == 0);
        StateTable literalTable = literalCode.table(modes >> 6, block);
        StateTable offsetTable = offsetCode.table(modes >> 4, block);
        StateTable matchTable = matchCode.table(modes >> 2, block);
        BackwardBits bits = new BackwardBits(block);
        int literalState = literalTable.first(bits);
        int offsetState = offsetTable.first(bits);
        int matchState = matchTable.first(bits);
        for (int left = count; left > 0; left--) {
            int code = offsetTable.symbol(offsetState);
            int offset = (1 << code) + bits.read(code);
            code = matchTable.symbol(matchState);
            int match = MATCH_BASES[code] + bits.read(MATCH_BITS[code]);
            code = literalTable.symbol(literalState);
            int fresh = LITERAL_BASES[code] + bits.read(LITERAL_BITS[code]);
            out.put(literals.array(), literals.arrayOffset() + literals.position(), fresh);
            Zstandard.check(fresh <= literals.remaining());
            literals.position(literals.position() + fresh);
            copy(out, distance(offset, fresh), match);
            if (left > 1) {
                literalState = literalTable.next(literalState, bits);
                matchState = matchTable.next(matchState, bits);
                offsetState = offsetTable.next(offsetState, bits);
            }
        }
        Zstandard.check(bits.left() == 0);
    }

    /**
     * An offset of up to 3 names a recent one. With no literals the latest is of no use, so the names move up by one.
     */
    private int distance(int offset, int literals) {
        int rank = offset > 3 ? 3 : literals == 0 ? offset : offset - 1;
        int distance = offset > 3 ? offset - 3 : rank == 3 ? recent[0] - 1 : recent[rank];
        for (int k = Math.min(rank, 2); k > 0; k--) {
            recent[k] = recent[k - 1];
        }
        recent[0] = distance;
        return distance;
    }

    /** A match may be longer than its distance, and then repeats itself. */
    private static void copy(ByteBuffer out, int distance, int length) {
        int from = out.position() - distance;
        Zstandard.check(distance > 0 && from >= 0);
        for (int left = length; left > 0; ) {
            int step = Math.min(left, out.position() - from);
            out.put(out.array(), out.arrayOffset() + from, step);
            left -= step;
        }
    }
}
