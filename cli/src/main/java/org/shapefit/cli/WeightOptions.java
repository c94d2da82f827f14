package org.shapefit.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How much each row matters. */
final class WeightOptions {
    @Option(names = "--weights", paramLabel = "COL", order = 12, description = "The column of row weights.")
    @Nullable
    String weights;

    @Option(
            names = "--counts",
            paramLabel = "COL",
            order = 12,
            description = "The column of how many identical rows each row stands for.")
    @Nullable
    String counts;

    @Option(
            names = "--trials",
            paramLabel = "COL",
            order = 13,
            description = "The column of binomial trials; the response then counts the events.")
    @Nullable
    String trials;
}
