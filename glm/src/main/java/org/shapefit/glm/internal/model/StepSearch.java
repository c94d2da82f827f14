package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Looks for steps in a curve's partial residuals. Each model is a smoothing spline plus some columns, and is judged by
 * minus twice its restricted log-likelihood at its own best λ.
 *
 * <p>A step must first beat the spline alone. But so does any rise that is steeper than the rest of the curve, so it
 * must also beat smooth ramps in its place.
 */
final class StepSearch {
    /** A step needs this many bins on either side; nearer an end it cannot be told from outliers or a steep start. */
    private static final int MARGIN = 6;

    /**
     * Where a bin's place and its rank, both from 0 to 1, differ by this much, x is skewed. A curve may then be smooth
     * only in the ranks, as a logarithm is, so the scale on which the spline fits better is taken.
     */
    private static final double UNEVEN = 0.2;

    /** The most steps that are sought. */
    private static final int MOST_STEPS = 6;

    /** The evidence for steps is twice the log of their Bayes factor. Kass and Raftery (1995) call 6 to 10 strong. */
    private static final double STRONG = 8;

    /** Akaike's price for a column, which each step after the first must pay. */
    private static final double PRICE = 2;

    /** The scales of the logistic ramps that rival a step, in bandwidths of the spline alone. */
    private static final double[] SCALES = {0.5, 1, 2};

    /** A band cannot follow a ramp narrower than a bandwidth either, so it must win by the price of its two columns. */
    private static final double NARROW = 2 * PRICE;

    /** The bandwidths that are tried fall by this factor, which is one of 7 in λ, from the whole range to one bin. */
    private static final double BANDWIDTH_RATIO = 1.6;

    /** The variance near a step comes from this many bins on either side. */
    private static final int NEAR = 12;

    /** A column with a smaller share of its squared length outside the others' span adds nothing. */
    private static final double DEPENDENT = 1e-9;

    private final PartialResiduals bins;

    /** The bins' places, from 0 to 1. */
    private final double[] x;

    private final List<Model> splines = new ArrayList<>();

    /**
     * One model, whitened.
     *
     * @param roughness the variance of the spline's slope over the whole range
     * @param columns an orthonormal basis of its columns
     * @param logDeterminant that of the covariance, with the straight line integrated out
     */
    private record Model(
            SplineFilter filter, double roughness, List<double[]> columns, double[] residuals, double logDeterminant) {
        double criterion() {
            return Vectors.dot(residuals, residuals) + logDeterminant;
        }

        Model plus(double[] column, boolean integrated) {
            double[] rest = filter.whiten(column);
            double whole = Vectors.dot(rest, rest);
            columns.forEach(own -> Vectors.addScaled(rest, -Vectors.dot(own, rest), own));
            double square = Vectors.dot(rest, rest);
            if (!(square > DEPENDENT * whole)) {
                return this;
            }
            double[] unit = Vectors.scaled(1 / Math.sqrt(square), rest);
            return new Model(
                    filter,
                    roughness,
                    Lists.concat(columns, List.of(unit)),
                    Vectors.step(residuals, -Vectors.dot(unit, residuals), unit),
                    logDeterminant + (integrated ? Math.log(square) : 0));
        }

        /** Returns the criterion after a step up to each bin. */
        double[] withEachStep() {
            double[] squares = filter.stepSquares();
            double[] rest = squares.clone();
            for (double[] column : columns) {
                double[] products = filter.withSteps(column);
                Arrays.setAll(rest, j -> rest[j] - products[j] * products[j]);
            }
            double[] scores = filter.withSteps(residuals);
            double now = criterion();
            return Vectors.of(
                    rest.length, j -> now - (rest[j] > DEPENDENT * squares[j] ? scores[j] * scores[j] / rest[j] : 0));
        }
    }

    private StepSearch(PartialResiduals bins, double[] places) {
        this.bins = bins;
        int n = places.length;
        x = Vectors.map(places, place -> (place - places[0]) / (places[n - 1] - places[0]));
        double total = Vectors.sum(bins.precisions());
        double[] centred = Vectors.map(bins.values(), value -> value - bins.values()[0]);
        for (double bandwidth = 1; bandwidth * n > 1; bandwidth /= BANDWIDTH_RATIO) {
            double roughness = 1 / (total * Math.pow(bandwidth, 4));
            SplineFilter filter = new SplineFilter(x, bins.precisions(), roughness);
            splines.add(new Model(filter, roughness, List.of(), filter.whiten(centred), filter.logDeterminant())
                    .plus(Vectors.filled(n, 1), true)
                    .plus(x, true));
            // Steps and ramps leave the spline less to do, so it never needs to be rougher than suits it alone.
            if (splines.get(splines.size() - 1).criterion() > best(splines).criterion() + STRONG) {
                break;
            }
        }
    }

    /** Returns the places of the steps, rising. */
    static double[] find(PartialResiduals bins) {
        double[] places = bins.x();
        if (places.length < 2 * MARGIN || !Double.isFinite(Vectors.sum(bins.precisions()))) {
            return new double[0];
        }
        StepSearch search = new StepSearch(bins, places);
        double[] ranks = Vectors.of(places.length, j -> j / (places.length - 1.0));
        if (Vectors.largest(Vectors.minus(search.x, ranks)) > UNEVEN) {
            StepSearch byRank = new StepSearch(bins, ranks);
            search = best(byRank.splines).criterion() < best(search.splines).criterion() ? byRank : search;
        }
        // Ramps are dear and can only rule steps out, so they wait until there are some.
        List<Integer> steps = search.steps(new double[0]).isEmpty() ? List.of() : search.steps(SCALES);
        return steps.stream()
                .mapToDouble(bin -> places[bin - 1] / 2 + places[bin] / 2)
                .sorted()
                .toArray();
    }

    /**
     * Adds the best step, or a ramp in its place, again and again. Returns the first bin after each step that holds.
     */
    private List<Integer> steps(double[] scales) {
        List<Integer> steps = new ArrayList<>();
        List<Model> models = splines;
        BitSet open = new BitSet();
        open.set(MARGIN, x.length - MARGIN + 1);
        double total = PRICE;
        double strongest = STRONG;
        int held = 0;
        for (int round = 0; round < MOST_STEPS && !open.isEmpty(); round++) {
            double[] criteria = withEachStep(models, open);
            int bin = Vectors.whichMin(criteria);
            double before = best(models).criterion();
            if (!(evidence(before, criteria, 1) > PRICE)) {
                break;
            }
            List<Model> stepped = plus(models, Vectors.of(x.length, j -> j < bin ? 0 : 1));
            double noise = noise(best(stepped), bin);
            List<Model> chosen = stepped;
            double least = criteria[bin];
            for (double scale : scales) {
                List<Model> ramped = withRamp(models, bin, scale * bandwidth(bin));
                double criterion = best(ramped).criterion() + (scale < 1 ? noise * NARROW : 0);
                chosen = criterion < least ? ramped : chosen;
                least = Math.min(least, criterion);
            }
            if (least == criteria[bin]) {
                steps.add(bin);
                total += evidence(before, criteria, noise) - PRICE;
                held = total > strongest ? steps.size() : held;
                strongest = Math.max(strongest, total);
            }
            models = chosen;
            open.clear(bin - MARGIN + 1, bin + MARGIN);
        }
        return steps.subList(0, held);
    }

    /** Returns the criterion at the best λ after a step up to each bin; infinite where none may go. */
    private double[] withEachStep(List<Model> models, BitSet open) {
        double[] criteria = Vectors.filled(x.length, Double.POSITIVE_INFINITY);
        for (Model model : models) {
            double[] own = model.withEachStep();
            for (int j = open.nextSetBit(0); j >= 0; j = open.nextSetBit(j + 1)) {
                criteria[j] = Math.min(criteria[j], own[j]);
            }
        }
        return criteria;
    }

    /** Averages the likelihood ratio over the step's places, which pays for the search among them. */
    private static double evidence(double before, double[] criteria, double noise) {
        double least = criteria[Vectors.whichMin(criteria)];
        double sum = Vectors.sum(Vectors.map(criteria, criterion -> Math.exp((least - criterion) / (2 * noise))));
        return (before - least) / noise + 2 * Math.log(sum / criteria.length);
    }

    /** Returns the bandwidth of the spline alone near a bin (Silverman, 1984), or the gap there if that is wider. */
    private double bandwidth(int bin) {
        int from = bin - MARGIN;
        int to = bin + MARGIN;
        double density = Arrays.stream(bins.precisions(), from, to).sum() / (x[to - 1] - x[from]);
        return Math.max(x[bin] - x[bin - 1], Math.pow(best(splines).roughness * density, -0.25));
    }

    /** Adds a logistic ramp in a step's place, and its derivative, which lets its centre move. */
    private List<Model> withRamp(List<Model> models, int bin, double scale) {
        double centre = (x[bin - 1] + x[bin]) / 2;
        double[] ramp = Vectors.map(x, place -> 1 / (1 + Math.exp((centre - place) / scale)));
        return plus(plus(models, ramp), Vectors.map(ramp, height -> height * (1 - height)));
    }

    /** Returns how many times the residuals' variance near a bin exceeds that of the whole fit, and at least 1. */
    private double noise(Model model, int bin) {
        double squares = 0;
        double count = 0;
        for (int j = Math.max(0, bin - NEAR); j < Math.min(x.length, bin + NEAR); j++) {
            squares += bins.within()[j] + model.residuals[j] * model.residuals[j];
            count += bins.counts()[j];
        }
        return Math.max(1, squares / count);
    }

    private static List<Model> plus(List<Model> models, double[] column) {
        return Lists.map(models, model -> model.plus(column, false));
    }

    private static Model best(List<Model> models) {
        return models.stream().min(Comparator.comparingDouble(Model::criterion)).orElseThrow();
    }
}
