package org.shapefit.core.internal.qp;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.AccurateVector;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * Meyer's hinge algorithm (2013) in its dual active-set form, for f(x) + ridge/2 × |x − centre|² on a polyhedron.
 *
 * <p>The point always minimises the objective on the face of the held rows, whose multipliers (Meyer's hinge
 * coefficients) are never negative. Each step takes in the most violated row. The paper then drops the most negative
 * coefficient, which can cycle; as Lawson and Hanson do, we go only as far as the first to reach zero. The end point is
 * refined with accurate residuals, and the search resumes if that shows another row to be wrong.
 */
final class HingeSolver {
    /** A row holds if it fails by less than this share of the numbers that it compares. */
    private static final double FEASIBLE = 1e-15;

    /** A row implied by held rows conflicts with them only beyond this share of the numbers that they compare. */
    private static final double CONSISTENT = 1e-12;

    /** The share of x's size that counts among the numbers which any implied row compares. */
    private static final double WHOLE_SCALE = 0.02;

    /** The error that an unrefined step leaves in x, relative to its length. */
    private static final double DRIFT = 1e-14;

    /** A held row with a smaller part in a dependence, relative to the largest, has none but for rounding. */
    private static final double NEGLIGIBLE_SHARE = 1e-12;

    /** On a face through the origin, an x that moves the gradient by less than this share is the origin itself. */
    private static final double APEX = 1e-28;

    private static final int MOST_REFINEMENTS = 30;

    /** Between scans of all rows, this many steps choose only among those that were violated at the last scan. */
    private static final int STEPS_PER_SCAN = 8;

    private final Quadratic objective;
    private final double[] target;
    private final Polyhedron set;
    private final double ridge;
    private final WorkingSet held;
    private final double[] x;
    private final double[] centre;
    /** By position in the working set, for the inward normals. */
    private final double[] multipliers;

    /** Rows that the held rows imply, but for rounding. */
    private final BitSet implied = new BitSet();

    private final int[] violated;
    private int violatedCount;
    /** The absolute error that x may carry. */
    private double noise;

    private int steps;
    private int patience;

    HingeSolver(Quadratic objective, double[] target, Polyhedron set, Metric metric) {
        this.objective = objective;
        this.target = target;
        this.set = set;
        ridge = metric.ridge();
        held = new WorkingSet(set, metric);
        x = new double[set.dimension()];
        centre = new double[x.length];
        multipliers = new double[x.length];
        violated = new int[set.size()];
    }

    /**
     * Holds the equalities, then the rows to which a guess at the multipliers gives a sign, as far as they are
     * independent.
     */
    void start(double @Nullable [] guess) {
        for (int i = 0; i < set.size(); i++) {
            if (set.isEquality(i)) {
                hold(i, 1);
            }
        }
        for (int i = 0; guess != null && i < set.size(); i++) {
            int side = (int) Math.signum(guess[i]);
            if (side != 0 && held.side(i) == 0 && Double.isFinite(set.bound(i, side))) {
                hold(i, side);
            }
        }
    }

    private void hold(int row, int side) {
        Parallel.checkInterrupt();
        WorkingSet.Candidate candidate = held.examine(row, side);
        if (candidate.freeNorm() > 0) {
            held.add(candidate, held.direction(candidate));
        }
    }

    /** Solves the problem about a new centre, starting there with the rows now held. */
    void solve(double[] newCentre) {
        System.arraycopy(newCentre, 0, centre, 0, x.length);
        System.arraycopy(newCentre, 0, x, 0, x.length);
        patience = 20 * (x.length + set.size()) + 100;
        int limit = steps + 3 * patience;
        boolean changed = true;
        while (changed) {
            refine();
            implied.clear();
            changed = releaseNegative();
            violatedCount = 0;
            for (int row = mostViolated(); row >= 0; row = mostViolated()) {
                changed |= takeIn(row);
                if (steps > limit) {
                    throw new SolverException("the hinge algorithm did not settle in " + steps
                            + " steps: the constraints are too nearly dependent for double precision");
                }
            }
        }
    }

    /** Moves to the minimum on the present face, by iterative refinement. */
    private void refine() {
        double last = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MOST_REFINEMENTS; round++) {
            AccurateVector residual = stationarity();
            residual.add(ridge, Vectors.minus(x, centre));
            double[] shortfall = Vectors.of(held.size(), k -> shortfall(held.row(k), held.side(held.row(k))));
            double[] move = held.correct(residual.values(), shortfall, multipliers);
            Vectors.addScaled(x, 1, move);
            double length = Vectors.largest(move);
            double size = Vectors.largest(x);
            // The first correction of an ill-conditioned problem can be as large as the first solution.
            boolean stalled = round > 1 && !(length < last / 2);
            if (length <= Vectors.EPSILON * size || stalled) {
                noise = stalled ? length : 1e-4 * Vectors.EPSILON * size;
                return;
            }
            if (round > 0 && size * (ridge == 0 ? 1 : ridge) <= APEX * residual.magnitude() && isHomogeneous()) {
                Arrays.fill(x, 0);
                noise = 0;
                return;
            }
            last = length;
            noise = length;
        }
    }

    private boolean isHomogeneous() {
        return IntStream.range(0, held.size()).map(held::row).allMatch(row -> set.bound(row, held.side(row)) == 0);
    }

    /** Returns ∇f(x) − Nλ, which is zero at the optimum of f itself. */
    AccurateVector stationarity() {
        AccurateVector residual = new AccurateVector(x.length);
        objective.addGradient(x, target, residual);
        for (int k = 0; k < held.size(); k++) {
            int row = held.row(k);
            residual.add(-held.side(row) * multipliers[k], set.rows()[row]);
        }
        return residual;
    }

    private double shortfall(int row, int side) {
        return -side * AccurateVector.dot(-set.bound(row, side), set.rows()[row], x);
    }

    /** Releases rows until no multiplier is negative. This only shrinks the set, so it ends. */
    private boolean releaseNegative() {
        for (boolean changed = false; ; changed = true) {
            int worst = -1;
            for (int k = 0; k < held.size(); k++) {
                if (multipliers[k] < (worst < 0 ? 0 : multipliers[worst]) && !set.isEquality(held.row(k))) {
                    worst = k;
                }
            }
            if (worst < 0) {
                return changed;
            }
            if (patience < 0 && multipliers[worst] > -DRIFT * Vectors.largest(multipliers)) {
                // The steps are cycling, and this multiplier is zero but for rounding.
                multipliers[worst] = 0;
                return releaseNegative() || changed;
            }
            int row = held.row(worst);
            double[] gradient = new double[x.length];
            set.rows()[row].addTo(gradient, held.side(row) * multipliers[worst]);
            held.remove(worst);
            released(worst);
            move(1, held.correct(gradient, new double[held.size()], multipliers));
        }
    }

    /** Closes up the multipliers once the row at a position has left the working set. */
    private void released(int position) {
        System.arraycopy(multipliers, position + 1, multipliers, position, held.size() - position);
        multipliers[held.size()] = 0;
        implied.clear();
        countStep();
    }

    private void countStep() {
        Parallel.checkInterrupt();
        steps++;
        patience--;
    }

    private void move(double length, double[] direction) {
        Vectors.addScaled(x, length, direction);
        noise += DRIFT * length * Vectors.largest(direction);
    }

    private int mostViolated() {
        int row = violatedCount > 0 && steps % STEPS_PER_SCAN != 0 ? mostViolatedListed() : -1;
        if (row >= 0) {
            return row;
        }
        Arrays.setAll(violated, i -> i);
        violatedCount = violated.length;
        return mostViolatedListed();
    }

    /** Drops the rows that hold from the list and returns the worst of the rest, or −1. */
    private int mostViolatedListed() {
        // Only rounding can make the steps cycle. If they seem to, ask for less and take the first row (Bland's rule).
        boolean cycling = patience < 0;
        double slack = cycling ? 1e3 : 1;
        int kept = 0;
        int worst = -1;
        double most = 0;
        int open = 0;
        for (int k = 0; k < violatedCount; k++) {
            if (held.side(violated[k]) == 0 && !implied.get(violated[k])) {
                violated[open++] = violated[k];
            }
        }
        double[] values = set.values(violated, open, x);
        for (int k = 0; k < open; k++) {
            int i = violated[k];
            double value = values[k];
            double violation = Math.max(set.lower()[i] - value, value - set.upper()[i]);
            if (violation > slack * noise
                    && (violation <= most
                            || violation > slack * FEASIBLE * set.magnitude(i, set.nearerSide(i, value), x))) {
                violated[kept++] = i;
                if (violation > most && !(cycling && worst >= 0)) {
                    most = violation;
                    worst = i;
                }
            }
        }
        violatedCount = kept;
        return worst;
    }

    /**
     * Raises a violated row's multiplier until the row holds, releasing rows on the way. Says whether anything changed.
     */
    private boolean takeIn(int row) {
        int side = set.nearerSide(row, set.rows()[row].dot(x));
        double multiplier = 0;
        WorkingSet.Candidate candidate = held.examine(row, side);
        for (boolean changed = false; ; changed = true) {
            double[] share = candidate.share();
            boolean dependent = candidate.freeNorm() == 0;
            double shortfall = shortfall(row, side);
            int blocking = firstToVanish(share, dependent);
            if (!changed
                    && (shortfall <= 0 || (dependent && isImplied(candidate, blocking < 0 ? CONSISTENT : FEASIBLE)))) {
                implied.set(row);
                return false;
            }
            if (dependent && blocking < 0) {
                if (isImplied(candidate, CONSISTENT)) {
                    implied.set(row);
                    return true;
                }
                throw conflict(candidate);
            }
            double stiffness = candidate.freeNorm() * candidate.freeNorm();
            double full = dependent ? Double.POSITIVE_INFINITY : Math.max(0, shortfall) / stiffness;
            double length = blocking < 0 ? full : Math.min(full, Math.max(0, multipliers[blocking]) / share[blocking]);
            Vectors.addScaled(multipliers, -length, share, 0, held.size());
            multiplier += length;
            if (!dependent) {
                double[] direction = held.direction(candidate);
                move(length * stiffness, direction);
                if (length == full) {
                    multipliers[held.size()] = multiplier;
                    held.add(candidate, direction);
                    countStep();
                    return true;
                }
            }
            candidate = held.afterRemoving(blocking, candidate);
            released(blocking);
        }
    }

    /** Returns the position of the inequality whose multiplier reaches zero first as the new one grows, or −1. */
    private int firstToVanish(double[] share, boolean dependent) {
        double floor = dependent ? NEGLIGIBLE_SHARE * Vectors.largest(share) : 0;
        int first = -1;
        for (int k = 0; k < share.length; k++) {
            if (share[k] > floor
                    && !set.isEquality(held.row(k))
                    && (first < 0 || multipliers[k] * share[first] < multipliers[first] * share[k])) {
                first = k;
            }
        }
        return first;
    }

    /**
     * Says whether a dependent row would hold, but for rounding in the data, were the held rows exactly at their
     * bounds.
     */
    private boolean isImplied(WorkingSet.Candidate candidate, double tolerance) {
        double gap = shortfall(candidate.row(), candidate.side());
        double magnitude = set.magnitude(candidate.row(), candidate.side(), x);
        for (int k = 0; k < held.size(); k++) {
            int row = held.row(k);
            double share = candidate.share()[k];
            if (share != 0) {
                gap -= share * shortfall(row, held.side(row));
                magnitude += Math.abs(share) * set.magnitude(row, held.side(row), x);
            }
        }
        // A bound of 1e-16 that should be 0 is rounding on the scale of the whole problem, not of its own row.
        return gap <= tolerance * (magnitude + WHOLE_SCALE * Vectors.largest(x)) + noise;
    }

    /** Checks the dependence that proves infeasibility before claiming it. */
    private SolverException conflict(WorkingSet.Candidate candidate) {
        double[] share = candidate.share();
        double[] left = set.rows()[candidate.row()].dense(x.length);
        for (int k = 0; k < share.length; k++) {
            set.rows()[held.row(k)].addTo(left, -candidate.side() * held.side(held.row(k)) * share[k]);
        }
        double largest = Math.max(1, Vectors.largest(share));
        if (Vectors.largest(left) > 1e-9 * largest) {
            return new SolverException("constraint row " + candidate.row()
                    + " cannot be told from the others in double precision: the objective is too ill-conditioned");
        }
        IntStream others = IntStream.range(0, share.length)
                .filter(k -> Math.abs(share[k]) > 100 * NEGLIGIBLE_SHARE * largest)
                .map(held::row);
        return Polyhedron.conflict(IntStream.concat(others, IntStream.of(candidate.row())));
    }

    WorkingSet held() {
        return held;
    }

    int steps() {
        return steps;
    }

    double[] point() {
        return x.clone();
    }

    /** Returns one multiplier a row, positive at a lower bound and negative at an upper. */
    double[] multipliers() {
        double[] byRow = new double[set.size()];
        for (int k = 0; k < held.size(); k++) {
            byRow[held.row(k)] = held.side(held.row(k)) * multipliers[k] + 0.0;
        }
        return byRow;
    }
}
