package org.shapefit.glm.internal.smooth;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.working.Expansion;
import org.shapefit.glm.internal.working.PenalisedModel;
import org.shapefit.glm.internal.working.Penalty;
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

    /** Starts from the given λ, which then stay fixed, or else from the user's and the middle of each range. */
    public Smoothing(Problem problem, List<Restriction> restrictions, double @Nullable [] fixed) {
        this.problem = problem;
        List<Penalty> penalties = problem.penalties();
        equalities = restrictions.stream()
                .filter(Restriction::isEquality)
                .map(Restriction::row)
                .toList();
        automatic = IntStream.range(0, penalties.size())
                .filter(a -> fixed == null && penalties.get(a).isAutomatic())
                .toArray();
        Strengths ranges = new Strengths(problem, problem.outcome().law());
        strengths = ranges;
        lambdas = fixed != null
                ? fixed
                : Vectors.of(
                        penalties.size(),
                        a -> penalties.get(a).isAutomatic()
                                ? Math.exp((ranges.lowest(a) + ranges.highest(a)) / 2)
                                : penalties.get(a).given());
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
            lambdas = reml(opening.system(), Double.NaN).optimum(lambdas, true);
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
        Reml reml = reml(
                system.system().holding(equalities, EQUALITY_WEIGHT),
                law.hasKnownDispersion() ? 1 : law.isLeastSquares() ? Double.NaN : dispersion);
        // Least squares has the same working model at every step, which is scanned once more without its cancellation.
        double[] proposed = reml.optimum(lambdas, scans++ < (law.isLeastSquares() ? 2 : SCANS));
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
        unsettled = reml.wasCutShort();
        if (++choices == MOST_CHOICES) {
            unsettled |= Vectors.largest(lastChanges) > SETTLED;
            freeze();
        }
    }

    private Reml reml(PenalisedModel system, double dispersion) {
        return new Reml(system, strengths, automatic, dispersion, residualDegrees(), leastLoss());
    }

    private double residualDegrees() {
        int penalised = problem.coordinates().penalised().stream()
                .mapToInt(own -> own.members().length)
                .sum();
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
