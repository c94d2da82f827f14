package org.shapefit.inference.internal.shape;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.probability.Sandwich;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.LocalFit;
import org.shapefit.glm.internal.spi.WorkingRows;

/**
 * The working model of a fit as one linear regression: on the other terms, on what the shape leaves free (a constant,
 * and for a bend alone a line), and last on many linear splines in the tested curve's ranks. It gives the variance, and
 * holds every smaller space.
 */
final class RichModel {
    /** A column with a smaller share of its square left over by earlier ones is aliased. */
    static final double ALIASED = 1e-11;

    /** Residuals this small beside the responses' spread are rounding. */
    private static final double EXACT = 1e-10;

    final SparseRow[] design;
    final double[][] gram;

    /** The weighted products of the columns with the working response. */
    final double[] products;

    /** How many columns come before the splines. */
    final int fixed;

    final double dispersion;
    final double degrees;

    /** The covariance of the products, over the dispersion. */
    final double[][] noise;

    private final Groups groups;

    /** The columns' products before the groups or sets were taken out, by which what is left of one is judged. */
    private final double[][] whole;

    private final double[] weights;
    private final @Nullable UnaryOperator<double[]> errors;

    /** Takes the other terms' columns in each row, of which the last few are the law's own, and each row's splines. */
    RichModel(
            FitView fit,
            WorkingRows rows,
            Groups groups,
            SparseRow[] others,
            int fixed,
            int ofLaw,
            SparseRow[] splines,
            int count) {
        LocalFit local = fit.local().orElseThrow();
        this.fixed = fixed;
        this.groups = groups;
        weights = rows.weights();
        errors = local.precision(rows).orElse(null);
        int size = fixed + count;
        design = SparseRow.rows(
                rows.size(), i -> i < splines.length ? others[i].plus(1, splines[i].shifted(fixed), 0) : others[i]);
        boolean partial = fit.model().law().isPartial();
        whole = errors == null || partial ? plainGram(size) : gram(size);
        gram = partial ? gram(size) : groups.within(whole, design, weights);
        double[] beta = fit.best().beta();
        double[] eta = Vectors.of(rows.size(), i -> rows.design()[i].dot(beta));
        double centre = Vectors.dot(eta, weights) / Math.max(Double.MIN_NORMAL, Vectors.sum(weights));
        double[] response = Vectors.of(
                rows.size(),
                i -> eta[i] - (i < rows.count() ? centre : 0) + (weights[i] != 0 ? rows.scores()[i] / weights[i] : 0));
        products = SparseRow.combine(weigh(response), design, size);
        if (fit.hasVariances()) {
            // A scale or threshold maximises the likelihood with the groups integrated out. Its score at their modes is
            // not 0, and a step along that would shrink the scale, as if the groups' effects were known.
            double[] atModes = SparseRow.combine(rows.scores(), design, size);
            for (int j = fixed - ofLaw; j < fixed; j++) {
                products[j] -= atModes[j];
            }
        }
        Cholesky factor = Cholesky.revealing(gram, ALIASED, Matrices.diagonal(whole));
        double[] coefficients = factor.solve(products);
        double[] residuals = Vectors.of(rows.size(), i -> response[i] - design[i].dot(coefficients));
        double[] scores = weigh(residuals);
        double left = Vectors.sum(rows.counts()) * rows.size() / rows.count()
                - groups.count()
                - (size - factor.skipped().length);
        boolean known = fit.model().law().hasKnownDispersion();
        double rounding = EXACT
                        * EXACT
                        * Vectors.dot(response, errors == null ? Vectors.product(weights, response) : weigh(response))
                + Double.MIN_NORMAL;
        // Survival times give only their observed information, in which each other column uses up about one event.
        double observed = fit.model().law().isCensored()
                ? fit.events() / Math.max(fit.events() / 2, fit.events() - fixed - groups.count())
                : 1;
        dispersion = known ? observed : (Vectors.dot(residuals, scores) + rounding) / Math.max(1, left);
        if (fit.robustness().sandwich()) {
            int[][] clusters = fit.robustness().groups(local.data().rows());
            WorkingRows rich = local.contributions(new WorkingRows(design, weights, scores, rows.counts()), size);
            double[][] bread = factor.inverse();
            Sandwich sandwich = new Sandwich(size);
            for (int[] group : clusters) {
                rich.select(group).addTo(sandwich, fit.robustness().clusters() != null, bread, dispersion);
            }
            noise = Matrices.scaled(1 / dispersion, sandwich.meat());
            degrees = Math.min(left, fit.sampling().units() - 1.0);
        } else {
            noise = gram;
            // A count's variance is estimated through its mean, with relative variance 1/events: that of a χ² on twice
            // as many degrees.
            degrees = known ? Math.max(1, 2 * fit.events()) : left;
        }
    }

    /** Returns a vector on the rows, less its groups' means, times their weights or their inverse covariance. */
    double[] weigh(double[] values) {
        return errors == null ? Vectors.product(weights, groups.centred(values, weights)) : errors.apply(values);
    }

    private double[][] gram(int size) {
        Compressed all = Compressed.of(design, size);
        return Matrices.mirror(Parallel.map(size, j -> all.combine(weigh(all.times(Vectors.unit(size, j)))))
                .toArray(double[][]::new));
    }

    private double[][] plainGram(int size) {
        double[][] sum = new double[size][size];
        for (int i = 0; i < design.length; i++) {
            for (int k = 0; k < design[i].size(); k++) {
                design[i].addTo(
                        sum[design[i].index()[k]], weights[i] * design[i].value()[k]);
            }
        }
        return sum;
    }

    /** Returns an orthonormal basis, on the columns, of what some functions add to the fixed columns. */
    SparseRow[] contrasts(SparseRow[] functions) {
        SparseRow[] all = Stream.concat(IntStream.range(0, fixed).mapToObj(SparseRow::unit), Arrays.stream(functions))
                .toArray(SparseRow[]::new);
        Cholesky factor = Cholesky.revealing(
                SparseRow.sandwich(all, gram), ALIASED, Vectors.of(all.length, k -> all[k].square(whole)));
        return IntStream.range(fixed, all.length)
                .filter(k -> Arrays.stream(factor.skipped()).noneMatch(skipped -> skipped == k))
                .mapToObj(k ->
                        SparseRow.of(SparseRow.combine(factor.backward(Vectors.unit(all.length, k)), all, gram.length)))
                .toArray(SparseRow[]::new);
    }
}
