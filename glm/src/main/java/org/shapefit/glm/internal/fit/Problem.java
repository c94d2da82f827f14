package org.shapefit.glm.internal.fit;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.Restriction;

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
    private final double nullEta;
    private final double[] columnMeans;
    private final @Nullable CorrelatedErrors correlated;

    /** Makes the opening pass; a covariance, given by its factor, needs local rows. */
    public Problem(Design design, Rows rows, Response response, Moments moments, @Nullable Cholesky covariance) {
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
        nullEta = eta;
        correlated = covariance == null
                ? null
                : new CorrelatedErrors(covariance, ((LocalRows) rows).frame(), design.predictor(), response);
        totalWeight = correlated == null ? information * moments.weight() : correlated.totalWeight();
        origin = new double[design.predictor().size()];
        origin[0] = design.hasIntercept() ? eta : 0;
        Summary first = correlated != null
                ? correlated.at(origin)
                : rows.aggregate(new Summary.Start(design.predictor(), response, origin, moments.mean(), information));
        columnMeans = Vectors.scaled(design.hasIntercept() ? 1 / first.gram[0][0] : 0, first.gram[0]);
        opening = design.toFree(first);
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
        aliased = Cholesky.revealing(matrix, ALIASED).skipped();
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

    /** Returns each basis column's weighted mean; zeros without an intercept. */
    double[] columnMeans() {
        return columnMeans;
    }

    /** Returns the errors' correlation, if they have one. */
    public @Nullable CorrelatedErrors correlated() {
        return correlated;
    }

    /** Makes a pass at θ, with the observed information or the expected. */
    WorkingModel at(double[] theta, Likelihood family, boolean expected) {
        double slack = 1e-12 * (etaScale() + Math.abs(nullEta));

        return design.toFree(
                correlated != null
                        ? correlated.at(beta(theta))
                        : rows.aggregate(new Summary.At(
                                design.predictor(),
                                response,
                                family,
                                beta(theta),
                                slack,
                                totalWeight / moments.weight(),
                                expected)));
    }

    /** Returns the constraint that keeps a row in range, and this share of the null model's distance from the edge. */
    Restriction within(Summary.Stray stray, double margin) {
        Likelihood family = response.family();
        double edge = stray.side() > 0 ? family.least() : family.greatest();
        double bound = edge + (stray.barred() ? margin * (nullEta - edge) : 0) - stray.offset();
        return Restriction.of(
                stray.row(),
                stray.side() > 0 ? bound : Double.NEGATIVE_INFINITY,
                stray.side() > 0 ? Double.POSITIVE_INFINITY : bound,
                "the mean reaches " + Spelling.exact(family.link().mean(edge)) + ", the edge of its range");
    }

    /** Returns the weighted mean of a function of the response and the linear predictor. */
    public double mean(double[] beta, RowFunction function) {
        Predictor predictor = design.predictor();
        Response reader = response;
        Moments.OfBlock pass = block -> {
            double[] y = reader.values(block);
            double[] eta = predictor.design(block).addProduct(beta, predictor.offset(block));
            return Moments.of(Vectors.of(y.length, i -> function.of(y[i], eta[i])), reader.prior(block));
        };
        return rows.aggregate(pass).mean();
    }

    /** A function of one row. */
    @FunctionalInterface
    public interface RowFunction extends Serializable {
        /** Returns the value. */
        double of(double y, double eta);
    }

    /** Returns the root mean square change in η that a step in θ makes. */
    double reach(double[] step) {
        return Math.sqrt(opening.curvature(step) / totalWeight);
    }

    /** Returns the size of a change in η that matters. */
    public double etaScale() {
        return response.family().hasUnitlessLink() ? 1 : Math.sqrt(opening.pearson() / totalWeight);
    }

    /** Returns the rounding error in η. */
    double etaRounding() {
        return 4 * Vectors.EPSILON * Math.abs(origin[0]);
    }

    double totalWeight() {
        return totalWeight;
    }

    /** Returns a diagonal that holds these columns, and the aliased ones, gently in place in a working model. */
    double[] ridge(WorkingModel model, int... columns) {
        double[] ridge = new double[lengths.length];
        IntToDoubleFunction length = j -> Math.max(model.gram()[j][j], RIDGE * lengths[j]);
        Arrays.stream(columns).forEach(j -> ridge[j] = 10 * ALIASED * length.applyAsDouble(j));
        Arrays.stream(aliased)
                .forEach(j -> ridge[j] = RIDGE
                        * (opening.gram()[j][j] > 0
                                ? length.applyAsDouble(j)
                                : lengths[j] * model.weight() / totalWeight));
        return ridge;
    }

    /** Returns the aliased columns that can be held at zero, as R does, since no constraint would notice. */
    public int[] redundant(double[][] constraintRows) {
        if (aliased.length == 0) {
            return aliased;
        }
        double[][] matrix = opening.plus(penalties.diagonal(penalties.initial()));
        Cholesky factor = Cholesky.revealing(matrix, ALIASED);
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
