package org.shapefit.core.em;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Constraints;
import org.shapefit.core.IterationListener;
import org.shapefit.core.internal.access.Accelerator;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.syntax.Names;
import org.shapefit.core.internal.text.Spelling;

/**
 * Iterates a map, checks every step, and decides why to stop.
 *
 * <p>A slow map takes small steps while still far away, so the error is estimated as the step times 1/(1 − rate), with
 * the rate seen over the last iterations. Each parameter is measured against the largest size that it has had. Since
 * that may be far above its last, the objective must have settled too.
 */
final class Driver {
    /** The map has gone downhill if the objective falls by this share of its size; less may be rounding. */
    private static final double DOWNHILL = 1e-10;

    /**
     * After this many steps, and half the run, that shrink neither the objective's gap nor the step, only rounding is
     * left.
     */
    private static final int IDLE_STEPS = 30;

    private static final int MEMORY = 8;
    private static final int MOST_PROBED = 200;

    /** The options of an iteration. */
    record Control(
            double tolerance, int maxIterations, @Nullable IterationListener listener, List<String> names) {
        static final Control DEFAULT = new Control(1e-10, 100_000, null, List.of());

        /** Returns the defaults, with a model's own names. */
        static Control of(Object model) {
            return DEFAULT.withNames(Declared.names(model));
        }

        Control withTolerance(double value) {
            return new Control(Checks.fraction("tolerance", value), maxIterations, listener, names);
        }

        Control withMaxIterations(int value) {
            return new Control(tolerance, Checks.atLeast("steps", value, 1), listener, names);
        }

        Control withListener(IterationListener value) {
            return new Control(tolerance, maxIterations, value, names);
        }

        Control withNames(List<String> value) {
            return new Control(tolerance, maxIterations, listener, value);
        }
    }

    private final Objective model;
    private final Constraints constraints;
    private final Control control;
    private final DoubleUnaryOperator shown;
    private final DoubleStream.Builder trace = DoubleStream.builder();
    private final double[] sizes;
    private final double first;
    private double[] theta;
    private double value;
    private int iterations;
    /** The rounding error seen in the objective. */
    private double roughness;

    /** Whether it ended where the objective rises only in directions that the update does not allow. */
    private boolean held;

    private final List<String> names;
    private Maximum.Stop stop = Maximum.Stop.ITERATION_LIMIT;
    private String detail = "";

    /** A point that may replace the plain update, with its own update if that was needed to judge it. */
    private record Candidate(double[] point, double value, double @Nullable [] next) {}

    /** Takes a feasible start; {@code shown} turns the objective into what users see. */
    Driver(Objective model, Constraints constraints, Control control, DoubleUnaryOperator shown, double[] start) {
        this.model = model;
        this.constraints = constraints;
        this.control = control;
        this.shown = shown;
        names = Names.complete(control.names, start.length);
        theta = start;
        value = Derivatives.value(model, start);
        first = value;

        sizes = new double[start.length];
        trace.add(shown.applyAsDouble(value));
    }

    /** Returns a copy of a user's start, after checking it. */
    static double[] checked(Objective model, double[] start) {
        double[] theta = Checks.finite("start", start.clone());
        Checks.require(theta.length > 0, "the start is empty");
        Checks.require(model.isInDomain(theta), "the start is outside the model's domain");
        Checks.finite("the objective at the start", model.value(theta.clone()));
        return theta;
    }

    /** Iterates until it stops, and says whether that was at a fixed point. */
    boolean run(MonotoneMap map, Acceleration acceleration) {
        return run(map, acceleration, control.maxIterations);
    }

    /** Iterates, but not beyond this many iterations in all. */
    boolean run(MonotoneMap map, Acceleration acceleration, int allowed) {
        Accelerator accelerator = acceleration.on(map);
        double[] amplifications = Vectors.filled(MEMORY, 1);
        double[] next = update(map, theta);
        double shortest = Double.POSITIVE_INFINITY;
        for (int idle = 0, steps = 0; ; steps++) {
            Parallel.checkInterrupt();
            double reached = Derivatives.value(model, next);
            if (!isSound(next, reached)) {
                return false;
            }
            for (int j = 0; j < sizes.length; j++) {
                sizes[j] = Math.max(sizes[j], Math.max(Math.abs(theta[j]), Math.abs(next[j])));
            }
            double[] move = Vectors.minus(next, theta);
            double length = size(move);
            idle = length < shortest || reached > value + rounding() ? 0 : idle + 1;
            shortest = Math.min(shortest, length);
            if (length <= 4 * Vectors.EPSILON
                    || idle > IDLE_STEPS + steps / 2
                    || (steps > 1
                            && length * Vectors.largest(amplifications) <= control.tolerance
                            && reached - value <= noise(control.tolerance))) {
                stop = Maximum.Stop.CONVERGED;
                return true;
            }
            if (iterations >= allowed) {
                return end(
                        Maximum.Stop.ITERATION_LIMIT,
                        "it had not converged after " + iterations + " iterations; allow more, or accelerate");
            }
            Candidate best = improve(map, accelerator, new Candidate(next, reached, null), length);
            next = best.next != null ? best.next : update(map, best.point);
            amplifications[steps % MEMORY] = Math.min(
                    1e12,
                    size(Vectors.minus(best.point, theta))
                            / size(Vectors.minus(Vectors.minus(next, best.point), move)));
            theta = best.point;
            value = best.value;
            trace.add(shown.applyAsDouble(value));
            iterations++;
            if (control.listener != null) {
                control.listener.step(iterations, shown.applyAsDouble(value));
            }
        }
    }

    private static double[] update(MonotoneMap map, double[] point) {
        return Checks.length("the update", map.update(point.clone()), point.length)
                .clone();
    }

    private double size(double[] change) {
        double size = 0;
        for (int j = 0; j < change.length; j++) {
            size = change[j] == 0 ? size : Math.max(size, Math.abs(change[j]) / sizes[j]);
        }
        return size;
    }

    private boolean end(Maximum.Stop reason, String why) {
        stop = reason;
        detail = why;
        return false;
    }

    private boolean isSound(double[] next, double reached) {
        int bad = IntStream.range(0, next.length)
                .filter(j -> !Double.isFinite(next[j]))
                .findFirst()
                .orElse(-1);
        if (bad >= 0) {
            return end(
                    Maximum.Stop.NOT_FINITE,
                    "update " + (iterations + 1) + " gave " + next[bad] + " for " + nameOf(bad));
        }
        if (!Double.isFinite(reached)) {
            return model.isInDomain(next)
                    ? end(Maximum.Stop.NOT_FINITE, "the objective is " + reached + " after update " + (iterations + 1))
                    : end(
                            Maximum.Stop.LEFT_DOMAIN,
                            "update " + (iterations + 1) + " left the domain, to ["
                                    + Spelling.list(Arrays.stream(next)
                                            .mapToObj(Spelling::rounded)
                                            .toList()) + "]");
        }
        if (reached < value - rounding()) {
            measureRoughness();
        }
        return reached >= value - noise(DOWNHILL)
                || end(
                        Maximum.Stop.WENT_DOWNHILL,
                        "update " + (iterations + 1) + " went downhill, from " + value + " to " + reached
                                + ": the update and the objective do not agree");
    }

    private double noise(double share) {
        return share * Math.max(Math.abs(value), 1e-6 * Math.abs(first)) + 4 * roughness;
    }

    private double rounding() {
        return AscentMap.ROUNDING * Math.abs(value) + roughness;
    }

    /**
     * An objective whose terms cancel has more rounding than its size shows; nudging the last digits of θ reveals it.
     */
    private void measureRoughness() {
        for (int k = 1; k <= 6; k++) {
            double phase = k;
            double change = Math.abs(Derivatives.value(
                            model, Vectors.of(theta.length, j -> theta[j] * (1 + 1e-14 * Math.sin(phase * (j + 2)))))
                    - value);
            roughness = Double.isFinite(change) ? Math.max(roughness, change) : roughness;
        }
    }

    /**
     * Takes the first proposal that beats the plain step; where the objective cannot tell, the shorter next step
     * decides.
     */
    private Candidate improve(MonotoneMap map, Accelerator accelerator, Candidate plain, double length) {
        Candidate[] best = {plain};
        double rounding = 4 * rounding();
        accelerator.propose(theta, plain.point, point -> {
            double offered = Derivatives.value(model, point);
            if (!(offered >= plain.value - rounding)
                    || Double.isInfinite(offered)
                    || !Restrictions.hold(constraints, point)) {
                return false;
            }
            double[] after = offered > plain.value + rounding ? null : update(map, point);
            if (after != null && !(size(Vectors.minus(after, point)) < 4 * length)) {
                return false;
            }
            best[0] = new Candidate(point, offered, after);
            return true;
        });
        return best[0];
    }

    private String nameOf(int parameter) {
        return control.names.isEmpty() ? "parameter " + parameter : Spelling.quote(names.get(parameter));
    }

    /**
     * A wrong update also has fixed points, so this looks for a higher point nearby. If an update takes that one down
     * again, the map keeps a constraint that the model did not declare, such as shares that sum to 1.
     */
    void probe(UnaryOperator<double[]> restore) {
        if (stop != Maximum.Stop.CONVERGED) {
            return;
        }
        Tangent tangent = Tangent.of(model, theta);
        if (theta.length <= MOST_PROBED) {
            for (int j = 0; j < theta.length && stop == Maximum.Stop.CONVERGED; j++) {
                probe(tangent.direction(j), "in " + nameOf(j), restore);
            }
        } else if (model instanceof Score) {
            probe(
                    tangent.move(Vectors.product(
                            Vectors.product(tangent.reduce(Derivatives.score(model, theta)), sizes), sizes)),
                    "along the score",
                    restore);
        }
    }

    private void probe(double[] direction, String where, UnaryOperator<double[]> restore) {
        if (Vectors.largest(direction) == 0) {
            return;
        }
        double step = Derivatives.step(model, theta, value, direction)
                + (Double.isFinite(size(direction)) ? 1e3 * control.tolerance / Math.max(size(direction), 1e-300) : 0);
        double level = value + noise(DOWNHILL) * 10;
        for (int side = -1; side <= 1; side += 2) {
            double[] point = Vectors.step(theta, side * step, direction);
            if (Derivatives.value(model, point) > level && Restrictions.hold(constraints, point)) {
                if (Derivatives.value(model, restore.apply(point)) > level) {
                    end(
                            Maximum.Stop.STALLED,
                            "it came to rest at a point that is no maximum: the objective still rises " + where);
                } else {
                    held = true;
                }
            }
        }
    }

    boolean isExhausted() {
        return stop == Maximum.Stop.ITERATION_LIMIT;
    }

    double[] theta() {
        return theta;
    }

    /** Returns the result, given the information, and whether that is of the objective itself. */
    Maximum result(Function<double[], double[][]> information, boolean ofObjective) {
        return new Maximum(
                new Uncertainty(model, constraints, information, ofObjective),
                names,
                theta,
                trace.build().toArray(),
                stop,
                detail,
                !held);
    }
}
