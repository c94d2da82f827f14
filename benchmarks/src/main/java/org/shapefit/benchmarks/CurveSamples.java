package org.shapefit.benchmarks;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.inference.Band;
import org.shapefit.inference.Bands;

/** Seeded samples from a curve on [0, 1] that has a shape, with uniform x and normal errors. */
record CurveSamples(String curve, String shape, List<Table> samples) {
    private static final int SAMPLES = 100;
    private static final int ROWS = 200;
    private static final double NOISE = 0.3;

    private static CurveSamples of(String curve, String shape, DoubleUnaryOperator function) {
        SplittableRandom random = new SplittableRandom(curve.hashCode());
        return new CurveSamples(
                curve,
                shape,
                Stream.generate(() -> {
                            double[] x = random.doubles(ROWS).sorted().toArray();
                            double[] truth = Arrays.stream(x).map(function).toArray();
                            return Table.of(
                                    "x",
                                    x,
                                    "truth",
                                    truth,
                                    "y",
                                    Vectors.of(ROWS, i -> truth[i] + NOISE * random.nextGaussian()));
                        })
                        .limit(SAMPLES)
                        .toList());
    }

    private static List<CurveSamples> all() {
        return List.of(
                of("sigmoid", "increasing", x -> 1 / (1 + Math.exp(-15 * (x - 0.5)))),
                of("ramp", "increasing", x -> Math.max(0, Math.min(1, 4 * (x - 0.4)))),
                of("line", "increasing", x -> x),
                of("flat", "increasing", x -> 0),
                of("root", "increasing_concave", Math::sqrt),
                of("stairs", "increasing", x -> Math.floor(3 * x) / 2),
                of("bowl", "convex", x -> 4 * (x - 0.5) * (x - 0.5)),
                of("vee", "convex", x -> 2 * Math.abs(x - 0.4)));
    }

    private double[] joined(Function<Table, double[]> values) {
        return samples.stream().map(values).flatMapToDouble(Arrays::stream).toArray();
    }

    private double[] column(String name) {
        return joined(sample -> sample.numbers(name));
    }

    GlmFit fit(Table sample) {
        return Glm.of("y ~ " + shape + "(x)").fit(sample);
    }

    private double error(double[] estimates) {
        return Vectors.norm(Vectors.minus(estimates, column("truth"))) / Math.sqrt(estimates.length);
    }

    /** Prints the default fit's error against the truth, beside that of mgcv's spline without a shape. */
    static void printAccuracy(PrintStream out) {
        out.println("| Curve | RMSE | mgcv's | Ratio |\n| --- | --- | --- | --- |");
        List<CurveSamples> curves = all();
        double logs = 0;
        for (CurveSamples curve : curves) {
            double ours = curve.error(curve.joined(sample -> curve.fit(sample).fitted()));
            double theirs = curve.error(Peer.inR("curves", curve.column("x"), curve.column("y"), new double[] {ROWS})
                    .answer());
            logs += Math.log(ours / theirs);
            out.printf(Locale.ROOT, "| %s | %.4f | %.4f | %.3f |%n", curve.curve, ours, theirs, ours / theirs);
        }
        out.printf(Locale.ROOT, "| geometric mean | | | %.3f |%n", Math.exp(logs / curves.size()));
    }

    /** Prints how often 95% bands cover the truth, and their width. */
    static void printCoverage(PrintStream out) {
        out.println(
                "| Curve | Pointwise coverage | Mean width | Whole curve in the simultaneous band | Warned of a jump |\n| --- | --- | --- | --- | --- |");
        List<CurveSamples> curves = all();
        double[] overall = new double[4];
        for (CurveSamples curve : curves) {
            double[] sums = new double[4];
            for (Table sample : curve.samples) {
                Bands bands = Bands.of(curve.fit(sample).model());
                Band band = bands.pointwise(sample, 0.95);
                double[] truth = sample.numbers("truth");
                double width = Vectors.sum(Vectors.minus(band.upper(), band.lower())) / truth.length;
                Vectors.addScaled(sums, 1.0 / curve.samples.size(), new double[] {
                    covered(band, truth),
                    width,
                    Math.floor(covered(bands.simultaneous(sample, 0.95), truth)),
                    band.warnings().isEmpty() ? 0 : 1
                });
            }
            Vectors.addScaled(overall, 1.0 / curves.size(), sums);
            out.printf(
                    Locale.ROOT,
                    "| %s | %.3f | %.3f | %.2f | %.2f |%n",
                    curve.curve,
                    sums[0],
                    sums[1],
                    sums[2],
                    sums[3]);
        }
        out.printf(
                Locale.ROOT, "| mean | %.3f | %.3f | %.2f | %.2f |%n", overall[0], overall[1], overall[2], overall[3]);
    }

    /** Returns the share of the true values that a band covers. */
    static double covered(Band band, double[] truth) {
        double[] lower = band.lower();
        double[] upper = band.upper();
        return (double) IntStream.range(0, truth.length)
                        .filter(i -> lower[i] <= truth[i] && truth[i] <= upper[i])
                        .count()
                / truth.length;
    }
}
