package org.shapefit.io.internal.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shapefit.core.internal.text.Spelling;

/** Finds a text file's character set from its mark or its bytes, and refuses to guess between unlike code pages. */
final class Encoding {
    static final Charset WESTERN = Charset.forName("windows-1252");
    private static final Charset CENTRAL = Charset.forName("windows-1250");

    /** A word with a byte beyond ASCII. */
    private static final Pattern HIGH_WORD =
            Pattern.compile("(?<![A-Za-z])[A-Za-z]*+[\\x80-\\xFF][A-Za-z\\x80-\\xFF]*+");

    /**
     * A long run of such bytes, which is another script; a byte that is undefined; UTF-8; or a sign within a word,
     * where Windows-1250 has a letter.
     */
    private static final Pattern NOT_WESTERN = Pattern.compile(
            "[\\x80-\\xFF]{4}|[\\x81\\x8D\\x8F\\x90\\x9D]|\\xC3[\\x80-\\xBF]|[\\xA3\\xA5\\xAF\\xB3\\xB9\\xBC\\xBE][A-Za-z\\xC0-\\xFF]"
                    + "|[A-Za-z\\xC0-\\xFF](\\xBF|\\xBE)|[A-Za-z]{3}[\\xB3\\xB9]");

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
        if (zeros[0] + zeros[1] > Math.max(4, head.length / 20)) {
            throw source.error("this is not a text table, an .xlsx workbook or a Parquet file");
        }
        return StandardCharsets.UTF_8;
    }

    /**
     * Refuses a file that does not look like Windows-1252. Returns a note if it could as well be Windows-1250, and
     * would then differ.
     */
    static Optional<String> checkWestern(Source source) throws IOException {
        String doubt = null;
        try (BufferedReader lines =
                new BufferedReader(new InputStreamReader(source.open(), StandardCharsets.ISO_8859_1))) {
            long line = 1;
            for (String text = lines.readLine(); text != null; text = lines.readLine(), line++) {
                for (Matcher word = HIGH_WORD.matcher(text); word.find(); ) {
                    byte[] bytes = word.group().getBytes(StandardCharsets.ISO_8859_1);
                    String western = new String(bytes, WESTERN);
                    String central = new String(bytes, CENTRAL);
                    if (NOT_WESTERN.matcher(word.group()).find()) {
                        throw source.error(
                                line,
                                "the text is neither all UTF-8 nor Windows-1252; save it as UTF-8, or name its encoding with --encoding (withEncoding), such as windows-1250 for Central Europe");
                    }
                    if (doubt == null
                            && !western.equals(central)
                            && central.chars().allMatch(Character::isLetter)
                            && western.chars().allMatch(Character::isLetter)) {
                        doubt = "the text is read as Windows-1252, in which line " + line + " has "
                                + Spelling.quote(western) + ". If that should be " + Spelling.quote(central)
                                + ", give --encoding windows-1250.";
                    }
                }
            }
        }
        return Optional.ofNullable(doubt);
    }
}
