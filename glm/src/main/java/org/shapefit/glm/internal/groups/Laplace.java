package org.shapefit.glm.internal.groups;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.FillPattern;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseCholesky;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.response.Law;

/**
 * Laplace's approximation, for any groupings: minus the log-likelihood is that of the rows and effects at their joint
 * mode, plus half the log determinant of the Hessian H there. Its score is exact. That takes each row's leverage
 * a'H⁻¹a, which needs H⁻¹ only where H has entries, and the way that the mode moves with each parameter.
 */
final class Laplace {
    /** A step that moves no effect by more than this, in standard deviations of the prior, is the last. */
    private static final double SETTLED = 1e-11;

    /** Below this, a step that fails to shrink is rounding. */
    private static final double STAGNANT = 1e-7;

    /** A factorisation serves for more steps while each is at most this share of the last. */
    private static final double SHRINKING = 0.3;

    private static final int MOST_STEPS = 500;

    /** The rounding in the loss, as a share of it. */
    private static final double ROUNDING = 1e-13;

    /** The step of the differences in η and in the law's own coefficients, as a share of their scale. */
    private static final double STEP = 1e-5;

    private final GroupRows rows;
    private final int width;
    private final Compressed matrix;
    private final FillPattern pattern;

    /** For each stripe, where each pair of each row's effects stands among the entries of H. */
    private final List<int[]> pairs;

    Laplace(GroupRows rows) {
        this.rows = rows;
        width = rows.width();
        int size = rows.random.size();
        long[] keys = rows.stripes.stream()
                .flatMapToLong(this::keys)
                .sorted()
                .distinct()
                .toArray();
        int[] start = new int[size + 1];
        Arrays.stream(keys).forEach(key -> start[(int) (key / size) + 1]++);
        Arrays.parallelPrefix(start, Integer::sum);
        matrix = new Compressed(
                size,
                start,
                Arrays.stream(keys).mapToInt(key -> (int) (key % size)).toArray(),
                new double[keys.length]);
        pattern = new FillPattern(matrix);
        pairs = Lists.map(
                rows.stripes,
                stripe -> keys(stripe)
                        .mapToInt(key -> Arrays.binarySearch(keys, key))
                        .toArray());
    }

    private LongStream keys(GroupRows.Stripe stripe) {
        int[] columns = stripe.effects.columns();
        long size = rows.random.size();
        return IntStream.range(0, columns.length * width)
                .mapToLong(k -> columns[k / width] * size + columns[k / (width * width) * width + k % width]);
    }

    /** Returns the integral without its information, given the effects to start from. */
    Integral at(Setting setting, double[] start) {
        List<Part> parts = Parallel.map(rows.stripes.size(), s -> new Part(s, setting));
        double[] modes = start;
        double loss = visit(parts, modes);
        SparseCholesky factor = Double.isFinite(loss) ? factored(parts) : null;
        if (factor == null) {
            // A start from far away may leave some row impossible, or with a weight that swamps the factorisation.
            modes = new double[start.length];
            loss = visit(parts, modes);
        }
        double last = Double.POSITIVE_INFINITY;
        for (int count = 0; count < MOST_STEPS && Double.isFinite(loss); count++) {
            Parallel.checkInterrupt();
            boolean fresh = factor == null;
            factor = factor == null ? factored(parts) : factor;
            if (factor == null) {
                return Integral.IMPOSSIBLE;
            }
            double[] score = Vectors.minus(total(parts, part -> part.here.scores()), modes);
            double[] step = factor.solve(score);
            double promise = Vectors.dot(step, score);
            double length = Vectors.largest(step);
            double before = loss;
            for (loss = visit(parts, Vectors.step(modes, 1, step));
                    !(loss <= before + ROUNDING * Math.abs(before)) && Vectors.largest(step) > STAGNANT;
                    loss = visit(parts, Vectors.step(modes, 1, step))) {
                step = Vectors.scaled(SHRINKING, step);
            }
            modes = Vectors.step(modes, 1, step);
            if (length < SETTLED || (length < STAGNANT && length > SHRINKING * last)) {
                return Double.isFinite(loss) ? scored(setting, parts, modes, loss) : Integral.IMPOSSIBLE;
            }
            if (fresh && length > STAGNANT && Vectors.largest(step) <= STAGNANT) {
                // Not even Newton's own step can be taken. That is a mode only if rounding hides its gain.
                return Double.isFinite(loss) && promise < STAGNANT + ROUNDING * Math.abs(loss)
                        ? scored(setting, parts, modes, loss)
                        : Integral.IMPOSSIBLE;
            }
            factor = length > SHRINKING * last || Vectors.largest(step) < length ? null : factor;
            last = length;
        }
        return Integral.IMPOSSIBLE;
    }

    /** Moves the rows to some effects, and returns the joint loss there. */
    private static double visit(List<Part> parts, double[] effects) {
        return Vectors.dot(effects, effects) / 2
                + Parallel.map(parts.size(), s -> parts.get(s).visit(effects)).stream()
                        .mapToDouble(loss -> loss)
                        .sum();
    }

    /** Returns the sum over the rows of some number times the row's loadings on the effects. */
    private double[] total(List<Part> parts, Function<Part, double[]> numbers) {
        double[] total = new double[matrix.rows()];
        for (Part part : parts) {
            double[] own = numbers.apply(part);
            for (int at = 0; at < part.loadings.length; at++) {
                total[part.columns[at]] += own[at / width] * part.loadings[at];
            }
        }
        return total;
    }

    /** Where the likelihood is not concave, the rows that bend it the wrong way may have to be left out. */
    private @Nullable SparseCholesky factored(List<Part> parts) {
        for (double least : new double[] {Double.NEGATIVE_INFINITY, 0}) {
            double[] values = new double[matrix.entries()];
            for (int v = 0; v < matrix.rows(); v++) {
                values[Arrays.binarySearch(matrix.index(), matrix.start()[v], matrix.start()[v + 1], v)] = 1;
            }
            parts.forEach(part -> part.addHessian(values, least));
            SparseCholesky factor = pattern.factor(values);
            if (factor != null) {
                return factor;
            }
        }
        return null;
    }

    private Integral scored(Setting setting, List<Part> parts, double[] modes, double jointLoss) {
        SparseCholesky factor = factored(parts);
        if (factor == null) {
            return Integral.IMPOSSIBLE;
        }
        double[] inverse = factor.inverseEntries();
        Parallel.forEach(parts.size(), s -> parts.get(s).findLeverages(inverse));
        double[] drift = factor.solve(total(parts, part -> part.tilts));
        double[] constant = setting.density().constant();
        int outer = setting.outer().length;
        double[] score = new double[outer + setting.beta().length];
        Parallel.map(parts.size(), s -> parts.get(s).score(modes, drift))
                .forEach(own -> Vectors.addScaled(score, 1, own));
        if (setting.density().hasPsi()) {
            score[outer - 1] -= constant[1];
        }
        return new Integral(jointLoss + factor.logDeterminant() / 2 + constant[0], score, new double[0][], modes);
    }

    /** One stripe at one setting. */
    private final class Part {
        private final GroupRows.Stripe stripe;
        private final Setting setting;
        private final int[] places;
        private final int[] columns;
        private final double[] fixed;

        /** What each standardised effect adds to each row's η: the a of the leverage. */
        private final double[] loadings;

        private double[] eta;
        private Density.Rows here = new Density.Rows(new double[0], new double[0], new double[0], null);

        /**
         * For each row: H⁻¹a, its leverage, and that times the slope of its weight, by which it tilts the determinant.
         */
        private final double[] solved;

        private final double[] leverages;
        private final double[] tilts;

        Part(int index, Setting setting) {
            this.setting = setting;
            stripe = rows.stripes.get(index);
            places = pairs.get(index);
            columns = stripe.effects.columns();
            fixed = stripe.eta(stripe.design(), setting.beta());
            eta = fixed;
            loadings = stripe.times(Lists.map(setting.prior().terms(), GroupCovariance::factor));
            solved = new double[loadings.length];
            leverages = new double[fixed.length];
            tilts = new double[fixed.length];
        }

        private double[] times(double[] effects, double[] sums) {
            for (int at = 0; at < loadings.length; at++) {
                sums[at / width] += loadings[at] * effects[columns[at]];
            }
            return sums;
        }

        double visit(double[] effects) {
            eta = times(effects, fixed.clone());
            here = setting.density().at(stripe.observed, eta);
            return Vectors.sum(here.losses());
        }

        void addHessian(double[] values, double leastWeight) {
            for (int at = 0, k = 0; at < loadings.length; at++) {
                double weighted = Math.max(leastWeight, here.weights()[at / width]) * loadings[at];
                for (int other = at - at % width, end = other + width; other < end; other++) {
                    values[places[k++]] += weighted * loadings[other];
                }
            }
        }

        void findLeverages(double[] inverse) {
            for (int at = 0, k = 0; at < loadings.length; at++) {
                for (int other = at - at % width, end = other + width; other < end; other++) {
                    solved[at] += inverse[places[k++]] * loadings[other];
                }
                leverages[at / width] += solved[at] * loadings[at];
            }
            Law law = setting.density().law();
            double[] steps = Vectors.map(
                    eta, own -> STEP * (law.hasUnitlessLink() ? law.scale().orElse(1) : own));
            double[] up = setting.density()
                    .at(stripe.observed, Vectors.step(eta, 1, steps))
                    .weights();
            double[] down = setting.density()
                    .at(stripe.observed, Vectors.minus(eta, steps))
                    .weights();
            Arrays.setAll(tilts, i -> leverages[i] * (up[i] - down[i]) / (2 * steps[i]));
        }

        /** Returns its part of the score, given the change in the effects that would undo the rows' tilts. */
        double[] score(double[] modes, double[] drift) {
            int outer = setting.outer().length;
            double[] score = new double[outer + setting.beta().length];
            double[] drifts = times(drift, new double[eta.length]);
            double[] ofEta =
                    Vectors.of(eta.length, i -> here.scores()[i] - (tilts[i] - drifts[i] * here.weights()[i]) / 2);
            double[] ofBeta = new double[setting.beta().length];
            stripe.design().addTransposed(ofEta, ofBeta);
            System.arraycopy(ofBeta, 0, score, outer, ofBeta.length);
            double[] whitened = stripe.times(Lists.map(setting.prior().terms(), GroupCovariance::whitening));
            List<GroupPrior.Entry> entries = setting.prior().entries();
            for (int m = 0; m < entries.size(); m++) {
                int slot = rows.slot(entries.get(m).term());
                for (int i = 0; i < eta.length; i++) {
                    int at = i * width + slot + entries.get(m).column();
                    score[m] += whitened[i * width + slot + entries.get(m).row()]
                            * (ofEta[i] * modes[columns[at]]
                                    - here.weights()[i] * solved[at]
                                    - here.scores()[i] * drift[columns[at]] / 2);
                }
            }
            Density density = setting.density();
            if (density.hasPsi()) {
                score[outer - 1] = ofLaw(density.inPsi(stripe.observed, eta, here), drifts);
            }
            double[] own = density.law().own();
            for (int j = 0; j < own.length; j++) {
                double[] step = Vectors.scaled(STEP, Vectors.unit(own.length, j));
                Density.Rows down = density.withOwn(Vectors.minus(own, step)).at(stripe.observed, eta);
                Density.Rows up = density.withOwn(Vectors.step(own, 1, step)).at(stripe.observed, eta);
                score[score.length - own.length + j] = ofLaw(Density.differences(down, here, up, STEP), drifts);
            }
            return score;
        }

        /** Returns the score for a parameter that changes the rows' law and not their η. */
        private double ofLaw(Density.Slopes slopes, double[] drifts) {
            return -Vectors.sum(slopes.losses())
                    - (Vectors.dot(leverages, slopes.weights()) + Vectors.dot(drifts, slopes.scores())) / 2;
        }
    }
}
