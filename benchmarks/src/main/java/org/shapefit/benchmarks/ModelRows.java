package org.shapefit.benchmarks;

import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;

/** The speed rows of the additive models. */
final class ModelRows {
    static final String LOGISTIC = "y ~ increasing(a, k=15) + convex(b, k=15) + decreasing(c, k=15)";

    /**
     * Each peer smooths by its own rule, and most are unconstrained, so the fitted values agree only to sampling error.
     */
    static final List<SpeedRow> ALL = List.of(
            new SpeedRow("logistic", "256m", "mgcv bam, unconstrained", 4, 0.02, ModelRows::logistic),
            new SpeedRow("many-terms", "512m", "mgcv bam, unconstrained", 8, 0.05, ModelRows::manyTerms),
            new SpeedRow("factor", "512m", "Matrix, sparse normal equations", 2, 0.01, ModelRows::factor),
            new SpeedRow("random", "512m", "lme4 lmer, unconstrained", 4, 0.01, ModelRows::random),
            new SpeedRow("quadrature", "512m", "lme4 glmer, nAGQ = 0", 1, 0.05, ModelRows::quadrature),
            new SpeedRow(
                    "unsmoothed", "512m", "our spline fit of the same rows", 1 / 20.0, 0.02, ModelRows::unsmoothed),
            new SpeedRow("quantile", "512m", "quantreg rq.fit.fnc", 3, 0.03, ModelRows::quantile),
            new SpeedRow("cox", "512m", "survival coxph, on as many columns", 5, 0.05, ModelRows::cox),
            new SpeedRow("small-fit", "512m", "mgcv gam, REML", 15, 0.05, ModelRows::smallFit));

    private ModelRows() {}

    /** Returns one row a, b, c, y of a logistic model with three shaped terms. */
    static double[] logisticRow(RandomGenerator random) {
        double a = random.nextDouble();
        double b = random.nextDouble();
        double c = random.nextDouble();
        double eta = Math.tanh(5 * (a - 0.5)) + 4 * (b - 0.5) * (b - 0.5) - 1.5 * c * c;
        return new double[] {a, b, c, random.nextDouble() < Link.LOGIT.mean(eta) ? 1 : 0};
    }

    static Table logisticTable(int n) {
        SplittableRandom random = new SplittableRandom(1);
        double[][] columns = new double[4][n];
        for (int i = 0; i < n; i++) {
            double[] row = logisticRow(random);
            for (int j = 0; j < row.length; j++) {
                columns[j][i] = row[j];
            }
        }
        return Table.builder()
                .add("a", columns[0])
                .add("b", columns[1])
                .add("c", columns[2])
                .add("y", columns[3])
                .build();
    }

    private static SpeedRow.Pair logistic() {
        Table table = logisticTable(1_000_000);
        Timing ours = Timing.of(
                () -> Glm.of(LOGISTIC).withFamily(Family.binomial()).fit(table).fitted());
        return new SpeedRow.Pair(ours, Peer.inR("logistic", columns(table)));
    }

    private static double[][] columns(Table table) {
        return table.names().stream().map(table::numbers).toArray(double[][]::new);
    }

    private static Timing time(Workload workload) {
        return Timing.of(() -> workload.fit().fitted());
    }

    static SpeedRow.Pair beside(String job, Workload workload) {
        return new SpeedRow.Pair(time(workload), Peer.inR(job, columns(workload.table())));
    }

    private static SpeedRow.Pair manyTerms() {
        return beside("many-terms", Workload.manyTerms(100_000, 30));
    }

    private static SpeedRow.Pair factor() {
        return beside("factor", Workload.factor(200_000, 2000));
    }

    private static SpeedRow.Pair random() {
        return beside("random", Workload.grouped(200_000, 20_000, "(1 | g)"));
    }

    private static SpeedRow.Pair quadrature() {
        return beside("quadrature", Workload.groupedBinary(50_000, 5000));
    }

    private static SpeedRow.Pair quantile() {
        return beside("quantile", Workload.curve(100_000, Family.quantile(0.9)));
    }

    private static SpeedRow.Pair cox() {
        return beside("cox", Workload.cohort(200_000));
    }

    private static SpeedRow.Pair smallFit() {
        return beside("small-fit", Workload.curve(200, Family.gaussian()));
    }

    /** A step function is far from a spline at the ends, so the answers compared are z's coefficients. */
    private static SpeedRow.Pair unsmoothed() {
        Workload steps = Workload.unsmoothed(100_000, "increasing(x, smooth=false) + z");
        Workload spline = Workload.unsmoothed(100_000, "increasing(x) + z");
        Function<Workload, Timing> slope = workload -> Timing.of(() -> new double[] {
            Objects.requireNonNull(workload.fit().coefficients().get("z"))
        });
        return new SpeedRow.Pair(slope.apply(steps), slope.apply(spline));
    }
}
