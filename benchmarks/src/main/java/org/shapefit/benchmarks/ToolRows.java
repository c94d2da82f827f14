package org.shapefit.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Scorer;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.inference.Bootstrap;
import org.shapefit.io.TableFile;

/** The rows of the speed table that are about scoring, files, threads and start-up. */
final class ToolRows {
    static final List<SpeedRow> ALL = List.of(
            new SpeedRow("scorer", "512m", "our predict on a table of one row", 2, 1e-12, ToolRows::scorer),
            new SpeedRow("read", "1g", "pandas read_csv", 1, 1e-12, ToolRows::read),
            new SpeedRow("bootstrap", "1g", "the same on one thread", 1.5, 0, ToolRows::bootstrap));

    private ToolRows() {}

    /** Returns a row for the wall time of a small fit, from the launcher to the exit. */
    static String startUp() {
        Timing timing = Timing.of(() -> new double[] {
            Peer.execute(
                            "./shapefit",
                            "fit",
                            "examples/data/menarche.csv",
                            "reached ~ increasing(age)",
                            "--family",
                            "binomial",
                            "--trials",
                            "girls")
                    .length()
        });
        return "| start-up | " + SpeedRow.time(timing.seconds()) + " | | | | 700 ms"
                + (timing.seconds() < 0.7 ? "" : ", missed") + " | |";
    }

    /** One thread goes first, while the compiler still needs a core. */
    private static SpeedRow.Pair bootstrap() {
        Timing alone = bootstrap(1);
        return new SpeedRow.Pair(bootstrap(2), alone);
    }

    private static Timing bootstrap(int threads) {
        double[][] rows = CurveRows.line(200, true);
        GlmFit fit = Glm.of("y ~ increasing(x)").fit(Table.of("x", rows[0], "y", rows[1]));
        java.util.concurrent.ForkJoinPool pool = new java.util.concurrent.ForkJoinPool(threads);
        try {
            return Timing.of(() -> pool.submit(() ->
                            Bootstrap.residual().withReplicates(2000).run(fit).standardErrors())
                    .join());
        } finally {
            pool.shutdown();
        }
    }

    private static SpeedRow.Pair read() {
        try (Scratch scratch = new Scratch()) {
            Path file = scratch.folder().resolve("table.csv");
            SplittableRandom random = new SplittableRandom(1);
            try (Writer out = Files.newBufferedWriter(file)) {
                out.write("a,b,c,d\n");
                for (int k = 1; k <= 40_000_000; k++) {
                    out.write(random.nextInt(1000) + "." + random.nextInt(100_000, 1_000_000)
                            + (k % 4 == 0 ? "\n" : ","));
                }
            }
            Timing theirs = Peer.inPython(
                    "read_csv", file.toString().chars().asDoubleStream().toArray());
            return new SpeedRow.Pair(Timing.brief(() -> sums(file)), theirs);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static double[] sums(Path file) {
        try {
            Frame frame = Access.get().frame(TableFile.of(file).read());
            return frame.columns().keySet().stream()
                    .mapToDouble(name -> Vectors.sum(frame.numbers(name)))
                    .toArray();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Scores a thousand rows one at a time, by ten curves, so that the milliseconds are microseconds a row. */
    private static SpeedRow.Pair scorer() {
        Workload work = Workload.manyTerms(5000, 10);
        GlmModel model = work.fit().model();
        Scorer scorer = model.scorer();
        double[][] rows = Matrices.transpose(
                scorer.columns().stream().map(work.table()::numbers).toArray(double[][]::new));
        List<Table> tables =
                IntStream.range(0, 1000).mapToObj(work.table()::select).toList();
        return new SpeedRow.Pair(
                Timing.of(() -> Vectors.of(tables.size(), i -> scorer.score(rows[i]))),
                Timing.of(() -> Vectors.of(tables.size(), i -> model.predict(tables.get(i))[0])));
    }
}
