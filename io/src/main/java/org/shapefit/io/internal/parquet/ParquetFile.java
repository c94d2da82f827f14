package org.shapefit.io.internal.parquet;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;

/** The columns of one file. It holds the footer; the values are read through a channel that the caller keeps open. */
public final class ParquetFile {
    /** The names that pandas and Dask give to an index that has none. */
    private static final Pattern UNNAMED_INDEX = Pattern.compile("__index_level_\\d+__|__null_dask_index__");

    private final String name;
    private final LongConsumer checkUnpacked;
    private final List<RowGroup> groups;
    private final Metadata metadata;
    private final List<Field> fields = new ArrayList<>();

    /** The cells of a column, in the order of the rows. */
    @FunctionalInterface
    public interface Cursor {
        /** Returns the next cell. */
        Cell next() throws IOException;
    }

    private ParquetFile(String name, LongConsumer checkUnpacked, FileMetaData footer) {
        this.name = name;
        this.checkUnpacked = checkUnpacked;
        groups = footer.getRow_groups().stream()
                .filter(group -> group.getNum_rows() != 0)
                .toList();
        metadata = new Metadata(footer);
    }

    /**
     * Reads a file's footer.
     *
     * @param name for messages
     * @param checkUnpacked refuses a page that would unpack to too many bytes
     */
    public static ParquetFile read(String name, SeekableByteChannel channel, LongConsumer checkUnpacked)
            throws IOException {
        // The file ends in its footer, the footer's length and four letters.
        long end = channel.size() - 2 * Integer.BYTES;
        byte[] tail =
                Channels.newInputStream(channel.position(Math.max(0, end))).readAllBytes();
        int length = end < 0 ? -1 : Encodings.buffer(tail).getInt();
        Checks.require(
                length >= 0 && length <= end && new String(tail, StandardCharsets.ISO_8859_1).endsWith("PAR1"),
                name + ": the Parquet file is cut short, damaged or encrypted");
        try {
            FileMetaData footer = new FileMetaData();
            Thrift.fill(footer, channel.position(end - length));
            ParquetFile file = new ParquetFile(name, checkUnpacked, footer);
            file.addFields(footer.getSchema(), channel);
            return file;
        } catch (RuntimeException fault) {
            throw damaged(name, fault);
        }
    }

    /** A message of our own says what is wrong. Any other means that some count or offset led out of bounds. */
    private static IllegalArgumentException damaged(String place, RuntimeException cause) {
        return new IllegalArgumentException(
                place + ": the Parquet file is damaged, or in a form that is not read"
                        + (cause instanceof IllegalArgumentException && cause.getMessage() != null
                                ? " (" + Spelling.printable(cause.getMessage()) + ")"
                                : ""),
                cause);
    }

    private void addFields(List<SchemaElement> schema, SeekableByteChannel channel) throws IOException {
        Fields declared = new Fields(schema, metadata);
        for (RowGroup group : groups) {
            Checks.require(
                    group.getNum_rows() > 0 && group.getColumnsSize() == declared.leaves(),
                    "a group of rows does not match the schema");
        }
        for (Field field : declared.all()) {
            fields.add(field.as(checkedType(field, channel)));
        }
        metadata.range(rows())
                .filter(range -> fields.stream().noneMatch(field -> field.name().equals(range.name())))
                .ifPresent(range -> fields.add(new Field(
                        range.name(), FieldTypes.signed().used(FieldType.Use.INDEX), new SchemaElement(), -1, 0)));
    }

    /** Returns a column's type in the light of its chunks and its name. */
    private FieldType checkedType(Field field, SeekableByteChannel channel) throws IOException {
        if (field.leaf() < 0) {
            return field.type();
        }
        for (RowGroup group : groups) {
            ColumnChunk chunk = group.getColumns().get(field.leaf());
            if (chunk.isSetCrypto_metadata()) {
                return FieldType.refused("encrypted values");
            }
            Checks.require(
                    Objects.requireNonNullElse(chunk.getFile_path(), "").isEmpty(),
                    "its rows are in other files; name their folder");
        }
        if (field.type().equals(FieldTypes.PERHAPS_TEXT)) {
            try {
                Cursor cells = cells(field, channel);
                for (long left = rows(); left > 0; left--) {
                    cells.next();
                }
            } catch (IllegalArgumentException fault) {
                // Any other fault is raised again if the column is used.
                if (fault.getCause() instanceof FieldTypes.NotText) {
                    return FieldTypes.BINARY;
                }
            }
        }
        return field.type().use() == FieldType.Use.DATA
                        && UNNAMED_INDEX.matcher(field.name()).matches()
                ? field.type().used(FieldType.Use.INDEX)
                : field.type();
    }

    /** Returns the columns, with each struct before its fields. */
    public List<Field> fields() {
        return List.copyOf(fields);
    }

    /** Returns the number of rows by the groups' counts, since some writers leave the footer's total at 0. */
    public long rows() {
        return groups.stream().mapToLong(RowGroup::getNum_rows).sum();
    }

    /** Begins to read a column that is not refused. */
    public Cursor cells(Field field, SeekableByteChannel channel) {
        if (field.leaf() >= 0) {
            return new Chunks(field, channel);
        }
        Metadata.Range range = metadata.range(rows()).orElseThrow();
        long[] row = {0};
        return () -> Cell.whole(range.start() + range.step() * row[0]++);
    }

    /**
     * Returns the lists of levels that an ordered category of text has, lowest level first; each group of rows may have
     * its own. There are none for another column, or if the file does not keep the order of every value.
     */
    public Set<List<String>> levels(Field field, SeekableByteChannel channel) throws IOException {
        Hint hint = metadata.hint(field.name());
        if (hint.meaning() != Hint.Meaning.ORDERED) {
            return Set.of();
        }
        if (!hint.words().isEmpty()) {
            return Set.of(hint.words());
        }
        return metadata.keepsDictionaries() ? dictionaries(field, channel) : Set.of();
    }

    private Set<List<String>> dictionaries(Field field, SeekableByteChannel channel) throws IOException {
        Set<List<String>> lists = new LinkedHashSet<>();
        Chunks cells = new Chunks(field, channel);
        for (RowGroup group : groups) {
            Set<Cell> seen = new LinkedHashSet<>();
            for (long left = group.getNum_rows(); left > 0; left--) {
                seen.add(cells.next());
            }
            List<Cell> dictionary = Objects.requireNonNull(cells.chunk).dictionary();
            seen.remove(Cell.MISSING);
            dictionary.forEach(seen::remove);
            if (!seen.isEmpty()) {
                return Set.of();
            }
            lists.add(dictionary.stream()
                    .map(level -> Objects.requireNonNullElse(level.text(), ""))
                    .toList());
        }
        return lists;
    }

    /** A column's chunks, one after another. */
    private final class Chunks implements Cursor {
        private final Field field;
        private final SeekableByteChannel channel;
        private final Iterator<RowGroup> unread = groups.iterator();
        private @Nullable Chunk chunk;
        private long row;

        Chunks(Field field, SeekableByteChannel channel) {
            this.field = field;
            this.channel = channel;
        }

        @Override
        public Cell next() throws IOException {
            row++;
            try {
                if (chunk == null || chunk.isDone()) {
                    RowGroup group = unread.next();
                    ColumnMetaData stored = group.getColumns().get(field.leaf()).getMeta_data();
                    Checks.require(
                            stored.getType() == field.element().getType()
                                    && stored.getNum_values() == group.getNum_rows(),
                            "the column does not match the schema or the number of rows");
                    chunk = new Chunk(channel, checkUnpacked, field, stored);
                }
                return chunk.next();
            } catch (RuntimeException fault) {
                throw damaged(name + ", column " + Spelling.quote(field.name()) + ", at row " + row, fault);
            }
        }
    }
}
