package org.shapefit.io.internal.table;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Iterator;

/** The cells of a text file with one separator, below some lines that are skipped. */
record DelimitedText(Source source, Charset charset, char separator, int skipped) implements Cells {
    @Override
    public boolean scan(Sink sink) throws IOException {
        Rows rows = new Rows();
        try (Reader text = new InputStreamReader(source.open(), charset.newDecoder())) {
            Unpadded characters = new Unpadded(start(text), separator);
            Iterator<Row> records = CsvReader.builder()
                    .fieldSeparator(separator)
                    .allowUnclosedQuote(false)
                    .maxBufferSize(LONGEST_CELL)
                    .build(rows, characters)
                    .iterator();
            // The sink runs outside the parser, which would report its failures as faults of the file.
            while (advance(records, rows)) {
                if (!sink.take(records.next())) {
                    return true;
                }
            }
            return characters.endsLine();
        }
    }

    private boolean advance(Iterator<Row> records, Rows rows) throws IOException {
        try {
            return records.hasNext();
        } catch (UncheckedIOException failure) {
            throw failure.getCause();
        } catch (CsvParseException fault) {
            Throwable cause = fault;
            while (cause instanceof CsvParseException && cause.getCause() != null) {
                cause = cause.getCause();
            }
            if (cause instanceof Error other) {
                throw other;
            }
            if (cause instanceof RuntimeException other && !(cause instanceof CsvParseException)) {
                throw other;
            }
            throw source.error(
                    rows.row.line(),
                    String.valueOf(cause.getMessage()).contains("buffer")
                            ? "a cell is longer than the limit of " + LONGEST_CELL
                                    + " characters, or a quote is never closed"
                            : "a quote is never closed, or text follows a closing quote");
        }
    }

    /** Passes any byte-order mark, and the skipped lines. */
    private Reader start(Reader text) throws IOException {
        BufferedReader lines = new BufferedReader(text);
        lines.mark(1);
        if (lines.read() != 0xFEFF) {
            lines.reset();
        }
        int left = skipped;
        while (left > 0 && lines.readLine() != null) {
            left--;
        }
        return lines;
    }

    /** Fills one row again and again from FastCSV's buffer. */
    private final class Rows extends CsvCallbackHandler<Row> {
        private final Row row = new Row();

        @Override
        protected RecordType getRecordType() {
            return RecordType.DATA;
        }

        /** Rows of any length pass; the sink judges them. */
        @Override
        protected int getFieldCount() {
            return 1;
        }

        @Override
        protected void beginRecord(long startingLine) {
            row.begin(skipped + startingLine);
        }

        @Override
        protected void addField(char[] characters, int offset, int length, boolean quoted) {
            if (row.size() == MOST_COLUMNS) {
                throw source.error(row.line(), "there are more than the limit of " + MOST_COLUMNS + " columns");
            }
            if (Guard.isOn(characters, offset, length)) {
                row.add(characters, offset + 1, offset + length, quoted);
                row.markText();
            } else if (separator != ' ' || length > 0 || quoted) {
                row.add(characters, offset, offset + length, quoted);
            }
        }

        @Override
        protected void setComment(char[] characters, int offset, int length) {
            throw new IllegalStateException("comments are off");
        }

        @Override
        protected void setEmpty() {
            row.begin(row.line());
        }

        @Override
        protected Row buildRecord() {
            return row;
        }
    }
}
