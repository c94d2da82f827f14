package org.shapefit.io.internal.table;

import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Watches a column's numbers and dates for the shapes that labels have too. */
final class CodeShapes {
    /** Beyond so many different codes, they are not counted, and the column is taken for numbers. */
    private static final int MOST_COUNTED = 100_000;

    /** Letters that are also a currency, with a whole number joined to them: CAD1. Or a numbered item: (1). */
    private static final Pattern NUMBERED = Pattern.compile("\\p{L}+\\d+|\\(\\d+\\)");

    private static final Pattern SEASON = Pattern.compile("\\d\\d(\\d\\d)[-/](\\d\\d)");

    /** A clock pads its minutes, as in 1:05, and a ratio does not. */
    private static final Pattern RATIO = Pattern.compile("[1-9]:[1-9]\\d");

    /** A whole number of over 15 digits is text in a container only so as to keep them. */
    private static final Pattern DIGITS = Pattern.compile("\\d{1,15}");

    private final Set<String> typed = new HashSet<>();
    private final Set<Character> leads = new HashSet<>();
    private long count;
    private boolean numbered = true;
    private boolean seasons = true;
    private boolean ratios = true;
    private boolean text = true;
    private boolean digits = true;
    private boolean padded;

    /** Takes a cell that is plainly a number. */
    void addPlain() {
        numbered = false;
        seasons = false;
        ratios = false;
        text = false;
    }

    /** Takes a cell that can be read as a number or a date, and whether its container holds it as text. */
    void add(String cell, boolean heldAsText) {
        count++;
        numbered = numbered && NUMBERED.matcher(cell).matches();
        seasons = seasons && isSeason(cell);
        ratios = ratios && RATIO.matcher(cell).matches();
        text &= heldAsText;
        digits = digits && text && DIGITS.matcher(cell).matches();
        if (ratios) {
            leads.add(cell.charAt(0));
        }
        if (digits && typed.size() <= MOST_COUNTED) {
            typed.add(cell);
            padded |= cell.length() > 1 && cell.charAt(0) == '0';
        }
    }

    /** The second part of a season, such as 2009-10, is the next year. */
    private static boolean isSeason(String cell) {
        Matcher years = SEASON.matcher(cell);
        return years.matches() && (Integer.parseInt(years.group(1)) + 1) % 100 == Integer.parseInt(years.group(2));
    }

    /** Says whether they are labels unless used as numbers. Codes repeat or are padded; dilutions share their 1. */
    boolean areLabels() {
        boolean repeated = typed.size() <= MOST_COUNTED && 2L * typed.size() <= count;
        return count > 0
                && (numbered || seasons || (ratios && leads.size() == 1) || (text && digits && (padded || repeated)));
    }

    /** Says whether they are numbers, but a user who meant labels should be told so. */
    boolean mayBeLabels(boolean dates) {
        return count > 0 && (ratios || (text && !dates));
    }
}
