package org.shapefit.scoring;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.shapefit.glm.CentileModel;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Provenance;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.scoring.internal.ModelFormat;
import org.shapefit.scoring.internal.SavedCentiles;
import org.shapefit.scoring.internal.SavedGlm;
import org.shapefit.scoring.internal.SavedModel;

/**
 * A saved model of any kind, opened only to score rows. It needs none of the jars that read tables, test or draw; a
 * program that has those can use {@code ModelFile} instead. Immutable.
 *
 * <pre>{@code
 * Scorer scorer = ScoringModel.read(path).glm().orElseThrow().scorer();
 * }</pre>
 */
public final class ScoringModel {
    private final SavedModel model;

    private ScoringModel(SavedModel model) {
        this.model = model;
    }

    /**
     * Opens a model file.
     *
     * @throws IllegalArgumentException if it is no model file, is damaged, or is of a newer format
     * @throws IOException if it cannot be read
     */
    public static ScoringModel read(Path path) throws IOException {
        return new ScoringModel(ModelFormat.read(path));
    }

    /**
     * Opens one from a stream, such as a resource, and closes that.
     *
     * @throws IllegalArgumentException as for a file
     * @throws IOException if it cannot be read
     */
    public static ScoringModel read(InputStream stream) throws IOException {
        return new ScoringModel(ModelFormat.read(stream, "the stream"));
    }

    /** Returns the columns that {@link #predict} reads. */
    public List<String> columns() {
        return model.columns();
    }

    /**
     * Returns each row's prediction; NaN where a value is missing.
     *
     * @throws IllegalArgumentException if a column is absent, or a factor has a level that the fit did not see
     */
    public double[] predict(Table table) {
        return model.predict(Access.get().frame(table));
    }

    /**
     * Returns the indices of the rows that have a number outside the range of the fitted ones, where the model is
     * extrapolated.
     *
     * @throws IllegalArgumentException if a column is absent
     */
    public int[] beyondRows(Table table) {
        return model.beyondRows(Access.get().frame(table));
    }

    /** Returns how the model was fitted, with the fit's warnings, if the file kept that. */
    public Optional<Provenance> provenance() {
        return Optional.ofNullable(model.provenance()).map(Access.get()::provenance);
    }

    /** Returns the model with its scorer of single rows, if it was fitted to a formula. */
    public Optional<GlmModel> glm() {
        return model instanceof SavedGlm own ? Optional.of(Access.get().model(own.model())) : Optional.empty();
    }

    /** Returns the model with all its levels, if it is one of centiles. */
    public Optional<CentileModel> centiles() {
        return model instanceof SavedCentiles own ? Optional.of(Access.get().model(own.model())) : Optional.empty();
    }
}
