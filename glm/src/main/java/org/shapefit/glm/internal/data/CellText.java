package org.shapefit.glm.internal.data;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The rules for a cell of text, which files and Spark share. */
public final class CellText {
    /** Missing in any column. */
    public static final List<String> MISSING =
            List.of("", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "NaT", "\\N");

    /** Missing among numbers, in any letter case; among words these may be real levels. */
    public static final List<String> NO_NUMBER = List.of(
            "na", "n/a", "n.a.", "nan", "null", "none", "nil", "missing", "-", "--", "\u2013", "\u2014", ".", "..",
            "?");

    private static final Set<String> ANYWHERE = Set.copyOf(MISSING);
    private static final Set<String> AMONG_NUMBERS = Set.copyOf(NO_NUMBER);

    private CellText() {}

    /** Says whether a character is dropped from a cell's ends: a space of any kind, or one that has no width. */
    public static boolean isBlank(char c) {
        return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B));
    }

    /** Returns a cell without blank ends, and with its accents composed. */
    public static String tidy(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isBlank(cell.charAt(start))) {
            start++;
        }
        while (end > start && isBlank(cell.charAt(end - 1))) {
            end--;
        }
        return Normalizer.normalize(cell.substring(start, end), Normalizer.Form.NFC);
    }

    /** Says whether a cell is a word for a missing value in any column. */
    public static boolean isMissing(String cell) {
        return ANYWHERE.contains(cell);
    }

    /** Says whether it is one in a column of numbers. */
    public static boolean isNoNumber(String cell) {
        return isMissing(cell) || AMONG_NUMBERS.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Says whether it is one of those words that more often name a level, as in None, 1, 2. */
    public static boolean isNone(String cell) {
        return cell.equalsIgnoreCase("none") || cell.equalsIgnoreCase("nil");
    }

    /** Returns 1 for yes or true, 0 for no or false, in any case or by their initials, and otherwise NaN. */
    public static double truth(String cell) {
        return switch (cell.toLowerCase(Locale.ROOT)) {
            case "yes", "true", "y", "t" -> 1;
            case "no", "false", "n", "f" -> 0;
            default -> Double.NaN;
        };
    }
}
