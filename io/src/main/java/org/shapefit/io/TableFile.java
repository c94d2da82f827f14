package org.shapefit.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.ColumnRule;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.io.internal.Outputs;
import org.shapefit.io.internal.table.CsvOutput;
import org.shapefit.io.internal.table.ReadOptions;
import org.shapefit.io.internal.table.Slices;
import org.shapefit.io.internal.table.Source;
import org.shapefit.io.internal.table.TableReader;

/**
 * A table in a file, as a spreadsheet, R or a person wrote it. The encoding, separator, header row and number style are
 * found from the content; what is ambiguous is refused, with the option that settles it. Immutable.
 *
 * <pre>{@code
 * Table table = TableFile.of(Path.of("doses.csv")).read();
 * }</pre>
 */
public final class TableFile {
    private final Source source;
    private final ReadOptions options;

    private TableFile(Source source, ReadOptions options) {
        this.source = source;
        this.options = options;
    }

    /**
     * Returns the table in a file, to be read later.
     *
     * @throws IOException if there is no such file
     */
    public static TableFile of(Path path) throws IOException {
        return new TableFile(Source.of(path), ReadOptions.NONE);
    }

    /**
     * Returns the table in a stream, which is read to its end now and not closed. The name is for messages.
     *
     * @throws IOException if the stream fails
     */
    public static TableFile of(InputStream stream, String name) throws IOException {
        return new TableFile(Source.of(stream, name), ReadOptions.NONE);
    }

    /**
     * Reads only these columns, under these names. That saves time and memory, and finds the header below any title.
     */
    public TableFile withColumns(Collection<String> names) {
        return new TableFile(
                source, options.withColumns(names.stream().distinct().toList()));
    }

    /** Beside those of {@link #withColumns}, reads any of these columns that the file has. */
    public TableFile withOptionalColumns(Collection<String> names) {
        return new TableFile(source, options.withOptional(List.copyOf(names)));
    }

    /** Sets the character set, for text that is not Unicode or Windows-1252. */
    public TableFile withEncoding(Charset encoding) {
        return new TableFile(source, options.withText(encoding, options.decimalMark(), options.separator()));
    }

    /**
     * Sets the decimal mark, which settles what 1,234 means.
     *
     * @throws IllegalArgumentException unless it is a point or a comma
     */
    public TableFile withDecimalMark(char mark) {
        Checks.require(mark == '.' || mark == ',', "the decimal mark must be '.' or ','");
        return new TableFile(source, options.withText(options.encoding(), mark, options.separator()));
    }

    /**
     * Sets the character between cells; a space means any run of blanks.
     *
     * @throws IllegalArgumentException if it is a quote or a line end
     */
    public TableFile withSeparator(char separator) {
        Checks.require("\"\r\n#".indexOf(separator) < 0, "the separator cannot be a quote, a line end or #");
        return new TableFile(source, options.withText(options.encoding(), options.decimalMark(), separator));
    }

    /**
     * Chooses a workbook's sheet, by name or by number from 1. The default is the first visible one that has the
     * columns.
     */
    public TableFile withSheet(String sheet) {
        return new TableFile(source, options.withPlace(sheet, options.skipped()));
    }

    /** Says whether 03/04/2025 is the third of April or the fourth of March. */
    public TableFile withDayFirst(boolean dayFirst) {
        return new TableFile(source, options.withCells(dayFirst, options.missing()));
    }

    /**
     * Leaves this many lines at the start unread, or rows of a sheet.
     *
     * @throws IllegalArgumentException if the number is negative
     */
    public TableFile withSkippedLines(int lines) {
        return new TableFile(source, options.withPlace(options.sheet(), Checks.atLeast("the lines to skip", lines, 0)));
    }

    /**
     * Takes these words and codes for missing in every column, beside the usual ones. A code such as -999 is matched by
     * its value.
     */
    public TableFile withMissingValues(Collection<String> words) {
        return new TableFile(source, options.withCells(options.dayFirst(), Set.copyOf(words)));
    }

    /**
     * Reads the columns that a model knows as its fit read them, and guesses nothing about those.
     * {@link ModelFile#predict} does the same to any table; here {@link Table#warnings} also names what is written in
     * another way. A decimal mark or a date order that is set on this file overrides the model's.
     */
    public TableFile withRulesOf(ModelFile model) {
        Map<String, ColumnRule> rules = new HashMap<>();
        Lists.union(model.columns(), List.copyOf(model.model.inputs().kinds().keySet()))
                .forEach(name -> rules.put(name, model.model.rule(name)));
        return new TableFile(source, options.withRows(Map.copyOf(rules), options.everyRow()));
    }

    /**
     * Keeps the rows of totals, and those that have nothing but separators. With {@link #withRulesOf}, a cell of a
     * total that the model cannot score is missing.
     */
    public TableFile withEveryRow() {
        return new TableFile(source, options.withRows(options.rules(), true));
    }

    /**
     * Reads the table in one streaming pass. Dates and times become days since 1970-01-01. A column that mixes numbers
     * and words comes back as text, and is refused, with the line, if a model uses it other than through
     * {@code factor()} or {@code levels=}.
     *
     * @throws IllegalArgumentException if the content is malformed or a column is unknown, with the place
     * @throws IOException if the file cannot be read
     */
    public Table read() throws IOException {
        return Access.get().table(TableReader.read(source, options));
    }

    /**
     * Writes every column of this file as plain CSV, followed by more columns, without holding the file in memory.
     *
     * @param read what {@link #read} returned
     * @param added columns with one value for each of its rows
     * @throws IOException if reading or writing fails
     */
    public void copyTo(Writer out, Table read, Table added) throws IOException {
        Checks.require(
                added.rows() == read.rows(),
                "the added columns have " + added.rows() + " rows, but the table has " + read.rows());
        Slices slices = new Slices(added);
        copyTo(out, slices);
        slices.checkUsedUp();
    }

    /**
     * Does the same a part at a time, so that a table of any length needs little memory. Every part is read by the
     * rules of the whole.
     *
     * @param adding gives the columns to add to a part, the same ones each time
     * @return what {@link Table#warnings} would
     * @throws IllegalArgumentException as {@link #read} does
     * @throws IOException if reading or writing fails
     */
    public List<String> copyTo(Writer out, UnaryOperator<Table> adding) throws IOException {
        return CsvOutput.copy(
                source,
                options,
                part -> Access.get().frame(adding.apply(Access.get().table(part))),
                out);
    }

    /**
     * Writes a table as UTF-8 CSV, to a temporary file that then takes the name. Numbers read back exactly, and text
     * that a spreadsheet would run as a formula gets a leading apostrophe.
     *
     * @throws IllegalArgumentException if the name is that of another format, such as .xlsx
     * @throws IOException if the file cannot be written
     */
    public static void write(Table table, Path path) throws IOException {
        Outputs.write(
                path, CsvOutput.named(path, out -> CsvOutput.write(Access.get().frame(table), out)));
    }
}
