package org.shapefit.cli;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.io.ModelFile;
import org.shapefit.io.TableFile;
import org.shapefit.io.internal.Outputs;
import org.shapefit.io.internal.table.Slices;
import picocli.CommandLine.Option;

/** How to read the data file, where its content does not show it. */
final class InputOptions {
    static final String DATA =
            "The table: .xlsx, Parquet (a file or a folder), or CSV, TSV or blank-separated text, gzipped or not; - for standard input.";

    @Option(
            names = "--decimal",
            paramLabel = "MARK",
            order = 90,
            description = "The decimal mark, . or , (default: found from the file).")
    private @Nullable Character decimal;

    @Option(
            names = "--separator",
            paramLabel = "CHAR",
            order = 91,
            description = "The character between cells, or tab or space (default: found from the file).")
    private @Nullable String separator;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            order = 92,
            description = "The character set, such as windows-1251 (default: Unicode or Windows-1252).")
    private @Nullable String encoding;

    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            order = 93,
            description = "A workbook's sheet, by name or number (default: the first that has the columns).")
    private @Nullable String sheet;

    @Option(
            names = "--date-order",
            paramLabel = "ORDER",
            order = 94,
            description = "dmy or mdy, for dates such as 03/04/2025 (default: found from the file).")
    private @Nullable String dateOrder;

    @Option(names = "--skip", paramLabel = "N", order = 95, description = "Leave the first N lines unread.")
    private int skipped;

    @Option(
            names = "--na",
            paramLabel = "TEXT",
            order = 96,
            description = "Another word or code for a missing value, such as -999; may be repeated.")
    private List<String> missing = new ArrayList<>();

    @Option(names = "--all-rows", order = 97, description = "Keep the rows that are totals of those above.")
    private boolean allRows;

    private enum DateOrder {
        DMY,
        MDY
    }

    /** A file and the columns read from it. */
    record Input(TableFile file, Table table) {
        /** Returns the input whose copy keeps as text the columns that a model takes as text. */
        Input forModel(ModelFile model) {
            return new Input(file.withRulesOf(model), table);
        }

        /** Returns the file's rows as CSV, with more columns, and warns of any that cannot be copied. */
        Outputs.Text with(Map<String, double[]> added, Console console) {
            return out -> {
                Slices slices = new Slices(InputOptions.table(table.rows(), added));
                file.copyTo(out, slices).forEach(console::warn);
                slices.checkUsedUp();
            };
        }
    }

    /** Reads some columns, or if they are null all. */
    Input read(Path data, @Nullable Collection<String> columns, Console console) throws IOException {
        return read(data, file(data, columns, console), console);
    }

    /** Reads some columns by a model's rules, and as many of some others as the file has. */
    Input read(Path data, ModelFile model, List<String> columns, List<String> optional, Console console)
            throws IOException {
        return read(
                data, file(data, columns, console).withOptionalColumns(optional).withRulesOf(model), console);
    }

    static Input read(Path data, TableFile file, Console console) throws IOException {
        Table table = file.read();
        table.warnings().forEach(console::warn);
        checkRows(data, table);
        return new Input(file, table);
    }

    static void checkRows(Path data, Table table) {
        Checks.require(table.rows() > 0, data + ": the table has a header but no rows");
    }

    /** Returns columns, which may be infinite, as a table. */
    static Table table(int rows, Map<String, double[]> added) {
        Map<String, Column> columns = new LinkedHashMap<>();
        added.forEach((name, values) -> columns.put(name, new Column.Numbers(values)));
        return Access.get().table(Frame.of(rows, columns));
    }

    TableFile file(Path data, @Nullable Collection<String> columns, Console console) throws IOException {
        TableFile file =
                data.toString().equals("-") ? TableFile.of(console.in(), "standard input") : TableFile.of(data);
        file = columns == null ? file : file.withColumns(columns);
        if (decimal != null) {
            file = file.withDecimalMark(decimal);
        }
        if (separator != null) {
            String mark = Map.of("tab", "\t", "\\t", "\t", "space", " ").getOrDefault(separator, separator);
            Checks.require(mark.length() == 1, "--separator takes one character, tab or space");
            file = file.withSeparator(mark.charAt(0));
        }
        if (encoding != null) {
            Checks.require(
                    encoding.matches("\\w[\\w.:+-]*") && Charset.isSupported(encoding),
                    "--encoding: unknown character set " + Spelling.quote(encoding));
            file = file.withEncoding(Charset.forName(encoding));
        }
        if (dateOrder != null) {
            file = file.withDayFirst(Spelling.constant(DateOrder.class, "date order", dateOrder) == DateOrder.DMY);
        }
        file = allRows ? file.withEveryRow() : file;
        return (sheet == null ? file : file.withSheet(sheet))
                .withSkippedLines(skipped)
                .withMissingValues(missing);
    }
}
