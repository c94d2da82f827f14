package org.shapefit.benchmarks;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;

/** The speed rows of the additive models. */
final class ModelRows {
    static final String LOGISTIC = "y ~ increasing(a, k=15) + convex(b, k=15) + decreasing(c, k=15)";

    /** The peer is unconstrained and smooths by its own rule, so the probabilities agree only to sampling error. */
    static final List<SpeedRow> ALL =
            List.of(new SpeedRow("logistic", "256m", "mgcv bam, unconstrained", 4, 0.02, ModelRows::logistic));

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
        return new SpeedRow.Pair(
                ours,
                Peer.inR("logistic", table.names().stream().map(table::numbers).toArray(double[][]::new)));
    }
}
