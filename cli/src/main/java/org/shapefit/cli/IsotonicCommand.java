package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.charts.Charts;
import org.shapefit.charts.Figure;
import org.shapefit.charts.Report;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.io.ModelFile;
import org.shapefit.isotonic.ComponentwiseFit;
import org.shapefit.isotonic.ComponentwiseIsotonic;
import org.shapefit.isotonic.Isotonic;
import org.shapefit.isotonic.IsotonicFit;
import org.shapefit.isotonic.IsotonicModel;
import org.shapefit.isotonic.JointlyConvex;
import org.shapefit.isotonic.JointlyConvexFit;
import org.shapefit.isotonic.internal.IsotonicAccess;
import org.shapefit.isotonic.internal.UnsmoothedText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code shapefit isotonic}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Fit an exact, unsmoothed function with a known shape.",
        footer = "%nExample:%n  shapefit isotonic gag_urine.csv --x age --y gag --shape decreasing_convex")
final class IsotonicCommand implements Callable<Integer> {

    private final Console console;

    @Parameters(index = "0", paramLabel = "DATA", description = InputOptions.DATA)
    private Path data;

    @Option(
            names = "--x",
            required = true,
            split = "\\s*,\\s*",
            splitSynopsisLabel = ",",
            paramLabel = "COL",
            order = 1,
            description = "The predictor, or several.")
    private List<String> x;

    @Option(names = "--y", required = true, paramLabel = "COL", order = 2, description = "The response.")
    private String y;

    @Option(
            names = "--shape",
            split = "\\s*,\\s*",
            splitSynopsisLabel = ",",
            paramLabel = "S",
            order = 3,
            defaultValue = "increasing",
            description =
                    "increasing (default), decreasing, convex, concave, a pair such as increasing_convex, unimodal, or monotone (the better direction). For several predictors, one for each or one for all: directions, or shapes that are all convex or all concave, for a joint fit.")
    private List<String> shapes;

    @Option(names = "--weights", paramLabel = "COL", order = 4, description = "The column of row weights.")
    private @Nullable String weights;

    @Option(
            names = "--quantile",
            paramLabel = "TAU",
            order = 5,
            description = "Fit this quantile, such as 0.5, instead of the mean.")
    private @Nullable Double quantile;

    @Option(names = "--lower", paramLabel = "L", order = 6, description = "The least value allowed.")
    private double lower = Double.NEGATIVE_INFINITY;

    @Option(names = "--upper", paramLabel = "U", order = 7, description = "The greatest value allowed.")
    private double upper = Double.POSITIVE_INFINITY;

    @Option(names = "--centred", order = 8, description = "Centred isotonic regression, which has no flat steps.")
    private boolean centred;

    @Option(
            names = "--inverse",
            paramLabel = "Y",
            order = 9,
            description = "Also give the least x at which the curve reaches this response.")
    private @Nullable Double inverse;

    @Option(names = "--extrapolation", paramLabel = "RULE", order = 10, description = ModelOptions.EXTRAPOLATION)
    private @Nullable String extrapolation;

    @Mixin
    private JointOptions joint;

    @Mixin
    private OutputOptions output;

    /** Whether the one predictor holds dates, once it has been read. */
    private boolean dates;

    @Mixin
    private InputOptions reading;

    /** A fit of any kind, with its picture and its report of some rows. */
    private record Outcome(
            ModelFile model,
            Supplier<double[]> fitted,
            double loss,
            UnsmoothedText text,
            Function<Table, Figure> plot,
            Function<Table, Report> report,
            Optional<JointlyConvexFit> planes) {}

    IsotonicCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        Checks.require(
                shapes.size() == 1 || shapes.size() == x.size(),
                "--shape names " + shapes.size() + " shapes, but --x names " + Spelling.count(x.size(), "column"));
        Fitting fitting = isJoint() ? jointly() : x.size() == 1 ? onLine() : componentwise();
        output.check(data, console);
        List<String> columns = Stream.concat(x.stream(), Stream.of(y, weights))
                .filter(Objects::nonNull)
                .toList();
        InputOptions.Input input = reading.read(data, columns, console);
        Frame all = Access.get().frame(input.table());
        dates = all.column(x.get(0)).dates();
        all.checkFittable();
        BitSet dropped = all.incomplete();
        Frame rows = all.without(dropped);
        Checks.require(rows.size() > 0, "there is nothing to fit: every row misses a value");
        double[] rowWeights = weights == null ? Vectors.filled(rows.size(), 1) : rows.weights(weights);
        Outcome fit = fitting.fit(rows, rowWeights);

        double reached =
                inverse == null ? 0 : fit.model.isotonic().orElseThrow().inverse(inverse);
        List<String> warnings =
                Double.isNaN(reached) ? List.of("The curve never reaches " + inverse + " within the data.") : List.of();

        output.write(
                input,
                () -> Frame.spread(fit.fitted.get(), dropped),
                fit.model.withProvenance(input.table(), y, options().map(), List.of()),
                display(
                        fit,
                        Access.get().table(rows),
                        dropped,
                        Stream.concat(console.warnings().stream(), warnings.stream())
                                .toList()),
                console);
        Result result = new Result(rows.size(), dropped.cardinality(), warnings)
                .put("shape", fit.text.shape())
                .put("loss", fit.loss);
        if (inverse != null) {
            result.put("inverse", reached);
        }
        fit.planes.ifPresent(own -> result.put("planes", own.model().planes()).put("slopeBounds", own.slopeBounds()));
        result.print(
                console,
                output.json,
                () -> heading(fit, rows.size(), dropped.cardinality())
                        + (inverse == null || Double.isNaN(reached)
                                ? ""
                                : "It reaches " + Spelling.exact(inverse) + " at "
                                        + (dates ? Spelling.date(reached) : Spelling.rounded(reached)) + "\n")
                        + fit.model.isotonic().map(this::breakpoints).orElse("")
                        + fit.planes
                                .map(own -> "\nThe function has "
                                        + Spelling.count(own.model().planes(), "plane")
                                        + "; --out writes each row's slopes.\n"
                                        + Spelling.columns(UnsmoothedText.slopes(x, own)))
                                .orElse(""));
        return 0;
    }

    private Fields options() {
        return new Fields()
                .put("shape", String.join(",", shapes))
                .put("weights", weights)
                .put("quantile", quantile)
                .put("expectile", joint.expectile)
                .put("slopeBound", joint.bounds.isEmpty() ? null : String.join(",", joint.bounds))
                .put("lower", lower)
                .put("upper", upper)
                .put("centred", centred ? "yes" : null)
                .put("extrapolation", extrapolation);
    }

    private OutputOptions.Display display(Outcome fit, Table rows, BitSet dropped, List<String> warnings) {
        return new OutputOptions.Display() {
            @Override
            public Figure plot() {
                return fit.plot.apply(rows);
            }

            @Override
            public Map<String, double[]> columns() {
                Map<String, double[]> slopes = fit.planes
                        .map(own -> JointOptions.columns(x, own.slopes()))
                        .orElseGet(HashMap::new);
                slopes.replaceAll((name, values) -> Frame.spread(values, dropped));
                return slopes;
            }

            @Override
            public Report report() {
                return fit.report.apply(rows).withDropped(dropped.cardinality()).withWarnings(warnings);
            }
        };
    }

    private interface Fitting {
        Outcome fit(Frame rows, double[] rowWeights);
    }

    private Fitting onLine() {
        String name = shapes.get(0).toLowerCase(Locale.ROOT);
        List<String> known = Stream.concat(
                        Arrays.stream(Shape.values()).map(Shape::toString), Stream.of("unimodal", "monotone"))
                .toList();
        Checks.require(known.contains(name.replace('-', '_')), Spelling.unknown("shape", name, known));
        Isotonic plain = (name.equals("unimodal")
                        ? Isotonic.unimodal()
                        : name.equals("monotone") ? Isotonic.monotone() : Isotonic.of(Shape.parse(name)))
                .withBounds(lower, upper);
        Isotonic withLoss = quantile == null ? plain : plain.withQuantile(quantile);
        Isotonic ruled = extrapolation == null
                ? withLoss
                : withLoss.withExtrapolation(Spelling.constant(Extrapolation.class, "rule", extrapolation));
        Isotonic estimator = centred ? ruled.withCentring() : ruled;
        return (rows, rowWeights) -> {
            IsotonicFit fit = estimator.fit(rows.numbers(x.get(0)), rows.numbers(y), rowWeights);
            return new Outcome(
                    ModelFile.of(fit.model(), x.get(0)),
                    fit::fitted,
                    fit.loss(),
                    IsotonicAccess.get().text(fit),
                    table -> Charts.fit(fit.model(), table, x.get(0), y),
                    table -> Report.of(fit, table, x.get(0), y),
                    Optional.empty());
        };
    }

    /** One predictor has a quicker method of its own, for the mean without a bound on the slope. */
    private boolean isJoint() {
        boolean curved = shapes.stream().anyMatch(name -> name.matches("(?i).*con(vex|cave)"));
        Checks.require(curved || !joint.isAsked(), "--expectile and --slope-bound need a convex or concave shape");
        return curved && (x.size() > 1 || quantile != null || joint.isAsked());
    }

    private Shape[] eachShape() {
        Checks.require(
                !centred && inverse == null && extrapolation == null,
                "--centred, --inverse and --extrapolation need a single predictor, and if it is convex or concave no other loss or bound on the slope");
        return IntStream.range(0, x.size())
                .mapToObj(k -> Shape.parse(shapes.get(k % shapes.size())))
                .toArray(Shape[]::new);
    }

    private Fitting componentwise() {
        Shape[] directions = eachShape();
        ComponentwiseIsotonic plain = ComponentwiseIsotonic.of(directions).withBounds(lower, upper);
        ComponentwiseIsotonic estimator = quantile == null ? plain : plain.withQuantile(quantile);
        return (rows, rowWeights) -> {
            ComponentwiseFit fit = estimator.fit(rows.points(x), rows.numbers(y), rowWeights);
            return new Outcome(
                    ModelFile.of(fit.model(), x),
                    fit::fitted,
                    fit.loss(),
                    IsotonicAccess.get().text(fit),
                    table -> Charts.fit(fit.model(), table, x, y),
                    table -> Report.of(fit, table, x, y),
                    Optional.empty());
        };
    }

    private Fitting jointly() {
        Shape[] each = eachShape();
        Checks.require(
                lower == Double.NEGATIVE_INFINITY && upper == Double.POSITIVE_INFINITY,
                "--lower and --upper cannot go with a jointly convex or concave fit");
        JointlyConvex estimator = joint.estimator(each, quantile);
        return (rows, rowWeights) -> {
            JointlyConvexFit fit = estimator.fit(rows.points(x), rows.numbers(y), rowWeights);
            return new Outcome(
                    ModelFile.of(fit.model(), x),
                    fit::fitted,
                    fit.loss(),
                    IsotonicAccess.get().text(fit),
                    table -> Charts.fit(fit.model(), table, x, y),
                    table -> Report.of(fit, table, x, y),
                    Optional.of(fit));
        };
    }

    private String heading(Outcome fit, int rows, int dropped) {
        return Spelling.printable(y + " " + fit.text.shape() + " in " + String.join(",", x)) + ", unsmoothed; "
                + Spelling.count(rows, "row")
                + (dropped > 0 ? ", and " + dropped + " dropped for missing values" : "") + "\n"
                + fit.text.lossName() + (quantile == null && joint.expectile == null ? " " : ": ")
                + Spelling.rounded(fit.loss) + "\n";
    }

    private String breakpoints(IsotonicModel model) {
        double[] values = model.values();
        int more = values.length - UnsmoothedText.MOST_LISTED;
        return "\nThe curve is linear between " + Spelling.count(values.length, "breakpoint") + ":\n"
                + Spelling.columns(UnsmoothedText.breakpoints(model, x.get(0), y, dates))
                + (more > 0 ? "  and " + more + " more; --out writes every fitted value\n" : "");
    }
}
