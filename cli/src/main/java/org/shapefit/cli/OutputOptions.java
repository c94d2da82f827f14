package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.charts.Figure;
import org.shapefit.charts.Report;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.io.ModelFile;
import org.shapefit.io.internal.Outputs;
import org.shapefit.io.internal.table.CsvOutput;
import org.shapefit.io.internal.table.ParquetFolder;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What the fitting commands write besides their summary. */
final class OutputOptions {
    @Option(names = "--json", order = 50, description = Result.JSON)
    boolean json;

    @Option(
            names = "--out",
            paramLabel = "FILE.csv",
            order = 51,
            description = "Write the input rows with a fitted column; - for standard output.")
    private @Nullable Path out;

    @Option(
            names = "--save",
            paramLabel = "MODEL.json",
            order = 52,
            description = "Save the model, for shapefit predict.")
    private @Nullable Path save;

    @Option(
            names = "--scoring-only",
            order = 52,
            description = "Save it without what bands need, which is large with many curves.")
    private boolean scoringOnly;

    @Option(names = "--plot", paramLabel = "FILE", order = 53, description = "Draw the fit, as .png or .svg.")
    private @Nullable Path plot;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            order = 54,
            description = "Write one page with the fit, its tests and charts.")
    private @Nullable Path report;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    /** How a command shows its fit; nothing is drawn or tested unless asked for. */
    interface Display {
        Figure plot();

        Report report();

        /** Returns any columns that the rows get beside the fitted values. */
        default Map<String, double[]> columns() {
            return Map.of();
        }

        /** Adds any files of the command's own, which are written with the others or not at all. */
        default void addFiles(Outputs outputs) throws IOException {}
    }

    static void checkPlot(@Nullable Path plot) {
        Checks.require(
                plot == null || !plot.toString().matches("(?i).*\\.(pdf|jpe?g|gif|tiff?|eps)"),
                plot + ": charts are written as PNG or SVG; name the file .png or .svg");
    }

    static Outputs.Bytes picture(Figure figure, Path plot) {
        return plot.toString().toLowerCase(Locale.ROOT).endsWith(".svg") ? figure::writeSvg : figure::write;
    }

    /** Returns a report that ends with the command, quoted for a shell. */
    static Outputs.Bytes page(Report report, CommandSpec command) {
        String line = command.root().commandLine().getParseResult().originalArgs().stream()
                .map(word -> word.matches("[\\w./,=:+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" ", "shapefit ", ""));
        return report.withCommand(line)::write;
    }

    /** Refuses, before any work, outputs that cannot be written or would replace an input or each other. */
    static void check(List<Path> inputs, Stream<@Nullable Path> outputs, Console console) throws IOException {
        Set<Path> taken = new HashSet<>();
        for (Path output : outputs.filter(Objects::nonNull).toList()) {
            Path real = Outputs.isDash(output) ? output : Outputs.resolve(output);
            Checks.require(
                    taken.add(real) || real.equals(Path.of("/dev/null")),
                    output + ": two outputs would go to this one file");
            if (Outputs.isDash(output)) {
                console.take();
                continue;
            }
            for (Path input : inputs) {
                Checks.require(
                        !(Files.isRegularFile(output)
                                && Outputs.isSame(Outputs.isDash(input) ? Path.of("/dev/stdin") : input, output)),
                        output + ": this is an input, and is never overwritten; choose another name");
                Checks.require(
                        !(Files.isDirectory(input) && ParquetFolder.isChangedBy(input, real)),
                        output
                                + ": this is in the folder that is the input, which is never written to; choose another place");
            }
        }
    }

    static void checkTable(@Nullable Path out) {
        Optional.ofNullable(out).ifPresent(CsvOutput::checkName);
    }

    void check(Path data, Console console) throws IOException {
        check(data, List.of(), console);
    }

    /** Checks some files of the command's own as well. */
    void check(Path data, List<Path> others, Console console) throws IOException {
        Checks.require(save != null || !scoringOnly, "--scoring-only goes with --save");
        checkPlot(plot);
        checkTable(out);
        check(List.of(data), Stream.concat(Stream.of(out, save, plot, report), others.stream()), console);
    }

    /** Writes the files. Without fitted values, the rows get only the display's columns. */
    void write(
            InputOptions.Input input,
            @Nullable Supplier<double[]> fitted,
            ModelFile model,
            Display display,
            Console console)
            throws IOException {
        try (Outputs outputs = console.outputs()) {
            if (out != null) {
                Map<String, double[]> columns =
                        new LinkedHashMap<>(fitted == null ? Map.of() : Map.of("fitted", fitted.get()));
                columns.putAll(display.columns());
                outputs.add(out, CsvOutput.named(out, input.forModel(model).with(columns, console)));
            }
            if (save != null) {
                outputs.add(save, (scoringOnly ? model.forScoring() : model)::write);
            }
            display.addFiles(outputs);
            if (plot != null) {
                outputs.add(plot, picture(display.plot(), plot));
            }
            if (report != null) {
                Report page = display.report();
                outputs.add(
                        report,
                        page(model.provenance().map(page::withProvenance).orElse(page), command));
            }
            outputs.commit();
        }
    }
}
