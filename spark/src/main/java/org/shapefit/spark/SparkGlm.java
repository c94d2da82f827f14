package org.shapefit.spark;

import java.util.List;
import java.util.Objects;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.io.ModelFile;

/**
 * Fits what {@link Glm} does to a Dataset, by the same fitter. Each pass is one aggregation, and no rows reach the
 * driver.
 *
 * <pre>{@code
 * SparkModel model = new SparkGlm().setFormula("claim ~ increasing(age) + region").setFamily("binomial").fit(policies);
 * }</pre>
 */
public final class SparkGlm extends ShapeEstimator {
    private static final long serialVersionUID = 1L;

    /** Makes an estimator with a fresh uid. */
    public SparkGlm() {
        this(Identifiable.randomUID("shapeFitGlm"));
    }

    /** Makes an estimator with a given uid, as Spark does in copying and loading. */
    public SparkGlm(String uid) {
        super(uid);
    }

    /** Returns the reader of saved estimators. */
    public static MLReader<SparkGlm> read() {
        return new DefaultParamsReader<>();
    }

    /** The formula, as {@link Glm#of(String)} takes it. */
    public Param<String> formula() {
        return new Param<>(this, "formula", "such as y ~ increasing(x)");
    }

    /** Sets {@link #formula}. */
    public SparkGlm setFormula(String value) {
        set(formula(), value);
        return this;
    }

    /** The family or loss, as {@link Family#parse} takes it; by default Gaussian. */
    public Param<String> family() {
        return new Param<>(this, "family", "the family or loss (default: gaussian)");
    }

    /** Sets {@link #family}. */
    public SparkGlm setFamily(String value) {
        set(family(), value);
        return this;
    }

    /** The link, as {@link Link#parse} takes it; by default the family's. */
    public Param<String> link() {
        return new Param<>(this, "link", "the link (default: by the family)");
    }

    /** Sets {@link #link}. */
    public SparkGlm setLink(String value) {
        set(link(), value);
        return this;
    }

    /** The column of binomial trials; the response then counts successes. */
    public Param<String> trialsCol() {
        return new Param<>(this, "trialsCol", "the column of binomial trials");
    }

    /** Sets {@link #trialsCol}. */
    public SparkGlm setTrialsCol(String value) {
        set(trialsCol(), value);
        return this;
    }

    /** Sets {@link #weightCol}. */
    public SparkGlm setWeightCol(String value) {
        set(weightCol(), value);
        return this;
    }

    /** Sets {@link #predictionCol}. */
    public SparkGlm setPredictionCol(String value) {
        set(predictionCol(), value);
        return this;
    }

    /** Constraints on the coefficients, as {@link Glm#subjectTo(String)} takes them. */
    public StringArrayParam constraints() {
        return new StringArrayParam(this, "constraints", "constraints on the coefficients");
    }

    /** Sets {@link #constraints}. */
    public SparkGlm setConstraints(String... values) {
        set(constraints(), values.clone());
        return this;
    }

    private Glm glm(StructType schema) {
        Family chosen = Family.parse(Objects.requireNonNullElse(optional(family()), "gaussian"));
        String link = optional(link());
        Glm glm = Glm.of(required(formula())).withFamily(link == null ? chosen : chosen.withLink(Link.parse(link)));
        for (String constraint : isDefined(constraints()) ? getOrDefault(constraints()) : new String[0]) {
            glm = glm.subjectTo(constraint);
        }
        String weights = optional(weightCol());
        String trials = optional(trialsCol());
        glm = weights == null ? glm : glm.withWeights(weights);
        return Access.get().withColumns(trials == null ? glm : glm.withTrials(trials), List.of(schema.fieldNames()));
    }

    @Override
    List<String> columns(StructType schema) {
        return Access.get().columns(glm(schema));
    }

    /**
     * Fits the model. Rows with a null or NaN are dropped, and the columns used are cached until it ends.
     *
     * @throws IllegalArgumentException as {@link Glm#fit} does, or for a column of another type than numbers, text,
     *     booleans or dates
     */
    @Override
    public SparkModel fit(Dataset<?> data) {
        Glm glm = glm(data.schema());
        try (SparkRows rows =
                new SparkRows(data, columns(data.schema()), Access.get().filter(glm))) {
            FitView fit = Access.get().fit(glm, rows);
            return model(
                    ModelFile.of(Access.get().model(fit.model())),
                    fit.summary(rows.counts()[1], rows.counts()[2]),
                    fit.warnings());
        }
    }
}
