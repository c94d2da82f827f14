package org.shapefit.io.internal.zstd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The reference implementation, libzstd 1.5.7 through zstd-jni, packs the data. */
class ZstandardTest {
    /** Returns stretches of noise, of skewed letters, of one byte, and of copies from near and far. */
    private static byte[] content(Random random, int size) {
        byte[] bytes = new byte[size];
        int longest = 2 << random.nextInt(18);
        int letters = 1 << random.nextInt(9);
        int distance = 1;
        for (int at = 0; at < size; ) {
            int end = Math.min(size, at + 1 + random.nextInt(longest));
            int kind = random.nextInt(at == 0 ? 3 : 6);
            distance = kind == 3 ? 1 + random.nextInt(Math.min(at, 1 << random.nextInt(20))) : distance;
            for (; at < end; at++) {
                bytes[at] = (byte)
                        switch (kind) {
                            case 0 -> random.nextInt(letters);
                            case 1 -> (int) (letters * Math.pow(random.nextDouble(), 4));
                            case 2 -> end;
                            default -> bytes[at - distance];
                        };
            }
        }
        return bytes;
    }

    /** A stream does not state its length, and each flush ends a block. */
    private static byte[] streamed(byte[] content, int level, int block) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (ZstdOutputStream out = new ZstdOutputStream(packed, level).setChecksum(true)) {
            for (int at = 0; at < content.length; at += block) {
                out.write(content, at, Math.min(block, content.length - at));
                out.flush();
            }
        }
        return packed.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(ints = {-5, 1, 3, 7, 13, 17})
    void whatIsPackedIsUnpacked(int level) throws IOException {
        Random random = new Random(level);
        for (int k = 0; k < 60; k++) {
            byte[] content = content(random, random.nextInt(2 << (k % 19)));
            assertThat(Zstandard.unpack(Zstd.compress(content, level), content.length))
                    .isEqualTo(content);
            assertThat(Zstandard.unpack(streamed(content, level, 50 + random.nextInt(5000)), content.length))
                    .isEqualTo(content);
        }
    }

    /** Regular data give tables of one symbol, and blocks with over 32,512 sequences. */
    @ParameterizedTest
    @ValueSource(ints = {1, 19})
    void columnsOfNumbersAreUnpacked(int level) {
        Random random = new Random(1);
        int[] words = random.ints(2000).toArray();
        ByteBuffer content = ByteBuffer.allocate(3 << 18);
        for (long k = 0; k < 1 << 15; k++) {
            content.putLong(k << 8);
        }
        while (content.hasRemaining()) {
            content.putInt(words[random.nextInt(words.length)]);
        }
        assertThat(Zstandard.unpack(Zstd.compress(content.array(), level), content.limit()))
                .isEqualTo(content.array());
    }

    /** The second block is the first with some zeros put in, so they are its only literals. */
    @Test
    void literalsMayBeOneByteRepeated() throws IOException {
        byte[] content = new byte[20_000];
        new Random(1).nextBytes(content);
        for (int k = 0; k < 10_000; k++) {
            content[10_000 + k] = k % 100 == 50 ? 0 : content[k];
        }
        assertThat(Zstandard.unpack(streamed(content, 13, 10_000), content.length))
                .isEqualTo(content);
    }

    @Test
    void framesFollowOneAnotherAndSomeAreSkipped() {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        packed.writeBytes(Zstd.compress(new byte[] {1, 2}));
        packed.writeBytes(HexFormat.of().parseHex("532a4d1802000000ffff"));
        packed.writeBytes(Zstd.compress(new byte[] {3}));
        assertThat(Zstandard.unpack(packed.toByteArray(), 3)).containsExactly(1, 2, 3);
        assertThatIllegalArgumentException().isThrownBy(() -> Zstandard.unpack(packed.toByteArray(), 2));
        assertThatIllegalArgumentException().isThrownBy(() -> Zstandard.unpack(packed.toByteArray(), 4));
    }

    @Test
    void damageIsRefusedOrChangesNothing() throws IOException {
        byte[] content = new byte[3000];
        Random random = new Random(1);
        for (int k = 0; k < content.length; k++) {
            content[k] = (byte) (k % 16 < 8 ? k % 16 : 20 * Math.pow(random.nextDouble(), 3));
        }
        byte[] packed = streamed(content, 3, 1000);
        for (int at = 0; at < packed.length; at++) {
            byte[] cut = Arrays.copyOf(packed, at);
            assertThatIllegalArgumentException().isThrownBy(() -> Zstandard.unpack(cut, content.length));
            byte[] changed = packed.clone();
            changed[at] ^= (byte) (1 << random.nextInt(8));
            try {
                assertThat(Zstandard.unpack(changed, content.length)).isEqualTo(content);
            } catch (IllegalArgumentException refusal) {
                assertThat(refusal).hasMessageContaining("damaged");
            }
        }
    }
}
