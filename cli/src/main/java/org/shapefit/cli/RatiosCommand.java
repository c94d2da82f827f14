package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.glm.Provenance;
import org.shapefit.inference.RatioTable;
import org.shapefit.io.ModelFile;
import org.shapefit.io.internal.Outputs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code shapefit ratios}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Give a saved model's odds, rate or hazard ratios against a reference value.",
        footer = "%nExample:%n  shapefit ratios model.json --ratio age=50 --plot odds.png")
final class RatiosCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(index = "0", paramLabel = "MODEL.json", description = "A model written by --save.")
    private Path model;

    @Mixin
    private RatioOptions ratios;

    @Option(names = "--json", order = 50, description = Result.JSON)
    private boolean json;

    @Option(names = "--plot", paramLabel = "FILE", order = 51, description = "Draw the ratios, as .png or .svg.")
    private @Nullable Path plot;

    RatiosCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        Checks.require(ratios.isAsked(), "name a column and its reference value, as in --ratio age=50");
        OutputOptions.checkPlot(plot);
        OutputOptions.check(List.of(model), Stream.concat(Stream.of(plot), ratios.checkedPaths().stream()), console);
        ModelFile saved = ModelFile.read(model);
        List<RatioTable> all = ratios.of(saved.glm()
                .orElseThrow(() -> new IllegalArgumentException(model
                        + ": ratios need a model from shapefit fit, with the logit or the log link and one curve")));
        try (Outputs outputs = console.outputs()) {
            ratios.write(all, outputs);
            if (plot != null) {
                outputs.add(plot, OutputOptions.picture(RatioOptions.figure(all).orElseThrow(), plot));
            }
            outputs.commit();
        }
        Records.recall(saved, console, false);
        new Result(saved.provenance().map(Provenance::rows).orElse(0L), 0, RatioOptions.warnings(all))
                .put("ratios", RatioOptions.fields(all))
                .print(console, json, () -> RatioOptions.text(all));
        return 0;
    }
}
