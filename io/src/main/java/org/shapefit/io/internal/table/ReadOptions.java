package org.shapefit.io.internal.table;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.data.ColumnRule;
import org.shapefit.glm.internal.data.Notation;

/**
 * What a user said about a file.
 *
 * @param columns the columns to read, or none for all
 * @param optional more columns to read, if the file has them
 * @param decimalMark 0 to find it from the file
 * @param separator 0 to find it from the file
 * @param sheet a workbook's sheet, by name or by number from 1
 * @param dayFirst whether 03/04/2025 is in April; null to find it from the file
 * @param skipped how many lines at the start are left unread
 * @param missing more words and codes for a missing value
 * @param rules how a model reads its columns, by name
 * @param everyRow whether totals and rows of empty cells are kept
 */
public record ReadOptions(
        List<String> columns,
        List<String> optional,
        @Nullable Charset encoding,
        char decimalMark,
        char separator,
        @Nullable String sheet,
        @Nullable Boolean dayFirst,
        int skipped,
        Set<String> missing,
        Map<String, ColumnRule> rules,
        boolean everyRow) {
    /** Everything found from the file. */
    public static final ReadOptions NONE =
            new ReadOptions(List.of(), List.of(), null, (char) 0, (char) 0, null, null, 0, Set.of(), Map.of(), false);

    /** Returns the options with other columns. */
    public ReadOptions withColumns(List<String> names) {
        return new ReadOptions(
                names, optional, encoding, decimalMark, separator, sheet, dayFirst, skipped, missing, rules, everyRow);
    }

    /** Returns the options with other optional columns. */
    public ReadOptions withOptional(List<String> names) {
        return new ReadOptions(
                columns, names, encoding, decimalMark, separator, sheet, dayFirst, skipped, missing, rules, everyRow);
    }

    /** Returns the options with another account of the text. */
    public ReadOptions withText(@Nullable Charset charset, char mark, char between) {
        return new ReadOptions(
                columns, optional, charset, mark, between, sheet, dayFirst, skipped, missing, rules, everyRow);
    }

    /** Returns the options with another place for the table. */
    public ReadOptions withPlace(@Nullable String name, int lines) {
        return new ReadOptions(
                columns, optional, encoding, decimalMark, separator, name, dayFirst, lines, missing, rules, everyRow);
    }

    /** Returns the options with another account of the cells. */
    public ReadOptions withCells(@Nullable Boolean first, Set<String> words) {
        return new ReadOptions(
                columns, optional, encoding, decimalMark, separator, sheet, first, skipped, words, rules, everyRow);
    }

    /** Returns the options with another account of the rows. */
    public ReadOptions withRows(Map<String, ColumnRule> others, boolean every) {
        return new ReadOptions(
                columns, optional, encoding, decimalMark, separator, sheet, dayFirst, skipped, missing, others, every);
    }

    /** Returns what the user said of the cells. */
    Notation asked() {
        return new Notation(decimalMark, false, dayFirst, dayFirst != null, "", missing);
    }
}
