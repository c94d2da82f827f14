package org.shapefit.io.internal.table;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.glm.internal.data.Codes;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Notation;
import org.shapefit.glm.internal.data.Numeral;
import org.shapefit.glm.internal.data.Origin;
import org.shapefit.io.internal.Outputs;

/** Writes plain CSV: commas, decimal points and LF, with missing values empty and formulas disarmed. */
public final class CsvOutput {
    private final CsvWriter csv;

    private CsvOutput(Writer out) {
        csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    }

    private interface Writing<T> {
        T run(CsvOutput output) throws IOException;
    }

    private static <T> T writing(Writer out, Writing<T> work) throws IOException {
        try {
            CsvOutput output = new CsvOutput(out);
            T result = work.run(output);
            output.csv.flush();
            return result;
        } catch (UncheckedIOException failure) {
            throw failure.getCause();
        }
    }

    private static String cell(Column column, int row) {
        Origin origin = Codes.origin(column);
        // Written as a count of days, a date or a time would read back as a plain number.
        boolean timed = column.dates() || origin.shown().unit().equals(Notation.DAYS);
        String spelt = timed && !column.isMissing(row) ? origin.spellings().of(row) : null;
        String label = spelt != null ? spelt : Objects.requireNonNullElse(Codes.label(column, row), "");
        return column instanceof Column.Numbers ? label : Guard.apply(label);
    }

    /** Returns a table as the content of a file, which is packed if the name ends in .gz. */
    public static Outputs.Bytes named(Path path, Outputs.Text table) {
        checkName(path);
        return !path.toString().toLowerCase(Locale.ROOT).endsWith(".gz")
                ? Outputs.utf8(table)
                : out -> {
                    java.util.zip.GZIPOutputStream packed = new java.util.zip.GZIPOutputStream(out);
                    Outputs.utf8(table).writeTo(packed);
                    packed.finish();
                };
    }

    /** Refuses a name that promises another format. */
    public static void checkName(Path path) {
        Checks.require(
                !path.toString().matches("(?i).*\\.(xls[xmb]?|ods|parquet|zip)"),
                path + ": tables are written as CSV; name the file .csv");
    }

    /** Writes a table. */
    public static void write(Frame frame, Writer out) throws IOException {
        writing(out, output -> {
            output.csv.writeRecord(
                    frame.columns().keySet().stream().map(Guard::apply).toList());
            for (int row = 0; row < frame.size(); row++) {
                int at = row;
                // A row of nothing but missing values would read back as no row.
                List<String> cells = frame.columns().values().stream()
                        .map(column -> cell(column, at))
                        .toList();
                output.csv.writeRecord(
                        cells.stream().allMatch(String::isEmpty) ? Collections.nCopies(cells.size(), "NA") : cells);
            }
            return frame;
        });
    }

    /**
     * Writes every column of a source, then those that a function adds to each part of its rows, and returns the
     * reader's notes. Cells keep their text, except that the numbers that were read are written in plain form. An input
     * column with an added one's name gets a suffix.
     */
    public static List<String> copy(Source source, ReadOptions options, UnaryOperator<Frame> adding, Writer out)
            throws IOException {
        // The survey settles the encoding and each column's rule before anything is written.
        TableReader.Survey survey = Formats.reading(source, options, reader -> reader.new Survey());
        TableReader reader = survey.reader();
        List<String> heading = new ArrayList<>();
        return writing(
                out,
                output -> survey.inParts((part, rows) -> {
                    Frame added = adding.apply(part);
                    Checks.require(
                            added.size() == part.size(),
                            "the added columns have " + added.size() + " rows, but the table has " + part.size());
                    List<String> names = List.copyOf(added.columns().keySet());
                    if (heading.isEmpty()) {
                        heading.addAll(heading(reader.header().names(), names));
                        output.csv.writeRecord(heading);
                    }
                    @Nullable
                    Column[] parsed = new Column[reader.header().names().size()];
                    Checks.require(
                            heading.size() == parsed.length + names.size(),
                            "each part of the table must gain the same columns");
                    reader.positions().forEach((name, position) -> parsed[position] = part.column(name));
                    for (int k = 0; k < rows.size(); k++) {
                        output.write(rows.get(k), k, parsed, added);
                    }
                }));
    }

    private static List<String> heading(List<String> own, List<String> added) {
        List<String> names = new ArrayList<>(own);
        for (int j = 0; j < names.size(); j++) {
            String name = names.get(j);
            while (added.contains(name) || (!name.equals(names.get(j)) && names.contains(name))) {
                name += "_input";
            }
            names.set(j, name);
        }
        return Stream.concat(names.stream(), added.stream()).map(Guard::apply).toList();
    }

    private void write(Row row, int index, @Nullable Column[] parsed, Frame added) {
        List<String> cells = new ArrayList<>();
        for (int j = 0; j < parsed.length; j++) {
            String text = row.text(j);
            if (parsed[j] instanceof Column.Numbers own && !own.isMissing(index)) {
                double plain = PlainNumber.read(text.toCharArray(), 0, text.length());
                text = (Double.isNaN(plain) ? Numeral.parse(text) != null : plain != own.values()[index])
                        ? unambiguous(own, index)
                        : text;
            }
            cells.add(Guard.apply(text));
        }
        added.columns().values().forEach(column -> cells.add(cell(column, index)));
        csv.writeRecord(cells);
    }

    /** A model that was fitted to decimal commas would take 2.501 for thousands, but not 2.5010. */
    private static String unambiguous(Column.Numbers column, int row) {
        String plain = cell(column, row);
        return Codes.origin(column).shown().decimalMark() == ',' && plain.matches("-?[1-9]\\d{0,2}\\.\\d{3}")
                ? plain + "0"
                : plain;
    }
}
