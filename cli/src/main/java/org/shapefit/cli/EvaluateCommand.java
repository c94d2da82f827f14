package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.charts.Charts;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.inference.CrossValidation;
import org.shapefit.inference.Evaluation;
import org.shapefit.io.ModelFile;
import org.shapefit.io.internal.Outputs;
import org.shapefit.io.internal.table.CsvOutput;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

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
            names = "--y",
            paramLabel = "COL",
            order = 2,
            description = "The response, for a model that shapefit isotonic saved; --family then chooses the figures.")
    private @Nullable String response;

    @Option(
            names = "--plot",
            paramLabel = "FILE",
            order = 3,
            description = "Draw the reliability diagram of a binomial model, as .png or .svg.")
    private @Nullable Path plot;

    @Option(
            names = "--out",
            paramLabel = "FILE.csv",
            order = 4,
            description = "Write the rows with their held-out predictions.")
    private @Nullable Path out;

    @Mixin
    private RandomOptions options;

    private record Judged(InputOptions.Input input, Evaluation evaluation) {}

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
                Stream.of(plot, out),
                console);
        OutputOptions.checkTable(out);
        Judged judged = saved ? ofSaved() : byFolds();
        Evaluation found = judged.evaluation;
        try (Outputs outputs = console.outputs()) {
            if (plot != null) {
                outputs.add(plot, OutputOptions.picture(Charts.reliability(found), plot));
            }
            if (out != null) {
                outputs.add(
                        out,
                        CsvOutput.named(out, judged.input.with(Map.of("prediction", found.predictions()), console)));
            }
            outputs.commit();
        }

        Result result = new Result(
                        found.rows(), judged.input.table().rows() - found.rows() - found.unscored(), found.warnings())
                .put("unscored", found.unscored())
                .put("deviance", found.deviance())
                .put("meanDeviance", found.meanDeviance());
        found.rmse().ifPresent(value -> result.put("rmse", value));
        found.logLoss().ifPresent(value -> result.put("logLoss", value));
        found.brierScore().ifPresent(value -> result.put("brier", value));
        found.auc().ifPresent(value -> result.put("auc", value));
        found.reliability()
                .ifPresent(curve -> result.put(
                        "reliability",
                        new Fields()
                                .put("predicted", curve.breakpoints())
                                .put("observed", curve.values())
                                .map()));
        result.print(console, options.json, found::toString);
        return 0;
    }

    private Judged byFolds() throws IOException {
        Checks.require(response == null, "--y is for a saved unsmoothed model; a formula names its own response");
        Glm glm = model.glm();
        InputOptions.Input input = model.read(glm, console);
        CrossValidation validation = CrossValidation.of(glm).withSeed(options.seed);
        return new Judged(input, (folds == null ? validation : validation.withFolds(folds)).run(input.table()));
    }

    private Judged ofSaved() throws IOException {
        ModelFile saved = ModelFile.read(model.data);
        Optional<GlmModel> glm = saved.glm();
        model.checkOnly(
                glm.isPresent() ? List.of("--weights", "--counts") : List.of("--family"),
                "a saved model is judged as it was fitted");
        Checks.require(
                folds == null && glm.isPresent() == (response == null),
                "a saved model takes no --folds, and takes --y only if shapefit isotonic saved it, when it needs it");

        List<String> own = glm.map(one -> Access.get().view(one).responseColumns())
                .orElseGet(() -> List.of(String.valueOf(response)));
        Weighting fitted =
                glm.map(one -> Access.get().view(one).inputs().weighting()).orElse(Weighting.NONE);
        InputOptions.Input input = model.input.read(
                Path.of(model.formula),
                saved,
                Stream.of(
                                saved.columns().stream(),
                                own.stream(),
                                Stream.ofNullable(model.weights),
                                Stream.ofNullable(model.counts))
                        .flatMap(part -> part)
                        .toList(),
                Stream.concat(
                                Stream.ofNullable(model.weights == null ? fitted.weights() : null),
                                Stream.ofNullable(model.counts == null ? fitted.counts() : null))
                        .toList(),
                console);
        Table table = input.table();
        return new Judged(
                input,
                glm.map(one -> Evaluation.of(one, table, model.weights, model.counts))
                        .orElseGet(
                                () -> Evaluation.of(saved.predict(table), table.numbers(own.get(0)), model.family())));
    }
}
