package org.shapefit.io.internal.table;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;

/** Writes plain CSV: commas, decimal points and LF, with missing values empty and formulas disarmed. */
public final class CsvOutput {
    private static final Pattern PLAIN_NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    private CsvOutput() {}

    private static CsvWriter csv(Writer out) {
        return CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    }

    /**
     * Returns a cell that a spreadsheet shows as text, not runs: a leading apostrophe is the spreadsheets' own escape.
     */
    private static String inert(@Nullable String cell) {
        if (cell == null) {
            return "";
        }
        String bare = cell.stripLeading();
        return !bare.isEmpty()
                        && "=+-@".indexOf(bare.charAt(0)) >= 0
                        && bare.length() > 1
                        && !PLAIN_NUMBER.matcher(bare).matches()
                ? "'" + cell
                : cell;
    }

    /** Writes a table. */
    public static void write(Frame frame, Writer out) throws IOException {
        try {
            CsvWriter csv = csv(out);
            csv.writeRecord(
                    frame.columns().keySet().stream().map(CsvOutput::inert).toList());
            for (int row = 0; row < frame.size(); row++) {
                int at = row;
                // A row of nothing but missing values would read back as no row.
                List<String> cells = frame.columns().values().stream()
                        .map(column -> inert(column.label(at)))
                        .toList();
                csv.writeRecord(
                        cells.stream().allMatch(String::isEmpty) ? Collections.nCopies(cells.size(), "NA") : cells);
            }
            csv.flush();
        } catch (UncheckedIOException failure) {
            throw failure.getCause();
        }
    }

    /**
     * Writes every column of a source, then the added ones. Cells keep their text, except that the numbers that were
     * read are written in plain form. An input column with an added one's name gets a suffix.
     */
    public static void copy(Source source, ReadOptions options, Frame read, Frame added, Writer out)
            throws IOException {
        // The first scan settles the encoding before anything is written.
        TableReader reader = TableReader.decoding(source, options, candidate -> {
            candidate.header().cells().scan(new DataRows(source, candidate.header()) {
                @Override
                void cell(int column, char[] characters, int from, int to) {}

                @Override
                void row(long line) {}
            });
            return candidate;
        });
        List<String> names = new ArrayList<>(reader.header().names());
        @Nullable Column[] parsed = new Column[names.size()];
        reader.positions()
                .forEach((name, position) ->
                        parsed[position] = read.column(name) instanceof Column.Numbers numbers ? numbers : null);
        for (int j = 0; j < names.size(); j++) {
            String name = names.get(j);
            while (added.columns().containsKey(name) || (!name.equals(names.get(j)) && names.contains(name))) {
                name += "_input";
            }
            names.set(j, name);
        }
        try {
            CsvWriter csv = csv(out);
            csv.writeRecord(Stream.concat(names.stream(), added.columns().keySet().stream())
                    .map(CsvOutput::inert)
                    .toList());
            Copier copier = new Copier(source, reader.header(), parsed, added, csv);
            reader.header().cells().scan(copier);
            copier.checkUnchanged(copier.row == added.size());
            csv.flush();
        } catch (UncheckedIOException failure) {
            throw failure.getCause();
        }
    }

    private static final class Copier extends DataRows {
        private final Source source;
        private final @Nullable Column[] parsed;
        private final Frame added;
        private final CsvWriter csv;
        private final List<String> cells = new ArrayList<>();
        private int row;

        Copier(Source source, Header header, @Nullable Column[] parsed, Frame added, CsvWriter csv) {
            super(source, header);
            this.source = source;
            this.parsed = parsed;
            this.added = added;
            this.csv = csv;
        }

        void checkUnchanged(boolean unchanged) {
            if (!unchanged) {
                throw source.error("the file changed while it was being read");
            }
        }

        @Override
        void cell(int column, char[] characters, int from, int to) {
            checkUnchanged(row < added.size());
            String text = Cells.label(characters, from, to);
            Column numbers = parsed[column];
            if (numbers instanceof Column.Numbers own
                    && !numbers.isMissing(row)
                    && (PLAIN_NUMBER.matcher(text).matches()
                            ? Double.parseDouble(text) != own.values()[row]
                            : Numeral.parse(text) != null)) {
                text = numbers.label(row);
            }
            cells.add(inert(text));
        }

        @Override
        void row(long line) {
            added.columns().values().forEach(column -> cells.add(inert(column.label(row))));
            csv.writeRecord(cells);
            cells.clear();
            row++;
        }
    }
}
