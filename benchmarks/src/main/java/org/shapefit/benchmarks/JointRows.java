package org.shapefit.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Table;
import org.shapefit.io.TableFile;
import org.shapefit.isotonic.JointlyConvex;

/** The speed rows of jointly convex fits, to the sum of squares of uniform variables with noise of 0.3. */
final class JointRows {
    static final List<SpeedRow> ALL = List.of(
            new SpeedRow("joint", "1g", "CVXOPT's solve alone", 10, 1e-3, JointRows::command),
            new SpeedRow("joint-large", "512m", "a minute", 1, 1e-5, JointRows::large));

    private JointRows() {}

    /** Returns the predictors and then the response, to six decimals. */
    private static double[][] columns(int rows, int predictors) {
        SplittableRandom random = new SplittableRandom(1);
        double[][] x =
                Matrices.of(rows, i -> Vectors.of(predictors, c -> Math.rint(1e6 * random.nextDouble(-1, 1)) / 1e6));
        return Matrices.transpose(Matrices.of(
                rows,
                i -> Vectors.concat(x[i], new double[] {
                    Math.rint(1e6 * (Vectors.dot(x[i], x[i]) + 0.3 * random.nextGaussian())) / 1e6
                })));
    }

    /** Ours is the whole command, from starting Java to writing the fitted values. */
    private static SpeedRow.Pair command() {
        double[][] columns = columns(300, 3);
        try (Scratch scratch = new Scratch()) {
            Path file = scratch.folder().resolve("table.csv");
            Path out = scratch.folder().resolve("fitted.csv");
            RealRows.write(
                    Table.builder()
                            .add("a", columns[0])
                            .add("b", columns[1])
                            .add("c", columns[2])
                            .add("y", columns[3])
                            .build(),
                    file);
            double seconds = Timing.of(() -> {
                        Peer.execute(
                                "./shapefit",
                                "isotonic",
                                file.toString(),
                                "--x",
                                "a,b,c",
                                "--y",
                                "y",
                                "--shape",
                                "convex",
                                "--out",
                                out.toString());
                        return new double[0];
                    })
                    .seconds();
            return new SpeedRow.Pair(
                    new Timing(seconds, TableFile.of(out).read().numbers("fitted")), Peer.inPython("joint", columns));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** No peer can solve this, so the answer is compared with the fit to the mirrored rows, which takes other steps. */
    private static SpeedRow.Pair large() {
        double[][] columns = columns(5000, 4);
        double[][] x = Matrices.transpose(Arrays.copyOf(columns, 4));
        JointlyConvex convex = JointlyConvex.of(Shape.CONVEX, Shape.CONVEX, Shape.CONVEX, Shape.CONVEX);
        return new SpeedRow.Pair(
                Timing.once(() -> convex.fit(x, columns[4]).fitted()),
                new Timing(60, convex.fit(Matrices.scaled(-1, x), columns[4]).fitted()));
    }
}
