package org.shapefit.glm.internal.variance;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.groups.GroupPrior;
import org.shapefit.glm.internal.groups.Marginal;
import org.shapefit.glm.internal.likelihood.ErrorStructure;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Expansion;
import org.shapefit.glm.internal.system.Problem;

/**
 * The smoothing parameters λ of one fit, and the prior of any random effects. Automatic ones are chosen again from each
 * working model (performance iteration). That can cycle, so a λ that swings back and forth takes ever smaller shares of
 * its proposed changes.
 */
public final class Smoothing {
    /** This many of the first working models differ enough from each other to have their own local minima. */
    private static final int SCANS = 3;

    /** The choices made for one law, after which λ stays as it is. */
    private static final int MOST_CHOICES = 100;

    /** A log λ that still moves by more than this at that limit has not settled. */
    private static final double SETTLED = 0.05;

    /** The criterion can have a minimum for a rough curve and another for a high correlation, this far apart. */
    private static final double CORRELATION_SPACING = 0.75;

    private final Problem problem;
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

    /** Starts from the middle of each range, but for the λ that are given and are not NaN, which stay fixed. */
    public Smoothing(Problem problem, List<Restriction> restrictions, double[] given, GroupPrior groups) {
        this.groups = groups;
        this.problem = problem;
        this.restrictions = restrictions;
        automatic = Vectors.which(given.length, a -> Double.isNaN(given[a]));
        strengths = new Strengths(problem, problem.likelihood().law());
        lambdas = given.clone();
        for (int a : automatic) {
            lambdas[a] = Math.exp((strengths.lowest(a) + strengths.highest(a)) / 2);
        }
        lastChanges = new double[lambdas.length];
        shares = Vectors.filled(lambdas.length, 1);
    }

    /** Returns the best parameters of some errors, given the least criterion over λ as a function of them. */
    public static double[] bestErrors(ErrorStructure errors, ToDoubleFunction<double[]> criterion) {
        List<ErrorStructure.Parameter> all = errors.parameters();
        double[] least = Vectors.of(all.size(), k -> all.get(k).least());
        double[] most = Vectors.of(all.size(), k -> all.get(k).most());
        double[] best = Vectors.of(all.size(), k -> all.get(k).value());
        double lowest = Double.POSITIVE_INFINITY;
        for (int k = 0; k < best.length; k++) {
            int points = (int) Math.ceil((most[k] - least[k]) / CORRELATION_SPACING);
            for (int point = 0; point <= points; point++) {
                double[] trial = best.clone();
                trial[k] = least[k] + (most[k] - least[k]) * point / points;
                double value = criterion.applyAsDouble(trial);
                best = value < lowest ? trial : best;
                lowest = Math.min(lowest, value);
            }
        }
        return Search.byDifferences(least, most, criterion).from(best);
    }

    /** Goes on with another law. */
    public void begin(Law law) {
        strengths = new Strengths(problem, law);
        choices = 0;
        Arrays.fill(lastChanges, 0);
        Arrays.fill(shares, 1);
    }

    /** Chooses from the opening model, whose dispersion is unknown for every law, and where no equality holds yet. */
    public void chooseAtOpening(Expansion opening) {
        if (automatic.length > 0 || groups.isOpen()) {
            scans++;
            lambdas = propose(opening, Prior.of(problem, List.of()), Double.NaN, true);
        }
    }

    /** Chooses from a working model. */
    public void choose(Expansion system, Law law) {
        Optional<Marginal> marginal = system.model().marginal();
        groups = marginal.isPresent() ? system.groups().opened(false) : groups;
        if (automatic.length == 0 && !groups.isOpen()) {
            return;
        }
        double dispersion = (penalisedScatter(system, law) + RestrictedLikelihood.leastLoss(problem.likelihood()))
                        / Math.max(1, prior().residualDegrees())
                + Double.MIN_NORMAL;
        // Least squares has the same working model at every step, which is scanned once more without its cancellation.
        double[] proposed = propose(
                system,
                prior(),
                marginal.map(Marginal::scale)
                        .orElse(law.hasKnownDispersion() ? 1 : law.isLeastSquares() ? Double.NaN : dispersion),
                scans++ < (law.isLeastSquares() ? 2 : SCANS));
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

    /** Moves the groups' prior to its best, if it is open, and returns the best λ given that. */
    private double[] propose(Expansion expansion, Prior given, double dispersion, boolean scan) {
        Function<GroupPrior, RestrictedLikelihood> criterion = trial -> new RestrictedLikelihood(
                problem.likelihood(), given, expansion.with(trial).system(strengths()), dispersion);
        groups = groups.isOpen()
                ? GroupSearch.best(groups, trial -> criterion.apply(trial).value(strengths()))
                : groups;
        return automatic.length == 0 ? lambdas : bestInCore(automatic, lambdas, criterion.apply(groups), scan);
    }

    /** Searches in log λ, with exact derivatives, after any scan that guards against local minima. */
    private double[] bestInCore(int[] penalties, double[] from, RestrictedLikelihood criterion, boolean scan) {
        double[] scanned =
                scan ? new Scan(criterion, strengths, from).run(penalties, Math.min(2, penalties.length)) : from;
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
        double[] best = all.apply(search.from(logs));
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
        int rounds = groups.isOpen() ? 2 * SCANS : 1;
        double[] before = {Double.NaN};
        for (int round = 0; round < rounds && !Arrays.equals(before, lambdas); round++) {
            before = lambdas;
            lambdas = propose(expansion, prior(), dispersion, round == 0);
        }
        return new RestrictedLikelihood(
                        problem.likelihood(), prior(), expansion.with(groups).system(strengths()), dispersion)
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
                ? new RestrictedLikelihood(problem.likelihood(), prior(), at.system(strengths()), Double.NaN)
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
