package org.shapefit.scoring.internal;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.data.ColumnRule;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.spi.SqlTarget;

/** A model of any kind, with the columns that it reads. */
public sealed interface SavedModel permits SavedGlm, SavedCentiles, SavedUnsmoothed {
    /** Returns the columns that prediction reads. */
    List<String> columns();

    /** Returns what it knows of those columns. */
    Inputs inputs();

    /** Returns how it reads a column of new rows. */
    ColumnRule rule(String column);

    /** Returns each row's prediction; NaN where a value is missing. */
    double[] predict(Frame frame);

    /** Returns the indices of the rows with a number outside the range of the fitted ones. */
    int[] beyondRows(Frame frame);

    /** Returns its prediction as one SQL expression. */
    String sql(SqlTarget target);

    /** Returns how it was fitted, if that is known. */
    @Nullable
    FitRecord provenance();

    /** Returns where a calibration's own table held its outcomes, if that is known. */
    default @Nullable ResponseColumns outcome() {
        return null;
    }

    /** Returns its JSON form. */
    Map<String, Object> fields();

    /** Returns the oldest version of the format that can hold it. */
    int version();
}
