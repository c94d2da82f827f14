package org.shapefit.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.CentileModel;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Provenance;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Digest;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.CentileView;
import org.shapefit.glm.internal.spi.Sql;
import org.shapefit.glm.internal.spi.SqlComment;
import org.shapefit.glm.internal.spi.SqlTarget;
import org.shapefit.io.internal.ModelAccess;
import org.shapefit.io.internal.Outputs;
import org.shapefit.isotonic.CalibrationModel;
import org.shapefit.isotonic.ComponentwiseModel;
import org.shapefit.isotonic.IsotonicModel;
import org.shapefit.isotonic.JointlyConvexModel;
import org.shapefit.isotonic.internal.Envelope;
import org.shapefit.isotonic.internal.IsotonicAccess;
import org.shapefit.isotonic.internal.joint.Planes;
import org.shapefit.scoring.internal.ModelFormat;
import org.shapefit.scoring.internal.ResponseColumns;
import org.shapefit.scoring.internal.SavedCalibration;
import org.shapefit.scoring.internal.SavedCentiles;
import org.shapefit.scoring.internal.SavedCurve;
import org.shapefit.scoring.internal.SavedEnvelope;
import org.shapefit.scoring.internal.SavedGlm;
import org.shapefit.scoring.internal.SavedModel;
import org.shapefit.scoring.internal.SavedPlanes;
import org.shapefit.scoring.internal.SavedUnsmoothed;
import org.shapefit.scoring.internal.Unsmoothed;

/**
 * A fitted model of any kind, as versioned JSON. A loaded model gives bit-identical predictions, and loading runs no
 * code. Immutable.
 *
 * <pre>{@code
 * ModelFile.of(fit.model()).write(path);
 * double[] risk = ModelFile.read(path).predict(table);
 * }</pre>
 */
public final class ModelFile {
    static {
        ModelAccess.BRIDGE.give(new ModelAccess() {
            @Override
            public SavedModel saved(ModelFile file) {
                return file.model;
            }

            @Override
            public ModelFile file(SavedModel model) {
                return new ModelFile(model);
            }
        });
    }

    final SavedModel model;

    private ModelFile(SavedModel model) {
        this.model = model;
    }

    /** Wraps a GLM. */
    public static ModelFile of(GlmModel model) {
        return new ModelFile(new SavedGlm(Access.get().view(model)));
    }

    /** Wraps some centiles. For {@link #predict}, {@link #toSql} or Spark, choose one with {@link #atLevel}. */
    public static ModelFile of(CentileModel model) {
        return new ModelFile(new SavedCentiles(Access.get().centiles(model), null));
    }

    /** Wraps an unsmoothed curve, with the column that holds its x. */
    public static ModelFile of(IsotonicModel model, String column) {
        return of(new SavedCurve(IsotonicAccess.get().curve(model), column));
    }

    /** Wraps a calibration, with the column that holds the scores. */
    public static ModelFile of(CalibrationModel model, String column) {
        return of(new SavedCalibration(IsotonicAccess.get().calibrator(model), column));
    }

    /**
     * Wraps an unsmoothed function of several predictors, with their columns.
     *
     * @throws IllegalArgumentException unless there is one column for each predictor
     */
    public static ModelFile of(ComponentwiseModel model, List<String> columns) {
        Envelope envelope = IsotonicAccess.get().envelope(model);
        return of(new SavedEnvelope(envelope, named(columns, envelope.directions().length)));
    }

    /**
     * Wraps a jointly convex or concave function, with its predictors' columns.
     *
     * @throws IllegalArgumentException unless there is one column for each predictor
     */
    public static ModelFile of(JointlyConvexModel model, List<String> columns) {
        Planes planes = IsotonicAccess.get().planes(model);
        return of(new SavedPlanes(planes, named(columns, planes.centre().length)));
    }

    private static ModelFile of(Unsmoothed function) {
        return new ModelFile(new SavedUnsmoothed(function));
    }

    private static List<String> named(List<String> columns, int predictors) {
        Checks.require(
                columns.size() == predictors,
                "the model has " + predictors + " predictors, but " + columns.size() + " columns are named");
        return List.copyOf(columns);
    }

    /**
     * Loads a file.
     *
     * @throws IllegalArgumentException if it is no model file, is damaged, or is of a newer format
     * @throws IOException if it cannot be read
     */
    public static ModelFile read(Path path) throws IOException {
        return new ModelFile(ModelFormat.read(path));
    }

    /**
     * Loads a model from a stream, and closes it.
     *
     * @throws IllegalArgumentException as for a file
     * @throws IOException if it cannot be read
     */
    public static ModelFile read(InputStream stream) throws IOException {
        return new ModelFile(ModelFormat.read(stream, "the stream"));
    }

    /**
     * Saves the model, to a temporary file that then takes the name.
     *
     * @throws IOException if it cannot be written
     */
    public void write(Path path) throws IOException {
        Outputs.write(path, this::write);
    }

    /**
     * Writes the model to a stream, and leaves it open.
     *
     * @throws IOException if it cannot be written
     */
    public void write(OutputStream stream) throws IOException {
        Outputs.utf8(out -> ModelFormat.write(model, out)).writeTo(stream);
    }

    /**
     * Returns an unsmoothed model that knows what its columns held and how their file wrote them, as a GLM does. It
     * then reads new rows by the same rules.
     *
     * @throws IllegalArgumentException if the table, which should be the fitted one, lacks a column
     */
    public ModelFile withColumnsOf(Table table) {
        Inputs inputs = inputsOf(table);
        return model instanceof SavedUnsmoothed own
                ? new ModelFile(new SavedUnsmoothed(own.function(), inputs, own.provenance(), own.outcome()))
                : this;
    }

    private Inputs inputsOf(Table table) {
        return Inputs.of(columns(), quantities(Access.get().frame(table).only(columns())));
    }

    private static LocalRows quantities(Frame frame) {
        return new LocalRows(frame.changed((name, column) -> frame.quantities(name)));
    }

    /**
     * Returns an unsmoothed model or a calibration with the {@linkplain #provenance record} of its fit. It also knows
     * its columns, as after {@link #withColumnsOf}.
     *
     * @param table the one fitted; the record leaves out its rows that miss a value or have no weight
     * @param options to be recorded as text, in the map's order. Any {@code weights}, {@code counts} and {@code trials}
     *     name columns, and a calibration's {@code event} is the label that counts as 1.
     * @param warnings the fit's own, which follow the table's
     * @throws IllegalArgumentException if the table lacks a column, or the model has a formula and so its own record
     */
    public ModelFile withProvenance(Table table, String response, Map<String, ?> options, List<String> warnings) {
        if (!(model instanceof SavedUnsmoothed own)) {
            throw new IllegalArgumentException("a model that was fitted to a formula keeps its own provenance");
        }
        Fields given = new Fields();
        given.map().putAll(options);
        Weighting weighting =
                new Weighting(text(options, "weights"), text(options, "trials"), text(options, "counts"), false);
        ResponseColumns outcome = new ResponseColumns(response, text(options, "event"), weighting);
        List<String> read = Lists.union(columns(), outcome.columns());
        Frame all = Access.get().frame(table).only(read);
        BitSet left = new BitSet();
        left.or(all.incomplete());
        weighting
                .columns()
                .map(all::numbers)
                .forEach(sizes -> left.or(Vectors.where(sizes.length, row -> sizes[row] == 0)));
        Digest digest = Digest.of(read, quantities(all.without(left)));
        FitRecord fit =
                FitRecord.unsmoothed(response, columns(), given, digest, Lists.union(table.warnings(), warnings));
        return new ModelFile(new SavedUnsmoothed(
                own.function(), inputsOf(table), fit, own.function() instanceof SavedCalibration ? outcome : null));
    }

    private static @Nullable String text(Map<String, ?> options, String name) {
        Object value = options.get(name);
        return value == null ? null : value.toString();
    }

    /**
     * Returns the model without what only bands need. That grows as the square of the coefficients, so with many curves
     * it is nearly all of a file. The model still predicts, explains and is exported as before.
     */
    public ModelFile forScoring() {
        return model instanceof SavedGlm glm
                ? new ModelFile(new SavedGlm(glm.model().withoutBands()))
                : this;
    }

    /**
     * Returns the model whose prediction is one of its centiles, still in order with the others. The choice is saved
     * with it.
     *
     * @throws IllegalArgumentException unless it is a model of centiles with this level
     */
    public ModelFile atLevel(double level) {
        CentileView view = Access.get()
                .centiles(centiles()
                        .orElseThrow(() -> new IllegalArgumentException(
                                "only a model of several centiles has levels to choose from")));
        return new ModelFile(new SavedCentiles(view, view.find(level)));
    }

    /** Returns the columns that {@link #predict} reads. */
    public List<String> columns() {
        return model.columns();
    }

    /**
     * Returns each row's prediction; NaN where a value is missing.
     *
     * @throws IllegalArgumentException if a column is absent, or a factor has a level that the fit did not see, or if
     *     none of several centiles has been {@linkplain #atLevel chosen}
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

    /**
     * Returns {@link #predict} as one SQL expression in the model's columns, after comments that say how it was fitted
     * and what they must hold. It is NULL where that gives NaN or infinity, or refuses a row.
     *
     * @throws IllegalArgumentException if it would have over a million characters or be too wide for the database, or
     *     if the database would take two of its columns for one
     */
    public String toSql(SqlDialect dialect) {
        return toSql(dialect, List.of());
    }

    /**
     * As {@link #toSql(SqlDialect)}, for a table in which some columns are structs. If {@code loan} is one, the model's
     * {@code loan.amount} is its field, and not a column with a dot in its name.
     *
     * @throws IllegalArgumentException also if the model reads no field of one of them, or for SQLite, which has none
     */
    public String toSql(SqlDialect dialect, List<String> structs) {
        FitRecord fit = model.provenance();
        String sql = (fit == null ? "" : SqlComment.of(fit))
                + model.sql(new SqlTarget(Sql.valueOf(dialect.name()), List.copyOf(structs)));
        if (dialect == SqlDialect.SQLITE) {
            Sql.checkLength(sql.length());
        }
        return sql;
    }

    /**
     * Returns how the model was fitted, with the fit's warnings. It is empty for a file that did not keep that, and for
     * an unsmoothed model or a calibration that was wrapped here without {@link #withProvenance}.
     */
    public Optional<Provenance> provenance() {
        return Optional.ofNullable(model.provenance()).map(Access.get()::provenance);
    }

    /** Returns the model, if it is a GLM. */
    public Optional<GlmModel> glm() {
        return model instanceof SavedGlm glm ? Optional.of(Access.get().model(glm.model())) : Optional.empty();
    }

    /** Returns the model with all its levels, if it is one of centiles. */
    public Optional<CentileModel> centiles() {
        return model instanceof SavedCentiles own ? Optional.of(Access.get().model(own.model())) : Optional.empty();
    }

    /** Returns the model, if it is an unsmoothed curve. */
    public Optional<IsotonicModel> isotonic() {
        return function(SavedCurve.class).map(own -> IsotonicAccess.get().model(own.curve()));
    }

    /** Returns the model, if it is a calibration. */
    public Optional<CalibrationModel> calibration() {
        return function(SavedCalibration.class).map(own -> IsotonicAccess.get().model(own.map()));
    }

    /** Returns the model, if it is an unsmoothed function of several predictors. */
    public Optional<ComponentwiseModel> componentwise() {
        return function(SavedEnvelope.class).map(own -> IsotonicAccess.get().model(own.envelope()));
    }

    /** Returns the model, if it is jointly convex or concave. */
    public Optional<JointlyConvexModel> jointlyConvex() {
        return function(SavedPlanes.class).map(own -> IsotonicAccess.get().model(own.planes()));
    }

    private <T extends Unsmoothed> Optional<T> function(Class<T> kind) {
        return model instanceof SavedUnsmoothed own && kind.isInstance(own.function())
                ? Optional.of(kind.cast(own.function()))
                : Optional.empty();
    }
}
