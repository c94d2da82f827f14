package org.shapefit.scoring.internal;

import java.util.List;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Sql;
import org.shapefit.glm.internal.spi.SqlColumns;

/** A function of numeric columns that was fitted without a formula. Each kind scores, saves and exports itself. */
public sealed interface Unsmoothed permits SavedCurve, SavedCalibration, SavedEnvelope, SavedPlanes {
    /** Returns the columns that it reads. */
    List<String> columns();

    /** Returns the least and the greatest fitted value of the column at a position. */
    double[] range(int position);

    /** Returns its value at each row, whose columns hold numbers. */
    double[] predict(Frame rows);

    /** Returns its value as one SQL expression. */
    String sql(Sql sql, SqlColumns row);

    /** Returns the keys of its JSON form that say what it is, and of which columns. */
    Fields heading();

    /** Adds the keys that hold its numbers. */
    Fields addNumbers(Fields fields);

    /** Returns the oldest version of the format that has this kind. */
    int version();
}
