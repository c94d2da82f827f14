package org.shapefit.io.internal.table;

import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * One sheet of a workbook, with its dates spelt as a clean text file would have them.
 *
 * @param merged the cells that are merged downwards, from the top
 * @param totals the totals rows that its tables declare
 */
record Sheet(Workbook book, String part, List<Range> merged, List<Range> totals) implements Cells {
    /** A clock shows only a number's fraction. One of more days than these 27 years is a date, and not a duration. */
    private static final double LONGEST_DURATION = 10_000;

    private static final Pattern SUM = Pattern.compile("(?:SUM\\(|SUBTOTAL\\(\\d+, ?)(.*)\\)");
    /** The serial number of the first day after the year 9999. */
    private static final double END_OF_DATES = 2_958_466;

    @Override
    public boolean scan(Sink sink) throws IOException {
        Row row = new Row();
        Merges merges = new Merges(merged);
        boolean found = book.archive.read(part, (xml, bytes) -> {
            boolean more = true;
            while (more && xml.hasNext()) {
                if (xml.next() == XMLStreamConstants.START_ELEMENT
                        && xml.getLocalName().equals("row")) {
                    readRow(xml, row, sink);
                    more = sink.take(merges.fill(row, sink));
                }
            }
        });
        if (!found) {
            throw book.archive.source().error(Archive.DAMAGED);
        }
        return true;
    }

    private void readRow(XMLStreamReader xml, Row row, Sink sink) throws XMLStreamException {
        String number = Archive.attribute(xml, "r");
        long line = number.isEmpty() ? row.line() + 1 : Long.parseLong(number);
        boolean hidden = Archive.isSet(xml, "hidden");
        if (line > row.line() + 1) {
            // A sheet leaves out its empty rows, which set notes apart from the table.
            row.begin(line - 1);
            sink.take(row);
        }
        row.begin(line);
        boolean stale = false;
        while (Archive.within(xml, "row")) {
            if (xml.getLocalName().equals("c")) {
                stale |= readCell(xml, row) && sink.wants(row.size() - 1);
            }
        }
        if (hidden && row.extent() > 0) {
            sink.note(Notes.Kind.HIDDEN, line);
        }
        if (stale) {
            sink.note(Notes.Kind.STALE, line);
        }
    }

    /** Adds a cell, and says whether it is the zero that programs store for a formula which they cannot calculate. */
    private boolean readCell(XMLStreamReader xml, Row row) throws XMLStreamException {
        int column = Math.max(row.size(), Range.column(Archive.attribute(xml, "r")));
        String type = Archive.attribute(xml, "t");
        String style = Archive.attribute(xml, "s");
        String value = "";
        String formula = null;
        while (Archive.within(xml, "c")) {
            switch (xml.getLocalName()) {
                case "v" -> value = xml.getElementText();
                case "is" -> value = Workbook.text(xml);
                case "f" -> formula = xml.getElementText();
                default -> {}
            }
        }
        if (column >= MOST_COLUMNS || value.length() > LONGEST_CELL) {
            throw book.archive
                    .source()
                    .error(
                            row.line(),
                            "the row is beyond the limit of " + MOST_COLUMNS + " cells of " + LONGEST_CELL
                                    + " characters");
        }
        while (row.size() < column) {
            row.add(Double.NaN);
        }
        if (isTotal(column, row.line(), formula)) {
            row.markTotal(column);
        }
        if (value.isEmpty()) {
            // A formula that was never calculated must not pass for a missing value, but one that gave "" is one.
            row.addSpelt(formula == null || type.equals("str") ? "" : "=(" + formula + ")");
            return false;
        }
        switch (type) {
            case "s" -> row.add(book.strings.get(Integer.parseInt(value.strip())));
            case "e" -> row.addSpelt(value);
            case "b" -> row.addSpelt(String.valueOf(value.equals("1") || value.equals("true")));
            case "d" -> row.addSpelt(value.replaceFirst("^T|T00:00:00(\\.0+)?Z?$|Z$", ""));
            case "", "n" -> addNumber(row, Double.parseDouble(value), style.isEmpty() ? 0 : Integer.parseInt(style));
            default -> row.add(value);
        }
        return book.uncalculated && formula != null && value.equals("0");
    }

    /** Says whether a cell is in a table's totals row, or has a formula that adds up the cells above it. */
    private boolean isTotal(int column, long line, @Nullable String formula) {
        Matcher sum = formula == null ? null : SUM.matcher(formula);
        return (sum != null
                        && sum.matches()
                        && Range.parse(sum.group(1))
                                .filter(above ->
                                        above.left() == column && above.right() == column && above.bottom() < line)
                                .isPresent())
                || (!totals.isEmpty() && totals.stream().anyMatch(range -> range.has(column, line)));
    }

    private void addNumber(Row row, double number, int index) {
        Workbook.Style style = index < book.styles.size() ? book.styles.get(index) : Workbook.Style.NUMBER;
        Duration length = style == Workbook.Style.NUMBER
                ? Duration.ZERO
                : Duration.ofMillis(Math.round(Math.abs(number) * 86_400_000));
        if (style == Workbook.Style.CLOCK
                && Math.abs(number) < LONGEST_DURATION
                && (number < 0 || length.toDays() > 0)) {
            row.addSpelt(String.format(
                            Locale.ROOT,
                            "%s%d:%02d:%02d.%03d",
                            number < 0 ? "-" : "",
                            length.toHours(),
                            length.toMinutesPart(),
                            length.toSecondsPart(),
                            length.toMillisPart())
                    .replace(".000", ""));
            return;
        }
        if (style == Workbook.Style.NUMBER || !(number >= 0 && number < END_OF_DATES)) {
            row.add(number);
            return;
        }
        // The 1900 system counts a 29 February that never was.
        LocalDate origin = book.from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, number < 60 ? 31 : 30);
        LocalDateTime moment = origin.atStartOfDay().plus(length);
        row.addSpelt((number < 1 ? moment.toLocalTime() : number == Math.rint(number) ? moment.toLocalDate() : moment)
                .toString());
    }
}
