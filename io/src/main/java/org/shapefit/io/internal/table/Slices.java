package org.shapefit.io.internal.table;

import java.util.function.UnaryOperator;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.spi.Access;

/** Gives each part of a file that is being copied its rows of some columns that were computed for the whole. */
public final class Slices implements UnaryOperator<Table> {
    private static final String CHANGED = "the file changed while it was being read";

    private final Table whole;
    private int done;

    /** Takes columns with one value for each row of the file. */
    public Slices(Table whole) {
        this.whole = whole;
    }

    @Override
    public Table apply(Table part) {
        done += part.rows();
        Checks.require(done <= whole.rows(), CHANGED);
        return Access.get().table(Access.get().frame(whole).slice(done - part.rows(), done));
    }

    /** Refuses a copy that had too few rows. */
    public void checkUsedUp() {
        Checks.require(done == whole.rows(), CHANGED);
    }
}
