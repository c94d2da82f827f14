package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.charts.Charts;
import org.shapefit.charts.Figure;
import org.shapefit.charts.Report;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.inference.PopulationShift;
import org.shapefit.inference.Stability;
import org.shapefit.inference.StabilityResult;
import org.shapefit.inference.internal.validation.Banding;
import org.shapefit.inference.internal.validation.FittedWeighting;
import org.shapefit.io.ModelFile;
import org.shapefit.io.internal.ModelAccess;
import org.shapefit.io.internal.Outputs;
import org.shapefit.scoring.internal.ResponseColumns;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code shapefit stability}. */
@Command(
        sortOptions = false,
        customSynopsis = {
            "shapefit stability MODEL.json BASELINE CURRENT [OPTIONS]",
            "       shapefit stability BASELINE CURRENT [OPTIONS]"
        },
        description =
                "Give the population stability index (PSI) between two tables, of a saved model's score and variables, or of any columns.",
        footer = "%nExample:%n  shapefit stability model.json development.csv recent.csv --report stability.html")
final class StabilityCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(
            arity = "2..3",
            paramLabel = "FILE",
            hideParamSyntax = true,
            description = "Any model written by --save; the table that sets the bands; and the one compared with it.")
    private List<Path> files;

    @Option(
            names = "--columns",
            split = "\\s*,\\s*",
            splitSynopsisLabel = ",",
            paramLabel = "COL",
            order = 1,
            description =
                    "The columns to compare, beside a model's own (default without a model: all that both tables have).")
    private List<String> columns = new ArrayList<>();

    @Option(
            names = "--bands",
            paramLabel = "N",
            order = 2,
            description = "The number of bands of a number (default 10).")
    private int bands = Banding.DEFAULT_BANDS;

    @Mixin
    private WeightOptions weights;

    @Option(
            names = "--exposure",
            paramLabel = "COL",
            order = 14,
            description = "The column of exposures, unless the model has them as an offset.")
    private @Nullable String exposure;

    @Option(names = "--json", order = 50, description = Result.JSON)
    private boolean json;

    @Option(
            names = "--plot",
            paramLabel = "FILE",
            order = 51,
            description = "Draw each band's share of both tables, as .png or .svg.")
    private @Nullable Path plot;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            order = 52,
            description = "Write one page with the indices, bands and charts.")
    private @Nullable Path report;

    @Mixin
    private InputOptions reading;

    @Spec
    private CommandSpec command;

    StabilityCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        OutputOptions.checkPlot(plot);
        OutputOptions.check(files, Stream.of(plot, report), console);
        Checks.atLeast("--bands", bands, 2);
        Path first = files.get(files.size() - 2);
        Path second = files.get(files.size() - 1);
        Checks.require(
                !(Outputs.isDash(first) && Outputs.isDash(second)), "only one of the tables can be standard input");
        Checks.require(
                files.size() == 3 || !first.toString().matches("(?i).*\\.json"),
                "give the model, and then two tables: the baseline and the current one");
        ModelFile saved = files.size() == 3 ? ModelFile.read(files.get(0)) : null;
        Weighting weighting = weighting(saved);
        Table baseline = filled(read(first, saved), "the baseline", weighting);
        Table current = filled(read(second, saved), "the current table", weighting);
        StabilityResult found = weighted(compared(saved, baseline, current), weighting)
                .withBands(bands)
                .run(baseline, current);
        found.warnings().forEach(console::warn);
        if (saved != null) {
            Records.recall(saved, console, false);
        }
        List<PopulationShift> shifts =
                Lists.concat(found.score().stream().toList(), found.variables().values());
        write(found, shifts, "Stability of " + second.getFileName() + " against " + first.getFileName());

        Fields variables = new Fields();
        found.variables().forEach((name, shift) -> variables.put(name, fields(shift)));
        Result result = new Result(found.baselineRows() + (long) found.currentRows(), found.dropped(), found.warnings())
                .put("baselineRows", found.baselineRows())
                .put("currentRows", found.currentRows());
        found.score().ifPresent(score -> result.put("score", fields(score).map()));
        result.put("variables", variables.map())
                .print(
                        console,
                        json,
                        () -> "Population stability of " + Spelling.count(found.currentRows(), "row")
                                + " against a baseline of " + found.baselineRows() + ":\n" + found
                                + shifts.stream().map(shift -> "\n" + shift).collect(Collectors.joining()));
        return 0;
    }

    private List<String> weightColumns() {
        return Stream.of(weights.weights, weights.counts, weights.trials, exposure)
                .filter(Objects::nonNull)
                .toList();
    }

    /** Returns the columns by which a calibration's own rows were weighted. The library knows those of a GLM. */
    private static Weighting ofCalibration(@Nullable ModelFile saved) {
        ResponseColumns outcome =
                saved == null ? null : ModelAccess.get().saved(saved).outcome();
        return outcome == null ? Weighting.NONE : outcome.weighting();
    }

    /** Returns the columns by which any model's own rows were weighted. */
    private static List<String> fittedWeights(ModelFile saved) {
        return saved.glm()
                .map(glm -> Stream.concat(
                        Access.get().view(glm).inputs().weighting().columns(),
                        Stream.ofNullable(Access.get().trials(glm)).flatMap(trials -> trials.columns())))
                .orElse(ofCalibration(saved).columns())
                .distinct()
                .toList();
    }

    /** Returns the columns that are named, and otherwise a calibration's. */
    private Weighting weighting(@Nullable ModelFile saved) {
        Weighting fitted = FittedWeighting.without(ofCalibration(saved), weightColumns());
        return new Weighting(
                weights.weights != null ? weights.weights : fitted.weights(),
                weights.trials != null ? weights.trials : fitted.trials(),
                weights.counts != null ? weights.counts : fitted.counts(),
                false);
    }

    /** Gives 1 to each row in any of a calibration's columns that a table lacks, as the library does for a GLM's. */
    private Table filled(Table table, String called, Weighting weighting) {
        List<String> notes = new ArrayList<>();
        Table filled = table;
        for (String column : weighting.columns().toList()) {
            if (!weightColumns().contains(column) && FittedWeighting.present(table, called, column, notes) == null) {
                filled = filled.with(column, Vectors.filled(table.rows(), 1));
            }
        }
        notes.forEach(console::warn);
        return filled;
    }

    private Table read(Path data, @Nullable ModelFile saved) throws IOException {
        List<String> named = Lists.union(columns, weightColumns());
        if (saved == null) {
            return reading.read(data, columns.isEmpty() ? null : named, console).table();
        }
        return reading.read(data, saved, Lists.union(saved.columns(), named), fittedWeights(saved), console)
                .table();
    }

    private Stability compared(@Nullable ModelFile saved, Table baseline, Table current) {
        if (saved != null) {
            GlmModel glm = saved.glm().orElse(null);
            return (glm == null ? Stability.of(saved::predict, saved.columns()) : Stability.of(glm))
                    .withColumns(columns);
        }
        if (!columns.isEmpty()) {
            return Stability.of(columns);
        }
        List<String> all = Lists.filter(
                Lists.union(baseline.names(), current.names()),
                name -> !weightColumns().contains(name));
        List<String> lone = Lists.filter(
                all,
                name -> !baseline.names().contains(name) || !current.names().contains(name));
        if (!lone.isEmpty()) {
            console.warn("Only one of the tables has " + Spelling.list(Lists.map(lone, Spelling::quote))
                    + ", so there is no index for that.");
        }
        return Stability.of(Lists.filter(all, name -> !lone.contains(name)));
    }

    private Stability weighted(Stability given, Weighting by) {
        Stability stability = by.weights() == null ? given : given.withWeights(by.weights());
        stability = by.counts() == null ? stability : stability.withCounts(by.counts());
        stability = by.trials() == null ? stability : stability.withTrials(by.trials());
        return exposure == null ? stability : stability.withExposure(exposure);
    }

    private void write(StabilityResult found, List<PopulationShift> shifts, String title) throws IOException {
        try (Outputs outputs = console.outputs()) {
            if (plot != null) {
                Figure figure = shifts.stream()
                        .map(Charts::stability)
                        .reduce(Figure::and)
                        .orElseThrow();
                outputs.add(plot, OutputOptions.picture(figure, plot));
            }
            if (report != null) {
                outputs.add(
                        report,
                        OutputOptions.page(
                                Report.of(found).withTitle(title).withWarnings(console.warnings()), command));
            }
            outputs.commit();
        }
    }

    private static Fields fields(PopulationShift shift) {
        Map<String, double[]> values = new LinkedHashMap<>();
        values.put("lower", shift.lower());
        values.put("upper", shift.upper());
        values.put("baseline", shift.baseline());
        values.put("current", shift.current());
        values.put("psi", shift.contributions());
        return new Fields().put("psi", shift.psi()).put("bands", EvaluationReport.objects(shift.labels(), values));
    }
}
