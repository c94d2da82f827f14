package org.shapefit.io.internal.table;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A block of a sheet's cells, such as B2:C9, with rows from 1 and columns from 0. Its ends belong to it. */
record Range(int left, long top, int right, long bottom) {
    private static final Pattern FORM =
            Pattern.compile("\\$?([A-Z]{1,3})\\$?(\\d{1,7}):\\$?([A-Z]{1,3})\\$?(\\d{1,7})");

    /** Returns the range that some text names, if it is one. */
    static Optional<Range> parse(String text) {
        Matcher ends = FORM.matcher(text);
        return ends.matches()
                ? Optional.of(new Range(
                        column(ends.group(1)),
                        Long.parseLong(ends.group(2)),
                        column(ends.group(3)),
                        Long.parseLong(ends.group(4))))
                : Optional.empty();
    }

    /** Returns the column of a cell such as AB12, or −1 if it has no letters. */
    static int column(String cell) {
        return cell.chars()
                        .takeWhile(Character::isLetter)
                        .limit(4)
                        .reduce(0, (sum, letter) -> 26 * sum + Character.toUpperCase(letter) - 'A' + 1)
                - 1;
    }

    boolean has(int column, long line) {
        return column >= left && column <= right && line >= top && line <= bottom;
    }
}
