package org.shapefit.inference;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.syntax.Names;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;

/** Estimates with lower and upper limits, one for each row of a table; NaN where a value is missing. Immutable. */
public final class Band {
    private static final int SHOWN = 20;

    private final double[] estimate;
    private final double[] lower;
    private final double[] upper;

    private final List<String> warnings;

    Band(double[] estimate, double[] lower, double[] upper, List<String> warnings) {
        this.warnings = List.copyOf(warnings);
        this.estimate = estimate;
        this.lower = lower;
        this.upper = upper;
    }

    /** Returns the fitted values. */
    public double[] estimate() {
        return estimate.clone();
    }

    /** Returns the lower limits. */
    public double[] lower() {
        return lower.clone();
    }

    /** Returns the upper limits. */
    public double[] upper() {
        return upper.clone();
    }

    /**
     * Returns the columns {@code estimate}, {@code lower} and {@code upper}, to be {@linkplain Table#with(Table) added}
     * to the rows and written. A limit may be infinite.
     */
    public Table table() {
        Map<String, Column> columns = new LinkedHashMap<>();
        columns.put("estimate", new Column.Numbers(estimate));
        columns.put("lower", new Column.Numbers(lower));
        columns.put("upper", new Column.Numbers(upper));
        return Access.get().table(Frame.of(estimate.length, columns));
    }

    /**
     * Returns sentences on where the limits deserve less trust: beyond the data, near a jump, or where nothing
     * determines the value.
     */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns the first rows as a table, and any warnings. The layout may change. */
    @Override
    public String toString() {
        List<String> rows = Lists.of(Math.min(estimate.length, SHOWN), Integer::toString);
        return Names.table(rows, List.of("estimate", "lower", "upper"), estimate, lower, upper)
                + (estimate.length > SHOWN ? "and " + (estimate.length - SHOWN) + " more\n" : "")
                + Spelling.warnings(warnings);
    }
}
