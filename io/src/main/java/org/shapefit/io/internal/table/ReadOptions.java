package org.shapefit.io.internal.table;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user said about a file.
 *
 * @param columns the columns to read, or none for all
 * @param decimalMark 0 to find it from the file
 * @param separator 0 to find it from the file
 * @param sheet a workbook's sheet, by name or by number from 1
 * @param dayFirst whether 03/04/2025 is in April; null to find it from the file
 */
public record ReadOptions(
        List<String> columns,
        @Nullable Charset encoding,
        char decimalMark,
        char separator,
        @Nullable String sheet,
        @Nullable Boolean dayFirst) {
    /** Everything found from the file. */
    public static final ReadOptions NONE = new ReadOptions(List.of(), null, (char) 0, (char) 0, null, null);

    /** Returns the options with other columns. */
    public ReadOptions withColumns(List<String> names) {
        return new ReadOptions(names, encoding, decimalMark, separator, sheet, dayFirst);
    }

    /** Returns the options with another account of the text. */
    public ReadOptions withText(@Nullable Charset charset, char mark, char between) {
        return new ReadOptions(columns, charset, mark, between, sheet, dayFirst);
    }

    /** Returns the options with a sheet. */
    public ReadOptions withSheet(String name) {
        return new ReadOptions(columns, encoding, decimalMark, separator, name, dayFirst);
    }

    /** Returns the options with an order of day and month. */
    public ReadOptions withDayFirst(boolean first) {
        return new ReadOptions(columns, encoding, decimalMark, separator, sheet, first);
    }
}
