package org.shapefit.isotonic;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.isotonic.internal.UnsmoothedText;
import org.shapefit.isotonic.internal.joint.JointLoss;
import org.shapefit.isotonic.internal.joint.JointProblem;

/**
 * The exact fit of a function that is convex, or concave, in several predictors at once, and perhaps monotone in some
 * (Hildreth, 1954; Kuosmanen, 2008). It is the greatest of some planes, or for a concave one the least. Immutable.
 *
 * <pre>{@code
 * JointlyConvexFit cost = JointlyConvex.of(Shape.INCREASING_CONVEX, Shape.INCREASING_CONVEX).fit(outputs, costs);
 * }</pre>
 */
public final class JointlyConvex {
    private final List<Shape> shapes;
    private final JointLoss loss;

    /** Null if they are to be chosen. */
    private final double @Nullable [] bounds;

    private JointlyConvex(List<Shape> shapes, JointLoss loss, double @Nullable [] bounds) {
        this.shapes = shapes;
        this.loss = loss;
        this.bounds = bounds;
    }

    /**
     * Returns the least-squares estimator, with one shape for each predictor.
     *
     * @throws IllegalArgumentException unless all are convex or all concave, or for more than 15
     */
    public static JointlyConvex of(Shape... shapes) {
        Checks.require(
                shapes.length > 0
                        && Arrays.stream(shapes)
                                .allMatch(
                                        shape -> shape.curvature() != 0 && shape.curvature() == shapes[0].curvature()),
                "a joint fit is convex in all its predictors or concave in all, but the shapes are "
                        + Spelling.list(Lists.map(List.of(shapes), Shape::toString))
                        + "; for another shape along each axis, fit the term surface(x, z, shapes=[...])");
        Checks.require(
                shapes.length <= JointProblem.MOST_PREDICTORS,
                "a jointly convex fit takes at most " + JointProblem.MOST_PREDICTORS + " predictors, but there are "
                        + shapes.length);
        return new JointlyConvex(
                List.of(shapes), JointLoss.SQUARES, Vectors.filled(shapes.length, Double.POSITIVE_INFINITY));
    }

    /**
     * Fits a quantile, between 0 and 1, by the check loss. Several functions may then be equally good; this finds one.
     */
    public JointlyConvex withQuantile(double level) {
        return new JointlyConvex(shapes, new JointLoss(true, Checks.fraction("the quantile", level)), bounds);
    }

    /** Fits an expectile: squares weighted by twice the level above the function, and by twice its complement below. */
    public JointlyConvex withExpectile(double level) {
        return new JointlyConvex(shapes, new JointLoss(false, Checks.fraction("the expectile", level)), bounds);
    }

    /**
     * Lets no slope be steeper than its predictor's bound, in units of the response for one of the predictor.
     *
     * @throws IllegalArgumentException unless there is one for each predictor, and each is 0 or more, or infinite
     */
    public JointlyConvex withSlopeBounds(double... steepest) {
        Checks.length("the bounds on the slopes", steepest, shapes.size());
        Checks.require(
                Arrays.stream(steepest).allMatch(bound -> bound >= 0),
                "a bound on the size of a slope must be 0 or more");
        return new JointlyConvex(shapes, loss, steepest.clone());
    }

    /** Chooses those bounds by cross-validation. Without any, the function is very steep at the edges of the data. */
    public JointlyConvex withChosenSlopeBounds() {
        return new JointlyConvex(shapes, loss, null);
    }

    /** Fits with equal weights; see {@link #fit(double[][], double[], double[])}. */
    public JointlyConvexFit fit(double[][] x, double[] y) {
        return fit(x, y, Vectors.filled(x.length, 1));
    }

    /**
     * Fits rows, where {@code x[i]} holds row i's predictors. The arrays are neither changed nor kept.
     *
     * @throws IllegalArgumentException if the lengths differ, a value is not finite, a weight is negative, no weight is
     *     positive, the positive ones span over 12 orders, or there are over 10,000 distinct points, or for a quantile
     *     3,000
     * @throws org.shapefit.core.SolverException if the conditions for an optimum cannot be met
     */
    public JointlyConvexFit fit(double[][] x, double[] y, double[] weights) {
        int n = Checks.matrix("x", x).length;
        Checks.length("x[0]", x[0], shapes.size());
        Checks.finite("y", Checks.length("y", y, n));
        Checks.weights(weights, n);
        JointProblem problem = new JointProblem(
                shapes.get(0).curvature(),
                shapes.stream().mapToInt(Shape::direction).toArray(),
                loss,
                x,
                y,
                weights);
        double[] steepest = bounds == null ? problem.bestBounds() : bounds;
        JointlyConvexModel model = new JointlyConvexModel(problem.fit(steepest));
        double[] fitted = model.predict(x);
        double total = Vectors.sum(Vectors.of(n, i -> weights[i] == 0 ? 0 : weights[i] * loss.of(y[i] - fitted[i])));
        return new JointlyConvexFit(model, fitted, model.slopes(x), total, steepest, UnsmoothedText.of(shapes, loss));
    }
}
