package org.shapefit.benchmarks;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;
import org.shapefit.inference.Bands;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.inference.Inverse;

/** How often tests and intervals err on designs with few independent units, and where smoothing is most biased. */
final class SmallDesignStudy {
    static final int SAMPLES = 400;

    private static final ConstrainedTest TEST = ConstrainedTest.create().withProjections(1000);
    private static final double[] GRID = Vectors.of(25, k -> (k + 0.5) / 25);
    private static final Glm RISING = Glm.of("y ~ increasing(x)");

    private SmallDesignStudy() {}

    /** A way to draw and fit a sample, and a claim made from the fit that should be wrong in 5% of them at most. */
    private record Case(
            String design, String claim, Function<SplittableRandom, GlmFit> sample, Predicate<GlmFit> errs) {}

    private static Stream<Case> tests(String design, Function<SplittableRandom, GlmFit> sample) {
        return Stream.of(
                new Case(
                        design,
                        "type A",
                        sample,
                        fit -> HardNullStudy.rejects(TEST.ofTerm(fit, "x").typeA())),
                new Case(
                        design,
                        "type B",
                        sample,
                        fit -> HardNullStudy.rejects(TEST.ofTerm(fit, "x").typeB())));
    }

    private static Case inverse(String design, Function<SplittableRandom, GlmFit> sample, double mean, double dose) {
        return new Case(
                design,
                "dose for a mean of " + mean,
                sample,
                fit -> !CalibrationStudy.covers(Inverse.of(fit, "x", mean).interval(0.95), dose));
    }

    private static Case band(String design, Function<SplittableRandom, GlmFit> sample, double x, double truth) {
        return new Case(
                design,
                "band at " + x,
                sample,
                fit -> CurveSamples.covered(
                                Bands.of(fit.model()).pointwise(Table.of("x", new double[] {x}), 0.95),
                                new double[] {truth})
                        < 1);
    }

    private static Case whole(String design, Function<SplittableRandom, GlmFit> sample, DoubleUnaryOperator truth) {
        return new Case(
                design,
                "simultaneous band",
                sample,
                fit -> CurveSamples.covered(
                                Bands.of(fit.model()).simultaneous(Table.of("x", GRID), 0.95), Vectors.map(GRID, truth))
                        < 1);
    }

    private static GlmFit curve(Glm glm, int rows, SplittableRandom random, DoubleUnaryOperator response) {
        double[] x = random.doubles(rows).toArray();
        return glm.fit(Table.of("x", x, "y", Vectors.map(x, response)));
    }

    private static GlmFit assay(SplittableRandom random, DoubleUnaryOperator risk) {
        double[] x = Vectors.of(8, k -> k / 7.0);
        double[] y = Vectors.map(
                x,
                dose -> random.doubles(40)
                        .filter(u -> u < risk.applyAsDouble(dose))
                        .count());
        return RISING.withFamily(Family.binomial())
                .withTrials("m")
                .fit(Table.of("x", x, "y", y, "m", Vectors.filled(8, 40)));
    }

    /** Each group has one x, and an effect as variable as a row's error. */
    private static Table grouped(SplittableRandom random, int[] group, double[] x, DoubleUnaryOperator truth) {
        double[] effects = Samplers.normal(random, x.length);
        return Table.of(
                "g", Vectors.of(group.length, i -> group[i]),
                "x", Vectors.select(x, group),
                "y",
                        Vectors.of(
                                group.length,
                                i -> truth.applyAsDouble(x[group[i]]) + effects[group[i]] + random.nextGaussian()));
    }

    private static GlmFit fewGroups(SplittableRandom random) {
        int[] group = IntStream.range(0, 60).map(i -> i / 12).toArray();
        return Glm.of("y ~ increasing(x) + (1 | g)").fit(grouped(random, group, Vectors.of(5, k -> k), x -> 0));
    }

    private static GlmFit unequalClusters(SplittableRandom random, int count, DoubleUnaryOperator truth) {
        int[] group = IntStream.range(0, 400)
                .map(i -> i < count ? i : (int) (count * Math.pow(random.nextDouble(), 3)))
                .toArray();
        return RISING.withClusteredErrors("g")
                .fit(grouped(random, group, random.doubles(count).toArray(), truth));
    }

    private static GlmFit series(SplittableRandom random) {
        double[] y = Samplers.normal(random, 40);
        for (int i = 1; i < y.length; i++) {
            y[i] = 0.9 * y[i - 1] + Math.sqrt(1 - 0.81) * y[i];
        }
        return RISING.withSerialErrors("x").fit(Table.of("x", Vectors.of(40, i -> i), "y", y));
    }

    private static GlmFit survey(SplittableRandom random) {
        double[] weights = Vectors.map(Samplers.normal(random, 200), z -> Math.exp(1.2 * z));
        return RISING.withWeights("w")
                .withRobustErrors()
                .fit(Table.of("x", random.doubles(200).toArray(), "w", weights, "y", Samplers.normal(random, 200)));
    }

    private static List<Case> cases() {
        DoubleUnaryOperator sigmoid = x -> 2 * Link.LOGIT.mean(12 * (x - 0.5));
        Glm upper = RISING.withFamily(Family.quantile(0.9));
        Glm bent = Glm.of("y ~ increasing_convex(x)");
        String clusters = " clusters, the largest with a third of the rows or more";
        Stream<Case> intervals = Stream.of(
                whole(20 + clusters, random -> unequalClusters(random, 20, sigmoid), sigmoid),
                whole(12 + clusters, random -> unequalClusters(random, 12, sigmoid), sigmoid),
                inverse("8 doses of 40, risk x/(x + 0.15)", random -> assay(random, x -> x / (x + 0.15)), 0.5, 0.15),
                inverse(
                        "8 doses of 40, risk 0.05 + 0.8x³",
                        random -> assay(random, x -> 0.05 + 0.8 * x * x * x),
                        0.15,
                        0.5),
                band(
                        "Quantile 0.9 of a fan, 300 rows",
                        random -> curve(upper, 300, random, x -> (0.2 + x) * random.nextExponential()),
                        0.9,
                        1.1 * Math.log(10)),
                band(
                        "log(x + 0.01), 200 rows",
                        random -> curve(RISING, 200, random, x -> Math.log(x + 0.01) + random.nextGaussian()),
                        0.02,
                        Math.log(0.03)),
                band(
                        "A corner at 0.6, 200 rows",
                        random -> curve(bent, 200, random, x -> 8 * Math.max(0, x - 0.6) + random.nextGaussian()),
                        0.6,
                        0));
        return Stream.of(
                        tests("One dose to each of 5 groups", SmallDesignStudy::fewGroups),
                        tests("AR(1) with ρ = 0.9, 40 rows", SmallDesignStudy::series),
                        tests("Robust, lognormal sampling weights, 200 rows", SmallDesignStudy::survey),
                        tests(20 + clusters, random -> unequalClusters(random, 20, x -> 0)),
                        intervals)
                .flatMap(cases -> cases)
                .toList();
    }

    /** Runs the cases whose design's name holds some text. */
    static void print(int samples, String text, PrintStream out) {
        out.println("| Design | Claim | Wrong, % |\n| --- | --- | --- |");
        for (Case own : Lists.filter(cases(), one -> one.design.contains(text))) {
            double[] rate =
                    CalibrationStudy.rates(samples, random -> new boolean[] {own.errs.test(own.sample.apply(random))});
            out.printf(Locale.ROOT, "| %s | %s | %.1f |%n", own.design, own.claim, rate[0]);
        }
    }
}
