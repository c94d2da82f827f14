package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.Checks;
import org.shapefit.core.internal.Spelling;
import org.shapefit.core.internal.Vectors;
import org.shapefit.glm.internal.Access;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.fit.Response;
import org.shapefit.isotonic.Isotonic;
import org.shapefit.isotonic.IsotonicFit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code shapefit isotonic}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Fit an exact, unsmoothed curve with a known shape.",
        footer = "%nExample:%n  shapefit isotonic gag_urine.csv --x age --y gag --shape decreasing_convex")
final class IsotonicCommand implements Callable<Integer> {
    private static final int MOST_LISTED = 30;

    private final Console console;

    @Parameters(index = "0", paramLabel = "DATA", description = InputOptions.DATA)
    private Path data;

    @Option(names = "--x", required = true, paramLabel = "COL", order = 1, description = "The predictor.")
    private String x;

    @Option(names = "--y", required = true, paramLabel = "COL", order = 2, description = "The response.")
    private String y;

    @Option(
            names = "--shape",
            paramLabel = "S",
            order = 3,
            description = "increasing (default), decreasing, convex, concave, or a pair such as increasing_convex.")
    private String shape = "increasing";

    @Option(names = "--weights", paramLabel = "COL", order = 4, description = "The column of row weights.")
    private @Nullable String weights;

    @Mixin
    private OutputOptions output;

    @Mixin
    private InputOptions reading;

    IsotonicCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        Isotonic estimator = Isotonic.of(Shape.parse(shape));
        output.check(data);
        InputOptions.Input input = reading.read(
                data, Stream.of(x, y, weights).filter(Objects::nonNull).toList(), console);
        Frame all = Access.get().frame(input.table());
        BitSet dropped = all.incomplete();
        Frame rows = all.without(dropped);
        Checks.require(rows.size() > 0, "there is nothing to fit: every row misses a value");
        IsotonicFit fit = estimator.fit(
                rows.numbers(x),
                rows.numbers(y),
                weights == null ? Vectors.filled(rows.size(), 1) : Response.weights(rows, weights));
        output.write(input, () -> Frame.spread(fit.fitted(), dropped));
        new Result(rows.size(), dropped.cardinality(), List.of())
                .put("shape", shape)
                .put("loss", fit.loss())
                .print(console, output.json, () -> summary(fit, rows.size(), dropped.cardinality()));
        return 0;
    }

    private String summary(IsotonicFit fit, int rows, int dropped) {
        double[] breakpoints = fit.model().breakpoints();
        double[] values = fit.model().values();
        List<List<String>> table = new ArrayList<>(List.of(List.of(x, "fitted " + y)));
        IntStream.range(0, Math.min(MOST_LISTED, values.length))
                .forEach(k -> table.add(List.of(Spelling.exact(breakpoints[k]), Spelling.rounded(values[k]))));
        return Spelling.printable(y + " " + shape + " in " + x) + ", unsmoothed; " + Spelling.count(rows, "row")
                + (dropped > 0 ? ", and " + dropped + " dropped for missing values" : "") + "\nSum of squares "
                + Spelling.rounded(fit.loss())
                + "\n\nThe curve is linear between " + Spelling.count(values.length, "breakpoint") + ":\n"
                + Spelling.columns(table)
                + (values.length > MOST_LISTED
                        ? "  and " + (values.length - MOST_LISTED) + " more; --out writes every fitted value\n"
                        : "");
    }
}
