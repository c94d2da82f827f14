package org.shapefit.glm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Column;

/** Seeded tables for property tests. */
final class Simulated {
    private Simulated() {}

    /** Columns x (uneven, with ties), z, g, w and a response y for the family; the truth has no particular shape. */
    static Table table(long seed, Family family) {
        Random random = new Random(seed);
        int n = 80 + random.nextInt(200);
        double skew = 1 + 2 * random.nextDouble();
        double[] x = Vectors.of(n, i -> Math.pow(random.nextInt(101) / 100.0, skew));
        double[] z = Vectors.of(n, i -> random.nextGaussian());
        double slope = random.nextGaussian();
        double wave = random.nextDouble();
        double[] y =
                Vectors.of(n, i -> draw(family, slope * (x[i] - 0.5) + wave * Math.sin(6 * x[i]) + 0.3 * z[i], random));
        String[] g = IntStream.range(0, n).mapToObj(i -> "g" + i % 3).toArray(String[]::new);
        return Table.builder()
                .add("x", x)
                .add("z", z)
                .add("g", g)
                .add("w", Vectors.of(n, i -> 1 + random.nextInt(3)))
                .add("y", y)
                .build();
    }

    static double draw(Family family, double eta, Random random) {
        return switch (family.toString()) {
            case "gaussian" -> 3 + eta + 0.3 * random.nextGaussian();
            case "binomial" -> random.nextDouble() < Link.LOGIT.mean(eta) ? 1 : 0;
            case "gamma", "inverse_gaussian" -> Math.exp(eta / 2 + 0.4 * random.nextGaussian());
            default -> {
                int count = 0;
                double rate = Math.exp(1 + eta + 0.4 * random.nextGaussian());
                for (double time = random.nextExponential(); time < rate; time += random.nextExponential()) {
                    count++;
                }
                yield count;
            }
        };
    }

    static Table with(Table table, String column, DoubleUnaryOperator change) {
        return new Table(table.frame.with(
                column,
                new Column.Numbers(
                        Arrays.stream(table.numbers(column)).map(change).toArray())));
    }

    static int[] permutation(int n, long seed) {
        List<Integer> order = new ArrayList<>(IntStream.range(0, n).boxed().toList());
        Collections.shuffle(order, new Random(seed));
        return order.stream().mapToInt(i -> i).toArray();
    }

    /** A fine grid of x that runs beyond the data, with the other columns fixed. */
    static Table grid() {
        int n = 1201;
        return Table.builder()
                .add("x", Vectors.of(n, i -> -0.1 + i / 1000.0))
                .add("z", new double[n])
                .add("g", Collections.nCopies(n, "g1").toArray(String[]::new))
                .build();
    }
}
