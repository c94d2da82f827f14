package org.shapefit.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.shapefit.core.internal.Vectors;
import org.shapefit.glm.internal.Access;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.io.TableFile;

/** The rows of the speed table that are about files, threads and start-up. */
final class ToolRows {
    static final List<SpeedRow> ALL = List.of(new SpeedRow("read", "1g", "pandas read_csv", 1, 1e-12, ToolRows::read));

    private ToolRows() {}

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
            Frame frame = Access.GLM.frame(TableFile.of(file).read());
            return frame.columns().keySet().stream()
                    .mapToDouble(name -> Vectors.sum(frame.numbers(name)))
                    .toArray();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
