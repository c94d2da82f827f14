package org.shapefit.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Runs a job of {@code peers.R} or {@code peers.py} on the same numbers, passed as files of little-endian doubles. */
final class Peer {
    private Peer() {}

    static Timing inR(String job, double[]... inputs) {
        return run("Rscript", "peers.R", job, inputs);
    }

    /** Debian's own interpreter sees Debian's packages; PYTHON names another. */
    static Timing inPython(String job, double[]... inputs) {
        return run(System.getenv().getOrDefault("PYTHON", "/usr/bin/python3"), "peers.py", job, inputs);
    }

    /** Writes one of the real tables in {@code tables.R} as CSV. */
    static void writeTable(String name, Path file) {
        execute("Rscript", "benchmarks/tables.R", name, file.toString());
    }

    /** Returns a matrix row after row. */
    static double[] flat(double[][] matrix) {
        java.nio.DoubleBuffer all = java.nio.DoubleBuffer.allocate(matrix.length * matrix[0].length);
        Arrays.stream(matrix).forEach(all::put);
        return all.array();
    }

    private static Timing run(String interpreter, String script, String job, double[]... inputs) {
        try (Scratch scratch = new Scratch()) {
            for (int k = 0; k < inputs.length; k++) {
                ByteBuffer bytes =
                        ByteBuffer.allocate(Double.BYTES * inputs[k].length).order(ByteOrder.LITTLE_ENDIAN);
                bytes.asDoubleBuffer().put(inputs[k]);
                Files.write(scratch.folder().resolve("input" + k), bytes.array());
            }
            execute(
                    interpreter,
                    Path.of("benchmarks", script).toString(),
                    job,
                    scratch.folder().toString());
            java.nio.DoubleBuffer result = ByteBuffer.wrap(
                            Files.readAllBytes(scratch.folder().resolve("result")))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asDoubleBuffer();
            double seconds = result.get();
            double[] answer = new double[result.remaining()];
            result.get(answer);
            return new Timing(seconds, answer);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Runs a command and returns what it prints. */
    static String execute(String... command) {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                throw new IOException(String.join(" ", command) + " failed; docs/benchmarks.md lists what it needs");
            }
            return output;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
