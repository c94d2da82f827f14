package org.shapefit.core.internal.qp;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * Minimises ½x'Hx − c'x on a polyhedron when the diagonal of H may span any number of orders, as the working weights of
 * a GLM do. It takes the steps of {@link HingeSolver}, but solves each face afresh by elimination ({@link Face}), and
 * judges each row by its own terms alone. That costs O(n³) a step, so it wants a good guess at the rows that bind.
 */
public final class GradedSolver {
    /** A pivot below this share of its diagonal entry has lost all but three digits. */
    private static final double SINGULAR = 1e-13;

    /** A row holds if it fails by less than this share of its terms. */
    private static final double FEASIBLE = 1e-13;

    /** A row implied by held rows conflicts with them only beyond this share of the terms that they compare. */
    private static final double CONSISTENT = 1e-9;

    /**
     * Each time that the steps have taken twice as many as there are rows and variables, up to a limit, they ask for
     * less.
     */
    private static final double LOOSENING = 30;

    private static final int MOST_CYCLES = 3;

    private final double[][] hessian;
    private final double[] target;
    private final Polyhedron set;
    private final double[] leeway;
    private final SparseRow[] rounding;

    /** The rows held, and their multipliers for the inward normals. */
    private final List<Hinge> held = new ArrayList<>();

    private Face face;

    /** The factor of H on that face, once it is known. */
    private @Nullable Cholesky factor;

    private double[] x;
    private int steps;

    /** A row held at its lower bound (side 1) or its upper (−1). */
    private static final class Hinge {
        final int row;
        final int side;
        double multiplier;

        Hinge(int row, int side) {
            this.row = row;
            this.side = side;
        }
    }

    /**
     * Takes a problem whose H has a positive diagonal.
     *
     * @param leeway by how much each row may fail, since its bounds are themselves rounded
     * @param rounding the error in each entry of each row
     */
    public GradedSolver(double[][] hessian, double[] target, Polyhedron set, double[] leeway, SparseRow[] rounding) {
        this.hessian = hessian;
        this.target = target;
        this.set = set;
        this.leeway = leeway;
        this.rounding = rounding;
        face = new Face(Matrices.diagonal(hessian));
        x = new double[target.length];
    }

    /**
     * Takes over the last face of a solver with the same H and rows, which saves factoring it if the same rows bind.
     */
    public void follow(GradedSolver earlier) {
        if (earlier.hessian == hessian && earlier.set.size() == set.size() && earlier.factor != null) {
            held.addAll(earlier.held);
            face = earlier.face;
            factor = earlier.factor;
        }
    }

    /**
     * Returns the minimum, or nothing if it takes more than this many steps from the rows to which a guess at the
     * multipliers gives a sign.
     *
     * @throws InfeasibleException if the rows conflict
     * @throws SolverException if H is singular on some face
     */
    public Optional<Answer> solve(double[] guess, int mostSteps) {
        set.checkEachRow();
        start(guess);
        BitSet implied = new BitSet();
        for (int row = mostViolated(implied); row >= 0; row = mostViolated(implied)) {
            if (steps >= mostSteps) {
                return Optional.empty();
            }
            if (takeIn(new Hinge(row, set.nearerSide(row, set.rows()[row].dot(x))))) {
                implied.clear();
            } else {
                implied.set(row);
            }
        }
        double[] multipliers = new double[set.size()];
        held.forEach(hinge -> multipliers[hinge.row] = hinge.side * hinge.multiplier + 0.0);
        return Optional.of(new Answer(x, multipliers, steps));
    }

    /** Holds the equalities and the guessed rows, and releases rows until no multiplier is negative. */
    private void start(double[] guess) {
        List<Hinge> before = List.copyOf(held);
        held.clear();
        steps = 0;
        IntStream.range(0, set.size()).filter(set::isEquality).forEach(i -> held.add(new Hinge(i, 1)));
        for (int i = 0; i < Math.min(guess.length, set.size()); i++) {
            int side = (int) Math.signum(guess[i]);
            if (side != 0 && !set.isEquality(i) && Double.isFinite(set.bound(i, side))) {
                held.add(new Hinge(i, side));
            }
        }
        boolean same = factor != null && signedRows(before).equals(signedRows(held));
        if (same) {
            held.clear();
            held.addAll(before);
        }
        do {
            if (!same) {
                eliminate();
            }
            same = false;
            double[] multipliers = minimiseOnFace();
            IntStream.range(0, held.size()).forEach(k -> held.get(k).multiplier = multipliers[k]);
        } while (held.removeIf(hinge -> hinge.multiplier < 0 && !set.isEquality(hinge.row)));
    }

    private static Set<Integer> signedRows(List<Hinge> hinges) {
        return hinges.stream().map(hinge -> hinge.side * (hinge.row + 1)).collect(Collectors.toSet());
    }

    private SparseRow normal(Hinge hinge) {
        return set.rows()[hinge.row].times(hinge.side);
    }

    private boolean hold(Hinge hinge) {
        boolean independent = face.hold(normal(hinge), rounding[hinge.row]);
        factor = independent ? null : factor;
        return independent;
    }

    /** Builds the face of the rows held, dropping any that depend on earlier ones. */
    private void eliminate() {
        Parallel.checkInterrupt();
        factor = null;
        face = new Face(Matrices.diagonal(hessian));
        for (Iterator<Hinge> hinges = held.iterator(); hinges.hasNext(); ) {
            if (!hold(hinges.next())) {
                hinges.remove();
            }
        }
    }

    /** Moves to the minimum on the face, and returns the multipliers there. */
    private double[] minimiseOnFace() {
        x = face.point(Vectors.of(held.size(), k -> held.get(k).side * set.bound(held.get(k).row, held.get(k).side)));
        SparseRow[] directions = face.directions();
        factor = factor != null
                ? factor
                : Cholesky.skipping(held.isEmpty() ? hessian : SparseRow.sandwich(directions, hessian), SINGULAR);
        if (factor.skipped().length > 0) {
            throw new SolverException("the objective has no curvature in some direction");
        }
        double[] gradient = gradient();
        double[] lengths = factor.solve(Vectors.of(directions.length, k -> -directions[k].dot(gradient)));
        for (int k = 0; k < directions.length; k++) {
            directions[k].addTo(x, lengths[k]);
        }
        return face.multiples(gradient());
    }

    private double[] gradient() {
        return Vectors.minus(Matrices.times(hessian, x), target);
    }

    private double violation(int row) {
        double value = set.rows()[row].dot(x);
        return Math.max(set.lower()[row] - value, value - set.upper()[row]);
    }

    private double allowance(int row, double share) {
        // Only rounding can make the steps cycle, so the longer they go on, the more a row may fail by.
        int cycles = Math.min(MOST_CYCLES, steps / (2 * (x.length + set.size())));
        return (cycles == 0 ? 1 : Math.pow(LOOSENING, cycles)) * (leeway[row] + share * set.rows()[row].absoluteDot(x));
    }

    /** Returns the row that would cost most to mend on its own, or −1 if all hold. */
    private int mostViolated(BitSet implied) {
        BitSet settled = (BitSet) implied.clone();
        held.forEach(hinge -> settled.set(hinge.row));

        double[] variances = Vectors.of(x.length, j -> 1 / hessian[j][j]);
        int worst = -1;
        double most = 0;
        for (int i = settled.nextClearBit(0); i < set.size(); i = settled.nextClearBit(i + 1)) {
            double violation = violation(i);
            if (violation > 0 && violation > allowance(i, FEASIBLE)) {
                double cost = violation / set.rows()[i].norm(variances);
                if (cost >= most) {
                    most = cost;
                    worst = i;
                }
            }
        }
        return worst;
    }

    /**
     * Raises a violated row's multiplier until the row holds, releasing rows on the way. Says whether it was needed.
     */
    private boolean takeIn(Hinge entering) {
        steps++;
        if (!hold(entering)) {
            double[] shares = face.multiples(normal(entering).dense(x.length));
            if (violation(entering.row) <= allowance(entering.row, CONSISTENT)) {
                return false;
            }
            // A row that others imply only loosely takes the place of one of them, if it can.
            if (!releaseFirst(Vectors.scaled(-1, shares), Double.POSITIVE_INFINITY, entering)) {
                if (isImplied(entering.row, shares)) {
                    return false;
                }
                throw Polyhedron.conflict(IntStream.concat(
                        IntStream.of(entering.row),
                        IntStream.range(0, shares.length)
                                .filter(k -> shares[k] != 0)
                                .map(k -> held.get(k).row)));
            }
            held.add(entering);
            eliminate();
        } else {
            held.add(entering);
        }
        while (true) {
            double[] goal = minimiseOnFace();
            double[] changes = Vectors.of(goal.length, k -> goal[k] - held.get(k).multiplier);
            if (!releaseFirst(changes, 1, entering)) {
                // The entering row's own multiplier can be negative only by rounding.
                IntStream.range(0, goal.length)
                        .forEach(k -> held.get(k).multiplier =
                                set.isEquality(held.get(k).row) ? goal[k] : Math.max(0, goal[k]));
                return true;
            }
            eliminate();
        }
    }

    private boolean isImplied(int row, double[] shares) {
        double allowed = allowance(row, CONSISTENT);
        for (int k = 0; k < shares.length; k++) {
            allowed += Math.abs(shares[k]) * allowance(held.get(k).row, CONSISTENT);
        }
        return violation(row) <= allowed;
    }

    /**
     * Changes the multipliers at these rates until an inequality's reaches zero, and releases that row. Says whether
     * one does so before the given length.
     */
    private boolean releaseFirst(double[] rates, double longest, Hinge entering) {
        int first = -1;
        double length = longest;
        for (int k = 0; k < rates.length; k++) {
            Hinge hinge = held.get(k);
            if (rates[k] < 0
                    && !hinge.equals(entering)
                    && !set.isEquality(hinge.row)
                    && hinge.multiplier < -rates[k] * length) {
                length = Math.max(0, hinge.multiplier / -rates[k]);
                first = k;
            }
        }
        if (first < 0) {
            return false;
        }
        for (int k = 0; k < rates.length; k++) {
            held.get(k).multiplier += length * rates[k];
        }
        entering.multiplier += held.contains(entering) ? 0 : length;
        held.remove(first);
        steps++;
        return true;
    }
}
