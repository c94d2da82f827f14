package org.shapefit.cli;

import picocli.CommandLine.Option;

/** The options of the commands that simulate. */
final class RandomOptions {
    @Option(names = "--seed", paramLabel = "N", order = 40, description = "The seed of all random work (default 1).")
    long seed = 1;

    @Option(names = "--json", order = 50, description = Result.JSON)
    boolean json;
}
