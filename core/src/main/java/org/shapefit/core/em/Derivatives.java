package org.shapefit.core.em;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Constraints;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * A model's derivatives: its own where it has them, and otherwise fourth-order differences. Each step is sized by the
 * change that it makes in the objective, so it suits any units, and turns one-sided at the edge of the domain.
 */
final class Derivatives {
    /** A step should bend the objective by about this share of its size, and tilt it by no more than the second. */
    private static final double BEND = 3e-7;

    private static final double TILT = 1e-3;
    private static final double[] CENTRAL = {1 / 12.0, -8 / 12.0, 0, 8 / 12.0, -1 / 12.0};
    private static final double[] FORWARD = {-25 / 12.0, 4, -3, 4 / 3.0, -0.25};

    private Derivatives() {}

    /** Returns the objective, or NaN outside its domain. The model gets a copy, which it may spoil. */
    static double value(Objective model, double[] theta) {
        return Double.isFinite(Vectors.largest(theta)) && model.isInDomain(theta)
                ? model.value(theta.clone())
                : Double.NaN;
    }

    static double[] score(Objective model, double[] theta) {
        if (model instanceof Score own) {
            return Checks.length("the score", own.score(theta.clone()), theta.length);
        }
        return Matrices.transpose(jacobian(model, theta, point -> new double[] {model.value(point)}))[0];
    }

    static double[][] information(Objective model, double[] theta) {
        return Tangent.of(model, theta)
                .reduce(
                        model instanceof Information own
                                ? square("the information", own.information(theta.clone()), theta.length)
                                : differenced(model, theta));
    }

    private static double[][] differenced(Objective model, double[] theta) {
        Tangent tangent = Tangent.of(model, theta);
        return symmetric(-1, jacobian(model, theta, point -> tangent.reduce(score(model, point))));
    }

    static boolean hasCurvature(Objective model) {
        return model instanceof SurrogateCurvature
                || model instanceof Surrogate
                || model instanceof CompleteInformation;
    }

    /** Returns the surrogate's curvature, or failing that the complete-data information. */
    static Function<double[], double[][]> curvature(Objective model) {
        Checks.require(
                hasCurvature(model),
                "this needs the surrogate's curvature: let the model implement SurrogateCurvature, Surrogate or CompleteInformation");
        return theta -> model instanceof SurrogateCurvature own
                ? square("the curvature", own.curvature(theta.clone()), theta.length)
                : model instanceof Surrogate own
                        ? information(surrogate(model, own, theta), theta)
                        : complete(model).apply(theta);
    }

    /** Returns the complete-data information, or failing that the surrogate's curvature. */
    static Function<double[], double[][]> complete(Objective model) {
        return model instanceof CompleteInformation own
                ? theta -> square("the complete-data information", own.completeInformation(theta.clone()), theta.length)
                : curvature(model);
    }

    /** Returns Q(· | anchor) on the model's domain, which a surrogate written as a lambda does not know. */
    static Objective surrogate(Objective model, Surrogate own, double[] anchor) {
        Objective q = own.surrogate(anchor.clone());
        Objective confined = new Confined(q, model);
        return new Differentiable(
                confined,
                theta -> score(q instanceof Score ? q : confined, theta),
                q instanceof Information known ? known : null);
    }

    private record Confined(Objective surrogate, Objective model) implements Objective, OwnConstraints {
        @Override
        public double value(double[] theta) {
            return surrogate.value(theta);
        }

        @Override
        public boolean isInDomain(double[] theta) {
            return model.isInDomain(theta) && surrogate.isInDomain(theta);
        }

        @Override
        public Constraints ownConstraints() {
            return Declared.constraints(model);
        }
    }

    /** An objective with a given score, and perhaps a given information. */
    record Differentiable(
            Objective objective, Score gradient, @Nullable Information known)
            implements Objective, Score, Information, OwnConstraints {
        @Override
        public Constraints ownConstraints() {
            return Declared.constraints(objective);
        }

        @Override
        public double value(double[] theta) {
            return objective.value(theta);
        }

        @Override
        public boolean isInDomain(double[] theta) {
            return objective.isInDomain(theta);
        }

        @Override
        public double[] score(double[] theta) {
            return gradient.score(theta);
        }

        @Override
        public double[][] information(double[] theta) {
            return known != null ? known.information(theta) : differenced(this, theta);
        }
    }

    static double[][] square(String name, double[][] matrix, int size) {
        Checks.require(
                matrix.length == size && Arrays.stream(matrix).allMatch(row -> row.length == size),
                name + " must be " + size + " by " + size);
        return matrix;
    }

    /** Returns factor × (A + A')/2. */
    static double[][] symmetric(double factor, double[][] matrix) {
        return Matrices.scaled(factor / 2, Matrices.step(matrix, 1, Matrices.transpose(matrix)));
    }

    /** Returns, as row j, the derivative of a function in parameter j, within the model's own equalities. */
    static double[][] jacobian(Objective model, double[] theta, UnaryOperator<double[]> function) {
        double value = value(model, theta);
        Tangent tangent = Tangent.of(model, theta);
        return Matrices.of(theta.length, j -> {
            double[] direction = tangent.direction(j);
            return Vectors.largest(direction) == 0
                    ? new double[function.apply(theta.clone()).length]
                    : along(model, theta, direction, step(model, theta, value, direction), function);
        });
    }

    /** Returns the derivative of a function in a direction, with a step no longer than the given one. */
    static double[] along(
            Objective model, double[] theta, double[] direction, double longest, UnaryOperator<double[]> function) {
        for (double h = longest; h > 1e-30 * longest; h /= 4) {
            double step = h;
            IntPredicate inside = k -> model.isInDomain(Vectors.step(theta, k * step, direction));
            boolean central = inside.test(-2) && inside.test(2);
            // One-sided differences are for a point on the edge; merely near it, the function may be singular there.
            int side = central
                    ? 1
                    : h > 1e-6 * longest
                                    && inside.test(0)
                                    && model.isInDomain(Vectors.step(theta, 1e-6 * h, direction))
                                    && model.isInDomain(Vectors.step(theta, -1e-6 * h, direction))
                            ? 0
                            : inside.test(4) ? 1 : inside.test(-4) ? -1 : 0;
            if (side != 0) {
                double[] weights = central ? CENTRAL : FORWARD;
                double[] sum = null;
                for (int k = 0; k < weights.length; k++) {
                    if (weights[k] != 0) {
                        double[] term = Vectors.scaled(
                                weights[k] / (side * h),
                                function.apply(Vectors.step(theta, (central ? k - 2 : k) * side * h, direction)));
                        sum = sum == null ? term : Vectors.step(sum, 1, term);
                    }
                }
                return Objects.requireNonNull(sum);
            }
        }
        throw new SolverException(
                "no derivative can be taken: the domain has no room in some parameter. If the others determine it, let the model implement OwnConstraints");
    }

    /** Returns a step in a direction, as a power of two, over which the objective changes well above its rounding. */
    static double step(Objective model, double[] theta, double value, double[] direction) {
        double own = Math.abs(Vectors.dot(theta, direction)) / Vectors.dot(direction, direction);
        double h = own > 0 ? 1e-3 * own : 1e-3;
        double ceiling = Double.POSITIVE_INFINITY;
        for (int round = 0; round < 40; round++) {
            double up = value(model, Vectors.step(theta, h, direction));
            double down = value(model, Vectors.step(theta, -h, direction));
            double slope = Double.isFinite(up) && Double.isFinite(down)
                    ? (up - down) / 2
                    : Double.isFinite(up) ? up - value : value - down;
            double bend = Double.isFinite(up + down)
                    ? Math.abs(up + down - 2 * value)
                    : oneSidedBend(model, theta, value, Vectors.scaled(Double.isFinite(up) ? h : -h, direction));
            double excess = !Double.isFinite(slope)
                    ? 1e3
                    : Math.max(Math.sqrt(bend / BEND / Math.abs(value)), Math.abs(slope / TILT / value));
            if (!(excess > 3 || excess < 0.3) || (excess < 1 && 30 * h > ceiling) || (excess > 1 && h <= 1e-7 * own)) {
                break;
            }
            ceiling = excess > 1 ? h : ceiling;
            h = Math.max(1e-7 * own, h / Math.max(excess == 0 ? 1e-2 : 1e-3, Math.min(1e3, excess)));
        }
        return Vectors.powerOfTwo(h);
    }

    private static double oneSidedBend(Objective model, double[] theta, double value, double[] step) {
        double bend = Math.abs(
                value(model, Vectors.step(theta, 2, step)) - 2 * value(model, Vectors.step(theta, 1, step)) + value);
        return Double.isFinite(bend) ? bend : 0;
    }
}
