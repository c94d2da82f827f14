package org.shapefit.io.internal.table;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.io.internal.parquet.Cell;
import org.shapefit.io.internal.parquet.FieldType.Use;
import org.shapefit.io.internal.parquet.ParquetFile;
import org.shapefit.io.internal.table.ParquetColumn.Part;

/**
 * The rows of a Parquet file or of a folder of them, with the rows' numbers as their lines.
 *
 * @param columns those that have cells
 * @param declarations one for each of them
 * @param uncopied a note on the columns that an output lacks, or nothing
 */
record Parquet(List<Part> parts, List<ParquetColumn> columns, List<Declared> declarations, List<String> uncopied)
        implements Cells {
    /** Says whether a file begins as Parquet does, and not as a table whose first column is called PAR1. */
    static boolean begins(Source source) throws IOException {
        String head = new String(source.head(256), StandardCharsets.ISO_8859_1);
        return head.matches("(?s)PAR[1E][^,;|\t \\w].*") && head.chars().anyMatch(c -> c < '\t');
    }

    /** Returns the reader of the columns that the options name, or else of all that are data. */
    static TableReader reader(Source source, ReadOptions options) throws IOException {
        if (options.skipped() > 0) {
            throw source.error("a Parquet file has no lines to skip");
        }
        List<Part> parts = parts(source);
        List<ParquetColumn> all = ParquetColumn.of(parts);
        options.columns().forEach(name -> checkUsable(source, name, all));
        boolean unnamed = options.columns().isEmpty();
        List<String> wanted = unnamed
                ? names(
                        all,
                        column -> column.use() == Use.DATA && !column.name().isEmpty())
                : options.columns();
        List<String> unread = leftOut("left out ", all, column -> column.use() != Use.DATA);
        if (wanted.isEmpty()) {
            throw source.error("no column can be read" + (unread.isEmpty() ? "" : "; " + unread.get(0)));
        }
        List<ParquetColumn> columns =
                all.stream().filter(ParquetColumn::hasCells).toList();
        Set<String> keys = wanted.stream().map(ColumnNames::loose).collect(Collectors.toSet());
        List<Declared> declarations = new ArrayList<>();
        for (ParquetColumn column : columns) {
            // Finding an order reads the column.
            declarations.add(
                    keys.contains(ColumnNames.loose(column.name())) ? column.declared(parts) : Declared.NOTHING);
        }
        Parquet cells = new Parquet(
                parts, columns, declarations, leftOut("the output lacks ", all, column -> !column.hasCells()));
        Header header = new Header(
                cells,
                0,
                names(all, ParquetColumn::hasCells),
                columns.size(),
                wanted.size(),
                List.of(),
                List.of(),
                unnamed ? unread : List.of());
        return new TableReader(source, options.withColumns(wanted), header);
    }

    /** A part with no rows is passed over, since its writer may not have known the columns' types. */
    private static List<Part> parts(Source source) throws IOException {
        List<Part> parts = new ArrayList<>();
        for (ParquetFolder.Part part : source.parts()) {
            Source file = part.source().seekable();
            try (SeekableByteChannel channel = file.channel()) {
                parts.add(new Part(file, part.keys(), ParquetFile.read(file.name(), channel, file::checkUnpacked)));
            }
        }
        List<Part> filled =
                parts.stream().filter(part -> part.file().rows() > 0).toList();
        return filled.isEmpty() ? parts.subList(0, 1) : filled;
    }

    private static List<String> names(List<ParquetColumn> columns, Predicate<ParquetColumn> chosen) {
        return columns.stream().filter(chosen).map(ParquetColumn::name).toList();
    }

    /**
     * Returns a sentence that lists some columns with what they hold, unless there are none. Structs are not listed.
     */
    private static List<String> leftOut(String start, List<ParquetColumn> all, Predicate<ParquetColumn> chosen) {
        List<String> items = all.stream()
                .filter(chosen.and(column -> column.use() != Use.STRUCT))
                .map(column -> Spelling.quote(column.name()) + " ("
                        + (column.use() == Use.INDEX ? "pandas' index" : column.what()) + ")")
                .toList();
        return items.isEmpty() ? List.of() : List.of(start + Spelling.list(items) + ".");
    }

    /** Refuses a name that means a column which cannot be modelled, or something within one. */
    private static void checkUsable(Source source, String name, List<ParquetColumn> all) {
        String key = ColumnNames.loose(name);
        List<ParquetColumn> meant =
                all.stream().filter(column -> column.name().equals(name)).toList();
        if (meant.isEmpty()) {
            meant = all.stream()
                    .filter(column -> ColumnNames.loose(column.name()).equals(key))
                    .toList();
        }
        if (meant.isEmpty()) {
            meant = all.stream()
                    .filter(column -> column.use() == Use.REFUSED && name.startsWith(column.name() + "."))
                    .toList();
        }
        for (ParquetColumn column : meant) {
            if (!column.isUsable()) {
                List<String> fields =
                        names(all, one -> one.isUsable() && one.name().startsWith(column.name() + "."));
                throw source.error("column " + Spelling.quote(column.name()) + " cannot be used, since it holds "
                        + column.what()
                        + (fields.isEmpty() ? "" : "; name a field, such as " + Spelling.quote(fields.get(0))));
            }
        }
    }

    @Override
    public boolean isBare() {
        return true;
    }

    @Override
    public Declared declared(int column) {
        return declarations.get(column);
    }

    @Override
    public boolean scan(Sink sink) throws IOException {
        Row row = new Row();
        for (int k = 0; k < parts.size(); k++) {
            try (SeekableByteChannel channel = parts.get(k).source().channel()) {
                List<ParquetFile.Cursor> cursors = new ArrayList<>();
                for (int j = 0; j < columns.size(); j++) {
                    cursors.add(sink.wants(j) ? columns.get(j).cells(parts, k, channel) : () -> Cell.MISSING);
                }
                for (long left = parts.get(k).file().rows(); left > 0; left--) {
                    row.begin(row.line() + 1);
                    for (ParquetFile.Cursor cursor : cursors) {
                        add(cursor.next(), row);
                    }
                    if (!sink.take(row)) {
                        return true;
                    }
                }
            }
        }
        return true;
    }

    private static void add(Cell cell, Row row) {
        String text = cell.text();
        if (text == null) {
            row.add(cell.number());
        } else if (cell.typedAsText()) {
            row.add(text);
        } else {
            row.addSpelt(text);
        }
    }
}
