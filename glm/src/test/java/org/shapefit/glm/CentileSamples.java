package org.shapefit.glm;

import java.util.Random;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;

/** Seeded tables on which centiles are hard to fit. Each has the numbers x, z and y, the labels g and the weights w. */
enum CentileSamples {
    TIES,
    FEW_ROWS,
    HEAVY_TAILS,
    UNEVEN_WEIGHTS,
    CLOSING_FAN,
    MOSTLY_ZERO;

    Table table(long seed) {
        Random random = new Random(seed);
        int n = this == FEW_ROWS ? 12 : 240;
        double[] x = Vectors.of(n, i -> this == TIES ? i % 7 / 6.0 : random.nextInt(41) / 40.0);
        double[] z = Vectors.of(n, i -> random.nextGaussian());
        double[] y = Vectors.of(n, i -> response(x[i], 0.2 * z[i] + i % 2, random));
        return Table.builder()
                .add("x", x)
                .add("z", z)
                .add("y", y)
                .add("g", Lists.of(n, i -> i % 2 == 0 ? "a" : "b").toArray(String[]::new))
                .add("w", Vectors.of(n, i -> this == UNEVEN_WEIGHTS ? 1 + random.nextInt(5) : 1))
                .build();
    }

    private double response(double x, double others, Random random) {
        double error = random.nextGaussian();
        return switch (this) {
            case TIES -> Math.rint(3 * Math.sqrt(x) + others + error);
            case HEAVY_TAILS -> Math.sqrt(x) + others + error / random.nextGaussian();
            case CLOSING_FAN -> Math.sqrt(x) + (1 - x) * (others + error);
            case MOSTLY_ZERO -> Math.max(0, x + others + error - 1.5);
            default -> Math.sqrt(x) + others + error / 2;
        };
    }
}
