package org.shapefit.inference.internal.bands;

import java.util.List;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.inference.RatioTable;

/** A table of ratios in words, for the terminal, the report and the chart. */
public final class RatioText {
    /** The ratio and its two limits end each row. */
    public static final int FIGURES = 3;

    private RatioText() {}

    /** Says what the ratios and their limits are. */
    public static String title(RatioTable ratios) {
        boolean limited = !Double.isNaN(ratios.table().numbers("lower")[0]);
        return ratios.kind() + " against " + ratios.column() + " = " + ratios.reference()
                + (limited
                        ? ", with " + Spelling.rounded(100 * ratios.level()) + "% "
                                + (ratios.isSimultaneous() ? "simultaneous" : "pointwise") + " limits"
                        : "");
    }

    /** Returns a heading, and then each row. */
    public static List<List<String>> cells(RatioTable ratios) {
        Frame frame = Access.get().frame(ratios.table());
        List<String> names = List.copyOf(frame.columns().keySet());
        int places = names.size() - FIGURES;
        return Lists.concat(
                List.of(Lists.concat(names.subList(0, places), List.of("Ratio", "Lower", "Upper"))),
                Lists.<List<String>>of(
                        frame.size(),
                        row -> Lists.of(names.size(), j -> {
                            Column column = frame.column(names.get(j));
                            return j < places
                                    ? cell(column, row)
                                    : column.isMissing(row)
                                            ? ""
                                            : Spelling.rounded(frame.numbers(names.get(j))[row], 4);
                        })));
    }

    /** Returns a predictor's value. */
    public static String cell(Column column, int row) {
        return column instanceof Column.Numbers numbers && numbers.dates()
                ? Spelling.date(numbers.values()[row])
                : String.valueOf(column.label(row));
    }
}
