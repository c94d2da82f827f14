package org.shapefit.core.em;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.access.Accelerator;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * A way to speed a {@link MonotoneMap} up. Every one is safeguarded: its proposal is taken only if it is in the domain,
 * meets the restrictions and is at least as good as the plain step. Immutable.
 */
public final class Acceleration {
    static {
        Accelerator.BRIDGE.give(Acceleration::on);
    }

    private final String name;
    private final Function<MonotoneMap, Accelerator> factory;

    private Acceleration(String name, Function<MonotoneMap, Accelerator> factory) {
        this.name = name;
        this.factory = factory;
    }

    /** Returns the plain algorithm. */
    public static Acceleration none() {
        return new Acceleration("none", map -> (theta, next, judge) -> {});
    }

    /** Returns SQUAREM (Varadhan and Roland, 2008), the default: three updates a step, and no derivatives. */
    public static Acceleration squarem() {
        return new Acceleration("squarem", Squarem::new);
    }

    /** Returns step doubling, which about halves the number of steps. */
    public static Acceleration stepDoubling() {
        return new Acceleration(
                "step doubling",
                map -> (theta, next, judge) -> judge.offer(Vectors.step(theta, 2, Vectors.minus(next, theta))));
    }

    /** Returns Lange's quasi-Newton acceleration (4.4 to 4.6): one update and one score a step. */
    public static Acceleration quasiNewton() {
        return new Acceleration("quasi-Newton", QuasiNewton::new);
    }

    /**
     * Returns the Schultz–Hotelling correction (5.3), whose step is worth about order + 1 plain ones. It uses the
     * model's {@link Information} and {@link SurrogateCurvature} if it has both, and otherwise differences of the
     * update.
     *
     * @throws IllegalArgumentException if the order is below 1
     */
    public static Acceleration schultzHotelling(int order) {
        Checks.atLeast("order", order, 1);
        return new Acceleration("Schultz-Hotelling " + order, map -> (theta, next, judge) -> {
            UnaryOperator<double[]> rate = rate(map, theta, next);
            double[] term = Vectors.minus(next, theta);
            double[] proposal = next;
            for (int k = 0; k < order; k++) {
                term = rate.apply(term);
                proposal = Vectors.step(proposal, 1, term);
            }
            judge.offer(proposal);
        });
    }

    /** Returns v → (I − BA)v, with A the information and B the inverse curvature: the derivative of the update. */
    private static UnaryOperator<double[]> rate(MonotoneMap map, double[] theta, double[] next) {
        if (map instanceof Information && map instanceof SurrogateCurvature) {
            double[][] information = Derivatives.information(map, theta);
            Cholesky curvature = Cholesky.skipping(Derivatives.curvature(map).apply(theta), 0);
            return v -> Vectors.minus(v, curvature.solve(Matrices.times(information, v)));
        }
        return v -> {
            double[] moved = Vectors.step(theta, 1, v);
            return Double.isFinite(Vectors.largest(moved)) && map.isInDomain(moved)
                    ? Vectors.minus(map.update(moved), next)
                    : new double[v.length];
        };
    }

    /**
     * Returns the gradient form (1.3), which offers one Newton step on the surrogate in place of its maximum. The model
     * must be one that {@link MonotoneMap#oneStepNewton} takes, which is the way to go without an update altogether.
     */
    public static Acceleration oneStepNewton() {
        return new Acceleration("one-step Newton", map -> {
            MonotoneMap newton = map instanceof AscentMap ? map : MonotoneMap.oneStepNewton(map);
            return (theta, next, judge) -> judge.offer(newton.update(theta));
        });
    }

    /** Returns a fresh accelerator, for one run. */
    Accelerator on(MonotoneMap map) {
        return factory.apply(map);
    }

    @Override
    public String toString() {
        return name;
    }
}
