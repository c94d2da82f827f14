package org.shapefit.glm.internal.likelihood;

import java.io.Serializable;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Lazy;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.design.Chain;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.groups.Integration;
import org.shapefit.glm.internal.response.Comparisons;
import org.shapefit.glm.internal.response.Fitting;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.response.Responses;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * The likelihood of some rows as a function of the coefficients. It alone knows the weights, the counts, the number of
 * observations and how rows depend on each other. All that the fitter takes from it is a {@link WorkingModel}.
 */
public final class Likelihood {
    private final Predictor predictor;
    private final Responses responses;
    private final Outcome outcome;
    private final ErrorStructure errors;

    /** The rows along the longest chain, so that a pass meets its coefficients in order and not all over memory. */
    private final Rows ordered;

    private final Designs designs;

    private final CrossProducts.Kind storage;
    private final @Nullable CorrelatedErrors correlated;
    private final @Nullable PartialLikelihood partial;
    private final NullModel base;
    private final WorkingModel opening;
    private final Design design;
    private final boolean integrating;
    private @Nullable Integrated integrated;

    /**
     * Makes the opening pass.
     *
     * @param integrating whether any random effects are integrated out where the law allows it
     * @param alike one of other responses in the same rows, whose opening X'WX is a multiple of this one's
     */
    public Likelihood(
            Design design,
            Responses responses,
            ErrorStructure errors,
            CrossProducts.Kind storage,
            boolean integrating,
            @Nullable Likelihood alike) {
        this.integrating = integrating;
        this.responses = responses;
        this.design = design;
        this.errors = errors;
        this.storage = storage;
        predictor = design.predictor();
        ordered = design.structure().chains().stream()
                .max(Comparator.comparingInt(Chain::size))
                .map(chain -> rows().orderedBy(
                                predictor.bases().get(chain.term()).variables().get(0), chain.x()))
                .orElse(rows());
        designs = new Designs(predictor, ordered);
        Law law = responses.outcome().law().forResponses(responses);
        outcome = responses.outcome().with(law);
        correlated = errors.covariance().isEmpty()
                ? null
                : new CorrelatedErrors(errors, ((LocalRows) rows()).frame(), predictor, outcome, storage);
        partial = law.isPartial() ? new PartialLikelihood(designs, responses, comparisons()) : null;
        Moments moments = responses.moments();
        double eta = law.nullEta(moments);
        double information = law.information(eta);
        double totalWeight = correlated == null ? information * moments.weight() : correlated.totalWeight();
        double[] origin = new double[predictor.size()];
        origin[0] = design.hasIntercept() && partial == null ? eta : 0;
        Pass.Adder<WorkingModel> first =
                leastSquares(new Linearisation(designs, outcome, law, origin, information, null), (rows, row) -> 1);
        opening = alike != null
                        && correlated == null
                        && (alike.base.information() == information
                                || design.structure().isDense())
                ? scores(first).withProductsOf(alike.opening, information / alike.base.information())
                : sum(storage, origin, first);
        boolean varies =
                moments.least() < moments.greatest() && predictor.offsets().isEmpty();
        Checks.require(
                opening.isFinite()
                        && Math.abs(Math.log(totalWeight)) < Math.log(NullModel.LARGEST_SUM)
                        && opening.pearson < NullModel.LARGEST_SUM
                        && (opening.pearson > 1 / NullModel.LARGEST_SUM || !varies || law.hasUnitlessLink()),
                "the response or the weights are too large or too small for their squares to fit in a double; rescale them");
        base = new NullModel(
                partial == null ? eta : 0, information, totalWeight, Math.sqrt(opening.pearson / totalWeight));
        opening.finest = unit();
    }

    private Comparisons comparisons() {
        Frame frame = ((LocalRows) rows()).frame();
        return outcome.law().comparisons(frame, outcome.read(frame)).orElseThrow();
    }

    /** The share of its weight that a row keeps. */
    @FunctionalInterface
    public interface Share extends Serializable {
        /** Returns it for one row of a block. */
        double of(Linearisation.Fitted rows, int row);
    }

    /**
     * Returns the working model of least squares on the link of each response, about some coefficients. It needs no
     * start, and its weights are a multiple of the prior weights, so its X'WX also shows aliasing.
     */
    public WorkingModel opening(Linearisation about, Share share) {
        WorkingModel model = sum(storage, about.beta(), leastSquares(about, share));
        model.finest = unit();
        return model;
    }

    private Pass.Adder<WorkingModel> leastSquares(Linearisation about, Share share) {
        double mean = responses.moments().mean();
        double[] ofSets = partial == null ? null : partial.starts(about.typical());
        return (sums, block) -> {
            Linearisation.Fitted rows = about.at(block);
            Observations observed = rows.observed();
            DoubleBinaryOperator starts = about.outcome().law().startingEtas(mean);
            double[] given = ofSets == null ? null : Vectors.select(ofSets, PartialLikelihood.positions(block));
            double[] weights = new double[block.size()];
            double[] scores = new double[block.size()];
            for (int i = 0; i < weights.length; i++) {
                double residual =
                        (given != null ? given[i] : starts.applyAsDouble(observed.y()[i], observed.weightOfOne(i)))
                                - rows.eta()[i];
                weights[i] = about.typical() * observed.weights()[i] * share.of(rows, i);
                scores[i] = weights[i] * residual;
                sums.pearson += scores[i] * residual;
            }
            sums.products.add(rows.design(), weights, scores);
            OwnCoefficients.hold(about.predictor(), sums, Vectors.sum(weights));
            sums.weight += Vectors.sum(weights);
        };
    }

    /** The information in each of a block's rows, for a unit of its weight. */
    @FunctionalInterface
    public interface Information extends Function<Linearisation.Fitted, double[]>, Serializable {}

    /** Returns the working model with a law's own scores and other information. */
    public WorkingModel reweighted(Linearisation about, Information information) {
        return sum(storage, about.beta(), (sums, block) -> {
            Linearisation.Fitted rows = about.at(block);
            double[] weights = Vectors.product(rows.observed().weights(), information.apply(rows));
            sums.products.add(rows.design(), weights, about.working(rows).scores());
            sums.weight += Vectors.sum(weights);
        });
    }

    /** Returns that of all the rows, about the null model. */
    public WorkingModel opening() {
        return opening;
    }

    /** Returns a working model whose matrix is singular in just the directions that the data cannot determine. */
    public WorkingModel reference() {
        return partial == null ? opening : partial.reference();
    }

    /** Returns it with the rows that a separated fit has at their limits keeping only a share of their weight. */
    public WorkingModel withoutLimits(double[] beta, Law law, double hidden, double kept) {
        if (partial != null) {
            WorkingModel fitted = expected(beta, law);
            int[] all = Vectors.which(beta.length, j -> true);
            return fitted.with(
                    fitted.products.plus(all, Matrices.scaled(kept, reference().denseGram())), fitted.score);
        }
        Linearisation fit = linearised(beta, law);
        return opening(fit, (rows, row) -> fit.isAtLimit(rows, row, hidden) ? kept : 1);
    }

    private WorkingModel sum(CrossProducts.Kind kind, double[] beta, Pass.Adder<WorkingModel> adder) {
        return correlated == null ? sum(ordered, kind, adder) : correlated.whiten(scores(adder), beta);
    }

    private WorkingModel scores(Pass.Adder<WorkingModel> adder) {
        int size = predictor.size();
        return sum(ordered, () -> DenseProducts.scoreAlone(size), adder);
    }

    private static WorkingModel sum(Rows rows, CrossProducts.Kind kind, Pass.Adder<WorkingModel> adder) {
        return rows.aggregate(Pass.inPlace(() -> new WorkingModel(kind.get(), new Edges()), adder, WorkingModel::merge))
                .finish();
    }

    /**
     * Makes a {@link WorkingPass} at β. Least squares has the same X'WX everywhere, so it takes the opening model's.
     */
    public WorkingModel at(double[] beta, double @Nullable [] step, Law law, double damping, double hidden) {
        if (partial != null) {
            return partial.at(beta, step, damping, hidden);
        }
        return law.isLeastSquares() && base.information() == 1 && correlated == null
                ? scores(pass(beta, step, law, damping, hidden)).withProductsOf(opening, 1)
                : sum(storage, beta, pass(beta, step, law, damping, hidden));
    }

    /** Makes the same pass with the scores and weights that Firth's penalty adds. */
    public WorkingModel at(double[] beta, double @Nullable [] step, Law law, double damping, Leverages leverages) {
        return sum(storage, beta, pass(beta, step, law, damping, 0).with(leverages));
    }

    /** Makes the same pass over independent rows, but takes X'WX from the working model that the step began at. */
    public WorkingModel borrowing(WorkingModel lender, double[] beta, double[] step, Law law) {
        WorkingModel model =
                scores(pass(beta, step, law, law.leastDamping(), 0)).withProductsOf(lender, 1);
        model.lag = lender.lag + model.move;
        return model;
    }

    /** Does the same with the opening model's X'WX, which is dense, scaled to the present total weight. */
    public WorkingModel borrowingOpening(double[] beta, Law law) {
        WorkingModel own = scores(pass(beta, null, law, law.leastDamping(), 0));
        WorkingModel model = own.withProductsOf(opening, own.weight / opening.weight);
        model.lag = Double.POSITIVE_INFINITY;
        return model;
    }

    /** Returns the working model at β with the expected information, as standard errors use. */
    public WorkingModel expected(double[] beta, Law law) {
        return at(beta, null, law, Working.EXPECTED, 0);
    }

    WorkingPass pass(double[] beta, double @Nullable [] step, Law law, double damping, double hidden) {
        return new WorkingPass(
                designs,
                outcome,
                predictor.at(law, beta),
                base,
                beta,
                step,
                damping,
                hidden,
                predictor.bound(beta),
                null);
    }

    /**
     * Makes the same pass over independent rows, with each first turned to some directions. X'WX has lost any curvature
     * below the rounding of its heaviest rows; along directions that those rows hardly touch, it is found again.
     */
    public WorkingModel along(double[][] directions, double[] beta, Law law, double damping) {
        double[][] loadings = Matrices.transpose(directions);
        int size = directions.length;
        return sum(
                () -> new DenseProducts(new double[size][size], new double[size], loadings),
                beta,
                pass(beta, null, law, damping, 0));
    }

    /** Returns the likelihood with the random effects integrated out, if it has some and they are to be. */
    public synchronized Optional<Integrated> integrated() {
        if (integrated == null
                && integrating
                && law().isIntegrable()
                && !predictor.randomEffects().isEmpty()) {
            integrated = new Integrated(this, new Integration(design, responses, outcome));
        }
        return Optional.ofNullable(integrated);
    }

    /** Returns the model at β, for a pass of any other kind. */
    public Linearisation linearised(double[] beta, Law law) {
        PartialLikelihood sets = partial;
        Comparisons.Shares shares = sets == null ? null : sets.shares(beta);
        return new Linearisation(
                designs,
                outcome,
                law,
                beta,
                base.information(),
                sets == null || shares == null
                        ? null
                        : new Linearisation.InSets(shares, new Lazy<>(() -> Optional.of(sets.contributions(shares)))));
    }

    /** Returns the weighted mean of a function of the response and the linear predictor. */
    public double mean(double[] beta, Fitting.OfFit function) {
        Linearisation fit = linearised(beta, law());
        Pass.OfBlock<Double> sum = block -> {
            Linearisation.Fitted rows = fit.at(block);
            return Vectors.dot(
                    rows.observed().weights(),
                    Vectors.of(block.size(), i -> function.of(rows.observed().y()[i], rows.eta()[i])));
        };
        return rows().aggregate(Pass.sum(sum)) / responses.moments().weight();
    }

    /** Returns the log-likelihood at a deviance; NaN if there is none. */
    public double log(Law law, double deviance) {
        // The weights are in the errors' covariance, and the law counts them too.
        return law.logLikelihood(responses, deviance)
                - errors.covariance()
                        .map(own -> (own.logDeterminant() + responses.sum((y, weight, second) -> Math.log(weight))) / 2)
                        .orElse(0.0);
    }

    /** Returns the dispersion times the residual degrees of freedom, by one working model. */
    public double scatter(Law law, WorkingModel model) {
        return law.scatter(
                model.deviance,
                model.pearson,
                model.weight / responses.moments().weight());
    }

    /** Returns the size of a change in η that matters. */
    public double unit() {
        return law().hasUnitlessLink() ? 1 : base.spread();
    }

    /** Returns the number of observations. */
    public long count() {
        return responses.moments().count();
    }

    /** Returns the rows. */
    public Rows rows() {
        return responses.rows();
    }

    /** Returns the responses. */
    public Responses responses() {
        return responses;
    }

    /** Returns the law as a fit starts with it. */
    public Law law() {
        return outcome.law();
    }

    /** Says whether it is a sum over independent rows. */
    public boolean isByRows() {
        return correlated == null && partial == null;
    }

    /** Returns how the errors are correlated. */
    public ErrorStructure errors() {
        return errors;
    }

    /** Returns the null model. */
    public NullModel base() {
        return base;
    }
}
