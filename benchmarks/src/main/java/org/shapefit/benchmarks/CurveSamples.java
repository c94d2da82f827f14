package org.shapefit.benchmarks;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.inference.Band;
import org.shapefit.inference.Bands;
import org.shapefit.io.TableFile;

/**
 * Simulated samples with their true curve and a peer's fit: a table of curve, shape, replicate, x, y, truth and scam.
 */
record CurveSamples(String curve, String shape, List<Table> samples) {
    static List<CurveSamples> read(Path file) throws IOException {
        Frame all = Access.get().frame(TableFile.of(file).read());
        Map<String, Map<String, List<Integer>>> groups = new LinkedHashMap<>();
        for (int row = 0; row < all.size(); row++) {
            groups.computeIfAbsent(
                            all.column("curve").label(row) + " "
                                    + all.column("shape").label(row),
                            key -> new LinkedHashMap<>())
                    .computeIfAbsent(String.valueOf(all.column("replicate").label(row)), key -> new ArrayList<>())
                    .add(row);
        }
        return groups.entrySet().stream()
                .map(group -> new CurveSamples(
                        group.getKey().split(" ", 2)[0],
                        group.getKey().split(" ", 2)[1],
                        group.getValue().values().stream()
                                .map(rows -> Access.get()
                                        .table(all.select(
                                                rows.stream().mapToInt(i -> i).toArray())))
                                .toList()))
                .toList();
    }

    GlmFit fit(Table sample) {
        return Glm.of("y ~ " + shape + "(x)").fit(sample);
    }

    private double error(Function<Table, double[]> estimate) {
        return Math.sqrt(samples.stream()
                .mapToDouble(sample ->
                        Math.pow(Vectors.norm(Vectors.minus(estimate.apply(sample), sample.numbers("truth"))), 2)
                                / sample.rows())
                .average()
                .orElseThrow());
    }

    /** Prints the default fit's error against the truth, beside scam's. */
    static void printAccuracy(Path file, PrintStream out) throws IOException {
        out.println("| Curve | RMSE | scam's | Ratio |\n| --- | --- | --- | --- |");
        List<CurveSamples> curves = read(file);
        double logs = 0;
        for (CurveSamples curve : curves) {
            double ours = curve.error(sample -> curve.fit(sample).fitted());
            double theirs = curve.error(sample -> sample.numbers("scam"));
            logs += Math.log(ours / theirs);
            out.printf(Locale.ROOT, "| %s | %.4f | %.4f | %.3f |%n", curve.curve, ours, theirs, ours / theirs);
        }
        out.printf(Locale.ROOT, "| geometric mean | | | %.3f |%n", Math.exp(logs / curves.size()));
    }

    /** Prints how often 95% bands cover the truth, and their width. */
    static void printCoverage(Path file, PrintStream out) throws IOException {
        out.println(
                "| Curve | Pointwise coverage | Mean width | Whole curve in the simultaneous band |\n| --- | --- | --- | --- |");
        List<CurveSamples> curves = read(file);
        double[] overall = new double[3];
        for (CurveSamples curve : curves) {
            double[] sums = new double[3];
            for (Table sample : curve.samples) {
                Bands bands = Bands.of(curve.fit(sample).model());
                Band band = bands.pointwise(sample, 0.95);
                double[] truth = sample.numbers("truth");
                double width = Vectors.sum(Vectors.minus(band.upper(), band.lower())) / truth.length;
                Vectors.addScaled(sums, 1.0 / curve.samples.size(), new double[] {
                    covered(band, truth), width, Math.floor(covered(bands.simultaneous(sample, 0.95), truth))
                });
            }
            Vectors.addScaled(overall, 1.0 / curves.size(), sums);
            out.printf(Locale.ROOT, "| %s | %.3f | %.3f | %.2f |%n", curve.curve, sums[0], sums[1], sums[2]);
        }
        out.printf(Locale.ROOT, "| mean | %.3f | %.3f | %.2f |%n", overall[0], overall[1], overall[2]);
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
