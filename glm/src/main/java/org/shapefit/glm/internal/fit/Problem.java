package org.shapefit.glm.internal.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shapefit.core.internal.Checks;
import org.shapefit.core.internal.Cholesky;
import org.shapefit.core.internal.Matrices;
import org.shapefit.core.internal.Spelling;
import org.shapefit.core.internal.Vectors;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.family.Likelihood;

/**
 * A design with what one opening pass over the rows shows: all that repeated fits under different constraints share.
 */
public final class Problem {
    /** A column with a smaller share of its squared length outside the earlier columns' span is aliased with them. */
    static final double ALIASED = 1e-13;

    /**
     * Aliased columns that constraints involve move against a ridge of this relative size, which leaves the optimum
     * alone.
     */
    private static final double RIDGE = 1e-7;

    private final Design design;
    private final Rows rows;
    private final Response response;
    private final Moments moments;
    private final double[] origin;
    private final double totalWeight;
    private final WorkingModel opening;
    private final Penalties penalties;
    private final double[] lengths;
    private final int[] aliased;

    /** Makes the opening pass. */
    public Problem(Design design, Rows rows, Response response, Moments moments) {
        this.design = design;
        this.rows = rows;
        this.response = response;
        this.moments = moments;
        Likelihood family = response.family();
        double eta = family.link().apply(family.startingMean(moments.mean(), moments.weight(), moments.mean()));
        if (moments.least() < moments.greatest()
                && Double.isFinite(family.link().apply(moments.mean()))) {
            eta = family.link().apply(moments.mean());
        }
        double information = family.information(eta);
        Checks.require(
                Double.isFinite(eta),
                "the mean of the response is " + Spelling.rounded(moments.mean()) + ", which the " + family.link()
                        + " link cannot take");
        totalWeight = information * moments.weight();
        origin = new double[design.predictor().size()];
        origin[0] = design.hasIntercept() ? eta : 0;
        opening = design.toFree(
                rows.aggregate(new Summary.Start(design.predictor(), response, origin, moments.mean(), information)));
        double size = moments.least() < moments.greatest() && family.isLinear() ? opening.pearson() : totalWeight;
        Checks.require(
                opening.isFinite()
                        && totalWeight > 1e-250
                        && totalWeight < 1e250
                        && (size > 1e-250 || !design.predictor().offsets().isEmpty())
                        && opening.pearson() < 1e280,
                "the response or the weights are too large or too small for their squares to fit in a double; rescale them");
        penalties = new Penalties(design, totalWeight);
        double[][] matrix = opening.plus(penalties.diagonal(penalties.initial()));
        double[] diagonal = Matrices.diagonal(matrix);
        lengths = Vectors.of(
                diagonal.length, j -> opening.gram()[j][j] > 0 ? opening.gram()[j][j] : totalWeight / moments.count());
        aliased = Cholesky.skipping(matrix, ALIASED).skipped();
    }

    /** Checks that there are rows, and returns the response's moments. */
    public static Moments moments(Rows rows, Response response) {
        Moments.OfBlock pass = block -> Moments.of(response.values(block), response.prior(block));
        Moments moments = rows.aggregate(pass);
        Checks.require(moments.count() > 0, "there is nothing to fit: no row is complete and has a positive weight");
        return moments;
    }

    /** Returns the design. */
    public Design design() {
        return design;
    }

    /** Returns the rows. */
    public Rows rows() {
        return rows;
    }

    /** Returns the reader of the response. */
    public Response response() {
        return response;
    }

    /** Returns the response's moments. */
    public Moments moments() {
        return moments;
    }

    /** Returns the free parameters that depend on earlier ones. */
    public int[] aliased() {
        return aliased;
    }

    Penalties penalties() {
        return penalties;
    }

    /** Returns the working model of the opening pass, at θ = 0. */
    WorkingModel opening() {
        return opening;
    }

    /** Returns β: θ counts from the null model, so that a large mean costs it no digits. */
    public double[] beta(double[] theta) {
        return Vectors.step(origin, 1, design.toBasis(theta));
    }

    /** Makes a pass at θ. */
    WorkingModel at(double[] theta, Likelihood family) {
        return design.toFree(rows.aggregate(new Summary.At(design.predictor(), response, family, beta(theta))));
    }

    /** Returns the root mean square change in η that a step in θ makes. */
    double reach(double[] step) {
        return Math.sqrt(opening.curvature(step) / totalWeight);
    }

    /** Returns the size of a change in η that matters. */
    double etaScale() {
        return response.family().hasUnitlessLink() ? 1 : Math.sqrt(opening.pearson() / totalWeight);
    }

    /** Returns the rounding error in η. */
    double etaRounding() {
        return 4 * Vectors.EPSILON * Math.abs(origin[0]);
    }

    double totalWeight() {
        return totalWeight;
    }

    /** Returns a diagonal that holds these columns, and the aliased ones, gently in place. */
    double[] ridge(int... columns) {
        double[] ridge = new double[lengths.length];
        IntStream.concat(Arrays.stream(aliased), Arrays.stream(columns)).forEach(j -> ridge[j] = RIDGE * lengths[j]);
        return ridge;
    }

    /** Returns the aliased columns that can be held at zero, as R does, since no constraint would notice. */
    int[] redundant(double[][] constraintRows) {
        if (aliased.length == 0) {
            return aliased;
        }
        double[][] matrix = opening.plus(penalties.diagonal(penalties.initial()));
        Cholesky factor = Cholesky.skipping(matrix, ALIASED);
        double[] roots = Vectors.of(lengths.length, j -> Math.sqrt(lengths[j]));
        return Arrays.stream(aliased)
                .filter(j -> {
                    double[] idle = Vectors.minus(Vectors.unit(lengths.length, j), factor.solve(matrix[j]));
                    double size = Vectors.norm(Vectors.product(idle, roots));
                    return Arrays.stream(constraintRows)
                            .allMatch(row -> Math.abs(Vectors.dot(row, idle))
                                    <= 1e-8 * size * Vectors.norm(Vectors.of(row.length, k -> row[k] / roots[k])));
                })
                .toArray();
    }
}
