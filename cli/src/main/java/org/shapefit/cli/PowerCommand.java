package org.shapefit.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.inference.Power;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code shapefit power}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description =
                "Find the power of the ordered test for given means or risks, or the group sizes for a wanted power, beside those of the unordered test.",
        footer =
                "%nExamples:%n  shapefit power --means 10,11,12,12 --sd 2.5 --sizes 20%n  shapefit power --risks 0.05,0.1,0.2,0.3 --power 0.9 --allocation 2,1,1,1")
final class PowerCommand implements Callable<Integer> {
    private final Console console;

    @Option(
            names = "--means",
            paramLabel = "M",
            split = ",",
            order = 1,
            description = "The groups' true means, from the control up.")
    private double[] means = {};

    @Option(
            names = "--sd",
            paramLabel = "S",
            order = 2,
            description = "The standard deviation within a group, for --means.")
    private @Nullable Double deviation;

    @Option(
            names = "--risks",
            paramLabel = "P",
            split = ",",
            order = 3,
            description = "The groups' true risks, from 0 to 1, in place of --means.")
    private double[] risks = {};

    @Option(
            names = "--sizes",
            paramLabel = "N",
            split = ",",
            order = 4,
            description = "The size of each group, or one for all.")
    private int[] sizes = {};

    @Option(
            names = "--power",
            paramLabel = "P",
            order = 5,
            description = "Find the sizes that reach this power, such as 0.8.")
    private @Nullable Double wanted;

    @Option(
            names = "--allocation",
            paramLabel = "R",
            split = ",",
            order = 6,
            description = "The groups' relative sizes, for --power (default equal).")
    private double[] allocation = {};

    @Option(
            names = "--shape",
            paramLabel = "SHAPE",
            order = 7,
            description = "increasing or decreasing (default: as the means or risks go).")
    private @Nullable String shape;

    @Option(names = "--alpha", paramLabel = "A", order = 8, description = "The level of the tests (default 0.05).")
    private double alpha = 0.05;

    @Option(
            names = "--simulate",
            paramLabel = "N",
            order = 9,
            description = "The number of simulated studies (default 100000).")
    private @Nullable Integer samples;

    @Mixin
    private RandomOptions options;

    PowerCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        Power plan = plan();
        Map<String, Power.Estimate> found = new LinkedHashMap<>();
        Power.Estimate ordered = wanted == null ? plan.at(sizes) : plan.sizesFor(wanted, allocation);
        found.put("ordered", ordered);
        found.put(
                "unordered",
                plan.unordered()
                        .at(ordered.sizes().stream().mapToInt(Integer::intValue).toArray()));
        List<String> warnings = new ArrayList<>(ordered.warnings());
        if (wanted != null) {
            try {
                found.put("unorderedForPower", plan.unordered().sizesFor(wanted, allocation));
            } catch (IllegalArgumentException tooLarge) {
                warnings.add("For the unordered test, " + tooLarge.getMessage() + ".");
            }
        }
        Result result =
                new Result(0, 0, warnings).put("shape", plan.shape().toString()).put("alpha", alpha);
        List<List<String>> table = new ArrayList<>();
        table.add(List.of("Test", "Group sizes", "Total", "Power", "Monte Carlo error"));
        found.forEach((key, one) -> {
            result.put(key, fields(one));
            table.add(List.of(
                    key.equals("ordered") ? "Ordered (" + plan.shape() + ")" : "Unordered",
                    String.join(", ", Lists.map(one.sizes(), String::valueOf)),
                    String.valueOf(total(one)),
                    String.format(Locale.ROOT, "%.3f", one.power()),
                    String.format(Locale.ROOT, "%.4f", one.monteCarloError())));
        });
        result.print(
                console,
                options.json,
                () -> "Power at the " + Spelling.rounded(100 * alpha) + "% level\n" + Spelling.columns(table));
        return 0;
    }

    private Power plan() {
        Checks.require((means.length > 0) != (risks.length > 0), "give either --means with --sd, or --risks");
        Checks.require(
                means.length == 0 || deviation != null, "--means needs --sd, the standard deviation within a group");
        Checks.require(risks.length == 0 || deviation == null, "--sd goes with --means; a risk fixes its own variance");
        Checks.require(
                (sizes.length > 0) != (wanted != null),
                "give either --sizes to find the power, or --power to find the sizes");
        Checks.require(
                allocation.length == 0 || wanted != null,
                "--allocation goes with --power; --sizes takes a size for each group");
        Power plan = (deviation == null ? Power.ofRisks(risks) : Power.ofMeans(means, deviation))
                .withAlpha(alpha)
                .withSeed(options.seed);
        plan = shape == null ? plan : plan.withShape(Shape.parse(shape));
        return samples == null ? plan : plan.withSamples(samples);
    }

    private static int total(Power.Estimate one) {
        return one.sizes().stream().mapToInt(Integer::intValue).sum();
    }

    private static Map<String, Object> fields(Power.Estimate one) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("sizes", one.sizes());
        fields.put("total", total(one));
        fields.put("power", one.power());
        fields.put("monteCarloError", one.monteCarloError());
        return fields;
    }
}
