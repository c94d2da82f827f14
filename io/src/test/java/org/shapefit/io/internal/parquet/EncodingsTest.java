package org.shapefit.io.internal.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Forms that the format allows but today's writers do not produce, spelt out bit by bit. */
class EncodingsTest {
    private static ByteBuffer bytes(String hex) {
        return Encodings.buffer(HexFormat.of().parseHex(hex.replace(" ", "")));
    }

    /** In threes, 00000101 00111001 01110111 counts from 0 to 7. */
    @Test
    void theOldestLevelsBeginAtTheHighBit() {
        ByteBuffer page = bytes("05 39 77 ff");
        assertThat(LongStream.generate(Encodings.highBitsFirst(page, 8, 3)).limit(8))
                .containsExactly(0L, 1L, 2L, 3L, 4L, 5L, 6L, 7L);
        assertThat(page.remaining()).isEqualTo(1);
    }

    @Test
    void runsMayBeEmptyUnpaddedOrOfNoWidth() {
        assertThat(LongStream.generate(new Runs(bytes("00 09  04 05  03 01 02"), 8)::number)
                        .limit(4))
                .containsExactly(5L, 5L, 1L, 2L);
        assertThat(LongStream.generate(new Runs(bytes("04 03"), 0)::number).limit(10))
                .containsOnly(0L);
    }

    /** A block of 128 in 4 miniblocks; 3 values from 7; a least difference of -2; excesses of 0 and 3 in 2 bits. */
    @Test
    void theWidthsOfUnusedMiniblocksAreIgnored() {
        Deltas deltas = new Deltas(bytes("8001 04 03 0e  03 02ffffff  0c"), false);
        assertThat(LongStream.generate(deltas::number).limit(3)).containsExactly(7L, 5L, 6L);
        assertThatIllegalArgumentException().isThrownBy(deltas::number).withMessageContaining("too few values");
    }
}
