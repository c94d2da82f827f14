package org.shapefit.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.shapefit.core.Constraints;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.syntax.Names;
import org.shapefit.core.internal.text.Spelling;

/**
 * The lasso for failure times, some of which are censored. The model is log time = x'β + error, with no law assumed for
 * the errors, so a coefficient is the log of the factor by which its predictor stretches time. Immutable.
 *
 * <pre>{@code
 * CensoredLasso lasso = CensoredLasso.of(x, days, died).withNames("age", "score");
 * LassoPath path = lasso.withFolds(5, 1).fit();
 * double[] chosen = path.coefficients(path.best());
 * }</pre>
 *
 * <p>It minimises the smoothed Gehan rank loss, a mean over pairs of rows, plus λ times the coefficients' absolute sum.
 * Each predictor is scaled to a standard deviation of 1 for that, and the results are in its own units. Ranks give no
 * intercept.
 */
public final class CensoredLasso {
    private static final int PENALTIES = 30;

    /**
     * The default path ends at this share of the largest penalty; or at the second, without more events than
     * predictors.
     */
    private static final double DEPTH = 0.01;

    private static final double WIDE_DEPTH = 0.1;

    /** The cost is the square of the rows, and a path over more would take hours. */
    private static final int MOST_ROWS = 50_000;

    private final GehanLoss loss;
    private final double[] scales;
    private final List<String> names;
    private final Constraints constraints;
    private final double[] penalties;
    private final int folds;
    private final long seed;

    private CensoredLasso(
            GehanLoss loss,
            double[] scales,
            List<String> names,
            Constraints constraints,
            double[] penalties,
            int folds,
            long seed) {
        this.loss = loss;
        this.scales = scales;
        this.names = names;
        this.constraints = constraints;
        this.penalties = penalties;
        this.folds = folds;
        this.seed = seed;
    }

    /**
     * Takes the data. The predictors are named {@code x[0]}, {@code x[1]} and so on.
     *
     * @param x a row of predictors for each subject, without a column of ones
     * @param times positive, and not their logarithms
     * @param events 1 where the time is that of a failure, and 0 where it is censored
     * @throws IllegalArgumentException if a value is impossible, a predictor is constant, or there is no event
     */
    public static CensoredLasso of(double[][] x, double[] times, double[] events) {
        int n = Checks.matrix("x", x).length;
        Checks.require(
                n <= MOST_ROWS,
                "there are " + n + " rows, but the loss is over their pairs, so the limit is " + MOST_ROWS);
        Checks.vector("times", times, n);
        Checks.length("events", events, n);
        boolean[] failed = new boolean[n];
        for (int i = 0; i < n; i++) {
            if (times[i] <= 0) {
                throw new IllegalArgumentException(
                        "times[" + i + "] is " + Spelling.exact(times[i]) + ", but must be positive");
            }
            if (events[i] != 0 && events[i] != 1) {
                throw new IllegalArgumentException(
                        "events[" + i + "] is " + events[i] + ", but must be 1 for a failure or 0 for a censored time");
            }
            failed[i] = events[i] == 1;
        }
        Checks.require(Vectors.sum(events) > 0, "every time is censored, so there is nothing to fit");
        double[][] columns = Matrices.transpose(x);
        double[] scales = new double[columns.length];
        for (int j = 0; j < columns.length; j++) {
            double[] column = columns[j];
            Checks.require(
                    Arrays.stream(column).anyMatch(value -> value != column[0]),
                    "column " + j + " of x is constant; leave it out, since ranks give no intercept");
            double mean = Arrays.stream(column).average().orElseThrow();
            double[] centred = Arrays.stream(column).map(value -> value - mean).toArray();
            scales[j] = Vectors.norm(centred) / Math.sqrt(n);
            columns[j] = Vectors.scaled(1 / scales[j], centred);
        }
        return new CensoredLasso(
                new GehanLoss(
                        Matrices.transpose(columns),
                        Arrays.stream(times).map(Math::log).toArray(),
                        failed),
                scales,
                IntStream.range(0, scales.length).mapToObj(j -> "x[" + j + "]").toList(),
                Constraints.none(1),
                new double[0],
                0,
                0);
    }

    /** Names the predictors, for restrictions and results. */
    public CensoredLasso withNames(String... predictors) {
        Checks.require(
                predictors.length == scales.length,
                "there are " + Spelling.count(predictors.length, "name") + " for "
                        + Spelling.count(scales.length, "predictor"));
        return new CensoredLasso(loss, scales, Names.checked(List.of(predictors)), constraints, penalties, folds, seed);
    }

    /**
     * Adds restrictions on the coefficients in their own units, such as {@code dose >= 0}, as {@link Constraints#parse}
     * takes them.
     */
    public CensoredLasso subjectTo(String restrictions) {
        Constraints given = Constraints.parse(restrictions, names);
        double[][] rows = given.rows();
        Constraints scaled = Constraints.between(
                given.lower(),
                Matrices.of(rows.length, i -> Vectors.of(scales.length, j -> rows[i][j] / scales[j])),
                given.upper());
        return new CensoredLasso(loss, scales, names, constraints.and(scaled), penalties, folds, seed);
    }

    /**
     * Sets the penalties, which are fitted from the largest down; 0 gives the plain rank estimate. By default 30 fall
     * evenly in their logarithm, from the least that leaves no predictor to a hundredth of that, or a tenth if
     * predictors outnumber events.
     */
    public CensoredLasso withPenalties(double... lambdas) {
        double[] own = Checks.nonNegative(
                "penalties", lambdas.clone(), Checks.atLeast("the number of penalties", lambdas.length, 1));
        Arrays.sort(own);
        return new CensoredLasso(loss, scales, names, constraints, Vectors.reversed(own), folds, seed);
    }

    /**
     * Also cross-validates the path, over this many random folds with equal shares of the events.
     *
     * @throws IllegalArgumentException unless there are at least two folds, and two events for each
     */
    public CensoredLasso withFolds(int count, long randomSeed) {
        Checks.require(
                count >= 2 && 2L * count <= events(),
                "cross-validation needs at least two folds and two events in each, but there are " + count + " and "
                        + events() + " in all");
        return new CensoredLasso(loss, scales, names, constraints, penalties, count, randomSeed);
    }

    private long events() {
        return IntStream.range(0, loss.size()).filter(i -> loss.events()[i]).count();
    }

    /**
     * Fits the path. Each penalty costs about three passes over all pairs of rows.
     *
     * @throws org.shapefit.core.SolverException if the restrictions conflict
     */
    public LassoPath fit() {
        ProximalNewton solver = new ProximalNewton(loss, constraints);
        double depth = events() > scales.length ? DEPTH : WIDE_DEPTH;
        double[] lambdas = penalties.length > 0
                ? penalties
                : Vectors.of(PENALTIES, k -> solver.largestPenalty() * Math.pow(depth, k / (PENALTIES - 1.0)));
        double[][] path = new double[lambdas.length][];
        double[] losses = new double[lambdas.length];
        List<String> warnings = new ArrayList<>();
        for (int k = 0; k < lambdas.length; k++) {
            double[] beta = solver.solve(lambdas[k]);
            path[k] = Vectors.of(beta.length, j -> beta[j] / scales[j]);
            losses[k] = solver.value();
            if (warnings.isEmpty() && solver.isFlat()) {
                warnings.add(
                        "At the penalty " + Spelling.rounded(lambdas[k])
                                + " the data do not determine the coefficients: some predictors are collinear, or mark a group without events.");
            }
        }
        return new LassoPath(names, lambdas, path, losses, folds == 0 ? null : heldOut(lambdas), warnings);
    }

    private double[] heldOut(double[] lambdas) {
        double[] keys = new SplittableRandom(seed).doubles(loss.size()).toArray();
        int[] dealt = IntStream.range(0, loss.size())
                .boxed()
                .sorted(Comparator.<Integer, Boolean>comparing(i -> loss.events()[i])
                        .thenComparingDouble(i -> keys[i]))
                .mapToInt(Integer::intValue)
                .toArray();
        double[] means = new double[lambdas.length];
        for (int fold = 0; fold < folds; fold++) {
            int held = fold;
            Function<Boolean, GehanLoss> part = out -> loss.select(IntStream.range(0, dealt.length)
                    .filter(k -> (k % folds == held) == out)
                    .map(k -> dealt[k])
                    .toArray());
            ProximalNewton solver = new ProximalNewton(part.apply(false), constraints);
            GehanLoss test = part.apply(true);
            for (int k = 0; k < lambdas.length; k++) {
                means[k] += test.plain(solver.solve(lambdas[k])) / folds;
            }
        }
        return means;
    }
}
