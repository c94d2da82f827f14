package org.shapefit.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.shapefit.core.internal.text.Spelling;

/** Runs the speed table, each row in a JVM of its own with a fixed, pre-touched heap, or one of the studies. */
public final class Benchmarks {
    private static final List<SpeedRow> ROWS = Stream.of(
                    CurveRows.ALL, JointRows.ALL, SolverRows.ALL, ModelRows.ALL, RealRows.ALL, ToolRows.ALL)
            .flatMap(List::stream)
            .toList();

    private Benchmarks() {}

    /** Takes the names of speed rows (all, if none), or the name of a study and its argument. */
    public static void main(String[] args) throws IOException {
        switch (args.length == 0 ? "" : args[0]) {
            case "--here" -> System.out.println(row(args[1]).run());
            case "acceleration" -> AccelerationStudy.print(System.out);
            case "stress" ->
                StressStudy.print(
                        args.length > 2 ? Integer.parseInt(args[2]) : 0,
                        args.length > 1 ? Integer.parseInt(args[1]) : StressStudy.DATA_SETS,
                        System.out);
            case "scaling" -> ScalingStudy.print(System.out);
            case "model-scaling" -> ModelScaling.print(System.out);
            case "start-up" -> System.out.println(ToolRows.startUp());
            case "ratio-law" -> RatioLaw.print(System.out);
            case "calibration" -> CalibrationStudy.print(System.out);
            case "hard-nulls" ->
                HardNullStudy.print(
                        args.length > 1 ? Integer.parseInt(args[1]) : HardNullStudy.SAMPLES,
                        args.length > 2 ? args[2] : "",
                        System.out);
            case "new-models" ->
                NewModelStudy.print(
                        args.length > 1 ? Integer.parseInt(args[1]) : NewModelStudy.SAMPLES,
                        args.length > 2 ? args[2] : "",
                        System.out);
            case "small-designs" ->
                SmallDesignStudy.print(
                        args.length > 1 ? Integer.parseInt(args[1]) : SmallDesignStudy.SAMPLES,
                        args.length > 2 ? args[2] : "",
                        System.out);
            case "ready-made" -> ReadyMadeScaling.print(System.out);
            case "bands" -> CurveSamples.printCoverage(System.out);
            case "accuracy" -> CurveSamples.printAccuracy(System.out);
            default -> {
                List<SpeedRow> rows = args.length == 0
                        ? ROWS
                        : Arrays.stream(args).map(Benchmarks::row).toList();
                System.out.println(SpeedRow.HEADING);
                rows.forEach(row -> System.out.print(inOwnJvm(row.heap(), "--here", row.name())));
                if (args.length == 0) {
                    System.out.println(ToolRows.startUp());
                }
            }
        }
    }

    private static SpeedRow row(String name) {
        return ROWS.stream()
                .filter(row -> row.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(Spelling.unknown(
                        "row", name, ROWS.stream().map(SpeedRow::name).toList())));
    }

    static String inOwnJvm(String heap, String... args) {
        Stream<String> options = Stream.of(
                "-Xms" + heap,
                "-Xmx" + heap,
                "-XX:+AlwaysPreTouch",
                "-XX:+UseParallelGC",
                "-cp",
                System.getProperty("java.class.path"),
                Benchmarks.class.getName());
        Stream<String> modules = ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(argument -> argument.startsWith("--add-modules"));
        return Peer.execute(Stream.of(
                        Stream.of(Path.of(System.getProperty("java.home"), "bin", "java")
                                .toString()),
                        modules,
                        options,
                        Arrays.stream(args))
                .flatMap(part -> part)
                .toArray(String[]::new));
    }
}
