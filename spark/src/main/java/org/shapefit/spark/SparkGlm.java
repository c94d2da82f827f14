package org.shapefit.spark;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.inference.TestReport;
import org.shapefit.inference.internal.access.TermTests;
import org.shapefit.io.ModelFile;

/**
 * Fits what {@link Glm} does to a Dataset, by the same fitter. Each pass is one aggregation, and no rows reach the
 * driver.
 *
 * <pre>{@code
 * SparkModel model = new SparkGlm().setFormula("claim ~ increasing(age) + region").setFamily("binomial").fit(policies);
 * }</pre>
 */
public final class SparkGlm extends ShapeEstimator implements GlmParams {
    /** A test collects up to this many rows, which the driver holds in some tens of megabytes and tests in seconds. */
    private static final int MOST_COLLECTED = 200_000;

    private static final long serialVersionUID = 1L;

    /** Makes an estimator with a fresh uid. */
    public SparkGlm() {
        this(Identifiable.randomUID("shapeFitGlm"));
    }

    /** Makes an estimator with a given uid, as Spark does in copying and loading. */
    public SparkGlm(String uid) {
        super(uid);
        Defaults.ofGlm(this);
    }

    /** Returns the reader of saved estimators. */
    public static MLReader<SparkGlm> read() {
        return new DefaultParamsReader<>();
    }

    /** Loads a saved estimator. */
    public static SparkGlm load(String path) {
        return read().load(path);
    }

    @Override
    public Param<String> formula() {
        return GlmParams.super.formula();
    }

    /** Sets {@link #formula}. */
    public SparkGlm setFormula(String value) {
        set(formula(), value);
        return this;
    }

    @Override
    public Param<String> family() {
        return GlmParams.super.family();
    }

    /** Sets {@link #family}. */
    public SparkGlm setFamily(String value) {
        set(family(), value);
        return this;
    }

    @Override
    public Param<String> link() {
        return GlmParams.super.link();
    }

    /** Sets {@link #link}. */
    public SparkGlm setLink(String value) {
        set(link(), value);
        return this;
    }

    @Override
    public Param<String> trialsCol() {
        return GlmParams.super.trialsCol();
    }

    /** Sets {@link #trialsCol}. */
    public SparkGlm setTrialsCol(String value) {
        set(trialsCol(), value);
        return this;
    }

    @Override
    public StringArrayParam constraints() {
        return GlmParams.super.constraints();
    }

    /** Sets {@link #constraints}. */
    public SparkGlm setConstraints(String... values) {
        constraints().validate(values);
        set(constraints(), values.clone());
        return this;
    }

    /** Sets {@link #countsCol}. */
    public SparkGlm setCountsCol(String value) {
        set(countsCol(), value);
        return this;
    }

    /** Sets {@link #robustErrors}. */
    public SparkGlm setRobustErrors(boolean value) {
        set(robustErrors(), value);
        return this;
    }

    /** Sets {@link #penalty}. */
    public SparkGlm setPenalty(String value) {
        set(penalty(), value);
        return this;
    }

    /** Sets {@link #strength}. */
    public SparkGlm setStrength(double value) {
        set(strength(), value);
        return this;
    }

    /** Sets {@link #interactions}. */
    public SparkGlm setInteractions(boolean value) {
        set(interactions(), value);
        return this;
    }

    /** Sets {@link #clusterCol}. */
    public SparkGlm setClusterCol(String value) {
        set(clusterCol(), value);
        return this;
    }

    /** Sets {@link #lowerCol}. */
    public SparkGlm setLowerCol(String value) {
        set(lowerCol(), value);
        return this;
    }

    /** Sets {@link #upperCol}. */
    public SparkGlm setUpperCol(String value) {
        set(upperCol(), value);
        return this;
    }

    /** Sets {@link #level}. */
    public SparkGlm setLevel(double value) {
        set(level(), value);
        return this;
    }

    @Override
    public ColumnParam weightCol() {
        return new ColumnParam(super.weightCol());
    }

    @Override
    public ColumnParam predictionCol() {
        return new ColumnParam(super.predictionCol());
    }

    @Override
    public String uid() {
        return super.uid();
    }

    @Override
    public SparkGlm copy(ParamMap extra) {
        return defaultCopy(extra);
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

    /** Sets {@link #handleInvalid}. */
    public SparkGlm setHandleInvalid(String value) {
        set(handleInvalid(), value);
        return this;
    }

    /** Sets {@link #rawPredictionCol}. */
    public SparkGlm setRawPredictionCol(String value) {
        set(rawPredictionCol(), value);
        return this;
    }

    /** Sets {@link #probabilityCol}. */
    public SparkGlm setProbabilityCol(String value) {
        set(probabilityCol(), value);
        return this;
    }

    private Family chosenFamily() {
        Family chosen = Family.parse(Objects.requireNonNullElse(optional(family()), "gaussian"));
        Access.get().law(chosen).checkOneCurve();
        String link = optional(link());
        return link == null ? chosen : chosen.withLink(Link.parse(link));
    }

    private Glm glm(StructType schema) {
        Checks.require(isDefined(formula()), "set formula: " + formula().doc());
        Glm glm = Glm.of(getFormula()).withFamily(chosenFamily());
        for (String constraint : getConstraints()) {
            glm = glm.subjectTo(constraint);
        }
        String weights = optional(weightCol());
        String trials = optional(trialsCol());
        String counts = optional(countsCol());
        String clusters = optional(clusterCol());
        glm = counts == null ? glm : glm.withCounts(counts);
        glm = weights == null ? glm : glm.withWeights(weights);
        glm = trials == null ? glm : glm.withTrials(trials);
        glm = clusters == null ? glm : glm.withClusteredErrors(clusters);
        glm = getInteractions() ? glm.withInteractions() : glm;
        glm = getRobustErrors() ? glm.withRobustErrors() : glm;
        return Access.get().withColumns(penalised(glm), List.of(schema.fieldNames()));
    }

    private Glm penalised(Glm glm) {
        double strength = getStrength();
        Checks.require(
                strength == 0 || List.of("lasso", "ridge").contains(getPenalty()),
                "strength needs the penalty lasso or ridge");
        return switch (getPenalty()) {
            case "firth" -> glm.withFirth();
            case "lasso" -> strength == 0 ? glm.withLasso() : glm.withLasso(strength);
            case "ridge" -> strength == 0 ? glm.withRidge() : glm.withRidge(strength);
            default -> glm;
        };
    }

    @Override
    public StructType transformSchema(StructType schema) {
        Layout.of(schema, Access.get().columns(glm(schema)));
        return Output.added(schema, outputs());
    }

    private Map<Output, StructField> outputs() {
        return Output.chosen(this, Output.classes(Access.get().law(chosenFamily())), true);
    }

    private SparkRows rows(Dataset<?> data, Glm glm) {
        Access access = Access.get();
        Layout layout = Layout.of(data.schema(), access.columns(glm)).withLongCodes(data, access.labelsOnly(glm));
        return new SparkRows(data, layout, access.filter(glm), access.clusters(glm));
    }

    /**
     * Fits the model. Rows with a null, a NaN or blank text are dropped, and the columns used are cached until it ends.
     *
     * @throws IllegalArgumentException as {@link Glm#fit} does, or for a column that needs a cast
     */
    @Override
    public SparkModel fit(Dataset<?> data) {
        // Outputs that the model could not give are refused before the fit.
        outputs();
        Glm glm = glm(data.schema());
        try (SparkRows rows = rows(data, glm)) {
            FitView fit = Access.get().fit(glm, rows);
            return model(
                    ModelFile.of(Access.get().model(fit.model())),
                    new Training(
                            fit.summary().text(rows.counts()[1], rows.counts()[2]),
                            Stream.concat(rows.warnings().stream(), fit.warnings().stream())
                                    .toList(),
                            fit.summary().standardErrors()));
        }
    }

    /** Fits the model and tests a term, with the default {@link ConstrainedTest}. */
    public TestReport test(Dataset<?> data, String term) {
        return test(data, term, ConstrainedTest.create());
    }

    /**
     * Fits the model and tests a term, as {@link ConstrainedTest#ofTerm} does. Up to 200,000 rows are collected, and
     * give the local result. On more, every fit is distributed, but type B for a smooth curve takes a random sample of
     * that size, as the report's notes say.
     *
     * @throws IllegalArgumentException as {@link #fit} does, for an unknown term, or for a simulated null on more rows
     *     than are collected
     */
    public TestReport test(Dataset<?> data, String term, ConstrainedTest test) {
        Glm glm = glm(data.schema());
        try (SparkRows rows = rows(data, glm)) {
            Supplier<FitView> sample = () -> Access.get().fit(glm, rows.collect(MOST_COLLECTED));
            FitView fit = rows.counts()[0] > MOST_COLLECTED ? Access.get().fit(glm, rows) : sample.get();
            return TermTests.BRIDGE.get().of(test, fit, sample, term);
        }
    }
}
