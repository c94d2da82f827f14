package org.shapefit.io.internal.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.text.Spelling;

/** One sheet of an .xlsx workbook, with its cells spelt as a clean text file would have them. */
record Workbook(Source source, Sheet sheet, boolean from1904) implements Cells {
    /** A workbook is held in memory while packed. */
    private static final int MOST_BYTES = 512 << 20;

    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^\\]]*]");
    private static final Pattern DATE_PART = Pattern.compile("[ydhs]|mmm", Pattern.CASE_INSENSITIVE);
    private static final Pattern LIKE_THOUSANDS = Pattern.compile("-?\\d{1,3}\\.\\d{3}");

    static boolean isWorkbook(Source source) throws IOException {
        return Arrays.equals(source.head(4), new byte[] {'P', 'K', 3, 4});
    }

    /** Finds the table in the chosen sheet, or else in the first visible sheet that names the most wanted columns. */
    static Header header(Source source, ReadOptions options) throws IOException {
        ReadableWorkbook book = open(source);
        List<Sheet> sheets = book.getSheets().toList();
        String wanted = options.sheet();
        if (wanted != null) {
            Sheet chosen = sheets.stream()
                    .filter(one -> one.getName().equalsIgnoreCase(wanted))
                    .findFirst()
                    .or(() -> sheets.stream()
                            .filter(one -> wanted.equals(String.valueOf(one.getIndex() + 1)))
                            .findFirst())
                    .orElseThrow(() -> source.error(Spelling.unknown(
                            "sheet", wanted, sheets.stream().map(Sheet::getName).toList())));
            return Header.find(source, new Workbook(source, chosen, book.isDate1904()), options.columns());
        }
        Header best = null;
        for (Sheet one : sheets) {
            Workbook cells = new Workbook(source, one, book.isDate1904());
            if (one.getVisibility() == SheetVisibility.VISIBLE
                    && (best == null || best.matches() < options.columns().size())
                    && !Header.isEmpty(cells)) {
                Header header = Header.find(source, cells, options.columns());
                best = best == null || header.matches() > best.matches() ? header : best;
            }
        }
        if (best == null) {
            throw source.error("every visible sheet is empty");
        }
        return best;
    }

    private static ReadableWorkbook open(Source source) throws IOException {
        byte[] bytes = source.head(MOST_BYTES);
        if (bytes.length == MOST_BYTES) {
            throw source.error("the workbook is beyond the limit of " + (MOST_BYTES >> 20) + " MB; export it as CSV");
        }
        long room = source.unpackedLimit();
        try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
            // The sizes that an archive declares may be false, so each part is unpacked and counted.
            byte[] buffer = new byte[1 << 16];
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                try (InputStream part = zip.getInputStream(entry)) {
                    for (int count = 0; count >= 0 && room >= 0; count = part.read(buffer)) {
                        room -= count;
                    }
                }
            }
            if (room >= 0) {
                return new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, false));
            }
        } catch (IOException | RuntimeException fault) {
            throw damaged(source, fault);
        }
        throw source.tooLarge();
    }

    private static IllegalArgumentException damaged(Source source, Exception cause) {
        IllegalArgumentException error =
                source.error("this archive is not an .xlsx workbook, or it is damaged or cut short");
        error.initCause(cause);
        return error;
    }

    @Override
    public char separator() {
        return 0;
    }

    @Override
    public void scan(Sink sink) throws IOException {
        try (Stream<Row> stream = sheet.openStream()) {
            Iterator<Row> rows = stream.iterator();
            for (Row row = next(rows); row != null; row = next(rows)) {
                for (int column = 0; column < row.getCellCount(); column++) {
                    String text = row.getOptionalCell(column).map(this::text).orElse("");
                    if (column >= MOST_COLUMNS || text.length() > LONGEST_CELL) {
                        throw source.error(
                                row.getRowNum(),
                                "the row is beyond the limit of " + MOST_COLUMNS + " cells of " + LONGEST_CELL
                                        + " characters");
                    }
                    sink.text(column, text.toCharArray(), 0, text.length(), false);
                }
                if (!sink.endRow(row.getRowNum(), row.getCellCount())) {
                    return;
                }
            }
        } catch (ExcelReaderException fault) {
            throw damaged(source, fault);
        }
    }

    private @Nullable Row next(Iterator<Row> rows) {
        try {
            return rows.hasNext() ? rows.next() : null;
        } catch (RuntimeException fault) {
            throw damaged(source, fault);
        }
    }

    private String text(Cell cell) {
        Object value = cell.getValue();
        if (value == null) {
            // A formula that was never calculated must not pass for a missing value.
            return cell.getFormula() == null ? "" : "=" + cell.getFormula();
        }
        if (!(value instanceof BigDecimal exact)) {
            return value.toString();
        }
        double number = exact.doubleValue();
        if (isDate(cell) && number >= 0 && number < 3e6) {
            // The 1900 system counts a 29 February that never was.
            LocalDate origin = from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, number < 60 ? 31 : 30);
            LocalDateTime moment = origin.atStartOfDay().plus(Duration.ofMillis(Math.round(number * 86_400_000)));
            return (number < 1 ? moment.toLocalTime() : number == Math.rint(number) ? moment.toLocalDate() : moment)
                    .toString();
        }
        // A fourth decimal shows that the point is no thousands separator.
        String text = Spelling.exact(number);
        return LIKE_THOUSANDS.matcher(text).matches() ? text + "0" : text;
    }

    /** Elapsed times, such as [h]:mm, stay numbers of days. */
    private static boolean isDate(Cell cell) {
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        String format = cell.getDataFormatString();
        return (id >= 14 && id <= 22)
                || (id >= 27 && id <= 36)
                || (id >= 50 && id <= 58)
                || (id > 58
                        && format != null
                        && !format.matches("(?i).*\\[[hms]+].*")
                        && DATE_PART
                                .matcher(LITERALS.matcher(format).replaceAll(""))
                                .find());
    }
}
