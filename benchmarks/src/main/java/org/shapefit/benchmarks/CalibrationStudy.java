package org.shapefit.benchmarks;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;
import org.shapefit.inference.Band;
import org.shapefit.inference.Bands;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.inference.Interval;
import org.shapefit.inference.MonotoneIntervals;
import org.shapefit.inference.Profile;
import org.shapefit.inference.TestReport;
import org.shapefit.inference.TestResult;

/** Seeded simulations of how often the tests reject, and how often the intervals and bands cover. */
final class CalibrationStudy {
    private static final int SAMPLES = 5000;
    private static final int ROWS = 240;
    private static final double[] DOSE = Vectors.of(ROWS, i -> i % 4);
    private static final double[] X = Vectors.of(ROWS, i -> i / (ROWS - 1.0));
    private static final double[] Z = Vectors.of(ROWS, i -> Math.sin(7.0 * i * i));
    private static final List<Family> FAMILIES = List.of(Family.gaussian(), Family.binomial(), Family.poisson());

    /** The weights' Monte Carlo error averages out over the samples, each of which has its own seed. */
    private static final ConstrainedTest TEST = ConstrainedTest.create().withProjections(1000);

    private CalibrationStudy() {}

    private static Table table(Family family, IntToDoubleFunction eta, RandomGenerator random) {
        double[] y = Vectors.of(ROWS, i -> {
            double mean = family.link().mean(eta.applyAsDouble(i));
            if (family.link() != Link.LOG) {
                return family.link() == Link.IDENTITY
                        ? mean + random.nextGaussian()
                        : random.nextDouble() < mean ? 1 : 0;
            }
            int count = 0;
            for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
                count++;
            }
            return count;
        });
        return Table.builder()
                .add("dose", DOSE)
                .add("x", X)
                .add("z", Z)
                .add("y", y)
                .build();
    }

    /** Returns how often each of some events happens. */
    static double[] rates(int samples, Function<SplittableRandom, boolean[]> events) {
        long[] seeds = new SplittableRandom(1).longs(samples).toArray();
        return Parallel.map(samples, k -> events.apply(new SplittableRandom(seeds[k]))).stream()
                .map(flags -> Vectors.of(flags.length, j -> flags[j] ? 100.0 / samples : 0))
                .reduce((a, b) -> Vectors.step(a, 1, b))
                .orElseThrow();
    }

    private static boolean rejects(Optional<TestResult> test) {
        return test.orElseThrow().pValue() <= 0.05;
    }

    static boolean covers(Interval interval, double truth) {
        return interval.lower() <= truth && truth <= interval.upper();
    }

    private static double[] measure(Family family) {
        Function<String, Glm> model = terms -> Glm.of("y ~ z + " + terms).withFamily(family);
        double[] level = rates(SAMPLES, random -> {
            Table table = table(family, i -> 0.4 + 0.5 * Z[i], random);
            TestReport ordered =
                    TEST.ofTerm(model.apply("increasing(dose, smooth=false)").fit(table), "dose");
            TestReport spline = TEST.withSeed(random.nextLong())
                    .ofTerm(
                            model.apply("increasing(x, k=6, degree=2, lambda=0)")
                                    .fit(table),
                            "x");
            return new boolean[] {
                rejects(ordered.typeA()),
                rejects(ordered.typeB()),
                rejects(spline.typeA()),
                rejects(spline.typeB()),
                rejects(TEST.ofTerm(model.apply("factor(dose)").fit(table), "dose")
                        .equality())
            };
        });
        double slope = family.link() == Link.LOGIT ? 0.25 : family.link() == Link.LOG ? 0.1 : 0.13;
        double[] trend = rates(SAMPLES, random -> {
            Table table = table(family, i -> 0.2 + slope * DOSE[i] + 0.5 * Z[i], random);
            GlmFit fit = model.apply("increasing(dose, smooth=false)").fit(table);
            return new boolean[] {
                rejects(TEST.ofTerm(fit, "dose").typeA()),
                rejects(TEST.ofTerm(model.apply("factor(dose)").fit(table), "dose")
                        .equality()),
                covers(Profile.ofCoefficient(fit, "z").interval(0.95), 0.5)
            };
        });
        return Vectors.concat(level, Vectors.concat(trend, curveCoverage(family)));
    }

    static double[] curveCoverage(Family family) {
        double[] truth = Vectors.of(ROWS, i -> family.link().mean(Math.tanh(4 * (X[i] - 0.5)) + 0.5));
        return rates(SAMPLES / 5, random -> {
            Table table = table(family, i -> family.link().apply(truth[i]), random);
            Band band = Bands.of(Glm.of("y ~ increasing(x)")
                            .withFamily(family)
                            .fit(table)
                            .model())
                    .simultaneous(table, 0.95);
            return new boolean[] {
                CurveSamples.covered(band, truth) == 1,
                covers(
                        MonotoneIntervals.of(Shape.INCREASING, family, X, table.numbers("y"))
                                .at(0.5, 0.95),
                        family.link().mean(0.5))
            };
        });
    }

    static void print(PrintStream out) {
        List<String> names = List.of(
                "Level: type A, four ordered doses",
                "Level: type B, four ordered doses",
                "Level: type A, increasing spline",
                "Level: type B, increasing spline",
                "Level: equality of four doses",
                "Power: type A",
                "Power: the unrestricted test",
                "Coverage: profile interval beside a shape",
                "Coverage: simultaneous band, whole sigmoid",
                "Coverage: Banerjee-Wellner interval");
        List<double[]> columns =
                FAMILIES.stream().map(CalibrationStudy::measure).toList();
        out.println("| Percent | Gaussian | Binomial | Poisson |\n| --- | --- | --- | --- |");
        IntStream.range(0, names.size())
                .forEach(k -> out.printf(
                        Locale.ROOT,
                        "| %s | %.1f | %.1f | %.1f |%n",
                        names.get(k),
                        columns.get(0)[k],
                        columns.get(1)[k],
                        columns.get(2)[k]));
    }
}
