package org.shapefit.glm.internal.working;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.design.Chain;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.design.Structure;
import org.shapefit.glm.internal.response.Fitting;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.response.Responses;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * A design with what one opening pass over the rows shows: all that repeated fits under different constraints share.
 */
public final class Problem {
    /** Sums of squares beyond this, or below its inverse, leave no room for the products that a fit forms. */
    private static final double LARGEST_SUM = 1e250;

    /** The rounding in a residual that comes from the fit as a whole, relative to the responses' spread. */
    private static final double FIT_ROUNDING = 1e-14;

    private final Design design;
    private final Rows rows;

    /**
     * The same rows along the longest chain, so that a pass meets its coefficients in order and not all over memory.
     */
    private final Rows ordered;

    private final Outcome outcome;
    private final Responses responses;
    private final @Nullable Whitener errorCovariance;
    private final @Nullable CorrelatedErrors correlated;
    private final NullModel base;
    private final double totalWeight;
    private final WorkingModel opening;
    private final List<Penalty> penalties;
    private final Aliasing aliasing;
    private final boolean hosted;

    private final Coordinates coordinates;

    /** The wide columns that may move. */
    private final BitSet wide;

    final AtomicReference<@Nullable Eliminated> lastEliminated = new AtomicReference<>();

    /** Makes the opening pass; a covariance of the errors, given by its factor, needs local rows. */
    public Problem(Design design, Rows rows, Outcome given, Responses responses, @Nullable Whitener errorCovariance) {
        this(design, rows, given, responses, errorCovariance, null);
    }

    /** Borrows what it can from a problem with the same design. */
    private Problem(
            Design design,
            Rows rows,
            Outcome given,
            Responses responses,
            @Nullable Whitener errorCovariance,
            @Nullable Problem like) {
        this.design = design;
        this.rows = rows;
        ordered = design.structure().chains().stream()
                .max(Comparator.comparingInt(Chain::size))
                .map(chain -> rows.orderedBy(
                        design.predictor().bases().get(chain.term()).variables().get(0), chain.x()))
                .orElse(rows);
        outcome = new Outcome(
                given.variable(), given.second(), given.weights(), given.law().forResponses(responses));
        this.responses = responses;
        this.errorCovariance = errorCovariance;
        Moments moments = responses.moments();
        double eta = outcome.law().nullEta(moments);
        double information = outcome.law().information(eta);
        correlated = errorCovariance == null
                ? null
                : new CorrelatedErrors(errorCovariance, ((LocalRows) rows).frame(), design, outcome);
        totalWeight = correlated == null ? information * moments.weight() : correlated.totalWeight();
        double[] origin = new double[design.predictor().size()];
        origin[0] = design.hasIntercept() ? eta : 0;
        opening = run(new Opening(design.predictor(), outcome, origin, moments.mean(), information, null), origin);
        boolean varies = moments.least() < moments.greatest()
                && design.predictor().offsets().isEmpty();
        Checks.require(
                opening.isFinite()
                        && Math.abs(Math.log(totalWeight)) < Math.log(LARGEST_SUM)
                        && opening.pearson < LARGEST_SUM
                        && (opening.pearson > 1 / LARGEST_SUM
                                || !varies
                                || outcome.law().hasUnitlessLink()),
                "the response or the weights are too large or too small for their squares to fit in a double; rescale them");
        base = new NullModel(eta, information, Math.sqrt(opening.pearson / totalWeight));
        opening.finest = outcome.law().hasUnitlessLink() ? 1 : base.spread();
        penalties = like == null ? Penalty.of(design) : like.penalties;
        Coordinates best = like != null && like.hosted
                ? like.coordinates.suitedTo(opening)
                : new Coordinates(Parameter.of(design, design.host() >= 0), penalties, opening.diagonal());
        Aliasing found = aliasing(best, design.host() >= 0);
        // Aliased coefficients are zero only as differences from a baseline that is itself zero.
        hosted = design.host() >= 0 && found.count() == 0;
        coordinates = hosted || design.host() < 0
                ? best
                : new Coordinates(Parameter.of(design, false), penalties, opening.diagonal());
        aliasing = coordinates.equals(best) ? found : aliasing(coordinates, false);
        BitSet columns = Parameter.wideColumns(design, hosted);
        penalties.stream().filter(Penalty::wide).forEach(penalty -> columns.set(penalty.first(), penalty.end()));
        wide = columns;
    }

    private Aliasing aliasing(Coordinates narrow, boolean withHost) {
        return design.structure().isDense()
                ? Aliasing.of(narrow.unpenalised(), opening.denseGram())
                : Aliasing.of(
                        Variables.of(
                                narrow.unpenalised(), design, Parameter.wideColumns(design, withHost), fewestKnots()),
                        narrow.unpenalised().size(),
                        opening);
    }

    /**
     * Returns, by term, the knots of a flat or straight curve for each chain that is estimable only through its shape.
     */
    public Map<Integer, BitSet> fewestKnots() {
        return design.structure().chains().stream()
                .filter(chain -> Chain.needsShape(chain.size(), count()))
                .collect(Collectors.toMap(Chain::term, Chain::fewestKnots));
    }

    private WorkingModel run(WorkingModel.Source pass, double[] beta) {
        Structure structure = design.structure();
        WorkingModel model = ordered.aggregate(
                        structure.isDense()
                                ? pass
                                : new WorkingModel.Sparse(
                                        pass, SparseProducts.Layout.of(design.predictor(), structure.wide(), 1)))
                .finish();
        return correlated == null ? model : correlated.whiten(model, beta);
    }

    /**
     * Makes a pass at β.
     *
     * @param step the change that led there, to be measured
     * @param damping as for {@link Working}
     * @param hidden the deviance of a row that rounding hides from the steps
     */
    public WorkingModel at(double[] beta, double @Nullable [] step, Law law, double damping, double hidden) {
        return run(evaluation(beta, step, law, damping, hidden), beta);
    }

    Evaluation evaluation(double[] beta, double @Nullable [] step, Law law, double damping, double hidden) {
        return new Evaluation(
                design.predictor(),
                outcome,
                design.predictor().at(law, beta),
                base,
                beta,
                step,
                damping,
                hidden,
                design.predictor().bound(beta));
    }

    /**
     * Makes the same pass with each row first turned to some directions. X'WX has lost any curvature below the rounding
     * of its heaviest rows; along directions that those rows hardly touch, it is found again.
     */
    public WorkingModel along(double[][] directions, double[] beta, Law law, double damping) {
        return run(
                new WorkingModel.Along(evaluation(beta, null, law, damping, 0), Matrices.transpose(directions)), beta);
    }

    /** Returns what gives the working rows of a block at β. It holds no rows, so it can be sent to them. */
    public RowWorker workingRows(double[] beta, Law law) {
        return new RowWorker(design.predictor(), outcome, law, beta, base.information());
    }

    /** Returns the opening model of the rows that a change in β raises. */
    public WorkingModel openingWhere(double[] change) {
        double[] beta = origin().beta();
        WorkingModel part = run(
                new Opening(
                        design.predictor(), outcome, beta, responses.moments().mean(), base.information(), change),
                beta);
        part.finest = opening.finest;
        return part;
    }

    /** Returns the opening model's X'WX with the rows that β puts at a limit given only this share of their weight. */
    public WorkingModel withoutLimits(double[] beta, Law law, double hidden, double share) {
        return run(new Remainder(design.predictor(), outcome, law, base, beta, hidden, share), beta);
    }

    /** Returns the weighted mean of a function of the response and the linear predictor. */
    public double mean(double[] beta, Fitting.OfFit function) {
        Predictor predictor = design.predictor();
        Outcome reader = outcome;
        Pass.Sum pass = block -> {
            Observations observations = reader.read(block);
            double[] eta = predictor.design(block).addProduct(beta, predictor.offset(block));
            return Vectors.dot(
                    observations.weights(),
                    Vectors.of(eta.length, i -> function.of(observations.y()[i], eta[i])));
        };
        return rows.aggregate(pass) / responses.moments().weight();
    }

    /**
     * Returns the null model, at which the opening pass was made. Its constant stays in the intercept, where a large
     * mean costs the other coefficients no digits, unless η matters most next to zero.
     */
    public Point origin() {
        double[] beta = new double[design.predictor().size()];
        if (hosted && (outcome.law().isBounded() || outcome.law().hasPole())) {
            Arrays.fill(
                    beta,
                    design.predictor().first(design.host()),
                    design.predictor().first(design.host() + 1),
                    base.eta());
        } else if (design.hasIntercept()) {
            beta[0] = base.eta();
        }
        double[] own = outcome.law().own();
        System.arraycopy(own, 0, beta, beta.length - own.length, own.length);
        return new Point(
                beta,
                Matrices.of(penalties.size(), a -> new double[penalties.get(a).root().length]));
    }

    /** Returns where a fit under these constraints may move. */
    public FreeSpace under(List<Restriction> restrictions) {
        BitSet noticed = aliasing.noticed(restrictions);
        BitSet held = aliasing.columns();
        held.andNot(noticed);
        List<Parameter> moving = coordinates.parameters().stream()
                .filter(parameter -> !held.get(parameter.column()))
                .toList();
        BitSet movingWide = (BitSet) wide.clone();
        movingWide.andNot(held);
        Checks.require(
                !moving.isEmpty() || !movingWide.isEmpty(),
                "no coefficient can be estimated: every column of the model is zero");
        return new FreeSpace(
                this,
                moving.size() == coordinates.size()
                        ? coordinates
                        : new Coordinates(moving, penalties, opening.diagonal()),
                movingWide,
                noticed.stream().toArray(),
                restrictions);
    }

    /** Returns the same terms on other rows. */
    public Problem on(Rows otherRows, Outcome otherOutcome) {
        return new Problem(design, otherRows, otherOutcome, otherOutcome.of(otherRows), errorCovariance, this);
    }

    /** Returns the same problem with another covariance of the errors. */
    public Problem withErrors(Whitener other) {
        return new Problem(design, rows, outcome, responses, other, this);
    }

    /** Returns the number of directions on which one penalty acts. */
    public int penalisedRank(int penalty) {
        return penalties.get(penalty).wide()
                ? penalties.get(penalty).rank()
                : coordinates.penalised().get(penalty).members().length;
    }

    /** Returns the number of random effects. */
    public int randomEffects() {
        return penalties.stream()
                .filter(Penalty::random)
                .mapToInt(Penalty::rank)
                .sum();
    }

    /** Returns each basis column's weighted mean; zeros without an intercept. */
    public double[] columnMeans() {
        return opening.times(Vectors.scaled(
                design.hasIntercept() ? 1 / opening.diagonal()[0] : 0, Vectors.unit(opening.score.length, 0)));
    }

    /** Returns the rounding error in a residual. */
    public double rounding() {
        return FIT_ROUNDING * base.spread() + 32 * Vectors.EPSILON * Math.abs(base.eta()) + Math.sqrt(1 / LARGEST_SUM);
    }

    /** Returns the number of parameters that the data determine, penalised or not. */
    public int rank() {
        int rank = coordinates.size() + wide.cardinality() - aliasing.count();
        return fewestKnots().isEmpty() ? rank : (int) Math.min(count() + randomEffects(), rank);
    }

    /** Says whether the design's host carries the intercept. */
    public boolean isHosted() {
        return hosted;
    }

    /** Returns the design. */
    public Design design() {
        return design;
    }

    /** Returns the rows. */
    public Rows rows() {
        return rows;
    }

    /** Returns the reader of the response, with the law as the user gave it. */
    public Outcome outcome() {
        return outcome;
    }

    /** Returns the responses. */
    public Responses responses() {
        return responses;
    }

    /** Returns the number of rows. */
    public long count() {
        return responses.moments().count();
    }

    /** Returns the factor of the errors' covariance, if they have one. */
    public @Nullable Whitener errorCovariance() {
        return errorCovariance;
    }

    /** Returns the null model. */
    public NullModel base() {
        return base;
    }

    /** Returns the null model's total working weight, by which λ means the same in any units and for grouped rows. */
    public double totalWeight() {
        return totalWeight;
    }

    /** Returns the working model of the opening pass, at the {@link #origin}. */
    public WorkingModel opening() {
        return opening;
    }

    /** Returns the coordinates that suit the opening pass, with every parameter in them. */
    public Coordinates coordinates() {
        return coordinates;
    }

    /** Returns the penalties, in the order of the terms. */
    public List<Penalty> penalties() {
        return penalties;
    }

    /** Returns the parameters that depend on earlier ones. */
    public Aliasing aliasing() {
        return aliasing;
    }
}
