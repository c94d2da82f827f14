package org.shapefit.glm.internal.smooth;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.working.Expansion;
import org.shapefit.glm.internal.working.PenalisedModel;
import org.shapefit.glm.internal.working.Penalty;
import org.shapefit.glm.internal.working.Point;
import org.shapefit.glm.internal.working.Problem;

/**
 * The smoothing parameters of one fit. Automatic ones are chosen again from each working model (performance iteration).
 * That can cycle, so a λ that swings back and forth takes ever smaller shares of its proposed changes.
 */
public final class Smoothing {
    /** The first working models differ enough from each other to have their own local minima. */
    private static final int SCANS = 3;

    /** The choices made for one law, after which λ stays as it is. */
    private static final int MOST_CHOICES = 100;

    /** A log λ that still moves by more than this at that limit has not settled. */
    private static final double SETTLED = 0.05;

    /** An equality counts in the choice as an observation this many times as heavy as all the rows. */
    private static final double EQUALITY_WEIGHT = 1e4;

    /** A residual within this many roundings is none. */
    private static final double EXACT = 100;

    private final Problem problem;
    private final List<SparseRow> equalities;
    private final double[] lastChanges;
    private final double[] shares;
    private int[] automatic;
    private Strengths strengths;
    private double[] lambdas;
    private int scans;
    private int choices;
    private boolean unsettled;

    /**
     * Starts from the user's λ, or else the middle of each range. Any that is given here, and is not NaN, stays fixed
     * instead.
     */
    public Smoothing(Problem problem, List<Restriction> restrictions, double @Nullable [] fixed) {
        this.problem = problem;
        List<Penalty> penalties = problem.penalties();
        equalities = restrictions.stream()
                .filter(Restriction::isEquality)
                .map(Restriction::row)
                .toList();
        double[] given = fixed != null
                ? fixed
                : penalties.stream().mapToDouble(Penalty::given).toArray();
        automatic = IntStream.range(0, given.length)
                .filter(a -> Double.isNaN(given[a]))
                .toArray();
        Strengths ranges = new Strengths(problem, problem.outcome().law());
        strengths = ranges;
        lambdas = Vectors.of(
                given.length,
                a -> !Double.isNaN(given[a])
                        ? given[a]
                        : penalties.get(a).random()
                                ? 1.0 / penalties.get(a).rank()
                                : Math.exp((ranges.lowest(a) + ranges.highest(a)) / 2));
        lastChanges = new double[lambdas.length];
        shares = Vectors.filled(lambdas.length, 1);
    }

    /** Goes on with another law. */
    public void begin(Law law) {
        strengths = new Strengths(problem, law);
        choices = 0;
        Arrays.fill(lastChanges, 0);
        Arrays.fill(shares, 1);
    }

    /** Chooses from the opening model, whose dispersion is unknown for every law. */
    public void chooseAtOpening(Expansion opening) {
        if (automatic.length > 0) {
            scans++;
            lambdas = propose(opening, List.of(), Double.NaN, true);
        }
    }

    /** Chooses from a working model, given the law's dispersion times the residual degrees of freedom. */
    public void choose(Expansion system, Law law, double scatter) {
        if (automatic.length == 0) {
            return;
        }
        double dispersion =
                (scatter + system.point().penalty(strengths()) + leastLoss()) / Math.max(1, residualDegrees())
                        + Double.MIN_NORMAL;
        // Least squares has the same working model at every step, which is scanned once more without its cancellation.
        double[] proposed = propose(
                system,
                equalities,
                law.hasKnownDispersion() ? 1 : law.isLeastSquares() ? Double.NaN : dispersion,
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

    /** Returns the best λ for the wide random effects, and then given those for the other penalties. */
    private double[] propose(Expansion expansion, List<SparseRow> held, double dispersion, boolean scan) {
        int[] wide = Arrays.stream(automatic)
                .filter(a -> problem.penalties().get(a).wide())
                .toArray();
        int[] narrow = Arrays.stream(automatic)
                .filter(a -> !problem.penalties().get(a).wide())
                .toArray();
        double[] proposed = lambdas;
        if (wide.length > 0) {
            double[] balanced = Vectors.of(wide.length, k -> {
                Penalty own = problem.penalties().get(wide[k]);
                return Arrays.stream(expansion.model().diagonal(), own.first(), own.end())
                                .average()
                                .orElseThrow()
                        / problem.totalWeight();
            });
            proposed = new WideVariances(
                            trial -> likelihood(expansion.system(strengths.of(trial)), strengths.of(trial), dispersion)
                                    .value(),
                            strengths,
                            wide,
                            balanced,
                            lambdas)
                    .optimum();
        }
        if (narrow.length > 0) {
            Reml reml = new Reml(
                    expansion.system(strengths.of(proposed)).holding(held, EQUALITY_WEIGHT),
                    strengths,
                    narrow,
                    dispersion,
                    residualDegrees(),
                    leastLoss());
            proposed = reml.optimum(proposed, scan);
            unsettled = reml.wasCutShort();
        }
        return proposed;
    }

    /** Returns the restricted likelihood of a working model at some strengths, given its dispersion or NaN. */
    public RestrictedLikelihood likelihood(PenalisedModel system, double[] at, double dispersion) {
        return RestrictedLikelihood.of(
                problem, system.holding(equalities, EQUALITY_WEIGHT), at, dispersion, residualDegrees(), leastLoss());
    }

    /** Returns the same at the best λ for one working model. */
    public RestrictedLikelihood best(Expansion expansion, Law law) {
        double dispersion = law.hasKnownDispersion() ? 1 : Double.NaN;
        double[] before = new double[0];
        for (int round = 0;
                round < (problem.penalties().stream().anyMatch(Penalty::wide) ? SCANS : 1)
                        && !Arrays.equals(before, lambdas);
                round++) {
            before = lambdas;
            lambdas = propose(expansion, equalities, dispersion, round == 0);
        }
        return likelihood(expansion.system(strengths()), strengths(), dispersion);
    }

    /**
     * Returns the dispersion that goes with the variances of any random effects. For least squares it is that of the
     * model without its inequalities, as they are.
     */
    public double dispersion(Supplier<Expansion> expansion, Law law, double scatter, Point point) {
        if (law.hasKnownDispersion() || problem.randomEffects() == 0) {
            return 1;
        }
        if (law.isLeastSquares() && problem.fewestKnots().isEmpty()) {
            return likelihood(expansion.get().system(strengths()), strengths(), Double.NaN)
                    .dispersion();
        }
        return (scatter + point.penalty(strengths()))
                / Math.max(1, problem.fewestKnots().isEmpty() ? residualDegrees() : (double) problem.count());
    }

    private double residualDegrees() {
        int penalised =
                IntStream.range(0, lambdas.length).map(problem::penalisedRank).sum();
        int unpenalised = Math.max(0, problem.rank() - penalised - equalities.size());
        return (double) Math.max(0, problem.count() - unpenalised);
    }

    private double leastLoss() {
        return problem.totalWeight() * Math.pow(EXACT * problem.rounding(), 2);
    }

    /** Keeps the smoothing parameters as they are from now on. */
    public void freeze() {
        automatic = new int[0];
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
