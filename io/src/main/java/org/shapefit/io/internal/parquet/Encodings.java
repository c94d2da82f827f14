package org.shapefit.io.internal.parquet;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.LongSupplier;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.shapefit.core.internal.check.Checks;

/** The ways in which a page holds its values, other than by a dictionary. Buffers are little-endian. */
final class Encodings {
    private Encodings() {}

    static Stored values(Encoding encoding, SchemaElement column, ByteBuffer in) {
        Type type = column.getType();
        boolean whole = type == Type.INT32 || type == Type.INT64;
        if (encoding == Encoding.PLAIN) {
            return new Plain(in, width(column));
        } else if (encoding == Encoding.RLE && type == Type.BOOLEAN) {
            return new Runs(take(in, in.getInt()), 1);
        } else if (encoding == Encoding.DELTA_BINARY_PACKED && whole) {
            return new Deltas(in, type == Type.INT32);
        } else if (encoding == Encoding.DELTA_LENGTH_BYTE_ARRAY) {
            return new Strings(() -> 0, Deltas.lengths(in), in);
        } else if (encoding == Encoding.DELTA_BYTE_ARRAY) {
            return new Strings(Deltas.lengths(in)::number, Deltas.lengths(in), in);
        } else if (encoding == Encoding.BYTE_STREAM_SPLIT && width(column) > 0) {
            return new Plain(interleaved(in, width(column)), width(column));
        }
        throw new IllegalArgumentException("the encoding " + encoding + " is not read for " + type);
    }

    /** Returns the bytes in each value, or 0 for booleans and strings of any length. */
    private static int width(SchemaElement column) {
        return switch (column.getType()) {
            case BOOLEAN, BYTE_ARRAY -> 0;
            case INT32, FLOAT -> Integer.BYTES;
            case INT64, DOUBLE -> Long.BYTES;
            case INT96 -> Long.BYTES + Integer.BYTES;
            case FIXED_LEN_BYTE_ARRAY -> Checks.atLeast("the length of its values", column.getType_length(), 1);
        };
    }

    /** Values one after another. */
    private record Plain(ByteBuffer in, int width, PackedBits booleans) implements Stored {
        Plain(ByteBuffer in, int width) {
            this(in, width, new PackedBits(in));
        }

        @Override
        public long number() {
            return width == 0 ? booleans.read(1) : width == Integer.BYTES ? in.getInt() : in.getLong();
        }

        @Override
        public byte[] bytes() {
            return extended(new byte[0], 0, in, width == 0 ? in.getInt() : width);
        }
    }

    /** Strings that each begin with some bytes of the one before. */
    private static final class Strings implements Stored {
        private final LongSupplier shared;
        private final Deltas lengths;
        private final ByteBuffer in;
        private byte[] last = new byte[0];

        Strings(LongSupplier shared, Deltas lengths, ByteBuffer in) {
            this.shared = shared;
            this.lengths = lengths;
            this.in = in;
        }

        @Override
        public byte[] bytes() {
            last = extended(last, (int) shared.getAsLong(), in, (int) lengths.number());
            return last;
        }
    }

    private static byte[] extended(byte[] start, int kept, ByteBuffer in, int more) {
        Checks.require(
                kept >= 0 && kept <= start.length && more >= 0 && more <= in.remaining(), "a value has a wrong length");
        byte[] bytes = Arrays.copyOf(start, kept + more);
        in.get(bytes, kept, more);
        return bytes;
    }

    /** Puts together values of which all the first bytes come first, then all the second, and so on. */
    private static ByteBuffer interleaved(ByteBuffer in, int width) {
        Checks.require(in.remaining() % width == 0, "a page has the wrong length");
        byte[] bytes = new byte[in.remaining()];
        for (int k = 0; k < width; k++) {
            for (int at = k; at < bytes.length; at += width) {
                bytes[at] = in.get();
            }
        }
        return buffer(bytes);
    }

    /** Returns levels in the encoding BIT_PACKED, which the first writers used, and moves past them. */
    static LongSupplier highBitsFirst(ByteBuffer in, int count, int width) {
        ByteBuffer packed = take(in, Math.toIntExact(((long) count * width + 7) / 8));
        for (int k = 0; k < packed.limit(); k++) {
            packed.put(k, (byte) (Integer.reverse(packed.get(k)) >>> 24));
        }
        PackedBits reversed = new PackedBits(packed);
        return () -> Long.reverse(reversed.read(width)) >>> (Long.SIZE - width);
    }

    static ByteBuffer buffer(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Returns the next bytes, and moves past them. */
    static ByteBuffer take(ByteBuffer in, int length) {
        int start = in.position();
        ByteBuffer taken = in.slice(start, length).order(in.order());
        in.position(start + length);
        return taken;
    }

    /** Reads a number that has seven bits in each byte. */
    static long varint(ByteBuffer in) {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            int next = in.get();
            value |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return value;
            }
        }
        throw new IllegalArgumentException("a number has too many bytes");
    }
}
