package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.Checks;
import org.shapefit.io.ModelFile;
import org.shapefit.io.internal.Outputs;
import picocli.CommandLine.Option;

/** What the fitting commands write besides their summary. */
final class OutputOptions {
    @Option(names = "--json", order = 50, description = Result.JSON)
    boolean json;

    @Option(
            names = "--out",
            paramLabel = "FILE.csv",
            order = 51,
            description = "Write the input rows with a fitted column.")
    private @Nullable Path out;

    @Option(
            names = "--save",
            paramLabel = "MODEL.json",
            order = 52,
            description = "Save the model, for shapefit predict.")
    private @Nullable Path save;

    /** Refuses, before any work, outputs that cannot be written or would replace an input or each other. */
    static void check(List<Path> inputs, Stream<@Nullable Path> outputs) throws IOException {
        Set<Path> taken = new HashSet<>();
        for (Path output : outputs.filter(Objects::nonNull).toList()) {
            Checks.require(taken.add(Outputs.resolve(output)), output + ": two outputs would go to this one file");
            for (Path input : inputs) {
                Checks.require(
                        !(Files.isRegularFile(output) && Files.exists(input) && Files.isSameFile(input, output)),
                        output + ": this is an input, and is never overwritten; choose another name");
            }
        }
    }

    void check(Path data) throws IOException {
        check(List.of(data), Stream.of(out, save));
    }

    void write(InputOptions.Input input, Supplier<double[]> fitted, ModelFile model) throws IOException {
        try (Outputs outputs = new Outputs()) {
            if (out != null) {
                outputs.add(out, Outputs.utf8(input.with(Map.of("fitted", fitted.get()))));
            }
            if (save != null) {
                outputs.add(save, model::write);
            }
            outputs.commit();
        }
    }
}
