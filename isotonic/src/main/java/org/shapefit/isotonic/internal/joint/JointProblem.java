package org.shapefit.isotonic.internal.joint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.parallel.Progress;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.isotonic.internal.Quartiles;

/**
 * A jointly convex or concave fit, as a convex one in standard units. Each predictor is over its interquartile range,
 * so that one far value does not squeeze the others together. The response is over the lesser of that and its standard
 * deviation.
 */
public final class JointProblem {
    /** A fit takes time as the square of its distinct points or more, and at this many some minutes. */
    private static final int MOST_POINTS = 10_000;

    /** A quantile takes up to ten times as long as squares. */
    private static final int MOST_FOR_QUANTILE = 3000;

    /** With more predictors nearly every point is a corner, and the fit only joins up the responses. */
    public static final int MOST_PREDICTORS = 15;

    /** No condition for an optimum fails by more than this, in standard units. */
    private static final double EXACT = 1e-9;

    /** The same for the fits of a cross-validation, whose losses differ by far more. */
    private static final double ROUGH = 1e-3;

    private static final int FOLDS = 5;

    /** Folds are fitted until they hold out this many points, which tell bounds apart well enough. */
    private static final int ENOUGH_HELD = 1000;

    /** The first bound tried, in standard units. Each later one is √2 times the last. */
    private static final double LEAST_BOUND = 0.125;

    /** A bound beyond this is as good as none. */
    private static final double GREATEST_BOUND = 128;

    /** The search ends after this many bounds in a row have done no better. */
    private static final int PATIENCE = 3;

    private final int bend;
    private final int[] directions;
    private final JointLoss loss;
    private final Quartiles[] predictors;
    private final Unit[] units;
    private final Unit response;
    private final Cloud cloud;

    /** A column's origin and scale in standard units. A constant has the scale 1. */
    private record Unit(double middle, double scale) {
        Unit {
            scale = scale > 0 ? scale : 1;
        }

        double[] standard(double[] values) {
            return Vectors.map(values, value -> (value - middle) / scale);
        }
    }

    /**
     * Takes checked rows.
     *
     * @param bend 1 for convex, −1 for concave
     * @param directions 1, −1 or 0 for each predictor
     */
    public JointProblem(int bend, int[] directions, JointLoss loss, double[][] points, double[] y, double[] weights) {
        this.bend = bend;
        this.directions = directions;
        this.loss = loss.times(bend);
        double heaviest = Vectors.largest(weights);
        Cloud given = Cloud.of(
                Matrices.of(points.length, i -> Vectors.map(points[i], value -> value + 0.0)),
                Vectors.scaled(bend, y),
                Vectors.map(weights, weight -> weight / heaviest));
        int most = loss.isQuantile() ? MOST_FOR_QUANTILE : MOST_POINTS;
        Checks.require(
                given.size() <= most,
                "a jointly convex " + (loss.isQuantile() ? "quantile" : "fit") + " takes at most " + most
                        + " distinct points, but there are " + given.size() + "; round the predictors, or fit "
                        + (loss.isQuantile() ? "an expectile" : "a sample"));

        Checks.comparableWeights("a jointly convex fit", Vectors.of(given.size(), given::weight));

        predictors = Arrays.stream(given.x()).map(Quartiles::of).toArray(Quartiles[]::new);
        units = Arrays.stream(predictors)
                .map(own -> new Unit(own.middle(), own.interquartile()))
                .toArray(Unit[]::new);
        Quartiles responses = Quartiles.of(given.y());
        response = new Unit(responses.middle(), Math.min(deviation(given), responses.responseUnit()));
        cloud = new Cloud(
                Matrices.of(units.length, c -> units[c].standard(given.x()[c])),
                given.first(),
                response.standard(given.y()),
                Vectors.scaled(given.size() / Vectors.sum(given.weights()), given.weights()));
    }

    /** Returns the responses' weighted standard deviation. */
    private static double deviation(Cloud rows) {
        double[] shares = Vectors.scaled(1 / Vectors.sum(rows.weights()), rows.weights());
        double mean = Vectors.dot(shares, rows.y());
        return Vectors.norm(Vectors.of(shares.length, i -> Math.sqrt(shares[i]) * (rows.y()[i] - mean)));
    }

    /** Returns the size of a standard slope in a predictor's own units. */
    private double slopeUnit(int predictor) {
        return response.scale / units[predictor].scale;
    }

    /** Returns the fit in which no slope is steeper than its bound, which may be infinite. */
    public Planes fit(double[] bounds) {
        Planes planes = planes(cloud, Vectors.of(bounds.length, c -> bounds[c] / slopeUnit(c)), EXACT);
        return new Planes(
                bend,
                Vectors.of(units.length, c -> units[c].middle),
                Vectors.map(planes.heights(), height -> bend * (response.middle + response.scale * height)),
                Matrices.of(planes.heights().length, k -> inOwnUnits(planes.slopes()[k], bounds)),
                response.scale * planes.tie(),
                Vectors.of(units.length, c -> predictors[c].least()),
                Vectors.of(units.length, c -> predictors[c].greatest()));
    }

    /** Returns standard slopes in the columns' own units, where rounding may neither pass a bound nor leave a −0. */
    private double[] inOwnUnits(double[] slopes, double[] bounds) {
        return Vectors.of(
                slopes.length, c -> Math.max(-bounds[c], Math.min(bounds[c], bend * slopeUnit(c) * slopes[c])) + 0.0);
    }

    private Planes planes(Cloud rows, double[] bounds, double tolerance) {
        double[] lower = Vectors.of(bounds.length, c -> bend * directions[c] > 0 ? 0 : -bounds[c]);
        double[] upper = Vectors.of(bounds.length, c -> bend * directions[c] < 0 ? 0 : bounds[c]);
        return LeastSlopes.of(rows.x(), JointSolver.solve(rows, loss, lower, upper, tolerance), lower, upper);
    }

    /** Returns the bounds with the least held-out loss, among those that are equal in standard units. */
    public double[] bestBounds() {
        Checks.require(
                cloud.size() >= 2 * FOLDS,
                "choosing a bound on the slopes needs at least " + 2 * FOLDS + " distinct points, but there are "
                        + cloud.size());
        // The points are sorted, so their folds depend on neither the order nor the units of the rows.
        List<Integer> folds = new ArrayList<>(Lists.of(cloud.size(), i -> i % FOLDS));
        Collections.shuffle(folds, new Random(1));
        int used = (int) Math.min(FOLDS, Math.ceil((double) ENOUGH_HELD * FOLDS / cloud.size()));
        double best = LEAST_BOUND;
        double least = Double.POSITIVE_INFINITY;
        int worse = 0;
        for (double bound = LEAST_BOUND; bound <= GREATEST_BOUND && worse < PATIENCE; bound *= Math.sqrt(2)) {
            double tried = bound;
            List<Double> parts = Progress.within(
                    "trying the bound " + Spelling.rounded(bound, 3),
                    () -> Parallel.map(
                            used,
                            fold -> heldOut(
                                    cloud.where(i -> folds.get(i) != fold),
                                    cloud.where(i -> folds.get(i) == fold),
                                    tried)));
            double total = Vectors.sum(Vectors.of(used, parts::get));
            worse++;
            if (total < (1 - ROUGH) * least) {
                least = total;
                best = bound;
                worse = 0;
            }
        }
        return Vectors.scaled(best, Vectors.of(units.length, this::slopeUnit));
    }

    private double heldOut(Cloud fitted, Cloud held, double bound) {
        Planes planes = planes(fitted, Vectors.filled(units.length, bound), ROUGH);
        double total = 0;
        for (int i = 0; i < held.size(); i++) {
            double prediction = planes.at(held.point(i));
            for (int row = held.first()[i]; row < held.first()[i + 1]; row++) {
                total += held.weights()[row] * loss.of(held.y()[row] - prediction);
            }
        }
        return total;
    }
}
