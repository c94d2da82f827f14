package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.shapefit.charts.Charts;
import org.shapefit.charts.Figure;
import org.shapefit.charts.Report;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Family;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.io.ModelFile;
import org.shapefit.isotonic.BrierParts;
import org.shapefit.isotonic.Calibration;
import org.shapefit.isotonic.CalibrationFit;
import org.shapefit.scoring.internal.ResponseColumns;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code shapefit calibrate}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Turn any model's scores into probabilities, on rows that the model was not fitted to.",
        footer = "%nExample:%n  shapefit calibrate scored.csv --score prediction --outcome low --method venn-abers")
final class CalibrateCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(index = "0", paramLabel = "DATA", description = InputOptions.DATA)
    private Path data;

    @Option(
            names = "--score",
            required = true,
            paramLabel = "COL",
            order = 1,
            description = "The scores: probabilities, or any other numbers.")
    private String score;

    @Option(
            names = "--outcome",
            required = true,
            paramLabel = "COL",
            order = 2,
            description = "The outcomes: 1 or yes for an event, and 0 or no for none.")
    private String outcome;

    @Option(
            names = "--event",
            paramLabel = "LABEL",
            order = 3,
            description = "The outcome that is the event, if the column holds other labels.")
    private @Nullable String event;

    @Option(names = "--method", paramLabel = "M", order = 4, description = "isotonic (default) or venn-abers.")
    private String method = "isotonic";

    private enum Method {
        ISOTONIC,
        VENN_ABERS
    }

    @Option(
            names = "--shape",
            paramLabel = "S",
            order = 5,
            description = "increasing (default), or decreasing if a higher score means a lower chance.")
    private String shape = "increasing";

    @Mixin
    private WeightOptions weights;

    @Mixin
    private OutputOptions output;

    @Mixin
    private InputOptions reading;

    CalibrateCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        boolean vennAbers = Spelling.constant(Method.class, "method", method) == Method.VENN_ABERS;
        Calibration calibration =
                (vennAbers ? Calibration.vennAbers() : Calibration.isotonic()).withShape(Shape.parse(shape));
        output.check(data, console);
        ResponseColumns response = new ResponseColumns(
                outcome, event, new Weighting(weights.weights, weights.trials, weights.counts, false));
        List<String> columns = Lists.union(List.of(score), response.columns());
        InputOptions.Input input = reading.read(data, columns, console);
        Frame all = Access.get().frame(input.table());
        all.checkFittable();
        BitSet dropped = all.incomplete();
        Frame rows = all.without(dropped);
        ResponseColumns.Read read = response.read(rows, Family.binomial());
        Checks.require(
                Vectors.sum(read.weights()) > 0,
                "there is nothing to fit: no row is complete and has a positive weight");
        double[] scores = rows.numbers(score);
        CalibrationFit fit = calibration.fit(scores, read.values(), read.weights());

        String methodName = vennAbers ? "venn-abers" : "isotonic";
        Fields options = new Fields()
                .put("method", methodName)
                .put("shape", shape)
                .put("event", event)
                .put("weights", weights.weights)
                .put("counts", weights.counts)
                .put("trials", weights.trials);
        ModelFile saved =
                ModelFile.of(fit.model(), score).withProvenance(input.table(), outcome, options.map(), fit.warnings());
        String title = (vennAbers ? "Venn-Abers" : "Isotonic") + " calibration of " + score + " for " + outcome;
        output.write(
                input,
                () -> Frame.spread(fit.model().predict(scores), dropped),
                saved,
                new OutputOptions.Display() {
                    @Override
                    public Figure plot() {
                        return Charts.reliability(fit);
                    }

                    @Override
                    public Report report() {
                        return Report.of(fit)
                                .withTitle(title)
                                .withDropped(dropped.cardinality())
                                .withWarnings(console.warnings());
                    }
                },
                console);
        BrierParts parts = fit.brierParts();
        new Result(fit.rows(), dropped.cardinality(), fit.warnings())
                .put("method", methodName)
                .put("brier", parts.brier().orElse(Double.NaN))
                .put("miscalibration", parts.miscalibration().orElse(Double.NaN))
                .put("discrimination", parts.discrimination())
                .put("uncertainty", parts.uncertainty())
                .print(console, output.json, () -> text(title, fit.rows(), dropped.cardinality(), parts));
        return 0;
    }

    private static String text(String title, int rows, int dropped, BrierParts parts) {
        return Spelling.printable(title) + "; " + Spelling.count(rows, "row")
                + (dropped > 0 ? ", and " + dropped + " dropped for missing values" : "")
                + "\n\nThe scores as they were given:\n" + parts
                + (parts.brier().isPresent()
                        ? ""
                        : "They are not probabilities of the event, so they have no Brier score or miscalibration.\n");
    }
}
