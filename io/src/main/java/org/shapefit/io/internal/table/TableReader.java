package org.shapefit.io.internal.table;

import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.data.Frame;

/** Reads a table from a source: finds its encoding, separator and header, then streams the wanted columns. */
public final class TableReader {
    /** In order of preference: a semicolon or a tab is rarely inside a value, but a comma or a space often is. */
    private static final String SEPARATORS = "\t;,| ";

    private final Source source;
    private final ReadOptions options;
    private final Header header;

    private TableReader(Source source, ReadOptions options, Header header) {
        this.source = source;
        this.options = options;
        this.header = header;
    }

    /** Work on a file that may have to start again in another encoding. */
    interface Job<T> {
        T run(TableReader reader) throws IOException;
    }

    /** Returns the wanted columns. */
    public static Frame read(Source source, ReadOptions options) throws IOException {
        return decoding(source, options, TableReader::read);
    }

    static <T> T decoding(Source source, ReadOptions options, Job<T> job) throws IOException {
        if (Workbook.isWorkbook(source)) {
            return job.run(new TableReader(source, options, Workbook.header(source, options)));
        }
        if (options.sheet() != null) {
            throw source.error("a sheet was named, but this is not an .xlsx workbook");
        }
        Charset charset = options.encoding() != null ? options.encoding() : Encoding.marked(source);
        try {
            return job.run(new TableReader(source, options, header(source, options, charset)));
        } catch (CharacterCodingException fault) {
            if (options.encoding() != null || !charset.equals(StandardCharsets.UTF_8)) {
                throw source.error("the text is not valid " + charset.name());
            }
            return job.run(new TableReader(source, options, header(source, options, Encoding.legacy(source))));
        }
    }

    private static Header header(Source source, ReadOptions options, Charset charset) throws IOException {
        Matcher declared =
                Pattern.compile("\uFEFF?\"?sep=([^\"\r\n])\"?[\r\n]").matcher(new String(source.head(64), charset));
        String candidates = options.separator() != 0
                ? String.valueOf(options.separator())
                : declared.lookingAt() ? declared.group(1) : SEPARATORS;
        Header best = null;
        IllegalArgumentException fault = null;
        for (int k = 0; k < candidates.length(); k++) {
            char separator = candidates.charAt(k);
            try {
                Header header = Header.find(source, new DelimitedText(source, charset, separator), options.columns());
                best = best == null || rank(header) > rank(best) ? header : best;
            } catch (IllegalArgumentException unfit) {
                fault = fault == null || separator == ',' ? unfit : fault;
            }
        }
        if (best == null
                || (fault != null
                        && !best.regular()
                        && best.matches() < Math.max(1, options.columns().size()))) {
            throw Objects.requireNonNull(fault);
        }
        return best;
    }

    /**
     * A header is better if it names more of the wanted columns, then if the rows agree with it, then if it is split at
     * all.
     */
    private static long rank(Header header) {
        return 4 * header.matches()
                + (header.regular() ? 2 : 0)
                + (header.names().size() > 1 && header.cells().separator() != ' ' ? 1 : 0);
    }

    Header header() {
        return header;
    }

    /** Returns the wanted columns' positions, by the names that they are to have. */
    Map<String, Integer> positions() {
        List<String> names = header.names();
        if (names.stream().allMatch(name -> name.isEmpty() || Numeral.parse(name) != null) && header.matches() == 0) {
            throw source.error(header.line(), "the table has no header; add a first row that names the columns");
        }
        Map<String, Integer> positions = new LinkedHashMap<>();
        for (String name : options.columns().isEmpty()
                ? names.stream().filter(name -> !name.isEmpty()).toList()
                : options.columns()) {
            try {
                positions.put(name, ColumnNames.match(name, names, options.columns()));
            } catch (IllegalArgumentException unknown) {
                throw source.error(String.valueOf(unknown.getMessage()));
            }
        }
        return positions;
    }

    Frame read() throws IOException {
        Map<String, Integer> positions = positions();
        Map<Integer, ColumnReader> readers = new TreeMap<>();
        positions.values().forEach(position -> readers.put(position, new ColumnReader(null)));
        Lines lines = scan(readers);
        Set<Character> marks = Stream.concat(
                        readers.values().stream().flatMap(ColumnReader::provenMarks), sampleMarks())
                .collect(Collectors.toSet());
        char likely = marks.size() == 1 ? marks.iterator().next() : 0;
        Map<Integer, Column> columns = new HashMap<>();
        // A column that cannot be numbers is read again as text, and its fault is raised if it is used as numbers.
        while (!readers.isEmpty()) {
            for (int position : List.copyOf(readers.keySet())) {
                try {
                    columns.put(
                            position,
                            Objects.requireNonNull(readers.remove(position))
                                    .finish(options, likely, header.cells().separator() != ';' || marks.contains('.')));
                } catch (NumberColumn.Fault fault) {
                    readers.put(
                            position,
                            new ColumnReader(lines.of(fault.row) + ", column "
                                    + Spelling.quote(header.names().get(position)) + ": " + fault.getMessage()));
                }
            }
            if (!readers.isEmpty()) {
                scan(readers);
            }
        }
        Map<String, Column> named = new LinkedHashMap<>();
        positions.forEach((name, position) -> named.put(name, Objects.requireNonNull(columns.get(position))));
        positions.forEach((name, position) -> lines.name(name, header.names().get(position)));
        return new Frame(lines.size(), named, lines);
    }

    /** Returns the decimal marks that the first rows prove, in any column that holds only numbers. */
    private Stream<Character> sampleMarks() {
        return IntStream.range(0, header.names().size()).boxed().flatMap(position -> {
            ColumnReader reader = new ColumnReader(null);
            header.sample().stream()
                    .filter(row -> position < row.size())
                    .map(row -> row.get(position))
                    .forEach(cell -> reader.add(cell.toCharArray(), 0, cell.length()));
            return reader.provenMarks();
        });
    }

    private Lines scan(Map<Integer, ColumnReader> readers) throws IOException {
        @Nullable ColumnReader[] byPosition = new ColumnReader[header.names().size()];
        readers.forEach((position, reader) -> byPosition[position] = reader);
        Lines lines = new Lines(source.name());
        header.cells().scan(new DataRows(source, header) {
            @Override
            void cell(int column, char[] characters, int from, int to) {
                ColumnReader reader = byPosition[column];
                if (reader != null) {
                    reader.add(characters, from, to);
                }
            }

            @Override
            void row(long line) {
                lines.add(line);
            }
        });
        return lines;
    }
}
