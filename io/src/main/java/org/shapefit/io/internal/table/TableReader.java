package org.shapefit.io.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.data.ColumnRule;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Numeral;

/** Reads the wanted columns below a header: all at once, or a part at a time. */
public final class TableReader {
    /** A part of a table ends at about this many bytes of its rows. */
    private static final int PART_BYTES = 2 << 20;

    /** A last row that sums up fewer than this may do so by chance. */
    private static final int FEWEST_SUMMED = 4;

    private final Source source;
    private final ReadOptions options;
    private final Header header;
    private final Map<String, Integer> positions = new LinkedHashMap<>();
    private final Body body;

    TableReader(Source source, ReadOptions options, Header header) {
        this.source = source;
        this.options = options;
        this.header = header;
        List<String> names = header.names();
        if (!header.cells().isBare()
                && header.matches() == 0
                && names.stream().allMatch(name -> name.isEmpty() || Numeral.parse(name) != null)) {
            throw source.error(header.line(), "the table has no header; add a first row that names the columns");
        }
        Map<String, Integer> exact = new HashMap<>();
        IntStream.range(0, names.size()).forEach(j -> exact.merge(names.get(j), j, (one, other) -> -1));
        for (String name : options.columns().isEmpty()
                ? names.stream().filter(name -> !name.isEmpty()).toList()
                : Lists.union(
                        options.columns(),
                        Lists.filter(options.optional(), own -> ColumnNames.isAmong(own, names, options.columns())))) {
            try {
                int position = exact.getOrDefault(name, -1);
                positions.put(name, position >= 0 ? position : ColumnNames.match(name, names, options.columns()));
            } catch (IllegalArgumentException unknown) {

                throw source.error(String.valueOf(unknown.getMessage()));
            }
        }
        body = new Body(header, options, positions);
    }

    /** Returns the wanted columns. */
    public static Frame read(Source source, ReadOptions options) throws IOException {
        return Formats.reading(source, options, TableReader::read);
    }

    Header header() {
        return header;
    }

    /** Returns the wanted columns' positions, by the names that they are to have. */
    Map<String, Integer> positions() {
        return positions;
    }

    /** Gives the receiver each row of data, with all its cells or only the wanted ones. */
    Notes scan(boolean whole, Consumer<Row> receiver) throws IOException {
        Set<Integer> used = Set.copyOf(positions.values());
        return new DataRows(source, body, column -> whole || used.contains(column), receiver).scan();
    }

    /** Some columns being read together. */
    private final class Part {
        private final int[] at;
        private final ColumnReader[] readers;
        private Lines lines = new Lines(source.name());
        private long bytes;

        Part(IntStream chosen, Map<Integer, Rule> rules) {
            at = chosen.distinct().sorted().toArray();
            readers = Arrays.stream(at)
                    .mapToObj(position -> new ColumnReader(options, header.cells(), position, rules.get(position)))
                    .toArray(ColumnReader[]::new);
        }

        void add(Row row) {
            for (int k = 0; k < at.length; k++) {
                readers[k].add(row, at[k]);
            }
            lines.add(row.line());
            // A row that is kept has its characters, its cells' ends and numbers, and four objects.
            bytes += 2L * row.start(row.size()) + 12L * row.size() + 100;
        }

        void clear() {
            Arrays.stream(readers).forEach(ColumnReader::drop);
            lines = new Lines(source.name());
            bytes = 0;
        }

        Map<Integer, Column> take(Map<Integer, Rule> rules) {
            Map<Integer, Column> columns = new HashMap<>();
            IntStream.range(0, at.length)
                    .forEach(k -> columns.put(at[k], readers[k].take(Objects.requireNonNull(rules.get(at[k])))));
            return columns;
        }

        Map<Integer, Rule> settle(Notes notes) {
            Set<Character> marks = new HashSet<>();
            Arrays.stream(readers).flatMap(ColumnReader::provenMarks).forEach(marks::add);
            sampleMarks(at).forEach(marks::add);
            Map<Integer, Rule> rules = new HashMap<>();
            for (int k = 0; k < at.length; k++) {
                String column = "column " + Spelling.quote(header.names().get(at[k]));
                // What a model decided is not guessed again. Years of two digits are worth a word even so.
                boolean decided = decided(at[k]);
                Consumer<String> said = note -> {
                    if (!decided || note.startsWith(DateColumn.SHORT_YEARS)) {
                        notes.add("in " + column + ", " + note);
                    }
                };
                rules.put(
                        at[k],
                        readers[k].settle(
                                marks, said, line -> source.name() + ", line " + line + ", " + column + ": "));
            }
            return rules;
        }
    }

    private boolean decided(int position) {
        return options.rules().values().stream()
                .anyMatch(rule -> rule.extent() != null && positions.getOrDefault(rule.name(), -1) == position);
    }

    private IntStream wanted() {
        return positions.values().stream().mapToInt(Integer::intValue);
    }

    private Frame read() throws IOException {
        Part all = new Part(wanted(), Map.of());
        Notes notes = scan(false, all::add);
        Map<Integer, Rule> rules = all.settle(notes);
        Map<Integer, Column> columns = all.take(rules);
        // A column that cannot be numbers is read again as text, and its fault is raised if it is used as numbers.
        Part doubted = new Part(
                wanted().filter(position ->
                        Objects.requireNonNull(rules.get(position)).kind() == Rule.Kind.MIXED_TEXT),
                rules);
        if (doubted.at.length > 0) {
            scan(false, doubted::add);
            columns.putAll(doubted.take(rules));
        }
        if (!notes.has(Notes.Kind.KEPT_TOTAL) && endsInSums(columns.values(), all.lines.size())) {
            notes.add(Notes.Kind.SUM, all.lines.line(all.lines.size() - 1));
        }
        Frame frame = frame(columns, all.lines, notes);
        all.lines.note(notes.sentences());
        return frame;
    }

    private Frame frame(Map<Integer, Column> columns, Lines lines, Notes notes) {
        Map<String, Column> named = new LinkedHashMap<>();
        positions.forEach((name, position) -> {
            named.put(name, Objects.requireNonNull(columns.get(position)));
            lines.name(name, header.names().get(position));
        });
        return new Frame(lines.size(), named, lines).changed((name, column) -> {
            ColumnRule rule = options.rules().get(name);
            try {
                return rule == null ? column : rule.read(column, lines, remark -> notes.addOnce(name, remark));
            } catch (IllegalArgumentException unreadable) {
                // The model raises it again if it needs the column, as it does not its response.
                return column;
            }
        });
    }

    /**
     * Says whether the last row is the sum of the others, to the rounding of a spreadsheet, in at least two columns.
     */
    private static boolean endsInSums(Collection<Column> columns, int rows) {
        return rows > FEWEST_SUMMED
                && columns.stream()
                                .filter(Column.Numbers.class::isInstance)
                                .map(column -> ((Column.Numbers) column).values())
                                .filter(values -> {
                                    double sum = 0;
                                    int terms = 0;
                                    for (int row = 0; row < rows - 1; row++) {
                                        if (Math.abs(values[row]) > 0) {
                                            sum += values[row];
                                            terms++;
                                        }
                                    }
                                    return terms >= FEWEST_SUMMED
                                            && sum != 0
                                            && Math.abs(sum - values[rows - 1]) <= 1e-9 * Math.abs(sum);
                                })
                                .count()
                        > 1;
    }

    /** The rules of a whole table, by which it can then be read in parts. */
    final class Survey {
        private final Map<Integer, Rule> rules;
        private final Notes notes;

        Survey() throws IOException {
            Part part = new Part(wanted(), Map.of());
            notes = scan(false, row -> {
                part.add(row);
                if (part.bytes > PART_BYTES) {
                    part.clear();
                }
            });
            rules = part.settle(notes);
        }

        TableReader reader() {
            return TableReader.this;
        }

        /**
         * Gives the receiver each part's wanted columns and its whole rows, and returns the notes. There is at least
         * one part.
         */
        List<String> inParts(BiConsumer<Frame, List<Row>> receiver) throws IOException {
            Part part = new Part(wanted(), rules);
            List<Row> rows = new ArrayList<>();
            Runnable give = () -> {
                receiver.accept(frame(part.take(rules), part.lines, notes), rows);
                part.clear();
                rows.clear();
            };
            scan(true, row -> {
                if (part.bytes > PART_BYTES) {
                    give.run();
                }
                part.add(row);
                rows.add(row.copy());
            });
            give.run();
            header.cells().uncopied().forEach(notes::add);
            return notes.sentences();
        }
    }

    /** Returns the decimal marks that the first rows prove, in the other columns that hold only numbers. */
    private Stream<Character> sampleMarks(int[] read) {
        return IntStream.range(0, header.names().size())
                .filter(position -> Arrays.binarySearch(read, position) < 0)
                .boxed()
                .flatMap(position -> {
                    ColumnReader reader = new ColumnReader(options, header.cells(), position, null);
                    header.sample().forEach(row -> reader.add(row, position));
                    return reader.provenMarks();
                });
    }
}
