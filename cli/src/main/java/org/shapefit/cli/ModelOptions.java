package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.internal.Access;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The data, the formula and the options that define a model. */
final class ModelOptions {
    @Parameters(index = "0", paramLabel = "DATA", description = InputOptions.DATA)
    Path data;

    @Parameters(index = "1", paramLabel = "FORMULA", description = "Such as 'risk ~ increasing(dose) + sex'.")
    private String formula;

    @Option(names = "--family", paramLabel = "F", order = 10, description = "gaussian (default), binomial or poisson.")
    private String family = "gaussian";

    @Option(names = "--weights", paramLabel = "COL", order = 12, description = "The column of row weights.")
    private @Nullable String weights;

    @Option(
            names = "--trials",
            paramLabel = "COL",
            order = 13,
            description = "The column of binomial trials; the response counts successes.")
    private @Nullable String trials;

    @Mixin
    private InputOptions input;

    Glm glm() {
        Glm glm = Glm.of(formula).withFamily(Family.parse(family));
        glm = weights == null ? glm : glm.withWeights(weights);
        return trials == null ? glm : glm.withTrials(trials);
    }

    InputOptions.Input read(Glm glm, Console console) throws IOException {
        return input.read(data, Access.get().spec(glm).columns(), console);
    }
}
