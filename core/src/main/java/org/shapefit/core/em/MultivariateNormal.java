package org.shapefit.core.em;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;

/**
 * The multivariate normal with values missing at random, in any pattern, by maximum likelihood. The parameters are the
 * d means, the d variances, and the correlations (0,1), (0,2), (1,2), (0,3) and so on. Their names are like
 * {@code mean[0]}, {@code variance[0]} and {@code correlation[0,1]}. Immutable.
 */
public final class MultivariateNormal
        implements MonotoneMap, Score, Surrogate, CompleteInformation, CaseScores, ParameterNames, Generative {
    private final int d;
    private final List<Group> groups;

    /** The rows that have the same columns, without their missing values. */
    private record Group(int[] seen, double[][] rows, Scatter scatter) {}

    private MultivariateNormal(int d, List<Group> groups) {
        this.d = d;
        this.groups = groups;
    }

    /**
     * Returns the model for rows in which NaN means missing. A row with no value is left out.
     *
     * @throws IllegalArgumentException if the rows are ragged or infinite, a column does not vary, or two columns are
     *     never seen together
     */
    public static MultivariateNormal of(double[][] rows) {
        int d = Checks.matrix(
                        "rows",
                        Matrices.of(
                                rows.length,
                                i -> Arrays.stream(rows[i])
                                        .map(x -> Double.isNaN(x) ? 0 : x)
                                        .toArray()))[0]
                .length;
        for (int j = 0; j < d; j++) {
            int column = j;
            Checks.require(
                    Arrays.stream(rows)
                                    .mapToDouble(row -> row[column])
                                    .filter(x -> !Double.isNaN(x))
                                    .distinct()
                                    .limit(2)
                                    .count()
                            == 2,
                    "column " + j + " needs at least two different values");
            IntStream.range(0, j)
                    .forEach(i -> Checks.require(
                            Arrays.stream(rows).anyMatch(row -> !Double.isNaN(row[i]) && !Double.isNaN(row[column])),
                            "columns " + i + " and " + column
                                    + " are never seen together, so their correlation cannot be estimated"));
        }
        Map<List<Integer>, List<double[]>> patterns = new LinkedHashMap<>();
        Arrays.stream(rows)
                .forEach(row -> patterns.computeIfAbsent(
                                IntStream.range(0, d)
                                        .filter(j -> !Double.isNaN(row[j]))
                                        .boxed()
                                        .toList(),
                                key -> new ArrayList<>())
                        .add(row));
        patterns.remove(List.<Integer>of());
        return new MultivariateNormal(
                d,
                patterns.entrySet().stream()
                        .map(pattern -> {
                            int[] seen =
                                    pattern.getKey().stream().mapToInt(j -> j).toArray();
                            double[][] values = pattern.getValue().stream()
                                    .map(row -> Vectors.select(row, seen))
                                    .toArray(double[][]::new);
                            return new Group(seen, values, Scatter.of(values, Vectors.filled(values.length, 1)));
                        })
                        .toList());
    }

    /** Returns a start: each column's own mean and variance, and no correlation. */
    public double[] start() {
        double[] theta = new double[size()];
        for (int j = 0; j < d; j++) {
            int column = j;
            double[][] values = groups.stream()
                    .flatMap(group -> {
                        int at = Arrays.binarySearch(group.seen, column);
                        return at < 0
                                ? Stream.<double[]>empty()
                                : Arrays.stream(group.rows).map(row -> new double[] {row[at]});
                    })
                    .toArray(double[][]::new);
            Scatter scatter = Scatter.of(values, Vectors.filled(values.length, 1));
            theta[j] = scatter.mean()[0];
            theta[d + j] = scatter.covariance()[0][0];
        }
        return theta;
    }

    /** Returns the maximum, from {@link #start}. */
    public Maximum fit() {
        return Em.of(this).fit(start());
    }

    @Override
    public MultivariateNormal draw(double[] theta, RandomGenerator random) {
        double[][] covariance = covariance(theta);
        return new MultivariateNormal(d, Lists.map(groups, group -> {
            Cholesky factor = factor(covariance, group.seen);
            double[] mean = Vectors.select(theta, group.seen);
            double[][] rows = Matrices.of(
                    group.rows.length,
                    i -> Vectors.step(mean, 1, factor.coloured(Samplers.normal(random, mean.length))));
            return new Group(group.seen, rows, Scatter.of(rows, Vectors.filled(rows.length, 1)));
        }));
    }

    @Override
    public List<String> parameterNames() {
        String[] names = new String[size()];
        for (int i = 0; i < d; i++) {
            names[i] = "mean[" + i + "]";
            names[d + i] = "variance[" + i + "]";
            for (int j = 0; j < i; j++) {
                names[correlationIndex(i, j)] = "correlation[" + j + "," + i + "]";
            }
        }
        return List.of(names);
    }

    private int size() {
        return 2 * d + d * (d - 1) / 2;
    }

    /**
     * Returns the index among the parameters of two columns' correlation.
     *
     * @throws IllegalArgumentException unless they are two different columns
     */
    public int correlationIndex(int first, int second) {
        int high = Math.max(first, second);
        Checks.require(
                first != second && Math.min(first, second) >= 0 && high < d,
                "a correlation needs two different columns from 0 to " + (d - 1));
        return 2 * d + high * (high - 1) / 2 + Math.min(first, second);
    }

    /** Returns the mean vector that some parameters describe. */
    public double[] mean(double[] theta) {
        return Arrays.copyOf(Checks.length("theta", theta, size()), d);
    }

    /** Returns the covariance matrix that some parameters describe. */
    public double[][] covariance(double[] theta) {
        Checks.length("theta", theta, size());
        return Matrices.of(
                d,
                i -> Vectors.of(
                        d,
                        j -> i == j
                                ? theta[d + i]
                                : theta[correlationIndex(i, j)] * Math.sqrt(theta[d + i]) * Math.sqrt(theta[d + j])));
    }

    @Override
    public boolean isInDomain(double[] theta) {
        return Cholesky.skipping(covariance(theta), 1e-12).skipped().length == 0;
    }

    private static Cholesky factor(double[][] covariance, int[] seen) {
        return Cholesky.skipping(Matrices.select(covariance, seen), 0);
    }

    /** Returns the log-likelihood of the observed values. */
    @Override
    public double value(double[] theta) {
        double[][] covariance = covariance(theta);
        return groups.stream()
                .mapToDouble(group ->
                        group.scatter.logLikelihood(Vectors.select(theta, group.seen), factor(covariance, group.seen)))
                .sum();
    }

    @Override
    public double[] score(double[] theta) {
        double[][] covariance = covariance(theta);
        double[] score = new double[size()];
        groups.forEach(group -> addScore(score, theta, covariance, group.seen, group.scatter));
        return score;
    }

    private double[] addScore(double[] score, double[] theta, double[][] covariance, int[] seen, Scatter scatter) {
        double[] centre = Vectors.select(theta, seen);
        Cholesky factor = factor(covariance, seen);
        double[] toMean = scatter.meanScore(centre, factor);
        double[][] g = scatter.covarianceScore(centre, factor);
        for (int a = 0; a < seen.length; a++) {
            int i = seen[a];
            score[i] += toMean[a];
            score[d + i] += Vectors.dot(g[a], Vectors.select(covariance[i], seen)) / theta[d + i];
            for (int b = 0; b < a; b++) {
                score[correlationIndex(i, seen[b])] +=
                        2 * g[a][b] * Math.sqrt(theta[d + i]) * Math.sqrt(theta[d + seen[b]]);
            }
        }
        return score;
    }

    /** Returns the score of each row that has a value, grouped by pattern. */
    @Override
    public double[][] caseScores(double[] theta) {
        double[][] covariance = covariance(theta);
        return groups.stream()
                .flatMap(group -> Arrays.stream(group.rows)
                        .map(row -> addScore(
                                new double[size()],
                                theta,
                                covariance,
                                group.seen,
                                new Scatter(1, row, new double[row.length][row.length]))))
                .toArray(double[][]::new);
    }

    /** The E-step: regresses every column on a pattern's seen ones, and adds the variance that is left. */
    private Scatter completed(double[] theta) {
        double[][] covariance = covariance(theta);
        return Scatter.pooled(groups.stream()
                .map(group -> {
                    Cholesky factor = factor(covariance, group.seen);
                    double[][] slopes = Matrices.of(d, i -> factor.solve(Vectors.select(covariance[i], group.seen)));
                    double[] mean = Vectors.step(
                            mean(theta),
                            1,
                            Matrices.times(
                                    slopes, Vectors.minus(group.scatter.mean(), Vectors.select(theta, group.seen))));
                    double[][] change = Matrices.sandwich(
                            slopes,
                            Matrices.step(group.scatter.covariance(), -1, Matrices.select(covariance, group.seen)));
                    return new Scatter(group.scatter.weight(), mean, Matrices.step(covariance, 1, change));
                })
                .toList());
    }

    @Override
    public double[] update(double[] theta) {
        Scatter scatter = completed(theta);
        double[][] covariance = scatter.covariance();
        double[] next = Arrays.copyOf(Vectors.concat(scatter.mean(), Matrices.diagonal(covariance)), size());
        for (int i = 0; i < d; i++) {
            for (int j = 0; j < i; j++) {
                next[correlationIndex(i, j)] =
                        covariance[i][j] / Math.sqrt(covariance[i][i]) / Math.sqrt(covariance[j][j]);
            }
        }
        return next;
    }

    @Override
    public Objective surrogate(double[] anchor) {
        return new MultivariateNormal(
                d, List.of(new Group(IntStream.range(0, d).toArray(), new double[0][], completed(anchor))));
    }

    /** With Ω = Σ⁻¹, the information of parameters a and b of the covariance is n/2 × tr(Ω dΣ_a Ω dΣ_b). */
    @Override
    public double[][] completeInformation(double[] theta) {
        double n = groups.stream().mapToDouble(group -> group.scatter.weight()).sum();
        double[][] covariance = covariance(theta);
        Cholesky factor = Cholesky.skipping(covariance, 0);
        int[] all = IntStream.range(0, d).toArray();
        double[][] information = new double[size()][];
        for (int i = 0; i < d; i++) {
            information[i] = Arrays.copyOf(Vectors.scaled(n, factor.solve(Vectors.unit(d, i))), size());
            for (int j = 0; j <= i; j++) {
                // The score is linear in the data's covariance, so data at Σ + dΣ have the score (information × dθ).
                double[][] moved = Matrices.copy(covariance);
                for (int k = 0; k < d; k++) {
                    double change = i == j
                            ? covariance[i][k] / 2
                            : k == j ? Math.sqrt(theta[d + i]) * Math.sqrt(theta[d + j]) : 0;
                    moved[i][k] += change;
                    moved[k][i] += change;
                }
                double[] row = addScore(new double[size()], theta, covariance, all, new Scatter(n, mean(theta), moved));
                information[i == j ? d + i : correlationIndex(i, j)] =
                        Vectors.scaled(i == j ? 1 / theta[d + i] : 1, row);
            }
        }
        return information;
    }
}
