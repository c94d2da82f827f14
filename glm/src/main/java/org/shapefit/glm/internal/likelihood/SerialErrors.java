package org.shapefit.glm.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.basis.RowEntries;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * Errors whose correlation is ρ to the power of the steps between them, and whose variances are one over the weights.
 * Each is its neighbour's times φ plus a new one, so a row is whitened by the row before it alone (Prais and Winsten,
 * 1954).
 */
public final class SerialErrors extends ErrorStructure implements Whitener {
    /** The least atanh ρ that is tried, where ρ is −0.995. */
    private static final double LEAST = -3;

    /** Neighbouring residuals whose correlation is this many standard errors below 0 are plainly opposed. */
    private static final double PLAIN = 3;

    private final Series series;
    private final double[] weights;
    private final double rho;

    /** In the order of the series, the multiple of each row in its whitened row. */
    private final double[] own;

    /** The multiple of the row before it that is taken off. */
    private final double[] before;

    SerialErrors(Series series, double[] weights, double rho) {
        super(null);
        this.series = series;
        this.weights = weights;
        this.rho = rho;
        int[] order = series.order();
        own = new double[order.length];
        before = new double[order.length];
        for (int k = 0; k < order.length; k++) {
            double gap = series.gaps()[k];
            double phi = Double.isInfinite(gap) ? 0 : gap == 1 ? rho : Math.pow(rho, gap);
            double precision = 1 / Math.max(Vectors.EPSILON, (1 - phi) * (1 + phi));
            own[k] = Math.sqrt(precision * weights[order[k]]);
            before[k] = phi * Math.sqrt(precision * weights[previous(k)]);
        }
    }

    /** The first row of a series takes nothing from the one before, so any will do. */
    private int previous(int k) {
        return series.order()[Math.max(0, k - 1)];
    }

    @Override
    public Optional<Whitener> covariance() {
        return Optional.of(this);
    }

    /** The greatest ρ that is tried has a memory of ten times the rows. */
    private double greatest() {
        return 1 - 0.1 / Math.max(100, own.length);
    }

    /** The parameter is Fisher's atanh ρ. */
    @Override
    public List<Parameter> parameters() {
        return List.of(new Parameter(FastMath.atanh(rho), series.whole() ? LEAST : 0, FastMath.atanh(greatest())));
    }

    @Override
    public ErrorStructure at(double[] parameters) {
        return new SerialErrors(series, weights, Math.max(series.whole() ? -1 : 0, Math.tanh(parameters[0])));
    }

    @Override
    public Map<String, Double> figures() {
        return Map.of("AR(1) rho, at a step of " + series.step(), rho);
    }

    @Override
    public List<String> warnings(Supplier<double[]> residuals) {
        if (1 - rho < 2 * (1 - greatest())) {
            return List.of(
                    "The errors wander like a random walk: rho is 1 as far as the data can tell. The level then has no useful error, and a trend may be spurious; consider fitting the differences.");
        }
        double[] white = series.whole() ? new double[0] : forward(residuals.get());
        double[] products = Vectors.of(
                white.length,
                k -> Double.isInfinite(series.gaps()[k]) ? 0 : white[series.order()[k]] * white[previous(k)]);
        return Vectors.sum(products) < -PLAIN * Vectors.norm(products)
                ? List.of(
                        "Neighbouring residuals tend to opposite signs, but the times are uneven, and in continuous time rho cannot be negative. If the rows are in truth evenly spaced, number them and give that as the time.")
                : List.of();
    }

    /** Returns the correlation at one step. */
    public double rho() {
        return rho;
    }

    @Override
    public double[] forward(double[] values) {
        double[] white = new double[values.length];
        for (int k = 0; k < white.length; k++) {
            white[series.order()[k]] = own[k] * values[series.order()[k]] - before[k] * values[previous(k)];
        }
        return white;
    }

    @Override
    public double[] coloured(double[] white) {
        double[] values = new double[white.length];
        for (int k = 0; k < white.length; k++) {
            values[series.order()[k]] = (white[series.order()[k]] + before[k] * values[previous(k)]) / own[k];
        }
        return values;
    }

    @Override
    public double[] solve(double[] values) {
        double[] white = forward(values);
        double[] solved = new double[white.length];
        for (int k = 0; k < white.length; k++) {
            solved[series.order()[k]] += own[k] * white[series.order()[k]];
            solved[previous(k)] -= before[k] * white[series.order()[k]];
        }
        return solved;
    }

    @Override
    public double logDeterminant() {
        return -2 * Arrays.stream(own).map(Math::log).sum();
    }

    /** That of a row of unit weight, as without correlation. */
    @Override
    public double meanVariance() {
        return 1;
    }

    @Override
    CrossProducts products(Frame rows, Predictor predictor, CrossProducts.Kind storage) {
        // A few fixed stripes, so that the thread count changes nothing and few sums are held.
        List<CrossProducts> parts =
                Parallel.mapRanges(own.length, Math.max(16 * Rows.BLOCK, own.length / 4 + 1), (start, end) -> {
                    CrossProducts sum = storage.get();
                    for (int from = start; from < end; from += Rows.BLOCK) {
                        int to = Math.min(end, from + Rows.BLOCK);
                        Frame block = rows.select(IntStream.rangeClosed(from, to)
                                .map(this::previous)
                                .toArray());
                        double[] ofOwn = Arrays.copyOfRange(own, from, to);
                        double[] ofBefore = Arrays.copyOfRange(before, from, to);
                        SparseDesign white = predictor.design(
                                to - from,
                                basis -> RowEntries.of(basis.runs(block), block.size())
                                        .differenced(ofOwn, ofBefore)
                                        .runs(1));
                        sum.add(white, Vectors.filled(to - from, 1), new double[to - from]);
                    }
                    return sum;
                });
        parts.stream().skip(1).forEach(parts.get(0)::add);
        return parts.get(0);
    }
}
