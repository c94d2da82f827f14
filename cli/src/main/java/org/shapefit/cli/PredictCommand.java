package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.glm.internal.spi.Target;
import org.shapefit.inference.Band;
import org.shapefit.inference.Bands;
import org.shapefit.inference.internal.bands.Limits;
import org.shapefit.io.ModelFile;
import org.shapefit.io.TableFile;
import org.shapefit.io.internal.ModelAccess;
import org.shapefit.io.internal.Outputs;
import org.shapefit.io.internal.table.CsvOutput;
import org.shapefit.isotonic.CalibrationModel;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code shapefit predict}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Print a table's rows with a saved model's prediction, as CSV.",
        footer = "%nExample:%n  shapefit predict model.json new_doses.csv")
final class PredictCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(index = "0", paramLabel = "MODEL.json", description = "A model written by --save.")
    private Path model;

    @Parameters(index = "1", paramLabel = "DATA", description = InputOptions.DATA)
    private Path data;

    @Option(
            names = "--level",
            paramLabel = "L",
            order = 0,
            description = "Add the lower and upper limits of a band at this level, such as 0.95.")
    private @Nullable Double level;

    @Option(
            names = "--band",
            paramLabel = "B",
            order = 1,
            description =
                    "pointwise (default) or simultaneous, for the mean; or prediction, for a new Gaussian response.")
    private @Nullable String band;

    private enum Kind {
        POINTWISE,
        SIMULTANEOUS,
        PREDICTION
    }

    @Option(
            names = "--quantile",
            paramLabel = "P",
            order = 2,
            description = "For times: predict this quantile, such as 0.5. For centiles: predict only this level.")
    private @Nullable Double quantile;

    @Option(
            names = "--survival",
            paramLabel = "TIME",
            order = 3,
            description = "For times: predict the probability of lasting beyond this one.")
    private @Nullable Double survival;

    @Option(
            names = "--above",
            paramLabel = "LEVEL",
            order = 4,
            description = "For an ordinal response: predict the probability of a level above this one.")
    private @Nullable String above;

    @Option(
            names = "--new-group",
            order = 8,
            description = "Predict for a group yet to be seen: a typical one, with a band for its own mean.")
    private boolean newGroup;

    @Option(names = "--average", order = 8, description = "Predict the average over all groups.")
    private boolean average;

    @Mixin
    private ScoringOptions scoring;

    @Mixin
    private ExplainingOptions explaining;

    @Mixin
    private CentileOptions centiles;

    @Option(names = "--out", paramLabel = "FILE.csv", order = 9, description = "Write the rows to a file instead.")
    private @Nullable Path out;

    @Mixin
    private InputOptions reading;

    /** The rows so far that lie beyond the data, have an unseen group, and have no prediction. */
    private long beyond;

    private long unseen;
    private long missing;

    PredictCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        OutputOptions.checkTable(out);
        OutputOptions.check(List.of(model, data), Stream.of(out), console);
        Checks.require(
                Stream.of(scoring.population, newGroup, average)
                                .filter(given -> given)
                                .count()
                        <= 1,
                "give at most one of --population, --new-group and --average");
        scoring.population |= newGroup || average;
        ModelFile saved = atChosenLevel(scoring.read(model));
        explaining.prepare(saved, out, console);
        Checks.require(
                Stream.of(quantile, survival, above).filter(Objects::nonNull).count()
                        <= saved.glm().stream().count(),
                "give at most one of --quantile, --survival and --above, and only for a model of times or ordered levels");
        Kind kind = band == null ? Kind.POINTWISE : Spelling.constant(Kind.class, "band", band);
        List<String> weights = saved
                .glm()
                .filter(glm -> kind == Kind.PREDICTION)
                .map(glm -> Access.get().view(glm).inputs().weighting().weights())
                .stream()
                .toList();
        TableFile file = reading.file(data, centiles.columnsRead(saved), console)
                .withOptionalColumns(Lists.concat(
                        weights,
                        saved.glm()
                                .map(glm -> Access.get().view(glm).law().strata())
                                .orElse(List.of())))
                .withRulesOf(saved)
                .withEveryRow();
        Outputs.Text rows;
        if (kind == Kind.SIMULTANEOUS) {
            // Its width depends on all the rows.
            InputOptions.Input input = InputOptions.read(data, file, console);
            rows = input.with(predict(saved, input.table(), kind), console);
        } else {
            rows = text -> file.copyTo(text, part -> {
                        InputOptions.checkRows(data, part);
                        return InputOptions.table(part.rows(), predict(saved, part, kind));
                    })
                    .forEach(console::warn);
        }
        try (Outputs outputs = console.outputs()) {
            Path target = out == null ? Path.of("-") : out;
            outputs.add(target, CsvOutput.named(target, rows));
            warn();
            Records.recall(saved, console, explaining.foundUnbounded());
            outputs.commit();
        }
        return 0;
    }

    /** Spends --quantile on a model of centiles, and refuses a band for one. */
    private ModelFile atChosenLevel(ModelFile saved) {
        if (saved.centiles().isEmpty()) {
            return saved;
        }
        Checks.require(
                level == null && band == null,
                "several centiles have no bands; --quantile chooses one of their levels, and a fit of one quantile has bands");
        ModelFile chosen = quantile == null ? saved : saved.atLevel(quantile);
        quantile = null;
        return chosen;
    }

    /** Returns the columns to add to some rows, and counts the doubtful ones. */
    private Map<String, double[]> predict(ModelFile saved, Table table, Kind kind) {
        if (saved.centiles().isPresent()) {
            Map<String, double[]> columns = centiles.columns(saved, table);
            beyond += saved.beyondRows(table).length;
            missing += Arrays.stream(columns.values().iterator().next())
                    .filter(Double::isNaN)
                    .count();
            return columns;
        }
        Frame frame = Access.get().frame(table);
        Optional<ModelView> view = saved.glm().map(Access.get()::view);
        Map<String, double[]> columns = new LinkedHashMap<>();
        double[] predictions = view.map(own -> predict(own, frame)).orElseGet(() -> saved.predict(table));
        columns.put("prediction", predictions);
        if (level != null || band != null) {
            Bands bands = bands(saved);
            double chosen = level == null ? 0.95 : level;
            Band limits = switch (kind) {
                case POINTWISE -> bands.pointwise(table, chosen);
                case SIMULTANEOUS -> bands.simultaneous(table, chosen);
                case PREDICTION -> bands.prediction(table, chosen);
            };
            columns.put("lower", limits.lower());
            columns.put("upper", limits.upper());
            // The rows beyond the data are counted over all parts of the table.
            limits.warnings().stream()
                    .filter(warning -> !warning.contains(Limits.BEYOND))
                    .forEach(console::warn);
        }
        saved.glm().filter(glm -> !glm.levels().isEmpty()).ifPresent(glm -> {
            ModelView own = Access.get().view(glm);
            for (int j = 0; j < glm.levels().size(); j++) {
                int at = j;
                columns.put(
                        "probability[" + glm.levels().get(j) + "]",
                        predict(own, frame, new Target(eta -> own.law().chance(at, eta), eta -> new double[0])));
            }
        });
        saved.calibration().filter(CalibrationModel::isVennAbers).ifPresent(calibration -> {
            double[] scores = ModelAccess.get()
                    .matched(saved, table)
                    .numbers(saved.columns().get(0));
            columns.put("p0", Vectors.map(scores, calibration::p0));
            columns.put("p1", Vectors.map(scores, calibration::p1));
        });
        beyond += saved.beyondRows(table).length;
        unseen += saved.glm()
                .filter(unused -> !scoring.population)
                .map(model -> model.newGroupRows(table).length)
                .orElse(0);
        missing += Arrays.stream(predictions).filter(Double::isNaN).count();
        columns.putAll(explaining.columns(saved, table));
        return columns;
    }

    private double[] predict(ModelView view, Frame rows) {
        if (average || (survival == null && quantile == null)) {
            return predict(view, rows, target(view.law()));
        }
        return quantile != null
                ? view.timeQuantile(rows, quantile)
                : view.survival(rows, Objects.requireNonNull(survival));
    }

    private double[] predict(ModelView view, Frame rows, Target target) {
        return average ? view.average(target).values(rows, new double[rows.size()]) : view.predict(rows, target);
    }

    private Bands bands(ModelFile saved) {
        Checks.require(
                saved.calibration().isEmpty(),
                "a calibration has no band at a level; with --method venn-abers, predict writes its interval p0, p1");
        return aimed(
                Bands.of(
                        saved.glm()
                                .orElseThrow(
                                        () -> new IllegalArgumentException(
                                                "an unsmoothed model keeps no rows, so it has no bands; fit a formula such as 'y ~ increasing(x)'"))));
    }

    private void warn() {
        explaining.warn(console);
        centiles.warn(console);
        if (beyond > 0) {
            console.warn(Spelling.count(beyond, "row") + (beyond == 1 ? " lies" : " lie")
                    + " beyond the range of the fitted data, where the model is extrapolated"
                    + (level == null && band == null ? "." : " and its band is only a guide."));
        }
        if (unseen > 0) {
            console.warn("The fit did not see the group of " + Spelling.count(unseen, "row")
                    + ". Each is predicted as a typical new group, with random effects of 0.");
        }
        if (missing > 0) {
            console.warn("No prediction for " + Spelling.count(missing, "row")
                    + " with a missing value, an unseen level, or a value that is not to be extrapolated.");
        }
    }

    private Target target(Distribution law) {
        return quantile != null
                ? law.timeQuantile(quantile)
                : survival != null ? law.survival(survival) : above != null ? law.above(above) : law.meanTarget();
    }

    private Bands aimed(Bands given) {
        Bands mean = average ? given.forAverage() : newGroup ? given.forNewGroup() : given;
        return quantile != null
                ? mean.forQuantile(quantile)
                : survival != null ? mean.forSurvival(survival) : above != null ? mean.forLevelsAbove(above) : mean;
    }
}
