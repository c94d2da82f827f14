package org.shapefit.io.internal.zstd;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The bytes of a frame's blocks that are not copies of earlier ones (RFC 8878, sections 3.1.1.3.1 and 4.2). A block may
 * use the Huffman code of the block before it.
 */
final class Literals {
    private static final int LONGEST_CODE = 11;
    private static final int WEIGHT_ACCURACY = 6;

    /** For each value of the next {@link #depth} bits, 256 times its code's length plus its symbol. */
    private int[] codes = new int[0];

    private int depth;

    /** Reads the section that begins a block, and moves past it. */
    ByteBuffer read(ByteBuffer block) {
        int first = block.get(block.position());
        int type = first & 3;
        int format = (first >> 2) & 3;
        if (type < 2) {
            boolean brief = format % 2 == 0;
            int size = (int) Zstandard.unsigned(block, brief ? 1 : 2 + format / 2) >> (brief ? 3 : 4);
            return type == 0 ? Zstandard.take(block, size) : Zstandard.repeated(block.get(), size);
        }
        int width = 6 + 4 * Math.max(1, format);
        long sizes = Zstandard.unsigned(block, (4 + 2 * width) / 8) >> 4;
        byte[] literals = new byte[(int) sizes & ((1 << width) - 1)];
        ByteBuffer in = Zstandard.take(block, (int) (sizes >> width));
        if (type == 2) {
            build(weights(in));
        }
        int streams = format == 0 ? 1 : 4;
        int each = (literals.length + streams - 1) / streams;
        ByteBuffer lengths = Zstandard.take(in, 2 * (streams - 1));
        for (int k = 0; k < streams - 1; k++) {
            decode(Zstandard.take(in, (int) Zstandard.unsigned(lengths, 2)), literals, k * each, (k + 1) * each);
        }
        decode(in, literals, (streams - 1) * each, literals.length);
        return ByteBuffer.wrap(literals);
    }

    private void decode(ByteBuffer stream, byte[] literals, int from, int to) {
        BackwardBits bits = new BackwardBits(stream);
        for (int k = from; k < to; k++) {
            int code = codes[bits.peek(depth)];
            literals[k] = (byte) code;
            bits.skip(code >> 8);
        }
        Zstandard.check(bits.left() == 0);
    }

    /** Reads the weights of all symbols but the last. One of weight w has 2^(w-1) of the table's entries. */
    private static int[] weights(ByteBuffer in) {
        int header = in.get() & 0xFF;
        if (header >= 128) {
            int[] weights = new int[header - 127];
            ByteBuffer pairs = Zstandard.take(in, (weights.length + 1) / 2);
            Arrays.setAll(weights, k -> (pairs.get(k / 2) >> (k % 2 == 0 ? 4 : 0)) & 0xF);
            return weights;
        }
        ByteBuffer packed = Zstandard.take(in, header);
        StateTable table = StateTable.read(packed, WEIGHT_ACCURACY, LONGEST_CODE + 1);
        BackwardBits bits = new BackwardBits(packed);
        // Two states take turns until the bits run out.
        int[] states = {table.first(bits), table.first(bits)};
        int[] weights = new int[255];
        int count = 0;
        for (; bits.left() >= 0; count++) {
            weights[count] = table.symbol(states[count % 2]);
            states[count % 2] = table.next(states[count % 2], bits);
        }
        weights[count] = table.symbol(states[count % 2]);
        return Arrays.copyOf(weights, count + 1);
    }

    private void build(int[] given) {
        int total = Arrays.stream(given).map(weight -> (1 << weight) / 2).sum();
        depth = BackwardBits.log2(total) + 1;
        // The last symbol fills the table.
        int rest = (1 << depth) - total;
        Zstandard.check(total > 0 && depth <= LONGEST_CODE && Integer.bitCount(rest) == 1);
        int[] weights = Arrays.copyOf(given, given.length + 1);
        weights[given.length] = BackwardBits.log2(rest) + 1;
        codes = new int[1 << depth];
        int filled = 0;
        for (int weight = 1; weight <= depth; weight++) {
            for (int symbol = 0; symbol < weights.length; symbol++) {
                if (weights[symbol] == weight) {
                    int end = filled + (1 << weight) / 2;
                    Arrays.fill(codes, filled, end, ((depth + 1 - weight) << 8) | symbol);
                    filled = end;
                }
            }
        }
    }
}
