package org.shapefit.cli;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.io.TableFile;
import org.shapefit.io.internal.Outputs;
import picocli.CommandLine.Option;

/** How to read the data file, where its content does not show it. */
final class InputOptions {
    static final String DATA =
            "The table: .xlsx, or CSV, TSV or blank-separated text, gzipped or not; - for standard input.";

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

    private enum DateOrder {
        DMY,
        MDY
    }

    /** A file and the columns read from it. */
    record Input(TableFile file, Table table) {
        /** Returns the file's rows as CSV, with more columns; these may be infinite. */
        Outputs.Text with(Map<String, double[]> added) {
            Map<String, Column> columns = new LinkedHashMap<>();
            added.forEach((name, values) -> columns.put(name, new Column.Numbers(values)));
            return out -> file.copyTo(out, table, Access.get().table(Frame.of(table.rows(), columns)));
        }
    }

    /** Reads some columns, or if they are null all. */
    Input read(Path data, @Nullable Collection<String> columns, Console console) throws IOException {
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
        file = sheet == null ? file : file.withSheet(sheet);
        Table table = file.read();
        Checks.require(table.rows() > 0, data + ": the table has a header but no rows");
        return new Input(file, table);
    }
}
