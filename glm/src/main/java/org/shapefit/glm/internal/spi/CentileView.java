package org.shapefit.glm.internal.spi;

import java.io.Serializable;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Weighting;

/** What other modules may know of a model of several centiles. It holds no rows. */
public interface CentileView extends Serializable {
    /** Returns the rising levels. */
    double[] levels();

    /** Returns the position of a level, and refuses one that was not fitted. */
    int find(double level);

    /** Returns one level's model, for the columns that all levels read. Its own predictions are not in order. */
    ModelView terms();

    /** Returns each level's predictions, which never cross; NaN where a value is missing. */
    double[][] predict(Frame frame);

    /** Returns one level's prediction as a function of a row's numbers and labels. */
    ToDoubleBiFunction<double[], @Nullable String[]> rowPredictions(int level);

    /** Returns it as one SQL expression. */
    String sql(int level, SqlTarget target);

    /** Returns each level's predictions for a table beside that table's responses, with the rows weighted as given. */
    List<Scored> scored(Frame frame, Weighting weighting);

    /** Returns how it was fitted, if that is known. */
    @Nullable
    FitRecord provenance();

    /** Returns the model's fields in a model file. */
    Fields save();
}
