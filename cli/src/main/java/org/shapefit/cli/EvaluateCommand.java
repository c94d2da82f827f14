package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.charts.Report;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.CentileModel;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.inference.ActualExpected;
import org.shapefit.inference.CrossValidation;
import org.shapefit.inference.Evaluation;
import org.shapefit.inference.internal.validation.Banding;
import org.shapefit.inference.internal.validation.FittedWeighting;
import org.shapefit.io.ModelFile;
import org.shapefit.io.internal.ModelAccess;
import org.shapefit.io.internal.Outputs;
import org.shapefit.io.internal.table.CsvOutput;
import org.shapefit.scoring.internal.ResponseColumns;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code shapefit evaluate}. */
@Command(
        sortOptions = false,
        customSynopsis = {
            "shapefit evaluate DATA FORMULA [OPTIONS]",
            "       shapefit evaluate MODEL.json DATA [OPTIONS]"
        },
        description =
                "Judge a formula by cross-validation, or a saved model on new data. With --cluster, a cluster's rows stay in one fold.",
        footer =
                "%nExample:%n  shapefit evaluate low_birth_weight.csv 'low ~ decreasing(weight) + smoke' --family binomial")
final class EvaluateCommand implements Callable<Integer> {
    private final Console console;

    @Mixin
    private ModelOptions model;

    @Option(names = "--folds", paramLabel = "K", order = 1, description = "The number of folds (default 10).")
    private @Nullable Integer folds;

    @Option(
            names = "--bands",
            paramLabel = "N",
            order = 2,
            description = "The number of bands for lift and for actual against expected (default 10).")
    private @Nullable Integer bands;

    @Option(
            names = "--by",
            paramLabel = "COL",
            order = 2,
            description =
                    "Also give actual against expected by a column that the model does not read; may be repeated.")
    private List<String> by = new ArrayList<>();

    @Option(
            names = "--y",
            paramLabel = "COL",
            order = 2,
            description =
                    "The response, for a model that isotonic or calibrate saved; --family then chooses the figures.")
    private @Nullable String response;

    @Option(
            names = "--event",
            paramLabel = "LABEL",
            order = 2,
            description = "The label of that response which is the event.")
    private @Nullable String event;

    @Option(
            names = "--plot",
            paramLabel = "FILE",
            order = 3,
            description = "Draw reliability, gains, lift, and actual against expected, as .png or .svg.")
    private @Nullable Path plot;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            order = 3,
            description = "Write one page with all the figures and charts.")
    private @Nullable Path report;

    @Option(
            names = "--out",
            paramLabel = "FILE.csv",
            order = 4,
            description = "Write the rows with their held-out predictions.")
    private @Nullable Path out;

    @Mixin
    private RandomOptions options;

    @Spec
    private CommandSpec command;

    /**
     * An evaluation and its table.
     *
     * @param each the one evaluation, or one for each of several centiles
     * @param variables the columns that the model reads, if the evaluation does not know them
     */
    private record Judged(
            String title,
            InputOptions.Input input,
            Weighting weighting,
            List<Evaluation> each,
            List<String> variables) {
        Evaluation evaluation() {
            return each.get(0);
        }

        /** Counts the rows that miss their response or weight. One of weight 0 is no row, and is not among them. */
        int dropped() {
            Frame rows = Access.get().frame(input.table());
            BitSet weightless = new BitSet();
            weighting
                    .columns()
                    .map(rows::numbers)
                    .forEach(own -> weightless.or(Vectors.where(own.length, row -> own[row] == 0)));
            return rows.size() - evaluation().rows() - evaluation().unscored() - weightless.cardinality();
        }
    }

    EvaluateCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        OutputOptions.checkPlot(plot);
        boolean saved = !model.formula.contains("~")
                || model.data.toString().toLowerCase(Locale.ROOT).endsWith(".json");
        OutputOptions.check(
                saved ? List.of(model.data, Path.of(model.formula)) : List.of(model.data),
                Stream.of(plot, report, out),
                console);
        OutputOptions.checkTable(out);
        int count = Checks.atLeast("--bands", bands == null ? Banding.DEFAULT_BANDS : bands, 2);
        ModelFile file = saved ? ModelFile.read(model.data) : null;
        double[] levels = file == null
                ? model.centileLevels()
                : file.centiles().map(CentileModel::levels).orElse(new double[0]);
        Checks.require(
                levels.length == 0 || (bands == null && by.isEmpty() && plot == null && report == null),
                "several centiles are judged by their losses and shares, without --bands, --by, --plot or --report");
        Judged judged = file == null ? byFolds() : ofSaved(file);
        if (levels.length > 0) {
            writeCentiles(judged, levels);
            return 0;
        }
        Evaluation found = judged.evaluation();
        Table table = judged.input.table();
        // Only censored times lack an RMSE. They have no bands either, and to ask for those is an error.
        boolean banded = found.rmse().isPresent() || bands != null || plot != null || !by.isEmpty();
        Map<String, ActualExpected> variables = new LinkedHashMap<>(banded ? found.byVariable(count) : Map.of());
        Lists.union(judged.variables, by)
                .forEach(name -> variables.computeIfAbsent(name, column -> found.byColumn(table, column, count)));
        EvaluationReport shown =
                new EvaluationReport(found, banded ? found.byPrediction(count) : null, List.copyOf(variables.values()));
        int dropped = judged.dropped();
        found.warnings().forEach(console::warn);
        try (Outputs outputs = console.outputs()) {
            if (plot != null) {
                outputs.add(plot, OutputOptions.picture(shown.plot(), plot));
            }
            if (report != null) {
                Report page = shown.report()
                        .withTitle(judged.title)
                        .withDropped(dropped)
                        .withWarnings(console.warnings());
                outputs.add(report, OutputOptions.page(page, command));
            }
            if (out != null) {
                outputs.add(
                        out,
                        CsvOutput.named(out, judged.input.with(Map.of("prediction", found.predictions()), console)));
            }
            outputs.commit();
        }
        Result result = new Result(found.rows(), dropped, found.warnings());
        if (options.json) {
            shown.fields().forEach(result::put);
        }
        result.print(console, options.json, shown::text);
        return 0;
    }

    private void writeCentiles(Judged judged, double[] levels) throws IOException {
        try (Outputs outputs = console.outputs()) {
            if (out != null) {
                double[][] predictions =
                        judged.each.stream().map(Evaluation::predictions).toArray(double[][]::new);
                outputs.add(
                        out,
                        CsvOutput.named(
                                out,
                                judged.input.with(CentileOutput.columns("prediction", levels, predictions), console)));
            }
            outputs.commit();
        }
        CentileOutput.ofEvaluation(levels, judged.each, judged.dropped(), options.json, console);
    }

    private Judged byFolds() throws IOException {
        Checks.require(
                response == null && event == null,
                "--y and --event are for a saved unsmoothed model or calibration; a formula names its own response");
        Glm glm = model.glm();
        InputOptions.Input input = by.isEmpty() || Access.get().isOpen(glm)
                ? model.read(glm, console)
                : model.input.read(model.data, Lists.union(Access.get().columns(glm), by), console);
        CrossValidation validation = CrossValidation.of(glm).withSeed(options.seed);
        validation = folds == null ? validation : validation.withFolds(folds);
        List<Evaluation> found = model.centileLevels().length > 0
                ? validation.runCentiles(input.table())
                : List.of(validation.run(input.table()));
        return new Judged(
                "Cross-validation of " + model.formula,
                input,
                new Weighting(model.weighting.weights, trials(), model.weighting.counts, false),
                found,
                List.of());
    }

    private Judged ofSaved(ModelFile saved) throws IOException {
        Checks.require(folds == null, "a saved model takes no --folds");
        Judged judged =
                saved.glm().isPresent() || saved.centiles().isPresent() ? ofFormula(saved) : ofUnsmoothed(saved);
        judged.evaluation().warnings().forEach(console::warn);
        Records.recall(saved, console, false);
        return judged;
    }

    private Judged ofFormula(ModelFile saved) throws IOException {
        model.checkOnly(List.of("--weights", "--counts"), "a saved model is judged as it was fitted");
        Checks.require(
                response == null && event == null,
                "a saved model takes --y and --event only if shapefit isotonic or calibrate saved it");
        GlmModel glm = saved.glm().orElse(null);
        ModelView view = glm != null
                ? Access.get().view(glm)
                : Access.get().centiles(saved.centiles().orElseThrow()).terms();
        InputOptions.Input input =
                read(saved, view.responseColumns(), view.inputs().weighting());
        List<Evaluation> found = glm != null
                ? List.of(Evaluation.of(glm, input.table(), model.weighting.weights, model.weighting.counts))
                : Evaluation.ofCentiles(
                        saved.centiles().orElseThrow(), input.table(), model.weighting.weights, model.weighting.counts);
        Weighting used = FittedWeighting.in(
                input.table(),
                "this table",
                view.inputs().weighting(),
                model.weighting.weights,
                model.weighting.counts,
                new ArrayList<>());
        return new Judged(
                "Validation of " + (glm != null ? glm : saved.centiles().orElseThrow()), input, used, found, List.of());
    }

    /** A calibration knows its outcome and is binomial. Other models without a formula are told. */
    private Judged ofUnsmoothed(ModelFile saved) throws IOException {
        model.checkOnly(
                List.of("--family", "--weights", "--counts", "--trials"), "a saved model is judged as it was fitted");
        ResponseColumns fitted = ModelAccess.get().saved(saved).outcome();
        if (fitted == null) {
            Checks.require(response != null, "this saved model does not know its response; name it with --y");
            fitted = new ResponseColumns(String.valueOf(response), null, Weighting.NONE);
        }
        // The fit's event and trials belong to its own column of outcomes.
        boolean same = response == null || response.equals(fitted.column());
        String column = response == null ? fitted.column() : response;
        String trials = trials() == null && same ? fitted.weighting().trials() : trials();
        InputOptions.Input input = read(
                saved,
                Stream.concat(Stream.of(column), Stream.ofNullable(trials)).toList(),
                fitted.weighting());
        Table table = input.table();
        List<String> notes = new ArrayList<>();
        Weighting used = FittedWeighting.in(
                table, "this table", fitted.weighting(), model.weighting.weights, model.weighting.counts, notes);
        notes.forEach(console::warn);
        boolean chosen = !command.findOption("--family").originalStringValues().isEmpty();
        Family family = saved.calibration().isPresent() && !chosen ? Family.binomial() : model.family();
        Weighting weighting = new Weighting(used.weights(), trials, used.counts(), false);
        ResponseColumns.Read read = new ResponseColumns(
                        column, event == null && same ? fitted.event() : event, weighting)
                .read(Access.get().frame(table), family);
        Evaluation found = Evaluation.of(saved.predict(table), read.values(), read.weights(), family);
        return new Judged(
                "Validation of " + model.data.getFileName(), input, weighting, List.of(found), saved.columns());
    }

    private @Nullable String trials() {
        return command.findOption("--trials").getValue();
    }

    /**
     * Reads what a saved model needs, and the fit's weights and counts if the table has them and no others are named.
     */
    private InputOptions.Input read(ModelFile saved, List<String> responses, Weighting fitted) throws IOException {
        return model.input.read(
                Path.of(model.formula),
                saved,
                Stream.of(
                                saved.columns().stream(),
                                responses.stream(),
                                by.stream(),
                                Stream.ofNullable(model.weighting.weights),
                                Stream.ofNullable(model.weighting.counts))
                        .flatMap(part -> part)
                        .toList(),
                Stream.concat(
                                Stream.ofNullable(model.weighting.weights == null ? fitted.weights() : null),
                                Stream.ofNullable(model.weighting.counts == null ? fitted.counts() : null))
                        .toList(),
                console);
    }
}
