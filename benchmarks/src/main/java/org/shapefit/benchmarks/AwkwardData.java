package org.shapefit.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;

/**
 * One seeded data set of the kinds that break fitters, for one family and link.
 *
 * @param y for a binomial, the proportion
 * @param weights for a binomial, the trials
 * @param offset zeros, unless the family is Poisson with the log link
 */
record AwkwardData(OracleFamily oracle, Family family, double[] x, double[] y, double[] weights, double[] offset) {
    /** Returns the data set with this number; the families and links come round in turn. */
    static AwkwardData numbered(int number) {
        SplittableRandom random = new SplittableRandom(number);
        List<Map.Entry<OracleFamily, Family>> families = OracleFamily.withLinks();
        OracleFamily oracle = families.get(number % families.size()).getKey();
        Family family = families.get(number % families.size()).getValue();
        int n = pick(
                random, random.nextInt(2, 7), random.nextInt(7, 41), random.nextInt(7, 41), random.nextInt(41, 200));
        double[] x = predictor(random, n);
        double[] sorted = Arrays.stream(x).sorted().toArray();
        DoubleUnaryOperator curve = curve(random);
        double[] height = Vectors.of(n, i -> curve.applyAsDouble((double) Arrays.binarySearch(sorted, x[i]) / n));
        boolean weighted = random.nextInt(5) == 0;
        double[] weights = Vectors.of(n, i -> weighted ? logUniform(random, 1e-3, 1e3) : 1);
        double wide = oracle == OracleFamily.POISSON && family.link() == Link.LOG ? pick(random, 0.0, 3.0, 100.0) : 0;
        double[] offset = Vectors.of(n, i -> wide * random.nextDouble());
        if (oracle == OracleFamily.BINOMIAL) {
            double most = pick(random, 1.0, 1.0, 20.0, 1e7);
            Arrays.setAll(weights, i -> Math.ceil(most * random.nextDouble(0.01, 1)));
        }
        return new AwkwardData(
                oracle, family, x, responses(random, oracle, family.link(), height, weights), weights, offset);
    }

    @SafeVarargs
    private static <T> T pick(RandomGenerator random, T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static double logUniform(RandomGenerator random, double least, double most) {
        return least * Math.pow(most / least, random.nextDouble());
    }

    private static double[] predictor(RandomGenerator random, int n) {
        double far = pick(random, 999.0, 999_999.0, 99_999_999.0, -9999.0, 1e12);
        double orders = logUniform(random, 1e3, 1e14);
        int values = random.nextInt(2, 9);
        IntToDoubleFunction x = switch (random.nextInt(9)) {
            case 0 -> i -> random.nextInt(values);
            case 1 -> i -> Math.pow(10, random.nextInt(values));
            case 2 -> i -> logUniform(random, 1e-6, 1e-6 * orders);
            case 3 -> i -> 1e12 + Math.rint(1000 * random.nextDouble()) / (values == 2 ? 1000 : 1);
            case 4 -> i -> i == 0 ? far : Math.rint(1000 * random.nextDouble()) / 10;
            case 5 -> i -> random.nextDouble() + (random.nextInt(values) == 0 ? far : 0);
            case 6 -> i -> Math.tan(Math.PI * (random.nextDouble() - 0.5));
            case 7 -> i -> Math.rint(100 * random.nextDouble()) / 100;
            default -> i -> random.nextDouble();
        };
        return Vectors.of(n, x);
    }

    /** Returns a function from [0, 1] to itself. */
    private static DoubleUnaryOperator curve(RandomGenerator random) {
        return switch (random.nextInt(6)) {
            case 0 -> u -> 0.5;
            case 1 -> u -> 1 - u;
            case 2 -> u -> u > 0.4 ? 1 : 0;
            case 3 -> u -> 4 * (u - 0.5) * (u - 0.5);
            case 4 -> u -> 1 / (1 + Math.exp(15 * (0.5 - u)));
            default -> u -> u;
        };
    }

    private static double[] responses(
            RandomGenerator random, OracleFamily oracle, Link link, double[] height, double[] weights) {
        double unit = pick(random, 1.0, 1.0, logUniform(random, 1e-20, 1e12));
        double rise = pick(random, 2.0, 20.0, 1e4);
        double counts = logUniform(random, 0.05, 1e7 / rise);
        double shape = pick(random, 0.08, 0.3, 1.0, 5.0, 100.0);
        double noise = pick(random, 0.0, 0.02, 0.3, 0.3);
        double zeros = pick(random, 0.0, 0.0, 0.0, 0.5, 0.8);
        double outliers = pick(random, 0.0, 0.0, 0.1);
        double level = pick(random, 0.0, 0.0, 1e6);
        return Vectors.of(height.length, i -> {
            double mean = Math.pow(rise, height[i]);
            boolean zero = random.nextDouble() < zeros;
            return switch (oracle) {
                case BINOMIAL ->
                    Samplers.binomial(
                                    random,
                                    (long) weights[i],
                                    Link.LOGIT.mean(Math.log(rise) * (2 * height[i] - 1) - 4 * zeros))
                            / weights[i];
                case POISSON, NEGATIVE_BINOMIAL ->
                    zero ? 0 : Samplers.poisson(random, Samplers.gamma(random, shape, counts * mean));
                case GAMMA -> unit * Math.max(1e-40, Samplers.gamma(random, shape, mean));
                case INVERSE_GAUSSIAN -> unit * Math.max(1e-12, Samplers.gamma(random, 3 * shape, mean));
                default ->
                    link != Link.IDENTITY
                            ? unit * (zero && i > 0 ? 0 : mean * Math.exp(noise * random.nextGaussian()))
                            : zero
                                    ? 0
                                    : unit
                                            * (level
                                                    + height[i]
                                                    + noise
                                                            * random.nextGaussian()
                                                            * (random.nextDouble() < outliers ? 1e4 : 1));
            };
        });
    }

    /** Returns the columns x, y, w and e. */
    Table table() {
        return Table.builder()
                .add("x", x)
                .add("y", y)
                .add("w", weights)
                .add("e", offset)
                .build();
    }

    /** Returns the model with one term. */
    Glm model(String term) {
        return Glm.of("y ~ " + term + (Vectors.largest(offset) > 0 ? " + offset(e)" : ""))
                .withFamily(family)
                .withWeights("w");
    }

    /** Returns the deviance of some means, by the textbook formula. */
    double deviance(double[] means, double size) {
        return Vectors.dot(weights, Vectors.of(y.length, i -> oracle.deviance(y[i], means[i], size)));
    }
}
