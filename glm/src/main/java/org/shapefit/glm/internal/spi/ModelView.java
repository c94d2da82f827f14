package org.shapefit.glm.internal.spi;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.data.ColumnRule;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Weighting;

/** What other modules may know of a fitted or saved model. It holds no rows. */
public interface ModelView extends Serializable {
    /** Returns the law, with its own parameters as fitted. */
    Distribution law();

    /** Returns the mean of each row; NaN where a value is missing. */
    double[] predict(Frame frame);

    /** Returns the whole linear predictor. */
    Effect linearPredictor();

    /** Returns it with the law's own coefficients in its rows, as far as they move a target. */
    Effect linearPredictor(Target target);

    /** Returns a target in each row; NaN where a value is missing. */
    double[] predict(Frame frame, Target target);

    /** Returns each row's chance of lasting beyond a time. */
    double[] survival(Frame frame, double time);

    /** Returns the time by which a share of the rows like each have had the event. */
    double[] timeQuantile(Frame frame, double share);

    /** Returns the last time at which a survival curve is known; infinite if a law of the times gives it. */
    double lastTime();

    /** Returns η as a function of one row's numbers and labels, in the order of the linear predictor's columns. */
    ToDoubleBiFunction<double[], @Nullable String[]> rowEtas();

    /** Returns the model that takes every row as of a typical group, whose random effects are 0. */
    ModelView population();

    /** Returns the mean of a target over all groups. */
    Average average(Target target);

    /** Returns what it knows of the columns that it was fitted to. */
    Inputs inputs();

    /** Returns how it reads a column of new rows, be that a predictor, the response or a weight. */
    ColumnRule rule(String column);

    /** Returns 1 for each row that has a number outside the fitted ones, 0 for the others, and NaN for a gap. */
    double[] beyondData(Frame frame);

    /** Says whether separated data left some of its coefficients without a finite estimate. */
    boolean hasUnbounded();

    /** Returns the terms, with any intercept first and any coefficients of the law's own last. */
    List<Effect> terms();

    /** Returns the position of the term that a user names by its label or column. */
    int find(String name);

    /** Returns its prediction as one SQL expression. */
    String sql(SqlTarget target);

    /** Returns the columns of its response, with any trials. */
    List<String> responseColumns();

    /** Returns its predictions for a table beside that table's responses, with the rows weighted as given. */
    Scored scored(Frame frame, Weighting weighting);

    /** Returns what bands need, if the model has any. */
    @Nullable
    Uncertainty uncertainty();

    /** Returns the model without that. */
    ModelView withoutBands();

    /** Returns how it was fitted, if that is known. */
    @Nullable
    FitRecord provenance();

    /** Returns the model's fields in a model file. */
    Map<String, Object> save();

    /** Returns the oldest version of the model file that can hold those fields. */
    int formatVersion();
}
