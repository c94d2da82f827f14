package org.shapefit.glm.internal.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.AccurateVector;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Lazy;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.Unseen;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.ColumnRule;
import org.shapefit.glm.internal.data.Extent;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.response.Cox;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.scoring.Averages;
import org.shapefit.glm.internal.scoring.RowModel;
import org.shapefit.glm.internal.scoring.Scoring;
import org.shapefit.glm.internal.scoring.SqlModel;
import org.shapefit.glm.internal.scoring.Unbounded;
import org.shapefit.glm.internal.spi.Average;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.glm.internal.spi.Scored;
import org.shapefit.glm.internal.spi.SqlTarget;
import org.shapefit.glm.internal.spi.Target;
import org.shapefit.glm.internal.spi.Uncertainty;
import org.shapefit.glm.internal.terms.Intercept;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * All that prediction needs, and no rows.
 *
 * @param columnMeans each basis column's mean over the {@link FiniteRows}, which centres the terms
 * @param averages null if the model needs none, or is a fold or a replicate, or its file is older
 * @param dispersion NaN if it is not known
 * @param forBands what bands need, which costs a good part of a fit. Until it is made, it holds the fit and its rows
 * @param recorded how it was fitted, which costs a pass and until then holds the same; absent for a fold or an older
 *     file
 */
public record FittedModel(
        String formula,
        Law law,
        Predictor predictor,
        double[] beta,
        double[] columnMeans,
        Unbounded unbounded,
        @Nullable Averages averages,
        Map<String, Double> coefficients,
        double dispersion,
        Lazy<Uncertainty> forBands,
        Unseen unseen,
        Lazy<FitRecord> recorded)
        implements ModelView {
    /** Returns the model of an estimate, on the design's own bases. */
    static FittedModel of(
            ModelSpec spec, Estimate estimate, Separation separation, double dispersion, Lazy<Uncertainty> forBands) {
        FiniteRows finite = separation.finite();
        double[] centres = centres(estimate.design(), finite);
        Averages averages = Averages.areNeeded(estimate.predictor(), centres)
                ? AveragesPass.of(estimate, finite, coefficients(estimate, finite), centres)
                : null;
        return of(spec, estimate, finite, averages, dispersion, forBands);
    }

    /** Returns it without what only reasons and bands need, as for a fold or a replicate. */
    static FittedModel forPrediction(ModelSpec spec, Estimate estimate, Separation separation, double dispersion) {
        return of(spec, estimate, separation.finite(), null, dispersion, Lazy.of(null));
    }

    private static FittedModel of(
            ModelSpec spec,
            Estimate estimate,
            FiniteRows finite,
            @Nullable Averages averages,
            double dispersion,
            Lazy<Uncertainty> forBands) {
        Design design = estimate.design();
        double[] beta = coefficients(estimate, finite);
        Map<String, Double> coefficients = new LinkedHashMap<>();
        design.named().forEach((name, row) -> coefficients.put(name, AccurateVector.dot(0, row, estimate.beta())));
        return new FittedModel(
                spec.formula().toString(),
                law(estimate, beta),
                new RandomEffects(estimate).predictor(),
                beta,
                centres(design, finite),
                finite.unbounded(),
                averages,
                Collections.unmodifiableMap(coefficients),
                dispersion,
                forBands,
                Unseen.ERROR,
                Lazy.of(null));
    }

    private static Law law(Estimate estimate, double[] beta) {
        if (estimate.law() instanceof Cox cox && estimate.likelihood().rows() instanceof LocalRows rows) {
            return cox.fitted(
                    rows.frame(),
                    estimate.likelihood().responses().outcome().read(rows.frame()),
                    estimate.predictor().evaluate(rows.frame(), beta));
        }
        return estimate.law().forPrediction();
    }

    private static double[] centres(Design design, FiniteRows rows) {
        double[] means = rows.means().clone();
        Predictor predictor = design.predictor();
        IntStream.range(0, predictor.terms().size())
                .filter(t -> !design.isCentred(t))
                .forEach(t -> Arrays.fill(means, predictor.first(t), predictor.first(t + 1), 0));
        return means;
    }

    /** Returns β as a model keeps it. Where sets absorb the intercept, it is what makes the average row's η zero. */
    static double[] coefficients(Estimate estimate, FiniteRows finite) {
        double[] beta = fromBaseline(estimate);
        beta[0] -= estimate.law().isPartial() ? Vectors.dot(centres(estimate.design(), finite), beta) : 0;
        return beta;
    }

    /** Hands the host's first coefficient back to the intercept, unless η matters most next to zero. */
    private static double[] fromBaseline(Estimate estimate) {
        Design design = estimate.design();
        double[] beta = estimate.beta().clone();
        if (estimate.problem().isHosted()
                && !estimate.law().isBounded()
                && !estimate.law().hasPole()) {
            int first = design.predictor().first(design.host());
            beta[0] += beta[first];
            for (int j = design.predictor().first(design.host() + 1) - 1; j >= first; j--) {
                beta[j] -= beta[first];
            }
        }
        return beta;
    }

    @Override
    public double[] predict(Frame frame) {
        double[] values = etas(frame);
        Parallel.ranges(values.length, Parallel.CHUNK, (from, to) -> {
            for (int i = from; i < to; i++) {
                values[i] = law.mean(values[i]);
            }
        });
        return values;
    }

    @Override
    public Effect linearPredictor() {
        return linearPredictor(law.meanTarget());
    }

    @Override
    public Effect linearPredictor(Target target) {
        return new ModelEffect(
                predictor, 0, beta, law.isPartial() ? columnMeans : new double[beta.length], target, unseen);
    }

    @Override
    public double[] predict(Frame frame, Target target) {
        return Vectors.map(etas(frame), target.value());
    }

    @Override
    public double[] survival(Frame frame, double time) {
        return law instanceof Cox cox
                ? cox.baseline().survival(strata(cox, frame), etas(frame), time)
                : predict(frame, law.survival(time));
    }

    @Override
    public double[] timeQuantile(Frame frame, double share) {
        return law instanceof Cox cox
                ? cox.baseline().quantile(strata(cox, frame), etas(frame), share)
                : predict(frame, law.timeQuantile(share));
    }

    @Override
    public double lastTime() {
        return law instanceof Cox cox ? cox.baseline().end() : Double.POSITIVE_INFINITY;
    }

    /** Returns the columns of the strata, read as the fitted ones were. */
    Frame strata(Cox cox, Frame frame) {
        return inputs().matched(
                        frame.only(cox.strata()),
                        column -> List.of(
                                cox.baseline().columns().get(cox.strata().indexOf(column))));
    }

    @Override
    public Average average(Target target) {
        return new GroupAverage(population(), target);
    }

    /**
     * Returns the variance that each row has from groups which the fit did not see. Each random term is asked alone, so
     * that an unseen level of a fixed one does not hide it.
     */
    public double[] unseenVariances(Frame frame) {
        double[] variances = new double[frame.size()];
        for (int t : predictor.randomEffects().keySet()) {
            ModelEffect random = term(t);
            Vectors.addScaled(variances, 1, random.map(frame, random::unseenVariances));
        }
        return variances;
    }

    @Override
    public FittedModel population() {
        Predictor plain = predictor.withRandomEffects((term, groups) -> groups.population());
        return sameCoefficients(plain, forBands, unseen, recorded);
    }

    @Override
    public @Nullable Uncertainty uncertainty() {
        return forBands.get();
    }

    @Override
    public FittedModel withoutBands() {
        return sameCoefficients(predictor, Lazy.of(null), unseen, recorded);
    }

    /** Returns the model with another rule for unseen levels. */
    public FittedModel with(Unseen rule) {
        return sameCoefficients(predictor, forBands, rule, recorded);
    }

    /** Returns the model with the record of its fit. */
    FittedModel with(Lazy<FitRecord> fit) {
        return sameCoefficients(predictor, forBands, unseen, fit);
    }

    private FittedModel sameCoefficients(Predictor terms, Lazy<Uncertainty> bands, Unseen rule, Lazy<FitRecord> fit) {
        return new FittedModel(
                formula,
                law,
                terms,
                beta,
                columnMeans,
                unbounded,
                averages,
                coefficients,
                dispersion,
                bands,
                rule,
                fit);
    }

    @Override
    public @Nullable FitRecord provenance() {
        return recorded.get();
    }

    @Override
    public ToDoubleBiFunction<double[], @Nullable String[]> rowEtas() {
        return new RowModel(scoring())::eta;
    }

    @Override
    public Inputs inputs() {
        return predictor.inputs();
    }

    @Override
    public ColumnRule rule(String column) {
        return inputs().rule(
                        column,
                        predictor.columns().contains(column)
                                ? predictor.levelsByColumn().apply(column)
                                : HeldOut.responseLevels(this, column));
    }

    @Override
    public double[] beyondData(Frame frame) {
        List<String> numbers = predictor.numbers();
        return predictor.map(frame, block -> {
            double[] flags = predictor.beyondCurves(block);
            for (String column : numbers) {
                Extent extent = inputs().extents().get(column);
                if (extent != null && block.column(column) instanceof Column.Numbers own) {
                    Arrays.setAll(flags, i -> extent.isBeyond(own.values()[i]) ? 1 : flags[i]);
                }
            }
            return flags;
        });
    }

    @Override
    public boolean hasUnbounded() {
        return !unbounded.isEmpty();
    }

    /** Returns the indices of the rows whose prediction rests on a coefficient that ran off under separation. */
    public int[] unboundedRows(Frame frame) {
        if (unbounded.isEmpty()) {
            return new int[0];
        }
        RowModel rows = new RowModel(scoring());
        Frame used = predictor.matched(frame);
        double[] eta = etas(frame);
        return Vectors.which(eta.length, row -> !Double.isNaN(eta[row]) && rows.isUnbounded(rows.row(used, row)));
    }

    /** Returns what scoring needs. */
    public Scoring scoring() {
        return new Scoring(predictor, beta, columnMeans, unbounded, averages, unseen);
    }

    @Override
    public String sql(SqlTarget target) {
        return SqlModel.of(scoring(), law, target);
    }

    @Override
    public Scored scored(Frame frame, Weighting weighting) {
        return HeldOut.of(this, frame, IntStream.range(0, frame.size()).toArray(), weighting, block -> new BitSet());
    }

    @Override
    public List<String> responseColumns() {
        return HeldOut.response(this, inputs().weighting().withWeights(null).withCounts(null))
                .columns();
    }

    /** Returns η as the fitter has it. */
    public double[] etas(Frame frame) {
        return averaged(frame, linearPredictor().values(frame));
    }

    /** Gives NaN also where {@link #predict} would refuse a row, and in any rows that a function of a block names. */
    double[] etas(Frame frame, Function<Frame, BitSet> unknown) {
        Function<Frame, double[]> eta = block -> predictor.eta(block, beta);
        return averaged(
                frame,
                predictor.map(frame, Predictor.skipping(predictor::unpredictable, Predictor.skipping(unknown, eta))));
    }

    /** Fills in the rows with an unseen level, if those are to be averaged. They are few, so each is scored alone. */
    private double[] averaged(Frame frame, double[] eta) {
        if (unseen == Unseen.AVERAGE && Double.isNaN(Vectors.sum(eta))) {
            RowModel rows = new RowModel(scoring());
            Frame used = predictor.matched(frame);
            BitSet unknown = predictor.unseen(predictor.select(frame));
            int[] lacking = unknown.stream().toArray();
            Parallel.ranges(
                    lacking.length,
                    Rows.BLOCK,
                    (from, to) -> Arrays.stream(lacking, from, to).forEach(row -> eta[row] = rows.eta(used, row)));
        }
        return eta;
    }

    /** Returns η as users know it, which in an ordinal model has no intercept. */
    public double[] link(Frame frame) {
        double shift = linkShift();
        return Vectors.map(etas(frame), eta -> eta + shift);
    }

    /** Returns by how much that exceeds the fitter's η. */
    public double linkShift() {
        return law.levels().isEmpty()
                ? 0
                : Objects.requireNonNull(coefficients.get(law.ownNames().get(0)));
    }

    /** Returns one term, which is centred unless it is the intercept. */
    public ModelEffect term(int term) {
        boolean constant = predictor.terms().get(term) instanceof Intercept;
        double[] centre = constant ? new double[1] : predictor.part(term, columnMeans);
        return new ModelEffect(
                predictor.alone(term), predictor.first(term), predictor.part(term, beta), centre, null, unseen);
    }

    @Override
    public List<Effect> terms() {
        return IntStream.range(0, predictor.terms().size())
                .<Effect>mapToObj(this::term)
                .toList();
    }

    @Override
    public int find(String name) {
        return predictor.find(name);
    }

    @Override
    public Map<String, Object> save() {
        return ModelFields.write(this);
    }

    @Override
    public int formatVersion() {
        return ModelFields.version(this);
    }
}
