package org.shapefit.inference.internal.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.LocalFit;
import org.shapefit.glm.internal.spi.Robustness;
import org.shapefit.glm.internal.spi.ShapedCurve;
import org.shapefit.glm.internal.spi.WorkingRows;
import org.shapefit.inference.internal.simulation.Simulation;

/**
 * Type B for a curve. A true curve need not lie in any small space of splines, but its projection on one always lies in
 * the projection of the shape's cone. The statistic is the data's squared distance from that, over the dispersion, and
 * the flat curve is least favourable. Few functions see a broad departure best and many a narrow one, so the least of
 * several p-values is calibrated by drawing the contrasts from their joint normal law.
 */
public final class ShapeTest {
    /** The functions in the largest space. */
    public static final int LARGEST = 19;

    /** Basis sizes that grow by about half, so that the power does not depend on where a dip falls among the knots. */
    private static final List<Integer> SIZES = List.of(4, 6, 9, 13, LARGEST);

    /** The splines of the model that gives the variance. What they miss of a curve makes the test cautious. */
    private static final int RICHEST = 64;

    /**
     * Each spline rests on at least this many rows, events or clusters, by the usual rule for a χ² cell; a sandwich
     * needs twice the rows.
     */
    private static final int SUPPORT = 5;

    /** The draws come in rounds of these totals (Besag and Clifford, 1991). */
    private static final List<Integer> ROUNDS = List.of(250, 1000, 4000);

    /** The rounds stop once this many draws are as extreme as the data. */
    private static final int ENOUGH = 60;

    private static final int BATCH = 125;

    /** A pivot below this share of its diagonal entry is rounding. */
    private static final double SINGULAR = 1e-12;

    /** A factor with more levels than this is taken out by its means. */
    private static final int MANY_LEVELS = 100;

    /** The most columns that the other terms may have. */
    private static final int MOST_BESIDE = 3100;

    private final double[] multipliers;
    private final RichModel model;
    private final List<Space> spaces = new ArrayList<>();
    private final double[][] covariance;

    /** One space of splines: its size, where its contrasts begin among all, and the data's statistic in it. */
    private record Space(int functions, int first, ProjectedCone cone, double statistic) {
        double[] part(double[] all) {
            return Arrays.copyOfRange(all, first, first + cone.dimension());
        }
    }

    /**
     * Projects the data and the shape.
     *
     * @param pieces all the curves of the term, among them the one under test
     * @param beside the other terms, on bases rich enough to leave no misfit
     * @param largest the most functions that a space may have
     */
    public ShapeTest(FitView fit, ShapedCurve curve, List<ShapedCurve> pieces, List<Effect> beside, int largest) {
        LocalFit local = fit.local().orElseThrow();
        WorkingRows rows = local.workingRows();
        double[] counts = rows.counts();
        Shape shape = Objects.requireNonNull(curve.shape());
        multipliers = curve.multipliers();
        double[] weights = Arrays.copyOf(rows.weights(), rows.count());
        Ranks ranks = Ranks.of(curve, weights, counts);
        SparseRow[] others = free(curve, shape);
        int fixed = shape.direction() == 0 ? 2 : 1;
        for (ShapedCurve piece : pieces) {
            if (!piece.equals(curve)) {
                Ranks own = Ranks.of(piece, weights, counts);
                double[] knots = own.knots(Math.max(2, (int)
                        Math.min(RICHEST / 2.0, Vectors.sum(Vectors.select(counts, piece.reached())) / SUPPORT)));
                SparseRow[] hats = own.hats(knots, piece.multipliers());
                int first = fixed;
                Arrays.setAll(others, i -> others[i].plus(1, hats[i].shifted(first), 0));
                fixed += knots.length;
            }
        }
        Groups groups = Groups.NONE;
        for (Effect term : beside.stream()
                .sorted(Comparator.comparingInt(effect -> -effect.beta().length))
                .toList()) {
            SparseRow[] own = term.rows(local.data().rows());
            if (groups.equals(Groups.NONE)
                    && term.beta().length > MANY_LEVELS
                    && !fit.robustness().sandwich()
                    && local.errorCovariance().isEmpty()
                    && !fit.model().law().isPartial()
                    && !fit.hasVariances()) {
                groups = Groups.of(own, term.beta().length, weights).orElse(Groups.NONE);
                if (!groups.equals(Groups.NONE)) {
                    continue;
                }
            }
            int first = fixed;
            Arrays.setAll(others, i -> others[i].plus(1, own[i].shifted(first), 0));
            fixed += term.beta().length;
        }
        Checks.require(
                fixed <= MOST_BESIDE,
                "beside the largest factor, the other terms have " + fixed + " columns, but a test of shape allows "
                        + MOST_BESIDE);
        double share = Vectors.sum(Vectors.select(counts, curve.reached())) / (double) fit.count();
        double[] knots = ranks.knots(richest(fit, fixed + groups.count(), share));
        int ofLaw = rows.size() > rows.count() ? beside.get(beside.size() - 1).beta().length : 0;
        SparseRow[] columns = withOwn(others, rows, fit.best().beta().length - ofLaw, fixed);
        model = new RichModel(
                fit, rows, groups, columns, fixed + ofLaw, ofLaw, ranks.hats(knots, multipliers), knots.length);
        double most = Math.max(SIZES.get(0), share * fit.events() / SUPPORT);
        List<SparseRow> contrasts = new ArrayList<>();
        for (int size : SIZES.stream()
                .filter(size -> size <= most && knots.length > 1)
                .mapToInt(size -> Math.min(Math.min(size, largest), knots.length))
                .distinct()
                .toArray()) {
            double[] own = size == knots.length ? knots : Vectors.select(knots, Ranks.spread(knots, size));
            SparseRow[] onKnots =
                    Arrays.stream(knots).mapToObj(knot -> Ranks.hats(own, knot)).toArray(SparseRow[]::new);
            SparseRow[] found =
                    model.contrasts(SparseRow.shifted(SparseRow.transpose(onKnots, own.length), model.fixed));
            if (found.length > 0) {
                ProjectedCone cone = new ProjectedCone(shape, ranks, sums(found, ranks));
                double distance = cone.distance(Arrays.stream(found)
                        .mapToDouble(row -> row.dot(model.products))
                        .toArray());
                spaces.add(new Space(own.length, contrasts.size(), cone, distance / model.dispersion));
                contrasts.addAll(Arrays.asList(found));
            }
        }
        covariance = SparseRow.sandwich(contrasts.toArray(SparseRow[]::new), model.noise);
    }

    /** Adds the working rows' entries in the law's own coefficients, moved from one column on to another. */
    private static SparseRow[] withOwn(SparseRow[] others, WorkingRows rows, int from, int to) {
        return rows.size() == rows.count()
                ? others
                : SparseRow.rows(rows.size(), i -> {
                    SparseRow row = rows.design()[i];
                    SparseRow own = new SparseRow(
                                    row.index(),
                                    Vectors.of(row.size(), k -> row.index()[k] < from ? 0 : row.value()[k]))
                            .shifted(to - from);
                    return SparseRow.ZERO.plus(1, own, 0).plus(i < others.length ? 1 : 0, others[i % others.length], 0);
                });
    }

    /** Returns the columns that the shape leaves free. */
    private static SparseRow[] free(ShapedCurve curve, Shape shape) {
        double[] x = curve.x();
        double middle = Tails.quantile(x, 0.5);
        double[] centred = Vectors.of(x.length, i -> x[i] - middle);
        double scale = Vectors.largest(centred);
        IntFunction<SparseRow> line = i -> new SparseRow(new int[] {0, 1}, new double[] {1, centred[i] / scale});
        return SparseRow.rows(
                x.length,
                i -> (shape.direction() == 0 ? line.apply(i) : SparseRow.unit(0)).times(curve.multipliers()[i]));
    }

    private static int richest(FitView fit, int fixed, double share) {
        Robustness robustness = fit.robustness();
        long rows = (long) (share * (double) (fit.count() - fixed));
        long room = robustness.sandwich()
                ? Math.min(rows / 2, fit.sampling().units()) / SUPPORT
                : fit.model().law().hasKnownDispersion() ? RICHEST : rows / SUPPORT;
        return (int) Math.max(SIZES.get(0), Math.min(RICHEST, room));
    }

    /** Returns each contrast's weighted sum over the rows of each distinct value. */
    private double[][] sums(SparseRow[] contrasts, Ranks ranks) {
        double[][] sums = new double[ranks.values().length][contrasts.length];
        for (int k = 0; k < contrasts.length; k++) {
            double[] dense = contrasts[k].dense(model.gram.length);
            double[] weighed = model.weigh(Vectors.of(model.design.length, i -> model.design[i].dot(dense)));
            for (int i = 0; i < multipliers.length; i++) {
                sums[ranks.ofRow()[i]][k] += multipliers[i] * weighed[i];
            }
        }
        return sums;
    }

    /** Says whether the data leave the shape anything to be tested against, and a variance to test with. */
    public boolean isPossible() {
        return !spaces.isEmpty() && model.degrees >= 1;
    }

    /** The statistic and size of the space with the least p-value, and the calibrated p-value with its error. */
    public record Result(double statistic, int functions, List<Integer> sizes, double pValue, double error) {}

    /** Calibrates the test, given the most degrees of freedom that its covariance may rest on. */
    public Result run(double mostDegrees, Simulation simulation) {
        double degrees = Math.min(model.degrees, mostDegrees);
        double[][] root = Cholesky.skipping(covariance, SINGULAR).upper();
        List<double[]> pool = new ArrayList<>();
        pool.add(spaces.stream().mapToDouble(Space::statistic).toArray());
        double[][] shares = new double[0][];
        long extreme = 0;
        for (int round = 0; round < ROUNDS.size() && extreme < ENOUGH; round++) {
            int batches = (ROUNDS.get(round) - pool.size()) / BATCH + 1;
            simulation
                    .withSeed(simulation.seed() + round)
                    .run(batches, random -> draws(root, degrees, random))
                    .forEach(batch -> pool.addAll(Arrays.asList(batch)));
            shares = shares(pool);
            double observed = least(shares[0]);
            extreme =
                    Arrays.stream(shares).filter(own -> least(own) <= observed).count();
        }
        double[] observed = shares[0];
        Space best = spaces.get(IntStream.range(0, observed.length)
                .boxed()
                .min(Comparator.<Integer>comparingDouble(k -> observed[k])
                        .thenComparingDouble(k -> bound(spaces.get(k), degrees)))
                .orElseThrow());
        double p = (double) extreme / pool.size();
        double bound = spaces.size() * Collections.min(Lists.map(spaces, space -> bound(space, degrees)));
        double error = bound < p ? 0 : Math.sqrt(p * (1 - p) / pool.size());
        return new Result(
                best.statistic, best.functions, Lists.map(spaces, Space::functions), Math.min(p, bound), error);
    }

    private static double least(double[] values) {
        return Arrays.stream(values).min().orElseThrow();
    }

    /** Returns a batch of draws under the flat curve: for each, its statistic in each space. */
    private double[][] draws(double[][] root, double degrees, RandomGenerator random) {
        double[][] points = Matrices.of(
                BATCH,
                k -> Vectors.scaled(
                        Double.isInfinite(degrees) ? 1 : 1 / Math.sqrt(Samplers.gamma(random, degrees / 2, 1)),
                        Matrices.combine(Samplers.normal(random, root.length), root, root.length)));
        return Matrices.transpose(spaces.stream()
                .map(space -> space.cone.distances(Matrices.of(BATCH, k -> space.part(points[k]))))
                .toArray(double[][]::new));
    }

    /** Returns, for each member of the pool and each space, the share of the pool with as large a statistic. */
    private static double[][] shares(List<double[]> pool) {
        double[][] negated = Matrices.of(
                pool.get(0).length,
                k -> pool.stream().mapToDouble(own -> -own[k]).sorted().toArray());
        return Matrices.of(
                pool.size(),
                i -> Vectors.of(
                        negated.length, k -> (Vectors.floorIndex(negated[k], -pool.get(i)[k]) + 1.0) / pool.size()));
    }

    /**
     * Bounds one space's p-value far beyond the draws' reach. A point is no further from a cone than from its apex, and
     * no variance exceeds the covariance's largest absolute row sum.
     */
    private double bound(Space space, double degrees) {
        double variance = IntStream.range(space.first, space.first + space.cone.dimension())
                .mapToDouble(k ->
                        Arrays.stream(space.part(covariance[k])).map(Math::abs).sum())
                .max()
                .orElseThrow();
        return space.statistic == 0 ? 1 : Tails.scaledF(space.statistic / variance, space.cone.dimension(), degrees);
    }
}
