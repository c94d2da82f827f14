package org.shapefit.glm.internal.system;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.FillPattern;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.design.Shrinkage;
import org.shapefit.glm.internal.groups.GroupPrior;
import org.shapefit.glm.internal.likelihood.ErrorStructure;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Responses;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.terms.Predictor;

/** A design and its likelihood, with the penalties and coordinates that fits under different constraints share. */
public final class Problem {
    final Storage storage;
    private final Design design;
    private final Likelihood likelihood;
    private final List<Penalty> penalties;
    private final Aliasing aliasing;
    private final boolean hosted;
    private final boolean integrating;
    private final GroupPrior groups;
    private final FillPattern.Memory patterns;
    private final Coordinates coordinates;

    /** The wide columns that may move. */
    private final BitSet wide;

    private final Guess guess;
    private final Shrinkage shrinkage;
    private final Slopes slopes;

    /**
     * The λ of a like problem, from which this one's are sought.
     *
     * @param ofTheseRows whether they were chosen from the same rows, as on smaller bases, so that no scan need check
     *     them
     */
    public record Guess(double[] lambdas, boolean ofTheseRows) {
        /** Nothing is known. */
        public static final Guess NONE = new Guess(new double[0], false);
    }

    /** What does not change with the responses. */
    private record Given(Design design, Shrinkage shrinkage, Guess guess) {}

    /** Makes the opening pass. */
    public Problem(Design design, Responses responses, ErrorStructure errors, Shrinkage shrinkage, Guess guess) {
        this(new Given(design, shrinkage, guess), responses, errors, null, false, true);
    }

    /**
     * Borrows what it can from a problem with the same design, and more if its rows and their weights are the same too.
     */
    private Problem(
            Given given,
            Responses responses,
            ErrorStructure errors,
            @Nullable Problem like,
            boolean sameRows,
            boolean integrating) {
        guess = given.guess;
        shrinkage = given.shrinkage;
        this.integrating = integrating;
        design = given.design;
        patterns = like == null ? new FillPattern.Memory() : like.patterns;
        storage = Storage.of(design, responses.moments().count(), patterns);
        likelihood = new Likelihood(
                design,
                responses,
                errors,
                storage.products(),
                integrating,
                sameRows && like != null ? like.likelihood : null);
        WorkingModel opening = likelihood.opening();
        slopes = like != null ? like.slopes : shrinkage.isOfSlopes() ? Slopes.of(design, likelihood) : Slopes.NONE;
        penalties = like != null
                ? like.penalties
                : Lists.concat(
                        Penalty.of(design),
                        shrinkage.kind() == Shrinkage.Kind.RIDGE
                                ? slopes.ridge(shrinkage.strength(), likelihood.base())
                                : List.of());
        Coordinates best = like != null && like.hosted
                ? like.coordinates.suitedTo(opening)
                : new Coordinates(Parameter.of(design, design.host() >= 0), penalties, opening.diagonal());
        Aliasing found = storage.aliasing(
                best.unpenalised(), Parameter.wideColumns(design, design.host() >= 0), likelihood.reference());
        // Aliased coefficients are zero only as differences from a baseline that is itself zero.
        hosted = design.host() >= 0 && found.count() == 0;
        BitSet columns = Parameter.wideColumns(design, hosted);
        coordinates = hosted || design.host() < 0
                ? best
                : new Coordinates(Parameter.of(design, false), penalties, opening.diagonal());
        aliasing = coordinates.equals(best)
                ? found
                : storage.aliasing(coordinates.unpenalised(), columns, likelihood.reference());
        GroupPrior halving = GroupPrior.start(design.predictor(), opening.products()::sparse);
        groups = halving.isLarge()
                ? halving.byMoments(opening.score(), opening.diagonal(), opening.pearson(), likelihood.count())
                : halving;
        groups.terms().forEach(own -> columns.set(own.first(), own.end()));
        wide = columns;
    }

    /** Returns the same terms with other responses or errors. */
    public Problem with(Responses responses, ErrorStructure errors) {
        return new Problem(new Given(design, shrinkage, Guess.NONE), responses, errors, this, false, integrating);
    }

    /** Returns the same problem with other responses in its own rows, under the same weights. */
    public Problem inSameRows(Responses responses) {
        return new Problem(
                new Given(design, shrinkage, Guess.NONE), responses, likelihood.errors(), this, true, integrating);
    }

    /** Returns the same problem with its random effects left to penalised quasi-likelihood. */
    public Problem withoutIntegral() {
        return new Problem(
                new Given(design, shrinkage, guess), likelihood.responses(), likelihood.errors(), this, true, false);
    }

    /** Returns the same problem at other parameters of its errors. */
    public Problem withErrors(double[] parameters) {
        return with(likelihood.responses(), likelihood.errors().at(parameters));
    }

    /** Returns, by term, the knots of a flat or straight curve for each chain that only its shape makes estimable. */
    public Map<Integer, BitSet> fewestKnots() {
        return storage.fewestKnots();
    }

    /**
     * Returns the null model, at which the opening pass was made. Its constant stays in the intercept, where a large
     * mean costs the other coefficients no digits, unless η matters most next to zero.
     */
    public Point origin() {
        Predictor predictor = design.predictor();
        Law law = likelihood.law();
        double[] beta = new double[predictor.size()];
        if (hosted && (law.isBounded() || law.hasPole())) {
            Arrays.fill(
                    beta,
                    predictor.first(design.host()),
                    predictor.first(design.host() + 1),
                    likelihood.base().eta());
        } else if (design.hasIntercept()) {
            beta[0] = likelihood.base().eta();
        }
        System.arraycopy(law.own(), 0, beta, predictor.firstOwn(), law.own().length);
        return new Point(
                beta,
                Matrices.of(penalties.size(), a -> new double[penalties.get(a).root().length]));
    }

    /** Returns where a fit under these constraints may move. */
    public FreeSpace under(List<Restriction> restrictions) {
        BitSet noticed = aliasing.noticed(restrictions);
        BitSet held = aliasing.columns();
        held.andNot(noticed);
        List<Parameter> moving = Lists.filter(coordinates.parameters(), parameter -> !held.get(parameter.column()));
        BitSet movingWide = (BitSet) wide.clone();
        movingWide.andNot(held);
        Checks.require(
                !moving.isEmpty() || !movingWide.isEmpty(),
                "no coefficient can be estimated: every column of the model is zero");
        double[] weights = likelihood.opening().diagonal();
        Coordinates own =
                moving.size() == coordinates.size() ? coordinates : new Coordinates(moving, penalties, weights);
        return new FreeSpace(this, own, movingWide, noticed.stream().toArray(), restrictions);
    }

    /** Returns the positions of the penalties that pass a test. */
    public int[] penalties(Predicate<Penalty> test) {
        return Vectors.which(penalties.size(), a -> test.test(penalties.get(a)));
    }

    /** Returns the penalties, in the order of the terms. */
    public List<Penalty> penalties() {
        return penalties;
    }

    /** Returns the user's λ for each penalty, or NaN. */
    public double[] givenLambdas() {
        return penalties.stream().mapToDouble(Penalty::given).toArray();
    }

    /** Returns the number of random effects. */
    public int randomEffects() {
        return groups.effects();
    }

    /** Returns their prior before it has been estimated. */
    public GroupPrior groups() {
        return groups;
    }

    /** Returns each basis column's weighted mean; zeros without an intercept. */
    public double[] columnMeans() {
        WorkingModel opening = likelihood.opening();
        return opening.times(Vectors.scaled(
                design.hasIntercept() ? 1 / opening.diagonal()[0] : 0, Vectors.unit(opening.score().length, 0)));
    }

    /** Returns the mean row of the design without its random effects. */
    public double[] populationMean() {
        double[] means = columnMeans();
        groups.terms().forEach(own -> Arrays.fill(means, own.first(), own.end(), 0));
        return means;
    }

    /** Returns the number of parameters that the data determine, penalised or not. */
    public int rank() {
        int rank = coordinates.size()
                + wide.cardinality()
                - aliasing.count()
                - (likelihood.law().isPartial() ? 1 : 0);
        return fewestKnots().isEmpty() ? rank : (int) Math.min(likelihood.count() + randomEffects(), rank);
    }

    /** Says whether the design's host carries the intercept. */
    public boolean isHosted() {
        return hosted;
    }

    /** Returns the λ of a like problem. */
    public Guess guess() {
        return guess;
    }

    /** Returns the penalty that the user asked for beside the roughness. */
    public Shrinkage shrinkage() {
        return shrinkage;
    }

    /** Returns the slopes that are shrunk. Under a ridge, their penalties are the last. */
    public Slopes slopes() {
        return slopes;
    }

    /** Returns the design. */
    public Design design() {
        return design;
    }

    /** Returns the likelihood. */
    public Likelihood likelihood() {
        return likelihood;
    }

    /** Returns the coordinates that suit the opening pass, with every parameter in them. */
    public Coordinates coordinates() {
        return coordinates;
    }

    /** Returns the parameters that depend on earlier ones. */
    public Aliasing aliasing() {
        return aliasing;
    }
}
