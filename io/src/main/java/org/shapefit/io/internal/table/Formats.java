package org.shapefit.io.internal.table;

import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds what kind of file a source is, and for text its encoding and separator. */
final class Formats {
    /** In order of preference: a semicolon or a tab is rarely inside a value, but a comma or a space often is. */
    private static final String SEPARATORS = "\t;,| ";

    /** How files that are given by mistake begin, as Latin-1. */
    private static final Map<String, String> OTHERS = Map.ofEntries(
            Map.entry(
                    "(\u00EF\u00BB\u00BF)?\\s*(\\[\\s*(\\{\\s*\"|\\[)|\\{\\s*\"[^\"]*\"\\s*:)",
                    "JSON (perhaps a saved model)"),
            Map.entry("(?i)(\u00EF\u00BB\u00BF)?\\s*<(\\?xml|!doctype|html|table)", "XML or a web page"),
            Map.entry("%PDF-", "PDF"),
            Map.entry("SQLite format 3", "a SQLite database"),
            Map.entry("RD[XA][23]\n|X\n\\x00\\x00\\x00[\\x02\\x03]", "R's own format"),
            Map.entry("\\$FL[23]@", "an SPSS file"),
            Map.entry("<stata_dta>", "a Stata file"),
            Map.entry("\\x00{12}\u00C2\u00EA\u0081|HEADER RECORD\\*{7}", "a SAS file"),
            Map.entry("ARROW1\\x00|FEA1\\x00", "an Arrow or Feather file"),
            Map.entry("\u0089HDF|\u0093NUMPY|MATLAB \\d\\.\\d MAT", "an HDF5, NumPy or MATLAB file"),
            Map.entry("\u0089PNG|\u00FF\u00D8\u00FF", "a picture"),
            Map.entry(
                    "BZh\\d1AY|\u00FD7zXZ|\\(\u00B5/\u00FD|7z\u00BC\u00AF|Rar!\\x1A",
                    "packed with bzip2, xz, zstd, 7z or rar, of which none is read"),
            Map.entry("\u00D0\u00CF\\x11\u00E0", "an old .xls or a password-protected workbook"));

    private Formats() {}

    /** Work on a file that may have to start again in another encoding. */
    interface Job<T> {
        T run(TableReader reader) throws IOException;
    }

    static <T> T reading(Source source, ReadOptions options, Job<T> job) throws IOException {
        String head = source.isFolder() ? "" : new String(source.head(256), StandardCharsets.ISO_8859_1);
        if (head.startsWith("PK\3\4")) {
            return job.run(new TableReader(
                    source, options, Workbook.open(source.seekable()).header(options)));
        }
        if (options.sheet() != null) {
            throw source.error("a sheet was named, but this is not an .xlsx workbook");
        }
        if (source.isFolder() || Parquet.begins(source)) {
            return job.run(Parquet.reader(source, options));
        }
        OTHERS.forEach((start, format) -> {
            if (Pattern.compile(start).matcher(head).lookingAt()) {
                throw source.error("this is " + format + "; give the table as CSV, .xlsx or Parquet");
            }
        });
        Charset charset = options.encoding() != null ? options.encoding() : Encoding.marked(source);
        try {
            return job.run(new TableReader(source, options, header(source, options, charset)));
        } catch (CharacterCodingException fault) {
            if (options.encoding() != null || !charset.equals(StandardCharsets.UTF_8)) {
                throw source.error("the text is not valid " + charset.name());
            }
            Optional<String> doubt = Encoding.checkWestern(source);
            Header header = header(source, options, Encoding.WESTERN);
            return job.run(
                    new TableReader(source, options, doubt.map(header::with).orElse(header)));
        }
    }

    private static Header header(Source source, ReadOptions options, Charset charset) throws IOException {
        Matcher declared =
                Pattern.compile("\uFEFF?\"?sep=([^\"\r\n])\"?[\r\n]").matcher(new String(source.head(64), charset));
        String candidates = options.separator() != 0
                ? String.valueOf(options.separator())
                : declared.lookingAt() ? declared.group(1) : SEPARATORS;
        Header best = null;
        IllegalArgumentException fault = source.error("the file is empty");
        for (int k = 0; k < candidates.length(); k++) {
            try {
                Header header = Header.find(
                                new DelimitedText(source, charset, candidates.charAt(k), options.skipped()), options)
                        .orElse(null);
                best = best == null || (header != null && rank(header) > rank(best)) ? header : best;
            } catch (IllegalArgumentException unfit) {
                fault = unfit;
            }
        }
        // One column that is all of a very long line is a table with too many.
        if (best == null || (best.names().size() == 1 && best.names().get(0).length() > Cells.MOST_COLUMNS)) {
            throw fault;
        }
        return best;
    }

    /**
     * A header is better if it names more of the wanted columns, then if the rows agree with it, then if it is split at
     * all.
     */
    private static long rank(Header header) {
        return 4 * header.matches()
                + (header.isRegular() ? 2 : 0)
                + (header.names().size() > 1 && header.cells().separator() != ' ' ? 1 : 0);
    }
}
