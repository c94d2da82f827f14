package org.shapefit.benchmarks;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.inference.TestReport;
import org.shapefit.inference.TestResult;

/** How often the default tests reject a true hypothesis on curves, designs and families that are hard for them. */
final class HardNullStudy {
    static final int SAMPLES = 400;

    /** The weights' Monte Carlo error averages out over the samples, each of which has its own seed. */
    private static final ConstrainedTest TEST = ConstrainedTest.create().withProjections(1000);

    private HardNullStudy() {}

    private static double step(double x) {
        return x > 0.6 ? 1 : 0;
    }

    private static double steep(double x) {
        return Math.tanh(25 * (x - 0.3));
    }

    /** A way to draw a sample and fit it, and the tests of x whose null hypothesis it meets: A, B or both. */
    record Case(String name, String types, Function<SplittableRandom, GlmFit> sample) {
        /** Returns the percentage of samples in which each of those tests rejects at 5%. */
        double[] rates(int samples) {
            return CalibrationStudy.rates(samples, random -> {
                TestReport report = TEST.withSeed(random.nextLong()).ofTerm(sample.apply(random), "x");
                return new boolean[] {rejects(report.typeA()), rejects(report.typeB())};
            });
        }
    }

    static boolean rejects(Optional<TestResult> test) {
        return test.filter(result -> result.pValue() <= 0.05).isPresent();
    }

    /** Draws uniform x, and responses whose linear predictor is a curve in it. */
    private static Case simple(
            String name, String types, String term, String family, int rows, DoubleUnaryOperator curve) {
        Family parsed = family.equals("gamma") ? Family.gamma().withLink(Link.LOG) : Family.parse(family);
        return new Case(name, types, random -> {
            double[] x = random.doubles(rows).toArray();
            return Glm.of("y ~ " + term)
                    .withFamily(parsed)
                    .fit(Table.of(
                            "x",
                            x,
                            "y",
                            Vectors.of(
                                    rows, i -> draw(family, parsed.link().mean(curve.applyAsDouble(x[i])), random))));
        });
    }

    private static double draw(String family, double mean, SplittableRandom random) {
        return switch (family) {
            case "binomial" -> random.nextDouble() < mean ? 1 : 0;
            case "poisson" -> Samplers.poisson(random, mean);
            case "negative_binomial", "quasi_poisson" -> Samplers.poisson(random, Samplers.gamma(random, 2, mean));
            case "gamma" -> Samplers.gamma(random, 2, mean);
            default -> mean + random.nextGaussian();
        };
    }

    /** x has no effect, but follows a curve in w. */
    private static Case beside(String name, DoubleUnaryOperator curve) {
        return new Case(name, "AB", random -> {
            double[] w = random.doubles(400).toArray();
            double[] effect = Arrays.stream(w).map(curve).toArray();
            return Glm.of("y ~ increasing(x) + increasing(w)")
                    .fit(Table.of(
                            "w",
                            w,
                            "x",
                            Vectors.of(400, i -> effect[i] + random.nextGaussian()),
                            "y",
                            Vectors.of(400, i -> 3 * effect[i] + random.nextGaussian())));
        });
    }

    private static Case clustered(String name, int clusters, int size, boolean shared) {
        return new Case(name, "AB", random -> {
            int rows = clusters * size;
            double[] x = random.doubles(rows).toArray();
            double[] level = Samplers.normal(random, clusters);
            double[] slope = Samplers.normal(random, clusters);
            return Glm.of("y ~ increasing(x)")
                    .withClusteredErrors("g")
                    .fit(Table.of(
                            "g", Vectors.of(rows, i -> Math.floorDiv(i, size)),
                            "x", Vectors.of(rows, i -> x[shared ? i / size : i]),
                            "y",
                                    Vectors.of(
                                            rows,
                                            i -> level[i / size]
                                                    + (shared ? 0 : 2 * slope[i / size] * x[i])
                                                    + random.nextGaussian())));
        });
    }

    static List<Case> cases() {
        String rising = "increasing(x)";
        String unsmoothed = "increasing(x, smooth=false)";
        return List.of(
                simple("Gaussian, flat, 300 rows", "AB", rising, "gaussian", 300, x -> 0),
                simple("Gaussian, flat, 20 rows", "AB", rising, "gaussian", 20, x -> 0),
                simple("Gaussian, a step of 50 σ", "B", rising, "gaussian", 300, x -> 50 * step(x)),
                simple("Gaussian, steep sigmoid, 5,000 rows", "B", rising, "gaussian", 5000, x -> 5 * steep(x)),
                simple("Gaussian, convex, a straight line", "AB", "convex(x)", "gaussian", 300, x -> 3 * x),
                simple("Gaussian, convex, a vee", "B", "convex(x)", "gaussian", 300, x -> 40 * Math.abs(x - 0.7)),
                simple(
                        "Gaussian, rising and concave, a plateau",
                        "B",
                        "increasing_concave(x)",
                        "gaussian",
                        300,
                        x -> 30 * Math.min(x, 0.2)),
                beside("Gaussian, beside a steep term", HardNullStudy::steep),
                beside("Gaussian, beside a logarithm", Math::log),
                simple("Binary, flat, 40 rows", "AB", rising, "binomial", 40, x -> -1),
                simple("Binary, flat, 8 events in 160 rows", "AB", rising, "binomial", 160, x -> -2.95),
                simple("Binary, flat, unsmoothed, 100 rows", "AB", unsmoothed, "binomial", 100, x -> 0),
                simple("Binary, a threshold from 2% to 88%", "B", rising, "binomial", 2000, x -> 6 * step(x) - 4),
                simple("Poisson, mean 0.2, unsmoothed, 150 rows", "AB", unsmoothed, "poisson", 150, x -> -1.6),
                simple("Poisson, a step from 1 to 55", "B", rising, "poisson", 400, x -> 4 * step(x)),
                simple("Negative binomial, flat, 40 rows", "AB", rising, "negative_binomial", 40, x -> 2),
                simple("Gamma, flat, 200 rows", "AB", rising, "gamma", 200, x -> 0),
                simple("Gamma, a twentyfold step", "B", rising, "gamma", 400, x -> 3 * step(x)),
                simple("Quantile 0.9, flat, 4,000 rows", "AB", rising, "quantile(0.9)", 4000, x -> 0),
                simple("Huber, flat, 4,000 rows", "AB", rising, "huber", 4000, x -> 0),
                new Case("Robust, σ growing twentyfold, 200 rows", "AB", random -> {
                    double[] x = random.doubles(200).toArray();
                    return Glm.of("y ~ " + rising)
                            .withRobustErrors()
                            .fit(Table.of(
                                    "x", x, "y", Vectors.of(200, i -> Math.exp(3 * x[i]) * random.nextGaussian())));
                }),
                clustered("40 clusters of 10, x shared in each", 40, 10, true),
                clustered("15 clusters of 20, each with its own slope", 15, 20, false));
    }

    /** Runs the cases whose name holds some text. */
    static void print(int samples, String text, PrintStream out) {
        out.println("| True null | Type A | Type B |\n| --- | --- | --- |");
        for (Case own : cases().stream().filter(one -> one.name.contains(text)).toList()) {
            double[] rates = own.rates(samples);
            out.printf(
                    Locale.ROOT,
                    "| %s | %s | %.1f |%n",
                    own.name,
                    own.types.contains("A") ? String.format(Locale.ROOT, "%.1f", rates[0]) : "",
                    rates[1]);
        }
    }
}
