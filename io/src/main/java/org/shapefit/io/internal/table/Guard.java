package org.shapefit.io.internal.table;

import java.util.regex.Pattern;
import org.shapefit.glm.internal.data.Numeral;

/** The leading apostrophe that makes a spreadsheet show a cell as text, and not run it. */
final class Guard {
    private static final Pattern FORMULA = Pattern.compile("(?s)'*\\s*[-=+@].+");

    private Guard() {}

    /**
     * Returns a cell that is safe to open. A number cannot run. Text that already looks guarded gets one more
     * apostrophe, so that it reads back as it was.
     */
    static String apply(String cell) {
        String bare = cell.stripLeading();
        return !bare.isEmpty()
                        && "'=+-@".indexOf(bare.charAt(0)) >= 0
                        && FORMULA.matcher(bare).matches()
                        && !PlainNumber.is(bare)
                        && Numeral.parse(bare) == null
                        && !bare.matches("-+")
                ? "'" + cell
                : cell;
    }

    /** Says whether a cell's first character is such a guard. */
    static boolean isOn(char[] cell, int offset, int length) {
        return length > 2
                && cell[offset] == '\''
                && FORMULA.matcher(new String(cell, offset, length)).matches();
    }
}
