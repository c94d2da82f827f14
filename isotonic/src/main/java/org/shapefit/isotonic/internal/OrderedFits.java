package org.shapefit.isotonic.internal;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Vectors;

/** The fits on a line that need only an order: monotone and unimodal, by least squares or by the check loss. */
public final class OrderedFits {
    private OrderedFits() {}

    /** Fits a curve that rises (direction 1) or falls (−1). Clipping a monotone fit gives the bounded one. */
    public static Polyline monotone(Sample sample, int direction, Criterion criterion) {
        if (!criterion.isQuantile()) {
            Polyline curve = Blocks.of(sample, direction).curve();
            double[] clipped = criterion.clip(curve.y());
            return clipped == curve.y() ? curve : Polyline.through(curve.x(), clipped);
        }
        QuantileSweep sweep = new QuantileSweep(direction > 0 ? sample : sample.reversed(), criterion.quantile());
        double[] values = criterion.clip(sweep.values(sweep.costs.length));
        return Polyline.through(sample.withoutTies().x(), direction > 0 ? values : Vectors.reversed(values));
    }

    /** Fits a curve that rises and then falls. One sweep each way gives the loss of every mode (Stout, 2008). */
    public static Polyline unimodal(Sample sample, Criterion criterion) {
        Sample points = sample.withoutTies();
        int n = points.size();
        // Beyond a bound, the check loss differs from that of the clipped response only by a constant.
        Sample rows =
                criterion.isQuantile() ? new Sample(sample.x(), criterion.clip(sample.y()), sample.weights()) : points;
        double[] rising = prefixLosses(rows, criterion);
        double[] falling = prefixLosses(rows.reversed(), criterion);
        double[] totals = Vectors.of(n, k -> rising[k] + (k + 1 < n ? falling[n - k - 2] : 0));
        double least = Arrays.stream(totals).min().orElseThrow();
        int last = IntStream.range(0, n)
                .filter(k -> totals[k] <= least + 1e-13 * Math.abs(least))
                .findFirst()
                .orElseThrow();
        int split = Vectors.floorIndex(rows.x(), points.x()[last]) + 1;
        Polyline left = monotone(rows.slice(0, split), 1, criterion);
        if (split == rows.size()) {
            return left;
        }
        Polyline right = monotone(rows.slice(split, rows.size()), -1, criterion);
        return Polyline.through(Vectors.concat(left.x(), right.x()), Vectors.concat(left.y(), right.y()));
    }

    /** Returns the loss of the rising fit to the rows up to each distinct x. */
    private static double[] prefixLosses(Sample rows, Criterion criterion) {
        if (criterion.isQuantile()) {
            return new QuantileSweep(rows, criterion.quantile()).costs;
        }
        int n = rows.size();
        double[] losses = new double[n];
        double[] means = new double[n];
        double[] weights = new double[n];
        // For each block on the stack: what the bounds add to its loss and to that of the blocks below it.
        double[] clipping = new double[n + 1];
        double pooling = 0;
        for (int i = 0, top = 0; i < n; i++) {
            double mean = rows.y()[i];
            double weight = rows.weights()[i];
            for (; top > 0 && means[top - 1] >= mean; top--) {
                double gap = means[top - 1] - mean;
                double share = weights[top - 1] / (weight + weights[top - 1]);
                pooling += weight * share * gap * gap;
                mean += share * gap;
                weight += weights[top - 1];
            }
            double beyond = mean - criterion.clip(mean);
            means[top] = mean;
            weights[top] = weight;
            clipping[top + 1] = clipping[top] + weight * beyond * beyond;
            losses[i] = pooling + clipping[++top];
        }
        return losses;
    }

    /**
     * Shrinks each flat step of a monotone fit to its weighted mean x (Oron and Flournoy, 2017). The curve still spans
     * the data, and a step that lies on a bound is kept.
     */
    public static Polyline centred(Polyline steps, Sample sample, Criterion criterion) {
        DoubleStream.Builder xs = DoubleStream.builder();
        DoubleStream.Builder ys = DoubleStream.builder();
        double[] x = steps.x();
        double[] y = steps.y();
        for (int k = 0, i = 0; k < x.length; k++) {
            int first = k;
            while (k + 1 < x.length && y[k + 1] == y[first]) {
                k++;
            }
            double weight = 0;
            double centre = x[first];
            for (; i < sample.size() && sample.x()[i] <= x[k]; i++) {
                weight += sample.weights()[i];
                centre += (sample.x()[i] - centre) * (sample.weights()[i] / weight);
            }
            boolean bound = y[k] == criterion.lower() || y[k] == criterion.upper();
            centre = Math.min(centre, x[k]);
            for (double at : DoubleStream.of(
                            bound || first == 0 ? x[first] : centre, centre, bound || k == x.length - 1 ? x[k] : centre)
                    .distinct()
                    .toArray()) {
                xs.add(at);
                ys.add(y[k]);
            }
        }
        return Polyline.through(xs.build().toArray(), ys.build().toArray());
    }
}
