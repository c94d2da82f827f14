package org.shapefit.io.internal.table;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;

/** The cells of a text file with one separator. */
record DelimitedText(Source source, Charset charset, char separator) implements Cells {
    @Override
    public void scan(Sink sink) throws IOException {
        Rows rows = new Rows(sink);
        try (Reader text = new InputStreamReader(source.open(), charset.newDecoder())) {
            Reader characters = withoutMark(text);
            for (Boolean more : CsvReader.builder()
                    .fieldSeparator(separator)
                    .allowUnclosedQuote(false)
                    .maxBufferSize(LONGEST_CELL)
                    .build(rows, new Unpadded(characters, separator))) {
                if (!more) {
                    return;
                }
            }
        } catch (UncheckedIOException failure) {
            throw failure.getCause();
        } catch (CsvParseException fault) {
            Throwable cause = fault;
            while (cause instanceof CsvParseException && cause.getCause() != null) {
                cause = cause.getCause();
            }
            if (cause instanceof IllegalArgumentException own) {
                throw own;
            }
            throw source.error(
                    rows.line,
                    String.valueOf(cause.getMessage()).contains("buffer")
                            ? "a cell is longer than the limit of " + LONGEST_CELL
                                    + " characters, or a quote is never closed"
                            : "a quote is never closed, or text follows a closing quote");
        }
    }

    private static Reader withoutMark(Reader text) throws IOException {
        java.io.PushbackReader reader = new java.io.PushbackReader(text);
        int first = reader.read();
        if (first >= 0 && first != 0xFEFF) {
            reader.unread(first);
        }
        return reader;
    }

    /** Hands FastCSV's buffer to the sink, so that a number never becomes a String. */
    private final class Rows extends CsvCallbackHandler<Boolean> {
        private final Sink sink;
        private long line = 1;
        private int cells;

        Rows(Sink sink) {
            this.sink = sink;
        }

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
            line = startingLine;
            cells = 0;
        }

        @Override
        protected void addField(char[] characters, int offset, int length, boolean quoted) {
            if (cells == MOST_COLUMNS) {
                throw source.error(line, "there are more than the limit of " + MOST_COLUMNS + " columns");
            }
            if (separator != ' ' || length > 0 || quoted) {
                sink.text(cells++, characters, offset, offset + length, quoted);
            }
        }

        @Override
        protected void setComment(char[] characters, int offset, int length) {
            throw new IllegalStateException("comments are off");
        }

        @Override
        protected void setEmpty() {
            cells = 0;
        }

        @Override
        protected Boolean buildRecord() {
            return sink.endRow(line, cells);
        }
    }
}
