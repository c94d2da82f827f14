package org.shapefit.core.em;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.shapefit.core.Constraints;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.core.internal.probability.Samplers;

/**
 * A mixture of normal distributions, by maximum likelihood. The parameters are the weights of all components but the
 * last, then each component's mean, then the covariances' free entries (a full one by rows of its lower triangle), then
 * for proportional ones the factors of all components but the first. Their names are like {@code weight[0]},
 * {@code mean[k,i]}, {@code covariance[k,i,j]} and {@code factor[1]}, where a shared covariance is component 0's.
 * Immutable.
 */
public final class GaussianMixture
        implements MonotoneMap, Score, Surrogate, ParameterNames, OwnConstraints, Generative {
    /** What the components' covariances may be. The letters are mclust's. */
    public enum Covariance {
        /** σ²I, the same for all (EII). */
        EQUAL_SPHERICAL,
        /** σ²I, each its own (VII). */
        SPHERICAL,
        /** Diagonal, the same for all (EEI). */
        EQUAL_DIAGONAL,
        /** Diagonal, each its own (VVI). */
        DIAGONAL,
        /** Any, the same for all (EEE). */
        EQUAL_FULL,
        /** One matrix, times a factor for each component (VEE). */
        PROPORTIONAL,
        /** Any, each its own (VVV). */
        FULL
    }

    private static final int STARTS = 10;

    /** The factors of proportional covariances have settled when none changes by this share, which is rounding. */
    private static final double SETTLED = 1e-14;

    /** Each round raises the expected log-likelihood, so an M-step that is cut off here is still an ascent. */
    private static final int MOST_ROUNDS = 1000;

    private final double[][] rows;
    private final Covariance form;
    private final Collapse collapse;
    private final int components;
    private final int d;
    private final Scatter whole;
    /** For each component and entry of its covariance: the parameter that holds it, or −1 for zero. */
    private final int[][][] entries;

    private final int size;
    /** The index of the second component's factor; the size, if there are no factors. */
    private final int firstFactor;

    private GaussianMixture(double[][] rows, int components, Covariance form, double floor) {
        this.form = form;
        this.rows = rows;
        this.components = components;
        d = rows[0].length;
        whole = Scatter.of(rows, Vectors.filled(rows.length, 1));
        collapse = new Collapse(Matrices.diagonal(whole.covariance()), floor);
        boolean spherical = form == Covariance.EQUAL_SPHERICAL || form == Covariance.SPHERICAL;
        boolean full = !spherical && form != Covariance.EQUAL_DIAGONAL && form != Covariance.DIAGONAL;
        boolean equal = form != Covariance.SPHERICAL && form != Covariance.DIAGONAL && form != Covariance.FULL;
        int each = spherical ? 1 : full ? d * (d + 1) / 2 : d;
        int first = components - 1 + components * d;
        entries = new int[components][d][d];
        for (int k = 0; k < components; k++) {
            for (int i = 0; i < d; i++) {
                for (int j = 0; j <= i; j++) {
                    entries[k][i][j] = !full && i != j
                            ? -1
                            : first + (equal ? 0 : k * each) + (spherical ? 0 : full ? i * (i + 1) / 2 + j : i);
                    entries[k][j][i] = entries[k][i][j];
                }
            }
        }
        firstFactor = first + (equal ? 1 : components) * each;
        size = firstFactor + (form == Covariance.PROPORTIONAL ? components - 1 : 0);
    }

    /**
     * Returns the model for some rows.
     *
     * @throws IllegalArgumentException if the rows are ragged or not finite, a column is constant, or there are no more
     *     rows than components
     */
    public static GaussianMixture of(double[][] rows, int components, Covariance form) {
        Checks.require(
                Checks.matrix("rows", rows).length > Checks.atLeast("components", components, 1),
                "there must be more rows than components");
        IntStream.range(0, rows[0].length)
                .forEach(j -> Checks.require(
                        Arrays.stream(rows).anyMatch(row -> row[j] != rows[0][j]), "column " + j + " is constant"));
        return new GaussianMixture(Matrices.copy(rows), components, form, 0);
    }

    /**
     * Returns the model in which no component has a smaller variance than this in any direction. The likelihood is then
     * bounded, even on tied rows. A full covariance that rests on the floor leaves no standard errors.
     *
     * @throws IllegalArgumentException if the floor is negative, or the covariances are proportional
     */
    public GaussianMixture withVarianceFloor(double floor) {
        Checks.require(
                form != Covariance.PROPORTIONAL,
                "proportional covariances take no variance floor; use FULL or EQUAL_FULL");
        return new GaussianMixture(rows, components, form, Checks.nonNegative("floor", floor));
    }

    @Override
    public List<String> parameterNames() {
        String[] names = new String[size];
        Arrays.setAll(names, j -> j < components - 1 ? "weight[" + j + "]" : "factor[" + (j - firstFactor + 1) + "]");
        for (int k = components - 1; k >= 0; k--) {
            for (int i = d - 1; i >= 0; i--) {
                names[components - 1 + k * d + i] = "mean[" + k + "," + i + "]";
                for (int j = 0; j <= i; j++) {
                    if (entries[k][i][j] >= 0) {
                        names[entries[k][i][j]] = "covariance[" + k + "," + i + "," + j + "]";
                    }
                }
            }
        }
        return List.of(names);
    }

    /** Returns any floor on the variances. */
    @Override
    public Constraints ownConstraints() {
        double[][] variances = IntStream.range(0, collapse.floor() > 0 ? components * d : 0)
                .map(at -> entries[at / d][at % d][at % d])
                .distinct()
                .mapToObj(j -> Vectors.unit(size, j))
                .toArray(double[][]::new);
        return Constraints.atLeast(variances, Vectors.filled(variances.length, collapse.floor()));
    }

    /** Returns a start whose means are rows drawn far apart, as k-means++ draws them. */
    public double[] start(long seed) {
        return maximise(MixtureStart.parts(rows, components, whole, collapse, seed));
    }

    @Override
    public List<double[]> starts(RandomGenerator random) {
        return Lists.of(STARTS, s -> start(random.nextLong()));
    }

    @Override
    public GaussianMixture draw(double[] theta, RandomGenerator random) {
        double[] weights = weights(theta);
        List<Cholesky> factors = Lists.of(components, k -> factor(theta, k));
        double[][] drawn = Matrices.of(rows.length, i -> {
            int k = Samplers.category(random, weights);
            return Vectors.step(mean(theta, k), 1, factors.get(k).coloured(Samplers.normal(random, d)));
        });
        return new GaussianMixture(drawn, components, form, collapse.floor());
    }

    /** Says whether θ has a lower {@link #bic} than the best mixture of one component fewer. */
    @Override
    public boolean isIdentified(double[] theta) {
        if (components == 1) {
            return true;
        }
        GaussianMixture fewer = new GaussianMixture(rows, components - 1, form, collapse.floor());
        return bic(theta) < fewer.bic(fewer.fit().lastPoint());
    }

    /** Returns the best of ten starts, with a fixed seed. */
    public Maximum fit() {
        return fit(STARTS, 1);
    }

    /**
     * Returns the best converged maximum from several starts, run on all cores. The likelihood is unbounded where a
     * component collapses; such a run leaves the domain, and is returned only if every run fails.
     */
    public Maximum fit(int starts, long seed) {
        long[] seeds = new SplittableRandom(seed)
                .longs(Checks.atLeast("starts", starts, 1))
                .toArray();
        return Parallel.map(starts, s -> settled(start(seeds[s]))).stream()
                .max(Comparator.comparingDouble(run -> run.converged() ? run.objective() : Double.NEGATIVE_INFINITY))
                .orElseThrow();
    }

    /** A variance that fell far below its start was measured against that, so the iteration goes on afresh. */
    private Maximum settled(double[] start) {
        Maximum run = Em.of(this).fit(start);
        double[] end = run.lastPoint();
        return run.converged()
                        && IntStream.range(components - 1 + components * d, size)
                                .anyMatch(j -> Math.abs(end[j]) < MixtureStart.SEPARATE * start[j])
                ? Em.of(this).fit(end)
                : run;
    }

    /** Returns the components' weights, which sum to 1. */
    public double[] weights(double[] theta) {
        double[] weights =
                Arrays.copyOf(Arrays.copyOf(Checks.length("theta", theta, size), components - 1), components);
        weights[components - 1] = 1 - Vectors.sum(weights);
        return weights;
    }

    /** Returns a component's mean. */
    public double[] mean(double[] theta, int component) {
        int first = components - 1 + Objects.checkIndex(component, components) * d;
        return Arrays.copyOfRange(Checks.length("theta", theta, size), first, first + d);
    }

    /** Returns a component's covariance. */
    public double[][] covariance(double[] theta, int component) {
        Checks.length("theta", theta, size);
        return Matrices.of(
                d,
                i -> Arrays.stream(entries[component][i])
                        .mapToDouble(at -> at < 0 ? 0 : theta[at] * volume(theta, component))
                        .toArray());
    }

    private double volume(double[] theta, int component) {
        return component == 0 || firstFactor == size ? 1 : theta[firstFactor + component - 1];
    }

    private Cholesky factor(double[] theta, int component) {
        return Cholesky.skipping(covariance(theta, component), 0);
    }

    /** Returns, for each row, the probability that it came from each component. */
    public double[][] memberships(double[] theta) {
        double[][] terms = logTerms(theta);
        Arrays.stream(terms).forEach(GaussianMixture::normalise);
        return terms;
    }

    /** Returns the Bayesian information criterion, −2 log L + parameters × log n: lower is better. */
    public double bic(double[] theta) {
        return -2 * value(theta) + size * Math.log(rows.length);
    }

    private double[][] logTerms(double[] theta) {
        double[] weights = weights(theta);
        double[][] terms = new double[rows.length][components];
        for (int k = 0; k < components; k++) {
            Cholesky factor = factor(theta, k);
            double[] mean = mean(theta, k);
            double level = Math.log(weights[k]) - d * Normal.LOG_ROOT_TWO_PI - factor.logDeterminant() / 2;
            for (int i = 0; i < rows.length; i++) {
                double[] white = factor.forward(Vectors.minus(rows[i], mean));
                terms[i][k] = level - Vectors.dot(white, white) / 2;
            }
        }
        return terms;
    }

    /** Turns logarithms into shares, and returns the logarithm of their sum. */
    private static double normalise(double[] logs) {
        double top = logs[0];
        for (double log : logs) {
            top = Math.max(top, log);
        }
        for (int k = 0; k < logs.length; k++) {
            logs[k] = Math.exp(logs[k] - top);
        }
        double sum = Vectors.sum(logs);
        Arrays.setAll(logs, k -> logs[k] / sum);
        return top + Math.log(sum);
    }

    @Override
    public boolean isInDomain(double[] theta) {
        double[] weights = weights(theta);
        boolean shared = firstFactor == size && entries[0][0][0] == entries[components - 1][0][0];
        return IntStream.range(0, components)
                .allMatch(k -> weights[k] > 0
                        && collapse.isSound(
                                mean(theta, k), covariance(theta, k), rows.length * (shared ? 1 : weights[k])));
    }

    /** Returns the log-likelihood. */
    @Override
    public double value(double[] theta) {
        return Arrays.stream(logTerms(theta))
                .mapToDouble(GaussianMixture::normalise)
                .sum();
    }

    private List<Scatter> expect(double[] theta) {
        return Arrays.stream(Matrices.transpose(memberships(theta)))
                .map(shares -> Scatter.of(rows, shares))
                .toList();
    }

    /**
     * The M-step. Under each form, a covariance parameter is the weighted mean of the entries that it stands for.
     * Proportional covariances alternate between that and their factors.
     */
    private double[] maximise(List<Scatter> parts) {
        double total = parts.stream().mapToDouble(Scatter::weight).sum();
        double[] counts = gather(
                k -> 1,
                k -> Vectors.filled(d, 1),
                k -> Matrices.of(d, i -> Vectors.filled(d, parts.get(k).weight())));
        double[] theta = Vectors.filled(size, 1);
        double change = 1;
        for (int round = 0; change > SETTLED && round < MOST_ROUNDS; round++) {
            double[] sums = gather(
                    k -> parts.get(k).weight() / total,
                    k -> parts.get(k).mean(),
                    k -> Matrices.scaled(
                            parts.get(k).weight() / volume(theta, k),
                            parts.get(k).covariance()));
            IntStream.range(0, firstFactor).forEach(j -> theta[j] = sums[j] / counts[j]);
            if (firstFactor == size) {
                break;
            }
            double[][] inverse = factor(theta, 0).inverse();
            double[] volumes = Vectors.of(
                    components,
                    k -> Matrices.traceOfProduct(inverse, parts.get(k).covariance()) / d);
            change = 0;
            for (int k = 1; k < components; k++) {
                change = Math.max(change, Math.abs(volumes[k] / volumes[0] / volume(theta, k) - 1));
                theta[firstFactor + k - 1] = volumes[k] / volumes[0];
            }
        }
        for (int k = 0; k < components && collapse.floor() > 0; k++) {
            double[][] raised = collapse.raised(covariance(theta, k));
            for (int i = 0; i < d; i++) {
                for (int j = 0; j <= i; j++) {
                    if (entries[k][i][j] >= 0) {
                        theta[entries[k][i][j]] = raised[i][j];
                    }
                }
            }
        }
        return theta;
    }

    /** Adds values for each component's weight, mean and covariance into the places of their parameters. */
    private double[] gather(
            IntToDoubleFunction weight, IntFunction<double[]> mean, IntFunction<double[][]> covariance) {
        double[] sums = Arrays.copyOf(Vectors.of(components - 1, weight), size);
        for (int k = 0; k < components; k++) {
            System.arraycopy(mean.apply(k), 0, sums, components - 1 + k * d, d);
            double[][] matrix = covariance.apply(k);
            for (int i = 0; i < d; i++) {
                for (int j = 0; j < d; j++) {
                    if (entries[k][i][j] >= 0) {
                        sums[entries[k][i][j]] += matrix[i][j];
                    }
                }
            }
        }
        return sums;
    }

    @Override
    public double[] update(double[] theta) {
        return maximise(expect(theta));
    }

    @Override
    public double[] score(double[] theta) {
        return score(theta, expect(theta));
    }

    private double[] score(double[] theta, List<Scatter> parts) {
        double[] weights = weights(theta);
        IntToDoubleFunction pull = k -> parts.get(k).weight() / weights[k];
        List<double[][]> toCovariance = IntStream.range(0, components)
                .mapToObj(k -> parts.get(k).covarianceScore(mean(theta, k), factor(theta, k)))
                .toList();
        double[] score = gather(
                k -> pull.applyAsDouble(k) - pull.applyAsDouble(components - 1),
                k -> parts.get(k).meanScore(mean(theta, k), factor(theta, k)),
                k -> Matrices.scaled(volume(theta, k), toCovariance.get(k)));
        IntStream.range(firstFactor, size)
                .forEach(j -> score[j] =
                        Matrices.traceOfProduct(toCovariance.get(j - firstFactor + 1), covariance(theta, 0)));
        return score;
    }

    @Override
    public Objective surrogate(double[] anchor) {
        List<Scatter> parts = expect(anchor);
        Objective q = theta -> Vectors.sum(Vectors.of(
                components,
                k -> parts.get(k).weight() * Math.log(weights(theta)[k])
                        + parts.get(k).logLikelihood(mean(theta, k), factor(theta, k))));
        return new Derivatives.Differentiable(q, theta -> score(theta, parts), null);
    }
}
