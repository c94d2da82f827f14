package org.shapefit.io.internal.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Finds a text file's character set from its mark or its bytes, and refuses to guess between unlike code pages. */
final class Encoding {
    /** Western text has accented letters one or two at a time; longer runs of high bytes are another script. */
    private static final int FOREIGN_RUN = 4;

    private Encoding() {}

    /** Returns what the first bytes show; UTF-8 may yet prove wrong. */
    static Charset marked(Source source) throws IOException {
        byte[] head = source.head(512);
        String start = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
        if (start.equals("fffe0000") || start.equals("0000feff")) {
            return Charset.forName("UTF-32");
        }
        if (start.startsWith("fffe") || start.startsWith("feff")) {
            return StandardCharsets.UTF_16;
        }
        long[] zeros = new long[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) > head.length / 4 && Math.min(zeros[0], zeros[1]) <= head.length / 50) {
            return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        if (start.equals("d0cf11e0")) {
            throw source.error("this is an old .xls or a password-protected workbook; save it as .xlsx or CSV");
        }
        if (zeros[0] + zeros[1] > Math.max(4, head.length / 20)) {
            throw source.error("this is not a text table or an .xlsx workbook");
        }
        return StandardCharsets.UTF_8;
    }

    /** For a file that is not UTF-8: returns Windows-1252 if the bytes look like it. */
    static Charset legacy(Source source) throws IOException {
        try (BufferedReader lines =
                new BufferedReader(new InputStreamReader(source.open(), StandardCharsets.ISO_8859_1))) {
            long line = 1;
            int run = 0;
            int previous = 0;
            for (int c = lines.read(); c >= 0; previous = c, c = lines.read()) {
                line += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
                run = c >= 0x80 ? run + 1 : 0;
                boolean undefined = c == 0x81 || c == 0x8D || c == 0x8F || c == 0x90 || c == 0x9D;
                if (run >= FOREIGN_RUN || undefined || (previous == 0xC3 && c >= 0x80 && c < 0xC0)) {
                    throw source.error(
                            line,
                            "the text is neither all UTF-8 nor Windows-1252; save it as UTF-8, or name its encoding with --encoding (withEncoding)");
                }
            }
        }
        return Charset.forName("windows-1252");
    }
}
