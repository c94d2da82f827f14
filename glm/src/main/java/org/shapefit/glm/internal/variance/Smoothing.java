package org.shapefit.glm.internal.variance;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Progress;
import org.shapefit.glm.internal.groups.GroupPrior;
import org.shapefit.glm.internal.groups.Marginal;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Expansion;
import org.shapefit.glm.internal.system.Problem;

/**
 * The smoothing parameters λ of one fit, and the prior of any random effects. Automatic ones are chosen again from each
 * working model (performance iteration). That can cycle, so a λ that swings back and forth takes ever smaller shares of
 * its proposed changes.
 *
 * <p>In a <em>large</em> model each trial is a dear factorisation. Its searches end when what is left to gain is slight
 * beside the sampling error, and it chooses again only from a working model that differs plainly from the last.
 */
public final class Smoothing {
    /** This many of the first working models differ enough from each other to have their own local minima. */
    private static final int SCANS = 3;

    /** The sweeps of a scan. The second sees the other penalties at their best. */
    private static final int SWEEPS = 2;

    /** The choices made for one law, after which λ stays as it is. */
    private static final int MOST_CHOICES = 100;

    /** A log λ that still moves by more than this at that limit has not settled. */
    private static final double SETTLED = 0.05;

    /**
     * A model is large if its groups are, or from this many coordinates, at which a factorisation takes about as long
     * as a small pass.
     */
    private static final int MANY_COORDINATES = 120;

    /**
     * Its searches end after a step that gains less than this, as a third of a standard error does. About the square is
     * left.
     */
    static final double ENOUGH = 0.1;

    /** A change in λ that gains less than this moves a variance on so many effects by a slight share of its error. */
    private static final double TURN = 2;

    /** It chooses again once η has moved by this root mean square, which changes λ by a few percent. */
    private static final double MOVED = 0.05;

    /** After a move of this size the working model may have other local minima, and is scanned too. */
    private static final double FAR = 0.2;

    /**
     * Least squares chooses again if it leaves less than this share of the opening sum of squares, whose rounding then
     * shows.
     */
    private static final double CANCELLED = 1e-6;

    private final Problem problem;
    private final boolean large;
    private final List<Restriction> restrictions;
    private final double[] lastChanges;
    private final double[] shares;
    private @Nullable Prior prior;
    private int[] automatic;
    private Strengths strengths;
    private double[] lambdas;
    private GroupPrior groups;
    private int scans;
    private int choices;
    private boolean unsettled;

    /** How far η has moved since the last choice. */
    private double drift = Double.POSITIVE_INFINITY;

    /**
     * Starts from the problem's guess or the middle of each range, but for the λ that are given and are not NaN, which
     * stay fixed.
     */
    public Smoothing(Problem problem, List<Restriction> restrictions, double[] given, GroupPrior groups) {
        this.groups = groups;
        this.problem = problem;
        this.restrictions = restrictions;
        automatic = Vectors.which(given.length, a -> Double.isNaN(given[a]));
        strengths = new Strengths(problem, problem.likelihood().law());
        lambdas = given.clone();
        large = problem.coordinates().size() >= MANY_COORDINATES || groups.isLarge();
        for (int a : automatic) {
            lambdas[a] = Math.exp((strengths.lowest(a) + strengths.highest(a)) / 2);
        }
        if (isGuessed()) {
            lambdas = replaced(lambdas, automatic, k -> problem.guess().lambdas()[automatic[k]]);
        }
        lastChanges = new double[lambdas.length];
        shares = Vectors.filled(lambdas.length, 1);
    }

    /** Says whether a large model starts from the λ of a like one. */
    private boolean isGuessed() {
        return large && problem.guess().lambdas().length == lambdas.length;
    }

    /** Returns the sweeps of a scan in a large model. A guess stands for the first, or on the same rows for all. */
    private int sweepsLeft(int wanted, boolean first) {
        return !isGuessed() ? wanted : problem.guess().ofTheseRows() ? 0 : wanted - (first ? 1 : 0);
    }

    /** Notes the root mean square of a step. */
    public void moved(double size) {
        drift += size;
    }

    /**
     * Says whether the next working model is one to choose from. Under quasi-likelihood a variance settles slowly, so
     * each is.
     */
    public boolean isDue(Law law) {
        return (automatic.length > 0 || groups.isOpen())
                && (!large || (law.isLeastSquares() ? scans == 0 : drift > MOVED || groups.isOpen()));
    }

    /** Goes on with another law. */
    public void begin(Law law) {
        strengths = new Strengths(problem, law);
        choices = 0;
        drift = Double.POSITIVE_INFINITY;
        Arrays.fill(lastChanges, 0);
        Arrays.fill(shares, 1);
    }

    /** Chooses from the opening model, whose dispersion is unknown for every law, and where no equality holds yet. */
    public void chooseAtOpening(Expansion opening) {
        if (automatic.length > 0 || groups.isOpen()) {
            scans++;
            // For any other law than least squares, this is only a start.
            boolean rough = large && !problem.likelihood().law().isLeastSquares();
            lambdas = propose(
                    opening, Prior.of(problem, List.of()), Double.NaN, sweepsLeft(rough ? 1 : SWEEPS, true), !rough);
        }
    }

    /** Chooses from a working model, and says whether any λ changed. */
    public boolean choose(Expansion system, Law law) {
        Optional<Marginal> marginal = system.model().marginal();
        groups = marginal.isPresent() ? system.groups().opened(false) : groups;
        if (!isDue(law) && !openingMisleads(system, law)) {
            return false;
        }
        double dispersion = (penalisedScatter(system, law) + RestrictedLikelihood.leastLoss(problem.likelihood()))
                        / Math.max(1, prior().residualDegrees())
                + Double.MIN_NORMAL;
        // Least squares has the same working model at every step, which is scanned once more without its cancellation.
        boolean scan = scans++ < (law.isLeastSquares() || (large && drift < FAR) ? 2 : SCANS);
        drift = 0;
        double[] proposed = propose(
                system,
                prior(),
                marginal.map(Marginal::scale)
                        .orElse(law.hasKnownDispersion() ? 1 : law.isLeastSquares() ? Double.NaN : dispersion),
                !scan ? 0 : large ? sweepsLeft(1, false) : SWEEPS,
                true);
        double[] before = lambdas;
        lambdas = lambdas.clone();
        for (int a : automatic) {
            double change = Math.log(proposed[a] / lambdas[a]);
            if (choices > SCANS
                    && change * lastChanges[a] < 0
                    && Math.abs(change) * shares[a] > Math.abs(lastChanges[a]) / 2) {
                shares[a] /= 2;
            }
            lastChanges[a] = shares[a] * change;
            lambdas[a] = shares[a] == 1 ? proposed[a] : lambdas[a] * Math.exp(lastChanges[a]);
        }
        if (++choices == MOST_CHOICES) {
            unsettled |= Vectors.largest(lastChanges) > SETTLED;
            freeze();
        }
        return !Arrays.equals(before, lambdas);
    }

    /** Says whether least squares must choose once more, for equalities or for digits that the opening model lacks. */
    private boolean openingMisleads(Expansion system, Law law) {
        return law.isLeastSquares()
                && scans == 1
                && (automatic.length > 0 || groups.isOpen())
                && (prior().fixed() > 0
                        || system.model().deviance()
                                < CANCELLED * problem.likelihood().opening().pearson());
    }

    private double penalisedScatter(Expansion at, Law law) {
        return problem.likelihood().scatter(law, at.model())
                + at.point().penalty(strengths())
                + groups.penalty(at.point().beta());
    }

    private Prior prior() {
        prior = prior == null ? Prior.of(problem, restrictions) : prior;
        return prior;
    }

    /**
     * Moves the groups' prior to its best, if it is open, and returns the best λ given that. A large model may not
     * choose again, so there the two take turns until λ gains little.
     *
     * @param sweeps of the scan
     * @param refined whether a search is to follow it
     */
    private double[] propose(Expansion expansion, Prior given, double dispersion, int sweeps, boolean refined) {
        Function<GroupPrior, RestrictedLikelihood> criterion = trial -> new RestrictedLikelihood(
                problem.likelihood(), given, expansion.with(trial).system(), dispersion);
        Progress.begin(groups.isOpen() ? "estimating the variances" : "choosing the smoothing");
        boolean inTurns = large && groups.isOpen() && automatic.length > 0;
        double[] best = inTurns ? bestInCore(lambdas, criterion.apply(groups), sweeps, true) : lambdas;
        for (int turn = 0; turn < MOST_CHOICES; turn++) {
            double[] held = strengths.of(best);
            groups = groups.isOpen()
                    ? GroupSearch.best(
                            groups,
                            large ? ENOUGH : 0,
                            trial -> criterion.apply(trial).value(held))
                    : groups;
            if (automatic.length == 0) {
                break;
            }
            RestrictedLikelihood own = criterion.apply(groups);
            best = bestInCore(best, own, sweeps, refined);
            if (!inTurns || !(own.value(held) - own.value(strengths.of(best)) > TURN)) {
                break;
            }
        }
        return best;
    }

    /** Searches in log λ, with exact derivatives, after any scan that guards against local minima. */
    private double[] bestInCore(double[] from, RestrictedLikelihood criterion, int sweeps, boolean refined) {
        int[] penalties = automatic;
        double[] scanned = sweeps > 0
                ? new Scan(criterion, strengths, from).run(penalties, Math.min(sweeps, penalties.length))
                : from;
        if (!refined) {
            return scanned;
        }
        double[] start = !Arrays.equals(scanned, from)
                        && criterion.value(strengths.of(scanned)) < criterion.value(strengths.of(from))
                ? scanned
                : from;
        double[] logs = Vectors.of(penalties.length, k -> Math.log(start[penalties[k]]));
        UnaryOperator<double[]> all =
                point -> point == logs ? start : replaced(start, penalties, k -> Math.exp(point[k]));
        Search search = new Search(
                Vectors.of(logs.length, k -> strengths.lowest(penalties[k])),
                Vectors.of(logs.length, k -> strengths.highest(penalties[k])),
                point -> {
                    RestrictedLikelihood.Trial trial = criterion.at(strengths.of(all.apply(point)));
                    return new Search.Trial(trial.value(), () -> criterion.derivatives(trial, penalties));
                });
        double[] best = all.apply(search.until(large ? ENOUGH : 0).from(logs));
        unsettled = search.wasCutShort();
        return best;
    }

    /** Returns some λ with those of some penalties replaced, each by the nearest value in its range. */
    private double[] replaced(double[] given, int[] penalties, IntToDoubleFunction value) {
        double[] changed = given.clone();
        for (int k = 0; k < penalties.length; k++) {
            double least = Math.exp(strengths.lowest(penalties[k]));
            changed[penalties[k]] =
                    Math.max(least, Math.min(Math.exp(strengths.highest(penalties[k])), value.applyAsDouble(k)));
        }
        return changed;
    }

    /** Returns the least criterion over λ for one working model. */
    public double least(Expansion expansion, Law law) {
        double dispersion = law.hasKnownDispersion() ? 1 : Double.NaN;
        // The searches for the groups' prior and for λ take turns.
        int rounds = groups.isOpen() && !large ? 2 * SCANS : 1;
        double[] before = {Double.NaN};
        for (int round = 0; round < rounds && !Arrays.equals(before, lambdas); round++) {
            before = lambdas;
            lambdas = propose(expansion, prior(), dispersion, round == 0 ? SWEEPS : 0, true);
        }
        return new RestrictedLikelihood(
                        problem.likelihood(), prior(), expansion.with(groups).system(), dispersion)
                .value(strengths());
    }

    /**
     * Returns the dispersion that goes with the variances of any random effects. For least squares it is that of the
     * model without its inequalities, as they are.
     */
    public double dispersion(Expansion at, Law law) {
        if (law.hasKnownDispersion()
                || problem.randomEffects() == 0
                || at.model().marginal().isPresent()) {
            return at.model().marginal().map(Marginal::dispersion).orElse(1.0);
        }
        if (!problem.fewestKnots().isEmpty()) {
            return penalisedScatter(at, law) / (double) problem.likelihood().count();
        }
        return law.isLeastSquares()
                ? new RestrictedLikelihood(problem.likelihood(), prior(), at.system(), Double.NaN)
                        .dispersion(strengths())
                : penalisedScatter(at, law) / Math.max(1, prior().residualDegrees());
    }

    /** Keeps the smoothing parameters as they are from now on. */
    public void freeze() {
        automatic = new int[0];
        groups = groups.opened(false);
    }

    /** Returns the groups' prior that goes with a working model. An integrated likelihood has found its own. */
    public GroupPrior groups(WorkingModel model) {
        return model.marginal().map(Marginal::prior).orElse(groups);
    }

    /** Returns each penalty's λ. */
    public double[] lambdas() {
        return lambdas;
    }

    /** Returns each penalty's multiple of ‖Eβ‖². */
    public double[] strengths() {
        return strengths.of(lambdas);
    }

    /** Says whether a limit on steps was reached before the automatic λ settled. */
    public boolean isUnsettled() {
        return unsettled;
    }
}
