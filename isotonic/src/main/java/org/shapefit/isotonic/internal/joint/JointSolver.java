package org.shapefit.isotonic.internal.joint;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.parallel.Progress;

/**
 * Finds the values θ of the convex function that fits best, by the proximal augmented Lagrangian method of Lin, Sun and
 * Toh (2022). Most points and responses must be within a few units of 0.
 *
 * <p>We depart from them in two ways. Each point's slopes are minimised out exactly ({@link Support}), so Newton's
 * method works on θ alone. And every evaluation looks through all n² constraints, which takes little time and no
 * memory, so the answer is checked against them all.
 */
final class JointSolver {
    /**
     * The penalty σ starts far below a row's weight, where few constraints matter, and grows by a factor each round.
     */
    private static final double FIRST_SIGMA = 0.01;

    private static final double GROWTH = 3;

    /** Beyond this, the rounding in an excess times σ would be a force as large as the accuracy sought. */
    private static final double LARGEST_SIGMA = 1e6;

    /**
     * The pull of the slopes to their last values, times σ and over the lightest point's weight. It is too weak to
     * resist any constraint, and only settles the slopes that none does.
     */
    private static final double PULL = 1e-9;

    /**
     * A round ends when the gradient is this share of the change that it makes in the multipliers (Rockafellar, 1976).
     */
    private static final double INEXACT = 0.5;

    /** The forces are σ times the errors in the constraints, so they are allowed this many times the tolerance. */
    private static final double BALANCE = 100;

    /**
     * The last rounds usually cut the error a hundredfold each. Where noise swamps the shape they crawl, at great cost,
     * and the fit then ends once its error is below this.
     */
    private static final double ACCEPTABLE = 1e-6;

    /** A round crawls if it leaves more than this share of the error. */
    private static final double CRAWLING = 0.2;

    /** A step must gain this share of what its slope promises (Armijo). */
    private static final double SUFFICIENT = 1e-4;

    /** The updates of the multipliers, of which σ takes 17 to reach its largest. */
    private static final int MOST_ROUNDS = 80;

    /** The Newton steps in a round. One that needs more is left unfinished, and σ stays as it is. */
    private static final int MOST_STEPS = 50;

    /** The lengths tried for one step. */
    private static final int MOST_TRIALS = 30;

    /** Each trial keeps at least this share of the last one's length, since the parabola may be a poor guide. */
    private static final double DEEPEST_CUT = 0.1;

    /** It keeps at most this share. */
    private static final double SLIGHTEST_CUT = 0.6;

    /** The planes in one task. */
    static final int TASK = 64;

    private final Cloud cloud;
    private final double[] weights;
    private final double lightest;
    private final Misfit misfit;
    private final Support[] supports;
    private double sigma = FIRST_SIGMA;

    /** The Lagrangian at some fitted values, with the supports settled there. */
    private record State(double[] theta, double value, double[] gradient, double[] curvature) {}

    /** The fitted values, and the slopes of a plane through each that passes under the others but for an error. */
    record Solution(double[] theta, double[][] slopes, double error) {}

    private JointSolver(Cloud cloud, JointLoss loss, double[] lower, double[] upper) {
        this.cloud = cloud;
        weights = Vectors.of(cloud.size(), cloud::weight);
        lightest = Arrays.stream(weights).min().orElseThrow();
        misfit = new Misfit(cloud, loss);
        supports = IntStream.range(0, cloud.size())
                .mapToObj(i -> new Support(cloud.x(), weights, i, lower, upper))
                .toArray(Support[]::new);
    }

    /**
     * Fits with each slope in a range that holds 0, until no condition for an optimum fails by more than a tolerance.
     *
     * @throws SolverException if that cannot be reached
     */
    static Solution solve(Cloud cloud, JointLoss loss, double[] lower, double[] upper, double tolerance) {
        return new JointSolver(cloud, loss, lower, upper).run(tolerance);
    }

    private Solution run(double tolerance) {
        double[] theta = new double[cloud.size()];
        double balanced = BALANCE * tolerance * Math.sqrt(Vectors.sum(weights));
        double last = Double.POSITIVE_INFINITY;
        for (int round = 1; round <= MOST_ROUNDS; round++) {
            Progress.begin("fitting the planes, round " + round);
            State state = at(theta);
            int steps = 0;
            while (steps < MOST_STEPS
                    && imbalance(state)
                            > Math.max(
                                    balanced,
                                    INEXACT * Math.sqrt(sigma) * errors(state).length())) {
                state = after(state);
                steps++;
            }
            double error = errors(state).largest();
            double drag = Vectors.largest(Vectors.of(supports.length, i -> supports[i].drag(sigma)));
            theta = state.theta;
            // The constraints, the forces on the slopes and those on θ, each on the scale of the tolerance.
            double worst = Math.max(error, Math.max(drag / BALANCE, tolerance * imbalance(state) / balanced));
            if (worst <= tolerance || (worst <= ACCEPTABLE && worst > CRAWLING * last)) {
                return new Solution(theta, Matrices.of(supports.length, i -> supports[i].slopes()), error);
            }
            last = worst;
            misfit.update(theta, sigma);
            for (Support support : supports) {
                if (sigma == LARGEST_SIGMA || steps == MOST_STEPS) {
                    // σ can do no more. A far point is a lever, so a few constraints may need far more force than the
                    // rest.
                    support.stiffen(sigma, Math.max(tolerance, error / GROWTH), GROWTH);
                }
                support.update(sigma);
                support.moveAnchor();
            }
            // A larger σ speeds the multipliers, but makes a round harder and its forces noisier.
            sigma = error <= tolerance
                    ? sigma / GROWTH
                    : steps == MOST_STEPS ? sigma : Math.min(LARGEST_SIGMA, GROWTH * sigma);
        }
        throw new SolverException("the jointly convex fit did not converge in " + MOST_ROUNDS
                + " rounds; a bound on the slopes makes it easier");
    }

    /** Returns the length of the gradient, with each entry over its point's weight so that light points count too. */
    private double imbalance(State state) {
        return Vectors.norm(Vectors.of(weights.length, i -> state.gradient[i] / weights[i]));
    }

    private Errors errors(State state) {
        Errors errors = misfit.errors(state.theta, sigma);
        for (Support support : supports) {
            support.addErrors(errors, sigma);
        }
        return errors;
    }

    private State at(double[] theta) {
        Parallel.ranges(supports.length, TASK, (from, to) -> {
            double[] room = new double[theta.length];
            for (int i = from; i < to; i++) {
                supports[i].settle(theta, sigma, PULL * lightest / (sigma * sigma), room);
            }
        });
        Misfit.Expansion own = misfit.at(theta, sigma);
        double value = own.value();
        for (Support support : supports) {
            value += support.addGradient(own.gradient(), sigma);
        }
        return new State(theta, value, own.gradient(), own.curvature());
    }

    /** Takes a Newton step, shortened to where a parabola through its ends is least. */
    private State after(State from) {
        List<Contact> contacts = Arrays.stream(supports)
                .map(Support::contact)
                .filter(Contact::hasResiduals)
                .toList();
        double[] step = new NewtonSystem(from.curvature, sigma, contacts, cloud.x().length).step(from.gradient);
        double slope = Vectors.dot(from.gradient, step);
        double length = 1;
        for (int trial = 1; ; trial++) {
            State there = at(Vectors.step(from.theta, length, step));
            double rise = there.value - from.value;
            // Near the end rounding hides the fall in value, but a slope that is still downhill proves it.
            if (rise <= SUFFICIENT * length * slope || Vectors.dot(there.gradient, step) <= 0 || trial == MOST_TRIALS) {
                return there;
            }
            double vertex = -slope * length / (2 * (rise - slope * length));
            length *= Math.max(DEEPEST_CUT, Math.min(SLIGHTEST_CUT, vertex));
        }
    }
}
