package org.shapefit.isotonic.internal.joint;

import java.util.Arrays;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The plane through one point, which is to pass under all the others: θᵢ + ξ'(xⱼ − xᵢ) ≤ θⱼ for every j.
 *
 * <p>Given θ, its slopes ξ minimise ½ Σ ωₖ max(0, rₖ)² + ½ε|ξ − anchor|², where rₖ is a constraint's excess plus its
 * multiplier over σ, and ωₖ is the lesser weight of its two points. It keeps only the constraints that have come near
 * to binding, and {@link #settle} looks through all the points for more. A bound on a slope is a constraint whose other
 * point is this one.
 */
final class Support {
    /** An excess below this is the rounding in a plane's value, since the responses have unit spread. */
    private static final double ROUNDING = 1e-13;

    /** A constraint that is slack by this much is forgotten, until the plane comes back to it. */
    private static final double FAR = 0.02;

    /**
     * A round adds at most this many constraints for each coefficient of the plane. Where the fit is one plane all n²
     * would bind, and a few of them do as well.
     */
    private static final int MOST_ADDED = 8;

    /**
     * Forces are compared with at least this, so that points which differ only by rounding need no vast slope to part
     * them.
     */
    private static final double LEAST_FORCE = 1e-5;

    /** Newton's method ends exactly, in two or three steps as a rule. This only stops rounding from cycling. */
    private static final int MOST_STEPS = 100;

    private final double[][] x;
    private final double[] pointWeights;
    private final int point;
    private final int dimension;
    private final double[] slopes;
    private double[] anchor;
    private double pull;

    /** How many more constraints this round may add. */
    private int allowance;

    /** The worst violation among the constraints that it could not add. */
    private double overlooked;

    /** The constraints that are kept: the other point, the direction to it, any bound, ω, the multiplier and r. */
    private int size;

    private int[] others = new int[0];
    private double[] directions = new double[0];
    private double[] bounds = new double[0];
    private double[] weights = new double[0];
    private double[] multipliers = new double[0];
    private double[] excess = new double[0];

    /** Takes all the points, one array for each predictor, with their weights, and the range of each slope. */
    Support(double[][] x, double[] pointWeights, int point, double[] lower, double[] upper) {
        this.x = x;
        this.pointWeights = pointWeights;
        this.point = point;
        dimension = x.length;
        slopes = new double[dimension];
        anchor = new double[dimension];
        allowance = MOST_ADDED * (dimension + 1);
        for (int c = 0; c < dimension; c++) {
            addBound(c, -1, -lower[c]);
            addBound(c, 1, upper[c]);
        }
    }

    private void addBound(int coordinate, int side, double bound) {
        if (Double.isFinite(bound)) {
            add(point);
            directions[(size - 1) * dimension + coordinate] = side;
            bounds[size - 1] = bound;
        }
    }

    private void add(int other) {
        if (size == others.length) {
            int room = size + size / 2 + 2 * dimension;
            others = Arrays.copyOf(others, room);
            directions = Arrays.copyOf(directions, room * dimension);
            bounds = Arrays.copyOf(bounds, room);
            weights = Arrays.copyOf(weights, room);
            multipliers = Arrays.copyOf(multipliers, room);
            excess = Arrays.copyOf(excess, room);
        }
        others[size] = other;
        bounds[size] = 0;
        weights[size] = Math.min(pointWeights[point], pointWeights[other]);
        multipliers[size] = 0;
        for (int c = 0; c < dimension; c++) {
            directions[size * dimension + c] = x[c][other] - x[c][point];
        }
        size++;
    }

    double[] slopes() {
        return slopes;
    }

    /**
     * Finds the best slopes against all the points.
     *
     * @param epsilon ε, the strength of the pull to the anchor
     * @param room space for one number at each point
     */
    void settle(double[] theta, double sigma, double epsilon, double[] room) {
        pull = epsilon;
        do {
            for (int k = 0; k < size; k++) {
                excess[k] = multipliers[k] / sigma + theta[point] - theta[others[k]] - bounds[k] + along(k, slopes);
            }
            boolean exact = false;
            for (int step = 0; step < MOST_STEPS && !exact; step++) {
                exact = step();
            }
        } while (addsViolated(theta, room));
    }

    private double along(int constraint, double[] vector) {
        double sum = 0;
        for (int c = 0; c < dimension; c++) {
            sum += directions[constraint * dimension + c] * vector[c];
        }
        return sum;
    }

    /** Takes a Newton step, and says whether it reached the minimum. */
    private boolean step() {
        double[] change = regression(binding()).solve();
        double[] moves = new double[size];
        boolean samePiece = true;
        for (int k = 0; k < size; k++) {
            moves[k] = along(k, change);
            samePiece &= excess[k] > 0 ? excess[k] + moves[k] > -ROUNDING : excess[k] + moves[k] < ROUNDING;
        }
        double length = samePiece ? 1 : bestLength(change, moves);
        double largest = 0;
        for (int k = 0; k < size; k++) {
            excess[k] += length * moves[k];
            largest = Math.max(largest, Math.abs(length * moves[k]));
        }
        for (int c = 0; c < dimension; c++) {
            slopes[c] += length * change[c];
        }
        return samePiece || largest < ROUNDING;
    }

    private int[] binding() {
        int[] binding = new int[size];
        int count = 0;
        for (int k = 0; k < size; k++) {
            if (excess[k] > 0) {
                binding[count++] = k;
            }
        }
        return Arrays.copyOf(binding, count);
    }

    /**
     * Returns the problem whose answer is Newton's step: a row for each binding constraint, and one for each slope's
     * pull.
     */
    private SmallRegression regression(int[] binding) {
        SmallRegression regression = new SmallRegression(binding.length + dimension, dimension);
        for (int row = 0; row < binding.length; row++) {
            int k = binding[row];
            double root = Math.sqrt(weights[k]);
            for (int c = 0; c < dimension; c++) {
                regression.set(row, c, root * directions[k * dimension + c]);
            }
            regression.set(row, dimension, -root * excess[k]);
        }
        double root = Math.sqrt(pull);
        for (int c = 0; c < dimension; c++) {
            regression.set(binding.length + c, c, root);
            regression.set(binding.length + c, dimension, root * (anchor[c] - slopes[c]));
        }
        return regression;
    }

    /** The objective is piecewise quadratic along a step, so this goes from one piece's minimum to the next. */
    private double bestLength(double[] change, double[] moves) {
        double pullSlope = 0;
        double pullCurvature = 0;
        for (int c = 0; c < dimension; c++) {
            pullSlope += pull * (slopes[c] - anchor[c]) * change[c];
            pullCurvature += pull * change[c] * change[c];
        }
        double shorter = 0;
        double longer = Double.POSITIVE_INFINITY;
        double length = 1;
        for (int trial = 0; trial < MOST_STEPS; trial++) {
            double slope = pullSlope;
            double curvature = pullCurvature;
            for (int k = 0; k < size; k++) {
                if (excess[k] + length * moves[k] > 0) {
                    slope += weights[k] * excess[k] * moves[k];
                    curvature += weights[k] * moves[k] * moves[k];
                }
            }
            double best = -slope / curvature;
            if (!(Math.abs(best - length) > ROUNDING * length) || longer - shorter <= ROUNDING * length) {
                break;
            }
            shorter = best > length ? length : shorter;
            longer = best > length ? longer : length;
            length = best > shorter && best < longer ? best : (shorter + longer) / 2;
        }
        return length;
    }

    /** Adds the points that lie furthest under the plane and are not yet kept, and says whether there were any. */
    private boolean addsViolated(double[] theta, double[] under) {
        double base = theta[point];
        double steepness = 1;
        for (int c = 0; c < dimension; c++) {
            base -= slopes[c] * x[c][point];
            steepness += Math.abs(slopes[c]);
        }
        for (int j = 0; j < theta.length; j++) {
            under[j] = base - theta[j];
        }
        for (int c = 0; c < dimension; c++) {
            Vectors.addScaled(under, slopes[c], x[c]);
        }
        under[point] = 0;
        for (int k = 0; k < size; k++) {
            under[others[k]] = 0;
        }
        // A few more than can fix a plane are added at once, and more where many bind already.
        int[] worst = new int[Math.max(2 * dimension, size / 2)];
        int found = 0;
        double threshold = ROUNDING * steepness;
        for (int j = 0; j < theta.length; j++) {
            if (under[j] > threshold) {
                int place = found < worst.length ? found++ : found - 1;
                for (; place > 0 && under[worst[place - 1]] < under[j]; place--) {
                    worst[place] = worst[place - 1];
                }
                worst[place] = j;
                threshold = found == worst.length ? under[worst[found - 1]] : threshold;
            }
        }
        int added = Math.min(found, allowance);
        for (int k = 0; k < added; k++) {
            add(worst[k]);
        }
        allowance -= added;
        overlooked = found > added ? under[worst[added]] : 0;
        return added > 0;
    }

    /** Adds its part of the Lagrangian's gradient in θ, and returns its part of the value. */
    double addGradient(double[] gradient, double sigma) {
        double squares = 0;
        for (int c = 0; c < dimension; c++) {
            squares += pull * (slopes[c] - anchor[c]) * (slopes[c] - anchor[c]);
        }
        for (int k = 0; k < size; k++) {
            if (excess[k] > 0) {
                double force = weights[k] * excess[k];
                squares += force * excess[k];
                gradient[point] += sigma * force;
                gradient[others[k]] -= sigma * force;
            }
        }
        return sigma * squares / 2;
    }

    /** Adds each constraint's violation, or its slack if it has a multiplier, to some errors. */
    void addErrors(Errors errors, double sigma) {
        for (int k = 0; k < size; k++) {
            errors.add(weights[k], Math.max(0, excess[k]) - multipliers[k] / sigma);
        }
        errors.add(0, overlooked);
    }

    /** Returns the anchor's share of the forces on the slopes. At an optimum the constraints balance each other. */
    double drag(double sigma) {
        double forces = LEAST_FORCE * pointWeights[point] / sigma;
        for (int k = 0; k < size; k++) {
            for (int c = 0; c < dimension && excess[k] > 0; c++) {
                forces += weights[k] * excess[k] * Math.abs(directions[k * dimension + c]);
            }
        }
        return pull * Vectors.norm(Vectors.minus(slopes, anchor)) / forces;
    }

    /** Moves the anchor to the slopes. */
    void moveAnchor() {
        anchor = slopes.clone();
    }

    /**
     * Makes each constraint whose error is above a threshold stiffer by a factor, but keeps its next multiplier's
     * force.
     */
    void stiffen(double sigma, double threshold, double factor) {
        for (int k = 0; k < size; k++) {
            if (excess[k] - multipliers[k] / sigma > threshold) {
                weights[k] *= factor;
                excess[k] /= factor;
            }
        }
    }

    /** Updates the multipliers, and forgets the constraints that are far from binding. */
    void update(double sigma) {
        int kept = 0;
        for (int k = 0; k < size; k++) {
            if (others[k] == point || excess[k] > -FAR) {
                others[kept] = others[k];
                bounds[kept] = bounds[k];
                weights[kept] = weights[k];
                multipliers[kept] = sigma * Math.max(0, excess[k]);
                excess[kept] = excess[k];
                System.arraycopy(directions, k * dimension, directions, kept * dimension, dimension);
                kept++;
            }
        }
        size = kept;
        allowance = MOST_ADDED * (dimension + 1);
    }

    /** Returns its binding constraints, which are its part of the Hessian. */
    Contact contact() {
        int[] binding = binding();
        SmallRegression regression = regression(binding);
        regression.solve();
        int[] points = new int[binding.length];
        double[] basis = new double[binding.length * dimension];
        for (int k = 0; k < binding.length; k++) {
            points[k] = others[binding[k]];
            for (int c = 0; c < dimension; c++) {
                basis[k * dimension + c] = regression.get(k, c) / Math.sqrt(weights[binding[k]]);
            }
        }
        return new Contact(point, points, Vectors.select(weights, binding), basis);
    }
}
